//! This instance's part in a group of stems.

use super::project::Project;
use crate::engine::panning::pan::{SOURCE_NAMES, SOURCES};
use crate::engine::{Choice, Setting, Source};
use crate::plugin::Automation;
use crate::plugin::group::Summary;

impl Summary {
    /// The names of the sources whose number of tracks passes the test.
    pub fn names(&self, test: impl Fn(usize) -> bool) -> String {
        let names = SOURCE_NAMES.into_iter().zip(self.sources).filter(|&(_, count)| test(count));
        names.map(|(name, _)| name).collect::<Vec<_>>().join(", ")
    }

    /// What the host calls the tracks that are this source.
    pub fn tracks_of(&self, source: usize) -> impl Iterator<Item = &str> {
        self.tracks.iter().filter(move |(own, _)| *own == source).map(|(_, name)| name.as_str())
    }

    /// Its name, and its tracks' names or else their sources.
    pub fn label(&self) -> String {
        let tracks = Vec::from_iter((0..=SOURCES).flat_map(|source| self.tracks_of(source)));
        let members = if tracks.is_empty() { self.names(|count| count > 0) } else { tracks.join(", ") };
        format!("{} ({members})", self.name)
    }

    /// None if it has each source once.
    pub fn flaw(&self) -> Option<String> {
        let unset = Some(self.sources[SOURCES]).filter(|&count| count > 0).map(|count| count.to_string());
        let flaws = [
            ("Missing", self.names(|count| count == 0)),
            ("Doubled", self.names(|count| count > 1)),
            ("Tracks not set to one source", unset.unwrap_or_default()),
        ];
        let flaws = flaws
            .into_iter()
            .filter(|(_, names)| !names.is_empty())
            .map(|(flaw, names)| format!("{flaw}: {names}."));
        Some(flaws.collect::<Vec<_>>().join(" ")).filter(|flaws| !flaws.is_empty())
    }
}

pub fn create(project: &mut Project, name: &str, host: &dyn Automation) {
    project.has_changed = true;
    keep_image(project, host);
    project.state.group.create(name, &project.settings());
    take_free_source(project, host);
}

pub fn join(project: &mut Project, group: &Summary, host: &dyn Automation) {
    project.has_changed = true;
    project.state.group.join(group, &project.settings());
    take_free_source(project, host);
}

pub fn leave(project: &mut Project, host: &dyn Automation) {
    project.has_changed = true;
    keep_image(project, host);
    project.state.group.restore(None, &project.settings());
}

pub fn lead(project: &mut Project, host: &dyn Automation) {
    project.has_changed = true;
    keep_image(project, host);
    project.state.group.lead();
}

/// Sets its own controls to what was followed, so that the mix does not change.
fn keep_image(project: &Project, host: &dyn Automation) {
    let own = project.settings_on_bus();
    for (setting, value) in project.state.group.roster().followed_by(&own) {
        if setting == Setting::Width {
            host.change(setting, own.curve().place(value));
        } else if value != own.get(setting) {
            host.change(setting, value);
        }
    }
}

fn take_free_source(project: &Project, host: &dyn Automation) {
    let free = project
        .state
        .group
        .summary()
        .and_then(|group| group.sources[..SOURCES].iter().position(|&count| count == 0));
    if let Some(free) = free.filter(|_| project.params.settings().source.single().is_none()) {
        host.change(Setting::Source, (Source::FarLeft.index() + free) as f32);
    }
}
