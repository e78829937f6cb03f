//! What a set of files is, by its content, when nothing else says so.

use super::audio::is_audio;
use super::{cause, exercises, files_in, presets, read_at_most, text};
use anyhow::{Result, anyhow, bail};
use std::io::Read;
use std::path::{Path, PathBuf};

/// Each is opened, and the window waits for that.
pub(crate) const MAX_FILES: usize = 1000;
const HDF5: &[u8] = b"\x89HDF\r\n\x1A\n";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// One piece of material.
    Audio,
    Songs,
    Head,
    Correction,
    Preset,
    Exercise,
    Log,
}

/// The one kind that they all are, and the files. A folder stands for the files in it that are of use.
pub fn identify(paths: &[PathBuf]) -> Result<(Kind, Vec<PathBuf>)> {
    let in_folder = match paths {
        [folder] if folder.is_dir() => Some(files_in(folder)?),
        _ => None,
    };
    let all = in_folder.as_deref().unwrap_or(paths);
    if all.len() > MAX_FILES {
        bail!("these are {} files, and the limit is {MAX_FILES}", all.len());
    }
    let found = all.iter().map(|path| Ok((of(path)?, path.clone())));
    let found: Vec<_> = found.filter(|found| found.is_ok() || in_folder.is_none()).collect::<Result<_>>()?;
    let (kinds, files): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    match (kinds.first(), files.len()) {
        (None, _) => bail!("that folder holds no file that Widthpot reads"),
        (Some(first), _) if kinds.iter().any(|kind| kind != first) => {
            bail!("these files are of different kinds")
        }
        (Some(Kind::Audio), _) if super::playlist::are_songs(&files) => Ok((Kind::Songs, files)),
        (Some(&kind), 1) | (Some(&kind @ Kind::Log), _) | (Some(&kind @ Kind::Audio), 5) => Ok((kind, files)),
        (_, count) => bail!("these are {count} files, and Widthpot takes one such file at a time"),
    }
}

fn of(path: &Path) -> Result<Kind> {
    let name = text::printable(&path.file_name().unwrap_or_default().to_string_lossy());
    let about = path.metadata().map_err(|error| anyhow!("{name}: {}", cause(&error)))?;
    let mut start = Vec::new();
    if about.is_file() {
        let read = std::fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
        read.map_err(|error| anyhow!("{name}: {}", cause(&error)))?;
    }
    // Without its zeros, UTF-16 reads as well as this needs.
    let words = String::from_utf8_lossy(&start).replace('\0', "").to_lowercase();
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_table = words
        .lines()
        .take(2)
        .any(|line| line.contains("reference") && line.contains("answer") && !line.contains(['=', '#']));
    let may_be_settings = about.is_file() && words.contains('=') && read_at_most(path, 1_000_000).is_ok();
    Ok(match ending.as_str() {
        _ if start.starts_with(HDF5) => Kind::Head,
        _ if is_table => Kind::Log,
        _ if may_be_settings && presets::load(path).is_ok() => Kind::Preset,
        _ if may_be_settings && exercises::load(path).is_ok() => Kind::Exercise,
        _ if super::correction::is_equalizer(&words) => Kind::Correction,
        _ if is_audio(path) => Kind::Audio,
        // Their own readers say best what is wrong with these.
        "sofa" => Kind::Head,
        "csv" => Kind::Log,
        "toml" if words.contains("drill") || words.contains("questions") => Kind::Exercise,
        "toml" => Kind::Preset,
        _ => {
            bail!("{name} is not audio, a SOFA file, a headphone correction, a preset, an exercise or a log")
        }
    })
}
