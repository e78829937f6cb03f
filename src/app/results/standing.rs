//! What the present trainee's results mean for what they do next.

use crate::files::log::{Logbook, Logs};
use crate::training::progress::{Answers, LeftOut};
use crate::training::{Bookmark, Course, Exercise, Introduction, Record, Round, SetUp, practice};
use chrono::NaiveDate;
use std::path::PathBuf;
use std::sync::Arc;

/// A round that can go on.
pub struct Unfinished {
    pub bookmark: Bookmark,
    pub records: Vec<Record>,
    /// Its log, if that has been read back.
    pub path: Option<PathBuf>,
    pub count: usize,
}

/// All that a standing rests on.
pub(super) struct Basis {
    pub logs: Arc<Logs>,
    pub trainee: String,
    pub left_out: LeftOut,
    pub bookmarks: Vec<Bookmark>,
    /// Given in this instance.
    pub answers: usize,
    pub today: NaiveDate,
}

impl PartialEq for Basis {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.logs, &other.logs)
            && (&self.trainee, &self.left_out, &self.bookmarks)
                == (&other.trainee, &other.left_out, &other.bookmarks)
            && (self.answers, self.today) == (other.answers, other.today)
    }
}

pub struct Standing {
    pub(super) basis: Basis,
    pub course: Course,
    pub practice: Vec<Exercise>,
    pub has_practised_today: bool,
    /// They have yet to check left and right.
    pub is_new: bool,
    /// The name of the head that they last answered through, or nothing.
    pub latest_head: String,
    /// Oldest first.
    pub unfinished: Vec<Unfinished>,
    /// The title of each post-test that has a pre-test, and how that was heard.
    post_tests: Vec<(String, SetUp)>,
}

impl Standing {
    /// Answers count as soon as they are given, even while they cannot be written.
    pub(super) fn new(basis: Basis, book: &Logbook) -> Self {
        let is_same = |a: &[Record], b: &[Record]| a[0].is_same_answer(&b[0]);
        let logs = || basis.logs.named().zip(&basis.logs.paths);
        let is_read =
            |recent: &[Record]| logs().any(|((_, log), _)| is_same(log, recent) && log.len() >= recent.len());
        let unread = Vec::from_iter(book.recent().filter(|recent| !is_read(recent)));
        let read = logs().filter(|((name, log), _)| {
            !basis.left_out.contains(name, &basis.trainee)
                && !unread.iter().any(|recent| is_same(log, recent))
        });
        let all = read.map(|((_, log), _)| log).chain(unread.iter().copied());
        let own =
            all.map(|log| Answers::from_iter(log.iter().filter(|record| record.trainee == basis.trainee)));
        let rounds = Vec::from_iter(own.filter(|round| !round.is_empty()));

        let unfinished = basis.bookmarks.iter().filter_map(|bookmark| {
            let records = Vec::from_iter(
                rounds.iter().rfind(|round| bookmark.marks(round[0]))?.iter().copied().cloned(),
            );
            let path = logs().find(|((_, log), _)| bookmark.marks(&log[0])).map(|(_, path)| path.clone());
            let count = Round::resumed(bookmark, &records)?.count();
            Some(Unfinished { bookmark: bookmark.clone(), records, path, count })
        });
        let with_pre_test =
            |test: Exercise| SetUp::of_pre_test(&test, &rounds).map(|set_up| (test.title, set_up));
        let answers = || rounds.iter().flatten().copied();
        let is_todays = |record: &Record| record.time.is_some_and(|time| time.date() == basis.today);
        Self {
            course: Course::of(&rounds),
            practice: practice::plan(&rounds, basis.today),
            has_practised_today: answers()
                .any(|record| record.exercise == practice::TITLE && is_todays(record)),
            is_new: Introduction::is_due(answers()),
            latest_head: answers()
                .map(|record| &record.hrir)
                .rfind(|head| !head.is_empty())
                .cloned()
                .unwrap_or_default(),
            unfinished: unfinished.collect(),
            post_tests: Exercise::tests().into_iter().filter_map(with_pre_test).collect(),
            basis,
        }
    }

    /// How the pre-test was heard, if `exercise` is its post-test.
    pub fn pre_test_of(&self, exercise: &Exercise) -> Option<&SetUp> {
        self.post_tests
            .iter()
            .find(|(title, _)| title.eq_ignore_ascii_case(&exercise.title))
            .map(|(_, set_up)| set_up)
    }
}
