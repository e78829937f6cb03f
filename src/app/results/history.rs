//! The rounds in the results folders, read in the background.

use crate::app::interface::View;
use crate::app::job::Job;
use crate::app::project::Project;
use crate::files::log::{Logs, Problem};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Default)]
pub struct History {
    /// Stays in use while the same folder is read again.
    pub logs: Option<Arc<Logs>>,
    folder: Option<PathBuf>,
    /// Logs from elsewhere.
    added: Vec<PathBuf>,
    job: Option<Job<Logs>>,
    /// The folder may have changed since the job began.
    is_stale: bool,
    last_view: Option<View>,
}

impl History {
    pub fn is_loading(&self) -> bool {
        self.job.is_some() || self.is_stale
    }

    pub fn reload(&mut self) {
        self.is_stale = true;
    }

    pub fn add(&mut self, files: Vec<PathBuf>) {
        self.added.extend(files);
        self.reload();
    }

    /// True when logs have just been read.
    pub fn update(&mut self, folder: PathBuf, view: View, project: &Project) -> bool {
        self.is_stale |= self.last_view.replace(view) != Some(view) && view == View::Progress;
        // An instance that only mixes never reads any log.
        if (view != View::Mix || self.is_stale) && self.folder.as_ref() != Some(&folder) {
            (self.logs, self.folder, self.is_stale) = (None, Some(folder.clone()), true);
        }
        let finished = Job::finished(&mut self.job).filter(|_| !self.is_stale);
        let has_read = finished.is_some();
        if let Some(result) = finished {
            let problem = |error| Problem { path: folder.clone(), cause: format!("{error:#}") };
            let logs = result.unwrap_or_else(|error| Logs::failed(problem(error)));
            self.logs = Some(Arc::new(logs));
        }
        match &self.job {
            _ if !self.is_stale => {}
            Some(job) => job.cancel(),
            None => {
                self.is_stale = false;
                let (preferences, home) = (project.preferences.clone(), project.home.clone());
                let (added, known) = (self.added.clone(), self.logs.clone().unwrap_or_default());
                self.job = Some(Job::start(move |progress| {
                    let mut paths = preferences.all_results(&home);
                    paths.extend(folder.is_dir().then_some(folder).into_iter().chain(added));
                    known.read_again(&paths, |done| progress.report(done))
                }));
            }
        }
        has_read
    }
}
