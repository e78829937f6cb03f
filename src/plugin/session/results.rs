//! Where the results go.

use super::Session;
use std::path::PathBuf;

impl Session {
    /// A folder that another system named is not absolute here, and would end up anywhere.
    pub fn results_folder(&self) -> PathBuf {
        self.params
            .stored
            .lock()
            .results
            .clone()
            .filter(|folder| folder.is_absolute())
            .unwrap_or_else(|| self.home.results())
    }

    pub fn set_results_folder(&mut self, folder: PathBuf) {
        let result = self.preferences.change(&self.home, |own| _ = own.result_folders.insert(folder.clone()));
        // The usual reason for another folder is that this one cannot be written, and that has been said.
        if self.trainer.log.problem().is_none() {
            self.attempt("remember the folder", result);
        }
        self.params.stored.lock().results = Some(folder);
        self.save_results();
    }

    pub fn open_results_folder(&mut self) {
        self.open_folder(self.results_folder());
    }

    pub fn open_folder(&mut self, folder: PathBuf) {
        let opened = std::fs::create_dir_all(&folder)
            .map_err(|error| crate::files::cause(&error))
            .and_then(|()| open::that_detached(&folder).map_err(|_| "no file manager answered".into()));
        if let Err(cause) = opened {
            self.complaint = Some(format!("Could not open {}: {cause}.", folder.display()));
        }
    }

    pub fn save_results(&mut self) {
        self.since_retry = 0.0;
        self.trainer.log.save(&self.results_folder());
    }
}
