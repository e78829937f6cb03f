//! The report behind the Progress view, worked out in the background.

use crate::app::job::Job;
use crate::app::project::Project;
use crate::files::log::Logs;
use crate::files::preferences::Preferences;
use crate::training::Bookmark;
use crate::training::progress::{self, Choices, Filter, LeftOut, ListedRound, Report, Section};
use anyhow::Result;
use std::sync::Arc;

pub struct Findings {
    pub logs: Arc<Logs>,
    pub choices: Choices,
    /// All that fit the filter, whether left out or not.
    pub rounds: Vec<ListedRound>,
    /// How many unfinished rounds keep their results until they end.
    pub withheld: usize,
    filter: Filter,
    bookmarks: Vec<Bookmark>,
    report: Report,
}

impl Findings {
    /// One trainee's with their overview first, or else those that compare several.
    pub fn sections(&self) -> Vec<&Section> {
        match &self.report.trainees[..] {
            [only] => [&only.overview].into_iter().chain(&only.sections).collect(),
            _ => self.report.class_sections().collect(),
        }
    }

    pub fn assignments(&self) -> &[progress::Assignment] {
        &self.report.assignments
    }

    pub fn left_out(&self) -> usize {
        self.report.left_out
    }

    pub fn is_class(&self) -> bool {
        self.report.trainees.len() > 1
    }
}

#[derive(Default)]
pub struct Review {
    pub filter: Filter,
    /// The last ones stay in view until the next are ready.
    pub findings: Option<Arc<Findings>>,
    job: Option<Job<Findings>>,
    /// Who was training when the filter was last set to them.
    trainee: Option<String>,
    /// The filter is to be cleared.
    pub(super) shows_everyone: bool,
}

impl Review {
    pub(super) fn is_working(&self) -> bool {
        self.job.is_some()
    }

    /// `logs` are given while Progress shows. It fails if working out the report met a fault.
    pub(super) fn update(
        &mut self,
        logs: Option<Arc<Logs>>,
        trainee: &String,
        bookmarks: &[Bookmark],
    ) -> Result<()> {
        if let Some(findings) = Job::finished(&mut self.job) {
            self.findings = Some(Arc::new(findings?));
        }
        let Some(logs) = logs else { return Ok(()) };
        if self.trainee.as_ref() != Some(trainee) {
            self.trainee = Some(trainee.clone());
            self.filter = Filter { trainee: self.trainee.clone(), ..self.filter.cleared() };
        }
        if std::mem::take(&mut self.shows_everyone) {
            self.filter = Filter { trainee: None, ..self.filter.cleared() };
        }
        let is_current = |found: &Arc<Findings>| {
            Arc::ptr_eq(&found.logs, &logs) && found.filter == self.filter && found.bookmarks == bookmarks
        };
        if self.job.is_none() && !self.findings.as_ref().is_some_and(is_current) {
            let (filter, bookmarks) = (self.filter.clone(), bookmarks.to_vec());
            self.job = Some(Job::start(move |_| {
                let shown = || {
                    logs.named().filter(|(_, log)| !bookmarks.iter().any(|bookmark| bookmark.withholds(log)))
                };
                let (choices, report) = (Choices::new(&logs.rounds), Report::of_logs(shown(), &filter));
                let (rounds, withheld) =
                    (progress::list(shown(), &filter), logs.rounds.len() - shown().count());
                Ok(Findings { logs, choices, rounds, withheld, filter, bookmarks, report })
            }));
        }
        Ok(())
    }
}

/// Keeps the filter's left-out rounds in the user's settings.
#[derive(Default)]
pub struct LeftOutStore {
    /// As last read or written.
    saved: LeftOut,
    /// What could not be written, and why. It holds in this instance all the same.
    failed: Option<(LeftOut, String)>,
}

impl LeftOutStore {
    pub fn problem(&self) -> Option<&str> {
        self.failed.as_ref().map(|failed| failed.1.as_str())
    }

    /// Saves a change to `chosen`. It takes up what other instances chose then, and if `is_stale`.
    pub fn update(&mut self, chosen: &mut LeftOut, is_stale: bool, project: &Project) {
        if *chosen == self.saved {
            self.failed = None;
            if is_stale {
                self.saved = Preferences::load(&project.home).left_out;
                chosen.clone_from(&self.saved);
            }
        } else if is_stale || self.failed.as_ref().is_none_or(|failed| failed.0 != *chosen) {
            let mut preferences = project.preferences.clone();
            preferences.left_out.clone_from(&self.saved);
            match preferences.change(&project.home, |own| own.left_out.follow(&self.saved, chosen)) {
                Ok(()) => {
                    (self.saved, self.failed) = (preferences.left_out, None);
                    chosen.clone_from(&self.saved);
                }
                Err(error) => self.failed = Some((chosen.clone(), format!("{error:#}"))),
            }
        }
    }
}
