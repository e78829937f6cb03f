//! The answers: writing them, reading them back, and reporting on them.

mod bookmarks;
mod history;
pub mod review;
pub mod standing;

use super::interface::View;
use super::job::Job;
use super::notices::Notices;
use super::project::Project;
use crate::files::log::{Logbook, Logs};
use crate::training::Record;
use anyhow::Result;
use bookmarks::Bookmarks;
use history::History;
use review::{LeftOutStore, Review};
use standing::{Basis, Standing};
use std::path::PathBuf;
use std::sync::Arc;

/// Between attempts to write answers that could not be saved.
const RETRY_SECONDS: f64 = 3.0;

/// Answers are written, logs read and reports made on threads of their own, so a slow disk holds up no frame.
#[derive(Default)]
pub struct Results {
    pub log: Logbook,
    pub review: Review,
    pub left_out: LeftOutStore,
    pub bookmarks: Bookmarks,
    /// None until the logs have been read.
    pub standing: Option<Standing>,
    /// Given in this instance.
    answers: usize,
    history: History,
    /// Saves a copy of `log`.
    writer: Option<Job<Logbook>>,
    /// There are answers that the history does not hold yet.
    has_news: bool,
    since_retry: f64,
}

impl Results {
    /// A folder that another system named is not absolute here, and would end up anywhere.
    pub fn folder(project: &Project) -> PathBuf {
        let chosen = project.stored().results.clone().filter(|folder| folder.is_absolute());
        chosen.unwrap_or_else(|| project.home.results())
    }

    pub fn is_busy(&self) -> bool {
        self.history.is_loading() || self.review.is_working() || self.bookmarks.is_busy()
    }

    #[cfg(test)]
    pub fn is_writing(&self) -> bool {
        self.writer.is_some()
    }

    /// Every trainee's rounds. None until they are read.
    pub fn logs(&self) -> Option<&Arc<Logs>> {
        self.history.logs.as_ref()
    }

    /// The present trainee's answers, oldest first, but for rounds that are left out. None while the logs are being read.
    pub fn own_records<'a>(
        &'a self,
        project: &'a Project,
    ) -> Option<impl DoubleEndedIterator<Item = &'a Record>> {
        let (trainee, left_out) = (&project.preferences.trainee, &self.review.filter.left_out);
        let counted = self.logs()?.named().filter(|(log, _)| !left_out.contains(log, trainee));
        Some(counted.flat_map(|(_, records)| records).filter(move |record| record.trainee == *trainee))
    }

    pub(super) fn record(&mut self, record: Record, project: &Project) {
        self.log.record(record);
        self.answers += 1;
        self.save(project);
    }

    /// Begins at once, or as soon as the write that is under way has ended.
    pub(super) fn save(&mut self, project: &Project) {
        self.keep_saving(f64::INFINITY, project);
    }

    pub(super) fn keep_saving(&mut self, seconds: f64, project: &Project) {
        self.since_retry += seconds;
        self.bookmarks.update(&project.home);
        if let Some(copy) = Job::finished(&mut self.writer) {
            self.log.take_up(copy);
            self.has_news |= self.log.problem().is_none();
        }
        if self.writer.is_none() && self.since_retry > RETRY_SECONDS && self.log.unsaved() > 0 {
            let (mut copy, folder) = (self.log.clone(), Self::folder(project));
            self.since_retry = 0.0;
            self.writer = Some(Job::start(move |_| {
                copy.save(&folder);
                Ok(copy)
            }));
        }
    }

    /// Waits for the disk, as the instance is about to go.
    pub(super) fn save_and_wait(&mut self, project: &Project) {
        if let Some(copy) = Job::wait(&mut self.writer) {
            self.log.take_up(copy);
        }
        self.log.save(&Self::folder(project));
        self.bookmarks.finish(&project.home);
    }

    pub(super) fn set_folder(&mut self, folder: PathBuf, project: &mut Project, notices: &mut Notices) {
        let result = project.change_preferences(|own| _ = own.result_folders.insert(folder.clone()));
        // The usual reason for another folder is that this one cannot be written, and that has been said.
        if self.log.problem().is_none() {
            notices.attempt("remember the folder", result);
        }
        project.edit(|stored| stored.results = Some(folder));
        self.save(project);
    }

    /// They count for as long as this instance lives. Every trainee's show, as they may be anyone's.
    pub(super) fn add_logs(&mut self, files: Vec<PathBuf>, notices: &mut Notices) {
        self.history.add(files);
        self.review.shows_everyone = true;
        let told = "Progress includes what you dropped until Widthpot closes. To keep it, copy it to the results folder";
        notices.tell("add the logs", &[told.into()]);
    }

    /// The history waits while a round plays. It fails if working out the report met a fault.
    pub(super) fn update(&mut self, view: View, is_round_heard: bool, project: &Project) -> Result<()> {
        if !is_round_heard && std::mem::take(&mut self.has_news) {
            self.history.reload();
        }
        let has_read = self.history.update(Self::folder(project), view, project);
        self.left_out.update(&mut self.review.filter.left_out, has_read, project);
        self.bookmarks.is_stale |= has_read;
        if view == View::Train && (!is_round_heard || self.standing.is_none()) {
            self.update_standing(project);
        }
        let logs = self.logs().filter(|_| view == View::Progress).cloned();
        self.review.update(logs, &project.preferences.trainee, &self.bookmarks.all)
    }

    pub(super) fn update_standing(&mut self, project: &Project) {
        let Some(logs) = self.logs().cloned() else { return self.standing = None };
        let basis = Basis {
            logs,
            trainee: project.preferences.trainee.clone(),
            left_out: self.review.filter.left_out.clone(),
            bookmarks: self.bookmarks.all.clone(),
            answers: self.answers,
            today: chrono::Local::now().date_naive(),
        };
        if self.standing.as_ref().is_none_or(|standing| standing.basis != basis) {
            self.standing = Some(Standing::new(basis, &self.log));
        }
    }

    /// Also takes up what other instances have written since.
    pub(super) fn look_again(&mut self) {
        self.has_news |= self.logs().is_some();
    }
}
