//! Writes answers to their logs, and keeps whatever cannot be written until it can.

use crate::training::{Record, log};
use crate::{is_held_open, sync};
use chrono::{FixedOffset, NaiveDateTime};
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

#[derive(Clone)]
struct RoundLog {
    stem: String,
    rows: Vec<Record>,
    /// How many of those another file had when the round was resumed.
    inherited: usize,
    /// The file, and how many of the rows it holds.
    saved: Option<(PathBuf, usize)>,
    /// Earlier files with the start of this round, which could not be removed yet.
    outdated: Vec<PathBuf>,
}

/// The logs of this instance's rounds. Only [`Self::save`] touches the disk, so a copy can do that on
/// another thread and come back by [`Self::take_up`].
#[derive(Clone, Default)]
pub struct Logbook {
    /// The present round comes last. Earlier ones stay only while they are unsaved.
    rounds: Vec<RoundLog>,
    problem: Option<String>,
}

impl Logbook {
    /// The file appears with the first answer.
    pub fn begin_round(&mut self) {
        self.resume_round(Vec::new(), None);
    }

    /// Goes on with a round that has these `rows` already. With the next answer all of it is written to a new file, as
    /// a crash or a spreadsheet may have left the old one in any state. Then `replaced` is removed.
    pub fn resume_round(&mut self, rows: Vec<Record>, replaced: Option<PathBuf>) {
        let begun = rows.first().and_then(|row| row.time).unwrap_or_else(now);
        let (inherited, outdated) = (rows.len(), Vec::from_iter(replaced));
        self.rounds.push(RoundLog { stem: stem_of(begun), rows, inherited, saved: None, outdated });
    }

    /// The rounds that may not have been read back from disk yet.
    pub fn recent(&self) -> impl Iterator<Item = &[Record]> {
        self.rounds.iter().map(|round| &round.rows[..]).filter(|rows| !rows.is_empty())
    }

    pub fn record(&mut self, row: Record) {
        if let Some(round) = self.rounds.last_mut() {
            round.rows.push(row);
        }
    }

    /// Learns what a copy has saved. Rounds and answers may have been added here meanwhile.
    pub fn take_up(&mut self, copy: anyhow::Result<Self>) {
        let copy = copy.unwrap_or_else(|error| Self {
            rounds: Vec::new(),
            problem: Some(format!("The log cannot be written: {error}")),
        });
        for (own, written) in self.rounds.iter_mut().zip(copy.rounds) {
            (own.saved, own.outdated) = (written.saved, written.outdated);
        }
        let present = self.rounds.pop();
        self.rounds.retain(|round| round.unsaved() > 0);
        self.rounds.extend(present);
        self.problem = copy.problem;
    }

    /// Writes every answer that is not on disk yet.
    pub fn save(&mut self, folder: &Path) {
        let result = self
            .rounds
            .iter_mut()
            .filter(|round| round.unsaved() > 0)
            .try_for_each(|round| round.save(folder));
        self.problem = result
            .err()
            .map(|error| format!("{} cannot be written: {}", folder.display(), plain_cause(&error)));
    }

    /// Why the last save failed.
    pub fn problem(&self) -> Option<&str> {
        self.problem.as_deref()
    }

    pub fn unsaved(&self) -> usize {
        self.rounds.iter().map(RoundLog::unsaved).sum()
    }
}

fn now() -> NaiveDateTime {
    chrono::Local::now().naive_local()
}

pub fn stem_of(begun: NaiveDateTime) -> String {
    begun.format("%Y-%m-%d_%H-%M-%S").to_string()
}

fn plain_cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotADirectory | io::ErrorKind::AlreadyExists => {
            "a file is in the way of the folder".into()
        }
        _ => crate::cause(error),
    }
}

impl RoundLog {
    fn unsaved(&self) -> usize {
        self.rows.len() - self.saved.as_ref().map_or(self.inherited, |saved| saved.1)
    }

    fn save(&mut self, folder: &Path) -> io::Result<()> {
        let known = self.saved.clone().filter(|(path, _)| path.parent() == Some(folder) && path.exists());
        // Not opened for appending alone, as Windows could then not take half a row back.
        let opened = known.map(|(path, saved)| (File::options().write(true).open(&path), path, saved));
        let path = match opened.filter(|(file, ..)| !file.as_ref().is_err_and(is_held_open)) {
            Some((file, path, saved)) => append(&mut file?, &self.rows[saved..], false).map(|()| path)?,
            // In another folder, or if the file has gone or a spreadsheet holds it, the whole round is written again.
            None => {
                let (path, mut file) = create_unique(folder, &self.stem)?;
                append(&mut file, &self.rows, true).inspect_err(|_| drop(fs::remove_file(&path)))?;
                self.outdated.extend(self.saved.take().map(|old| old.0));
                self.outdated.retain(|old| *old != path);
                path
            }
        };
        self.outdated.retain(|old| fs::remove_file(old).is_err() && old.exists());
        self.saved = Some((path, self.rows.len()));
        Ok(())
    }
}

/// Creation is exclusive, so two instances never share a file.
fn create_unique(folder: &Path, stem: &str) -> io::Result<(PathBuf, File)> {
    fs::create_dir_all(folder)?;
    let mut path = folder.join(format!("{stem}.csv"));
    for number in 2.. {
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                path.set_file_name(format!("{stem}_{number}.csv"))
            }
            result => return result.map(|file| (path, file)),
        }
    }
    Err(io::ErrorKind::AlreadyExists.into())
}

