//! A little CLAP host. It knows plugins, parameters and values by the names that a user sees.

mod audio;
mod freshness;
mod library;
mod parameters;
mod plugin;

pub use audio::Running;
pub use library::Library;
#[cfg(windows)]
pub use library::bundle;
pub use parameters::Change;
pub use plugin::Plugin;

pub const RATE: f64 = 48_000.0;

/// "Widthpot" from the built bundle, with these parameters set.
pub fn widthpot(settings: &[(&str, &str)]) -> Plugin {
    Library::built().plugin("Widthpot").with(settings)
}

/// The same for "Widthpot Stereo".
pub fn widthpot_stereo(settings: &[(&str, &str)]) -> Plugin {
    Library::built().plugin("Widthpot Stereo").with(settings)
}
