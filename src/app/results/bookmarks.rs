//! The bookmarks of unfinished rounds, kept on disk in the background.

use crate::app::job::Job;
use crate::files::bookmarks;
use crate::files::folders::Home;
use crate::training::{Bookmark, BookmarkChange as Change};

/// A folder that cannot be written is reported with the answers, which matter more.
fn write(change: Change, home: &Home) {
    match change {
        Change::Add(bookmark) => drop(bookmarks::save(home, *bookmark)),
        Change::Remove(seed) => bookmarks::remove(home, seed),
    }
}

/// A change holds at once, and [`Self::update`] takes it to the disk.
#[derive(Default)]
pub struct Bookmarks {
    /// Every trainee's, oldest first.
    pub all: Vec<Bookmark>,
    pending: Vec<Change>,
    job: Option<Job<Vec<Bookmark>>>,
    /// Other instances may have changed them.
    pub(super) is_stale: bool,
}

impl Bookmarks {
    pub fn is_busy(&self) -> bool {
        self.job.is_some() || self.is_stale
    }

    pub fn add(&mut self, bookmark: Bookmark) {
        self.change(Change::Add(bookmark.into()));
    }

    pub fn remove(&mut self, seed: u64) {
        if self.all.iter().any(|bookmark| bookmark.seed == seed) {
            self.change(Change::Remove(seed));
        }
    }

    fn change(&mut self, change: Change) {
        change.apply(&mut self.all);
        self.pending.push(change);
        self.is_stale = true;
    }

    pub(super) fn update(&mut self, home: &Home) {
        if let Some(Ok(all)) = Job::finished(&mut self.job) {
            self.all = all;
            self.pending.iter().for_each(|change| change.apply(&mut self.all));
        }
        if self.job.is_none() && std::mem::take(&mut self.is_stale) {
            let (changes, home) = (std::mem::take(&mut self.pending), home.clone());
            self.job = Some(Job::start(move |_| {
                changes.into_iter().for_each(|change| write(change, &home));
                Ok(bookmarks::load(&home))
            }));
        }
    }

    /// Waits for the disk, as the instance is about to go.
    pub(super) fn finish(&mut self, home: &Home) {
        Job::wait(&mut self.job);
        self.pending.drain(..).for_each(|change| write(change, home));
    }
}