/// The rows, with the headings before them if `header`. `zone_of` gives the trainee's time zone at a local time.
pub fn to_csv(
    rows: &[Record],
    header: bool,
    zone_of: impl Fn(NaiveDateTime) -> Option<FixedOffset>,
) -> io::Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    if header {
        csv.write_record(log::cells(&Record::default(), None).map(|(column, _)| column))?;
    }
    rows.iter().try_for_each(|row| {
        csv.write_record(log::cells(row, row.time.and_then(&zone_of)).map(|(_, cell)| cell))
    })?;
    csv.into_inner().map_err(|error| error.into_error())
}

fn append(file: &mut File, rows: &[Record], header: bool) -> io::Result<()> {
    let bytes =
        to_csv(rows, header, |time| Some(*time.and_local_timezone(chrono::Local).earliest()?.offset()))?;
    let before = file.seek(io::SeekFrom::End(0))?;
    // A full disk must not leave half a row for the next attempt to continue.
    file.write_all(&bytes).and_then(|()| sync(file)).inspect_err(|_| drop(file.set_len(before)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn logs(folder: &Path) -> Vec<String> {
        let mut logs: Vec<_> = fs::read_dir(folder)
            .unwrap()
            .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap())
            .collect();
        logs.sort();
        logs
    }

    impl Logbook {
        fn write(&mut self, row: Record, folder: &Path) {
            self.record(row);
            let mut copy = self.clone();
            copy.save(folder);
            self.take_up(Ok(copy));
        }
    }

    fn started() -> Logbook {
        let mut book = Logbook::default();
        book.begin_round();
        book
    }

    #[test]
    fn instances_that_start_together_get_a_file_each() {
        let folder = tempfile::tempdir().unwrap();
        for (question, mut book) in [(1, started()), (2, started())] {
            book.write(Record { question, ..Record::default() }, folder.path());
        }
        let logs = logs(folder.path());
        assert_eq!(
            logs.iter().map(|log| &log.lines().nth(1).unwrap()[..2]).collect::<Vec<_>>(),
            ["1,", "2,"]
        );
        assert!(logs[0].starts_with("question,reference,answer,version,"));
    }

    #[test]
    fn unwritable_rounds_are_kept_for_another_folder() {
        let root = tempfile::tempdir().unwrap();
        let (blocked, other) = (root.path().join("blocked"), root.path().join("other"));
        fs::write(&blocked, "").unwrap();
        let mut book = started();
        book.write(Record::default(), &blocked);
        book.begin_round();
        book.write(Record::default(), &blocked);
        assert!(book.problem().unwrap().contains("a file is in the way") && book.unsaved() == 2);
        book.save(&other);
        assert_eq!((book.problem(), book.unsaved(), logs(&other).len()), (None, 0, 2));
    }

    fn answer(question: usize) -> Record {
        let time = chrono::DateTime::from_timestamp(1_700_000_000 + question as i64, 0);
        let time = time.map(|time| time.naive_utc());
        Record {
            question,
            reference: 20.0,
            answer: Some(25.0),
            time,
            trainee: "NUL".into(),
            ..Record::default()
        }
    }

    fn lengths_of_rounds(folder: &Path) -> Vec<usize> {
        let logs = crate::log::Logs::read(&[folder.into()], |_| Ok(())).unwrap();
        assert!(logs.rounds.iter().flatten().all(|record| record.trainee == "NUL"));
        logs.rounds.iter().map(Vec::len).collect()
    }

    #[test]
    fn the_start_of_a_round_that_was_left_in_another_file_counts_once() {
        let (folder, mut book) = (tempfile::tempdir().unwrap(), started());
        book.write(answer(1), folder.path());
        fs::write(folder.path().join("start.csv"), &logs(folder.path())[0]).unwrap();
        book.write(answer(2), folder.path());
        assert_eq!(lengths_of_rounds(folder.path()), [2]);
    }

    #[cfg(windows)]
    #[test]
    fn no_answer_waits_for_a_spreadsheet_that_holds_the_log() {
        use std::os::windows::fs::OpenOptionsExt;
        let (folder, mut book) = (tempfile::tempdir().unwrap(), started());
        book.write(answer(1), folder.path());
        let path = fs::read_dir(&folder).unwrap().next().unwrap().unwrap().path();
        let shares = windows_sys::Win32::Storage::FileSystem::FILE_SHARE_READ;
        let spreadsheet = File::options().read(true).write(true).share_mode(shares).open(path).unwrap();
        book.write(answer(2), folder.path());
        assert_eq!((book.problem(), book.unsaved(), lengths_of_rounds(folder.path())), (None, 0, vec![2]));
        drop(spreadsheet);
        book.write(answer(3), folder.path());
        assert_eq!((logs(folder.path()).len(), lengths_of_rounds(folder.path())), (1, vec![3]));
    }

    #[test]
    fn a_deleted_log_comes_back_whole_and_names_stay_text() {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("results");
        let mut book = started();
        book.write(Record { trainee: "=SUM(1,2)\n".into(), ..Record::default() }, &folder);
        fs::remove_dir_all(&folder).unwrap();
        book.write(Record::default(), &folder);
        let log = &logs(&folder)[0];
        assert!(log.lines().count() == 3 && log.contains(",\"'=SUM(1,2) \","), "{log}");
    }
}
