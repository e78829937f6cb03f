//! Keeps the present trainee's standing in step with the logs.

use crate::files::log::{Logbook, Logs};
use crate::training::progress::{Answers, LeftOut};
use crate::training::{self, Bookmark, Record};
use chrono::NaiveDate;
use std::sync::Arc;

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
    standing: training::Standing,
}

impl std::ops::Deref for Standing {
    type Target = training::Standing;

    fn deref(&self) -> &training::Standing {
        &self.standing
    }
}

impl Standing {
    /// Answers count as soon as they are given, even while they cannot be written.
    pub(super) fn new(basis: Basis, book: &Logbook) -> Self {
        let is_same = |a: &[Record], b: &[Record]| a[0].is_same_answer(&b[0]);
        let logs = || basis.logs.named();
        let is_read =
            |recent: &[Record]| logs().any(|(_, log)| is_same(log, recent) && log.len() >= recent.len());
        let unread = Vec::from_iter(book.recent().filter(|recent| !is_read(recent)));
        let read = logs().filter(|(name, log)| {
            !basis.left_out.contains(name, &basis.trainee)
                && !unread.iter().any(|recent| is_same(log, recent))
        });
        let all = read.map(|(_, log)| log).chain(unread.iter().copied());
        let own =
            all.map(|log| Answers::from_iter(log.iter().filter(|record| record.trainee == basis.trainee)));
        let rounds = Vec::from_iter(own.filter(|round| !round.is_empty()));
        Self { standing: training::Standing::new(&rounds, &basis.bookmarks, basis.today), basis }
    }
}
