//! A folder of files in one go, on every core.

use super::console::{progress_bar, report};
use super::interrupt;
use super::output::{Depth, FileFormat, Target, make_folder};
use crate::files::{audio::is_audio, files_in};
use anyhow::{Result, ensure};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub fn audio_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let files = Vec::from_iter(files_in(folder)?.into_iter().filter(|path| is_audio(path)));
    ensure!(!files.is_empty(), "{}: it is a folder with no audio files", folder.display());
    Ok(files)
}

/// Each audio file in `from`, with the file of the same name and its new `ending` in `to`. It makes that folder.
pub fn plan(
    from: &Path,
    to: &Path,
    depth: Depth,
    ending: impl Fn(&Path) -> String,
) -> Result<Vec<(PathBuf, PathBuf)>> {
    let mut inputs = Vec::from_iter(audio_files(from)?.into_iter().map(|input| (ending(&input), input)));
    let is_named_as_file =
        FileFormat::of_ending(&to.extension().unwrap_or_default().to_string_lossy()).is_some();
    ensure!(
        to.is_dir() || !(to.exists() || is_named_as_file),
        "{} is a folder, so -o has to name a folder too",
        from.display()
    );
    ensure!(
        to.canonicalize().ok() != from.canonicalize().ok(),
        "{} is also the input; choose another folder for the output",
        to.display()
    );
    // Of song.mp3 and song.wav, the one that already has the output's name keeps it.
    inputs.sort_by_key(|(ending, input)| {
        !input.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
    });
    // Most file systems take no notice of letter case.
    let mut taken = HashSet::new();
    let mut target = |input: &Path, ending: &str| {
        let mut name = input.file_stem().unwrap_or_default().to_owned();
        while !taken.insert(format!("{}.{ending}", name.display()).to_lowercase()) {
            name.push(".");
            name.push(input.extension().unwrap_or("2".as_ref()));
        }
        name.push(format!(".{ending}"));
        Target::new(to.join(name), depth).map(|target| target.path)
    };
    let files = inputs
        .iter()
        .map(|(ending, input)| Ok((input.clone(), target(input, ending)?)))
        .collect::<Result<Vec<_>>>()?;
    make_folder(to)?;
    Ok(files)
}

/// A file that fails is reported, and the others go on.
pub fn for_each(
    files: &[(PathBuf, PathBuf)],
    work: impl Fn(&PathBuf, &Path) -> Result<()> + Sync,
) -> Result<()> {
    let (next, written, bar) =
        (AtomicUsize::new(0), AtomicUsize::new(0), progress_bar(Some(files.len() as u64))?);
    let take_files = || {
        while let Some((input, out)) =
            files.get(next.fetch_add(1, Relaxed)).filter(|_| !interrupt::has_come())
        {
            match work(input, out) {
                Ok(()) => _ = written.fetch_add(1, Relaxed),
                Err(error) => report(&error),
            }
            bar.inc(1);
        }
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| (0..cores.min(files.len())).for_each(|_| _ = scope.spawn(take_files)));
    bar.finish_and_clear();
    let missing = files.len() - written.into_inner();
    ensure!(missing == 0, "{missing} of the {} files could not be written", files.len());
    Ok(())
}
