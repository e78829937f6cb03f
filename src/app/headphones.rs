//! Changes to the user's headphone correction. Its filters take a moment to make, so a job makes them.

use super::job::Job;
use super::notices::Notices;
use super::project::Project;
use crate::files::correction::Headphones;
use anyhow::ensure;
use std::path::PathBuf;
use std::sync::Arc;

pub enum CorrectionChange {
    Load(PathBuf),
    Remove,
    Switch(bool),
    /// In percent.
    Amount(u8),
}

enum Task {
    Reload,
    Load(PathBuf),
    Set(Option<Arc<Headphones>>),
}

#[derive(Default)]
pub struct HeadphoneChanges {
    /// The latest change, which waits for the job to end.
    next: Option<Task>,
    job: Option<Job<()>>,
    /// What was asked for, until it is heard.
    wanted: Option<Option<Arc<Headphones>>>,
}

impl HeadphoneChanges {
    pub fn shown(&self, project: &Project) -> Option<Arc<Headphones>> {
        self.wanted.clone().unwrap_or_else(|| project.state.headphones.present())
    }

    pub fn is_busy(&self) -> bool {
        self.next.is_some() || self.job.is_some()
    }

    /// Another program may have changed it.
    pub(super) fn look_again(&mut self) {
        self.next.get_or_insert(Task::Reload);
    }

    pub(super) fn request(&mut self, change: CorrectionChange, project: &Project) {
        let mut headphones = self.shown(project);
        match (change, headphones.as_mut().map(Arc::make_mut)) {
            (CorrectionChange::Load(file), _) => {
                return (self.next, self.wanted) = (Some(Task::Load(file)), None);
            }
            (CorrectionChange::Switch(is_on), Some(own)) => own.is_on = is_on,
            (CorrectionChange::Amount(amount), Some(own)) => own.amount = amount,
            (CorrectionChange::Remove, _) => headphones = None,
            (_, None) => return,
        }
        (self.next, self.wanted) = (Some(Task::Set(headphones.clone())), Some(headphones));
    }

    pub(super) fn update(&mut self, project: &Project, notices: &mut Notices) {
        if let Some(result) = Job::finished(&mut self.job) {
            notices.attempt("use the headphone correction", result);
            self.wanted.take_if(|_| self.next.is_none());
        }
        if let Some(task) = self.next.take_if(|_| self.job.is_none()) {
            let shared = project.state.headphones.clone();
            self.job = Some(Job::start(move |_| match task {
                Task::Load(file) => shared.change(Some(Headphones::load(&file)?.into())),
                Task::Set(headphones) => shared.change(headphones),
                Task::Reload => {
                    ensure!(
                        shared.reload(),
                        "its saved copy is damaged; load it again under Setup › Headphone EQ"
                    );
                    Ok(())
                }
            }));
        }
    }

    /// Waits until the last change is saved.
    pub(super) fn finish(&mut self, project: &Project, notices: &mut Notices) {
        Job::wait(&mut self.job);
        self.update(project, notices);
        Job::wait(&mut self.job);
    }
}
