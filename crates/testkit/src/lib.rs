//! Signals and measures for Widthpot's tests and benchmarks.

pub mod allocator;
mod figures;
mod measures;
mod render;
mod signals;
#[cfg(test)]
mod tests;

pub use figures::*;
pub use measures::*;
pub use render::*;
pub use signals::*;

/// The SOFA file that the built-in KEMAR is made from.
pub const KEMAR_PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/kemar.sofa");

pub type Audio = Vec<Vec<f32>>;

/// The same cases in every run.
pub fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}

pub fn not_unicode() -> std::path::PathBuf {
    #[cfg(unix)]
    let name: std::ffi::OsString = std::os::unix::ffi::OsStringExt::from_vec(b"Gr\xF6\xDFe.wav".to_vec());
    #[cfg(windows)]
    let name: std::ffi::OsString = std::os::windows::ffi::OsStringExt::from_wide(&[0x47, 0xD800]);
    assert!(name.to_str().is_none());
    name.into()
}
