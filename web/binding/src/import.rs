//! Logs that the user drops on Progress.

use crate::files::log::Log;
use crate::protocol::Tab;
use crate::session::Session;
use std::collections::BTreeMap;

const PROBLEMS_SHOWN: usize = 3;

impl Session {
    /// Those of several people are a class's. They go to Teach, as nothing could take them out of the user's results again.
    pub(crate) fn import(&mut self, files: Vec<(String, Vec<u8>)>) {
        let records = files.iter().flat_map(|(name, bytes)| Log::of(bytes, name).records);
        let mut names =
            BTreeMap::from_iter(records.map(|record| (record.trainee.to_lowercase(), record.trainee)));
        names.remove("");
        if names.len() > 1 {
            files.into_iter().for_each(|(name, bytes)| self.teaching.add(name, &bytes));
            self.teaching.review();
            self.tab = Tab::Teach;
            self.notice = Some(format!(
                "These files are from {} people, so they are shown as a class, and not added to your own results.",
                names.len()
            ));
            return;
        }
        let (mut count, mut problems) = (0, Vec::new());
        for (name, bytes) in files {
            match self.store.import(&name, &bytes) {
                Ok(is_new) => count += usize::from(is_new),
                Err(error) => problems.push(format!(" Could not read {name}: {error}.")),
            }
        }
        problems.truncate(PROBLEMS_SHOWN);
        let other = names.into_values().find(|name| !self.store.is_own(name));
        problems.extend(other.map(|name| format!(" To see them, take the name “{name}” in Setup.")));
        let rounds = if count == 1 { "round" } else { "rounds" };
        (self.tab, self.notice) =
            (Tab::Progress, Some(format!("Added {count} new {rounds}.{}", problems.concat())));
    }
}
