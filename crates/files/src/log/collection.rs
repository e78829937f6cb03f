//! Reads many logs. A bad one is named, and hides none of the others.

use super::dates;
use super::reader::{Log, MAX_ANSWERS};
use crate::text::printable;
use crate::training::progress::NamedRound;
use crate::training::{Bookmark, Record, without_seconds};
use crate::{cause, read_at_most};
use anyhow::{Result, ensure};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub const MAX_BYTES: u64 = 100_000_000;
const MAX_FILES: usize = 100_000;
/// The most logs that start in the same minute and are compared with each other.
const MAX_COPIES: usize = 200;
/// Enough for a class with a folder for each trainee, and a results folder in that.
const MAX_DEPTH: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub path: PathBuf,
    pub cause: String,
}

impl Problem {
    pub fn file_name(&self) -> String {
        printable(&self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy())
    }
}

/// All that could be read from some log files. It never reaches the audio thread.
#[derive(Debug, Default)]
pub struct Logs {
    /// Oldest first. None is empty.
    pub rounds: Vec<Vec<Record>>,
    pub problems: Vec<Problem>,
    /// One for each round.
    names: Vec<String>,
    pub paths: Vec<PathBuf>,
    /// The place in `rounds` of each file that was read without a problem.
    sound_files: HashMap<Stamp, usize>,
}

/// A file's path, size and time of change. While these stay the same, so does its content.
type Stamp = (PathBuf, u64, SystemTime);

impl Logs {
    pub fn failed(problem: Problem) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }

    /// The rounds, with the names by which they are left out.
    pub fn named(&self) -> impl DoubleEndedIterator<Item = NamedRound<'_>> {
        self.names.iter().zip(&self.rounds).map(|(name, round)| (&name[..], &round[..]))
    }

    /// The file of an unfinished round.
    pub fn path_of(&self, bookmark: &Bookmark) -> Option<&PathBuf> {
        self.rounds.iter().zip(&self.paths).find(|(log, _)| bookmark.marks(&log[0])).map(|(_, path)| path)
    }

    /// From files that have been read already.
    pub fn of(files: impl IntoIterator<Item = (PathBuf, Log)>) -> Self {
        Self::default().with(files.into_iter().map(|(path, log)| (path, log, None)).collect())
    }

    /// Each path is a log or a folder of them. `progress` is told the share done, and may stop the work.
    pub fn read(paths: &[PathBuf], progress: impl Fn(f32) -> Result<()>) -> Result<Self> {
        Self::default().read_again(paths, progress)
    }

    /// As [`Self::read`], but does not open the files that are as they were.
    pub fn read_again(&self, paths: &[PathBuf], progress: impl Fn(f32) -> Result<()>) -> Result<Self> {
        let (mut logs, mut files) = (Self::default(), Vec::new());
        for path in paths {
            logs.list(path, 0, &mut files)?;
        }
        let mut seen = HashSet::new();
        files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
        let (mut read, mut answers) = (Vec::new(), 0);
        for (index, path) in files.iter().enumerate() {
            progress(index as f32 / files.len() as f32)?;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let stamp =
                path.metadata().and_then(|about| Ok((path.clone(), about.len(), about.modified()?))).ok();
            let log = match stamp.as_ref().and_then(|stamp| self.sound_files.get(stamp)) {
                Some(&round) => Log { records: self.rounds[round].clone(), warnings: Vec::new() },
                None => {
                    read_at_most(path, MAX_BYTES).map_or_else(Log::failed, |bytes| Log::of(&bytes, &name))
                }
            };
            answers += log.records.len();
            ensure!(answers <= MAX_ANSWERS, "the logs hold more than the limit of {MAX_ANSWERS} answers");
            read.push((path.clone(), log, stamp));
        }
        Ok(logs.with(read))
    }

    /// Puts the rounds in order, and counts a copy once.
    fn with(self, files: Vec<(PathBuf, Log, Option<Stamp>)>) -> Self {
        let (mut logs, mut rounds) = (self, Vec::new());
        for (path, log, stamp) in files {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let stamp = stamp.filter(|_| log.warnings.is_empty());
            logs.problems.extend(log.warnings.into_iter().map(|cause| Problem { path: path.clone(), cause }));
            let start = log.records.iter().find_map(|record| record.time).or_else(|| dates::in_name(&name));
            rounds.push((start, log.records, lasting_name(&path), stamp, path));
        }
        rounds.sort_by_key(|round| round.0);
        // A log may have been copied, and a spreadsheet that held one open can leave its start beside the whole.
        let is_within = |part: &[Record], whole: &[Record]| {
            part.len() <= whole.len() && part.iter().zip(whole).all(|(a, b)| a.is_same_answer(b))
        };
        let minute = |start: Option<_>| start.map(without_seconds);
        let same_minutes = rounds.chunk_by_mut(|a, b| a.0.is_some() && minute(a.0) == minute(b.0));
        for same_start in same_minutes.filter(|same| same.len() <= MAX_COPIES) {
            // A copy's name is the longer, and it is by the original's that a round is left out.
            let mut order = Vec::from_iter(0..same_start.len());
            order.sort_by_key(|&index| std::cmp::Reverse((same_start[index].2.len(), index)));
            for index in order {
                let records = std::mem::take(&mut same_start[index].1);
                if !same_start.iter().any(|other| is_within(&records, &other.1)) {
                    same_start[index].1 = records;
                }
            }
        }
        for (_, records, name, stamp, path) in rounds.into_iter().filter(|round| !round.1.is_empty()) {
            logs.sound_files.extend(stamp.map(|stamp| (stamp, logs.rounds.len())));
            logs.rounds.push(records);
            logs.names.push(name);
            logs.paths.push(path);
        }
        logs
    }

    fn list(&mut self, path: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
        ensure!(files.len() < MAX_FILES, "there are more than the limit of {MAX_FILES} logs");
        if !path.is_dir() {
            let is_table =
                |end: &std::ffi::OsStr| ["csv", "tsv", "txt"].iter().any(|is| end.eq_ignore_ascii_case(is));
            files.extend((depth == 0 || path.extension().is_some_and(is_table)).then(|| path.into()));
        } else if depth < MAX_DEPTH {
            let entries =
                path.read_dir().map_err(|error| Problem { path: path.into(), cause: cause(&error) });
            let entries =
                entries.map_err(|problem| self.problems.push(problem)).into_iter().flatten().flatten();
            // Hidden files, and the locks that spreadsheets leave.
            let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
            names.retain(|name| !name.to_string_lossy().starts_with(['.', '~']));
            names.sort_by_cached_key(|name| counting_order(&name.to_string_lossy()));
            names.iter().try_for_each(|name| self.list(&path.join(name), depth + 1, files))?;
        }
        Ok(())
    }
}

/// A name that holds the start of its round serves in any folder. "round 1.csv" needs its whole path.
fn lasting_name(path: &Path) -> String {
    let name = match path.file_name() {
        Some(name) if super::has_name_of_log(path) => name.into(),
        _ => path.canonicalize().unwrap_or_else(|_| path.into()),
    };
    printable(&name.to_string_lossy())
}

/// Puts "round 2" before "round 10", which is all the order that logs without times have.
fn counting_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.into())).collect()
}
