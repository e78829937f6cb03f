//! Where the `widthpot` program is, which a plugin needs for the camera.

use crate::files::folders::Home;
use crate::files::saved_path::{Paths, SavedPath};
use crate::files::{read_at_most, store};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// Only as an app can it ask macOS for the camera.
const NAME: &str = match () {
    _ if cfg!(target_os = "macos") => "Widthpot.app/Contents/MacOS/Widthpot",
    _ if cfg!(windows) => "widthpot.exe",
    _ => "widthpot",
};

/// The trainer calls it as it starts.
pub fn remember(home: &Home, program: &Path) {
    if let Ok(json) = serde_json::to_string(&program.to_owned().to_saved()) {
        // The places that need no note remain.
        drop(store::save(&home.program(), &json, |_| true));
    }
}

/// Where it was last started from, beside the plugin, where it is installed, or on the path.
pub fn find(home: &Home) -> Result<PathBuf> {
    let noted = read_at_most(&home.program(), store::MAX_BYTES).ok();
    let noted =
        noted.and_then(|json| serde_json::from_slice::<SavedPath>(&json).ok()).map(PathBuf::from_saved);
    let library = process_path::get_dylib_path().unwrap_or_default();
    let bundle =
        library.ancestors().filter(|path| path.file_stem().is_some_and(|stem| stem == "Widthpot")).last();
    let folders = [
        bundle.unwrap_or(&library).parent().map(PathBuf::from),
        std::env::var_os("ProgramFiles").map(|folder| Path::new(&folder).join("Widthpot")),
        Some("/Applications".into()),
        std::env::home_dir().map(|home| home.join("Applications")),
    ];
    let path = std::env::var_os("PATH").unwrap_or_default();
    let others =
        folders.into_iter().flatten().chain(std::env::split_paths(&path)).map(|folder| folder.join(NAME));
    let found = noted.into_iter().chain(others).find(|program| program.is_absolute() && program.is_file());
    found.context(
        "the camera needs the Widthpot trainer, which came with this plugin. Open it once, and try again",
    )
}

/// Whether a plugin could use the program that is running.
pub fn own() -> Option<PathBuf> {
    std::env::current_exe().ok().filter(|own| !cfg!(target_os = "macos") || own.ends_with(NAME))
}
