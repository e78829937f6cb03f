//! Several songs that take turns as the material.

use crate::audio::{Stream, is_audio};
use crate::engine::panning::pan::SOURCES;
use crate::kind::MAX_FILES;
use crate::{files_in, saved_path, stem_names};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// Stems of one piece differ in length by less than this share.
const ALIKE: f64 = 0.05;

/// Empty if there is none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Playlist {
    #[serde(with = "saved_path")]
    pub songs: Vec<PathBuf>,
    /// The one that was asked for last, even if it could not be loaded.
    pub position: usize,
}

impl Playlist {
    /// So many songs on, going round at either end.
    pub fn turned(&self, by: isize) -> Self {
        let count = self.songs.len().max(1);
        let position = ((self.position % count) as isize + by).rem_euclid(count as isize) as usize;
        Self { position, songs: self.songs.clone() }
    }

    pub fn song(&self) -> Option<&PathBuf> {
        self.songs.get(self.position)
    }
}

/// The audio files right in it, by name.
pub fn songs_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = files_in(folder)?;
    ensure!(files.len() <= MAX_FILES, "it holds {} files, and the limit is {MAX_FILES}", files.len());
    files.retain(|file| is_audio(file));
    ensure!(!files.is_empty(), "{} holds no audio file", folder.display());
    Ok(files)
}

/// Five files may be either. They are songs if all are stereo, their lengths differ, and their names are not stems'.
pub fn are_songs(files: &[PathBuf]) -> bool {
    if files.len() != SOURCES {
        return files.len() > 1;
    }
    let seconds = |path: &PathBuf| {
        let format = Stream::open(path).ok().filter(|stream| stream.format.channels == 2)?.format;
        Some(format.frames? as f64 / f64::from(format.rate))
    };
    let Some(lengths) = files.iter().map(seconds).collect::<Option<Vec<_>>>() else { return false };
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    !stem_names::name_every_source(files) && lengths.iter().any(|&length| length < (1.0 - ALIKE) * longest)
}
