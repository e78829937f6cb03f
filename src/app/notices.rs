//! What has failed of the things that the user asked for.

/// Each error stays until it is dismissed, or until the same thing succeeds.
#[derive(Default)]
pub struct Notices {
    /// What was tried and what came of it, the latest last.
    errors: Vec<(&'static str, String)>,
}

impl Notices {
    pub fn latest(&self) -> Option<&str> {
        self.errors.last().map(|(_, message)| message.as_str())
    }

    pub fn report(&mut self, what: &'static str, message: String) {
        self.errors.retain(|(tried, _)| *tried != what);
        self.errors.push((what, message));
    }

    /// Turns a failure into a message. `what` follows the words "Could not".
    pub fn attempt<T>(&mut self, what: &'static str, result: anyhow::Result<T>) -> Option<T> {
        self.errors.retain(|(tried, _)| *tried != what);
        result.map_err(|error| self.report(what, format!("Could not {what}: {error:#}."))).ok()
    }

    pub fn dismiss(&mut self) {
        self.errors.pop();
    }
}
