//! Keeps the latest error that the user met, for a bug report.

use super::job::Job;
use crate::files::folders::Home;
use crate::files::store;

/// Waits for the disk. If that fails too, nothing more can be done.
pub fn save(home: &Home, error: &str) {
    let time = chrono::Local::now().format("%Y-%m-%d %H:%M");
    let line = format!("{time}, in version {}: {error}", env!("CARGO_PKG_VERSION"));
    drop(store::save(&home.last_error(), &line, |_| true));
}

/// Saves each new error on a thread of its own.
#[derive(Default)]
pub struct LastError {
    saved: String,
    writer: Option<Job<()>>,
}

impl LastError {
    pub(super) fn update(&mut self, shown: Option<String>, home: &Home) {
        drop(Job::finished(&mut self.writer));
        if let Some(error) = shown.filter(|error| *error != self.saved && self.writer.is_none()) {
            let home = home.clone();
            self.saved = error.clone();
            self.writer = Some(Job::start(move |_| {
                save(&home, &error);
                Ok(())
            }));
        }
    }
}
