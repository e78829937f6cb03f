//! Presets and exercises that the user has saved under a name.

use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

const LONGEST_NAME: usize = 60;

/// A name becomes a file name that is safe on every system, and can be read back from it.
pub fn path_of(folder: &Path, name: &str) -> Result<PathBuf> {
    ensure!((1..=LONGEST_NAME).contains(&name.chars().count()), "a name has 1 to {LONGEST_NAME} letters");
    Ok(folder.join(file_name(name) + ".toml"))
}

/// Without an ending.
pub fn file_name(name: &str) -> String {
    let is_device = super::is_device_name(name);
    let encode = |(index, letter): (usize, char)| {
        let risky = letter.is_ascii_control()
            || r#"%/\:*?"<>|"#.contains(letter)
            || (index == 0 && (is_device || letter == '.'));
        if risky { format!("%{:02X}", u32::from(letter)) } else { letter.into() }
    };
    name.char_indices().map(encode).collect()
}

pub fn name_of(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    percent_encoding::percent_decode_str(&stem).decode_utf8_lossy().into()
}

/// By name.
pub fn list(folder: &Path) -> Vec<(String, PathBuf)> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let paths =
        paths.filter(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")));
    let mut files: Vec<_> = paths.map(|path| (name_of(&path), path)).collect();
    files.sort_by_key(|(name, _)| name.to_lowercase());
    files
}

/// In any letter case.
pub fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    list(folder).into_iter().find(|(own, _)| own.to_lowercase() == name.to_lowercase()).map(|(_, path)| path)
}
