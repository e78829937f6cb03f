//! Audio and SOFA files, result logs and the user's folders.

pub mod audio;
pub mod built_in;
pub mod exercises;
pub mod folders;
mod form;
pub mod heads;
pub mod log;
pub mod material;
pub mod preferences;
pub mod presets;
pub mod reference;
pub mod store;
pub mod text;

/// The system's words for an error, without its number.
pub fn cause(error: &std::io::Error) -> String {
    let text = error.to_string().to_lowercase();
    text.split(" (os error").next().unwrap_or_default().trim_end_matches('.').into()
}

/// A hidden file beside `path`, which can replace it in one step and is removed if it never does.
fn draft_of(path: &std::path::Path) -> std::io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
    // Made as any other file is, so that it gets the user's usual permissions.
    tempfile::Builder::new().prefix(".widthpot-").make_in(folder, |draft| std::fs::File::create_new(draft))
}

/// Refuses a larger file without reading it.
pub fn read_at_most(path: &std::path::Path, most: u64) -> anyhow::Result<Vec<u8>> {
    let plain = |error| anyhow::anyhow!(cause(&error));
    let about = path.metadata().map_err(plain)?;
    anyhow::ensure!(about.is_file(), "it is not a file");
    anyhow::ensure!(about.len() <= most, "it is larger than the limit of {} MB", most / 1_000_000);
    std::fs::read(path).map_err(plain)
}
