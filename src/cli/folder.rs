//! A folder of files in one go, on every core.

use super::console::{progress_bar, report};
use super::interrupt;
use super::output::{Depth, FileFormat, Target, make_folder};
use crate::files::{audio::is_audio, files_in};
use anyhow::{Result, ensure};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Each audio file in `from`, with the file of the same name in `to`. It makes that folder.
pub fn plan(from: &Path, to: &Path, format: FileFormat, depth: Depth) -> Result<Vec<(PathBuf, Target)>> {
    let inputs = Vec::from_iter(files_in(from)?.into_iter().filter(|path| is_audio(path)));
    ensure!(!inputs.is_empty(), "{}: it is a folder with no audio files", from.display());
    let ending = to.extension().unwrap_or_default().to_ascii_lowercase();
    ensure!(
        to.is_dir() || !(to.exists() || ending == "wav" || ending == "flac"),
        "{} is a folder, so -o has to name a folder too",
        from.display()
    );
    ensure!(
        to.canonicalize().ok() != from.canonicalize().ok(),
        "{} is also the input; choose another folder for the output",
        to.display()
    );
    // Most file systems take no notice of letter case.
    let mut taken = HashSet::new();
    let mut target = |input: &Path| {
        let mut name = input.file_stem().unwrap_or_default().to_owned();
        while !taken.insert(name.to_string_lossy().to_lowercase()) {
            name.push(".");
            name.push(input.extension().unwrap_or("2".as_ref()));
        }
        name.push(format!(".{}", format.ending()));
        Target::new(to.join(name), depth)
    };
    let files = inputs.iter().map(|input| Ok((input.clone(), target(input)?))).collect::<Result<Vec<_>>>()?;
    make_folder(to)?;
    Ok(files)
}

/// A file that fails is reported, and the others go on.
pub fn for_each(
    files: &[(PathBuf, Target)],
    work: impl Fn(&PathBuf, &Target) -> Result<()> + Sync,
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
