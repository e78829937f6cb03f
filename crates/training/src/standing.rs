//! What a trainee's results mean for what they do next.

use crate::conditions::SetUp;
use crate::course::Course;
use crate::introduction::Introduction;
use crate::progress::Answers;
use crate::round::{Bookmark, Round};
use crate::{Record, exercise::Exercise, practice};
use chrono::NaiveDate;

/// A round that can go on.
pub struct Unfinished {
    pub bookmark: Bookmark,
    pub records: Vec<Record>,
    pub count: usize,
}

pub struct Standing {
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
    /// `rounds` are one trainee's, oldest first.
    pub fn new(rounds: &[Answers], bookmarks: &[Bookmark], today: NaiveDate) -> Self {
        let unfinished = bookmarks.iter().filter_map(|bookmark| {
            let records = Vec::from_iter(
                rounds.iter().rfind(|round| bookmark.marks(round[0]))?.iter().copied().cloned(),
            );
            let count = Round::resumed(bookmark, &records)?.count();
            Some(Unfinished { bookmark: bookmark.clone(), records, count })
        });
        let with_pre_test =
            |test: Exercise| SetUp::of_pre_test(&test, rounds).map(|set_up| (test.title, set_up));
        let answers = || rounds.iter().flatten().copied();
        let is_todays = |record: &Record| record.time.is_some_and(|time| time.date() == today);
        Self {
            course: Course::of(rounds),
            practice: practice::plan(rounds, today),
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
