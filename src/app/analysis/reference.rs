//! The reference song: loading it, matching its width, and undoing that.

use super::signal::SignalAnalysis;
use crate::app::job::Job;
use crate::app::project::Project;
use crate::engine::Settings;
use crate::engine::analysis::width_match::{SOLVED, band_widths, output_spectrum, solve};
use crate::files::reference::{self, Reference};
use crate::plugin::Automation;
use anyhow::Result;
use std::path::PathBuf;

/// So much of the track must be heard before it can be matched.
const MIN_SECONDS: f32 = 3.0;
/// A band that is further than this from the reference has not reached it.
const TOLERANCE_DB: f32 = 1.0;

/// How a match came out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Reached,
    /// The band that is furthest off, from 0 for the low one, and how many dB too wide it is.
    Missed(usize, f32),
    Impossible,
}

/// A song, and its file's warnings.
type Loaded = (Reference, Vec<String>);

struct Matched {
    before: Settings,
    after: Settings,
    outcome: Outcome,
    /// A project that is loaded later has nothing to undo.
    generation: u32,
}

/// Sets the pot and the bands to the width of a reference song.
#[derive(Default)]
pub struct ReferenceMatch {
    job: Option<Job<(Loaded, u32)>>,
    matched: Option<Matched>,
}

impl ReferenceMatch {
    pub(in crate::app) fn load(&mut self, path: PathBuf, project: &Project) {
        let generation = project.generation();
        self.job = Some(Job::start(move |progress| {
            Ok((reference::load(&path, |done| progress.report(done))?, generation))
        }));
    }

    /// From 0 to 1, while a song is loading.
    pub fn progress(&self) -> Option<f32> {
        self.job.as_ref().map(Job::progress)
    }

    /// Also stops a song from loading. The settings stay as they are.
    pub(in crate::app) fn remove(&mut self, project: &mut Project) {
        (self.job, self.matched) = (None, None);
        project.edit(|stored| stored.reference = None);
    }

    /// Says once how the loading has ended, with the file's warnings.
    pub(super) fn update(&mut self, project: &mut Project) -> Option<Result<Vec<String>>> {
        self.matched.take_if(|matched| matched.generation != project.generation());
        let result = Job::finished(&mut self.job)?;
        Some(result.map(|((song, warnings), generation)| {
            project.edit_unless_recalled(generation, |stored| stored.reference = Some(song));
            warnings
        }))
    }

    pub fn has_heard_enough(analysis: &SignalAnalysis) -> bool {
        analysis.seconds_heard() >= MIN_SECONDS
    }

    pub(in crate::app) fn apply(
        &mut self,
        analysis: &SignalAnalysis,
        project: &Project,
        host: &dyn Automation,
    ) {
        let Some(song) = &project.stored().reference else { return };
        let (present, rate) = (project.settings(), project.rate());
        let solved = solve(analysis.heard(), &song.spectrum, &present, rate);
        let outcome = solved.map_or(Outcome::Impossible, |solved| {
            let output = output_spectrum(analysis.heard(), &solved, rate);
            let [own, wanted] = [&output, &song.spectrum].map(|spectrum| band_widths(spectrum, &solved));
            let misses = (0..own.len()).filter_map(|band| Some((band, own[band]? - wanted[band]?)));
            match misses.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
                Some((band, db)) if db.abs() > TOLERANCE_DB => Outcome::Missed(band, db),
                _ => Outcome::Reached,
            }
        });
        // Matching twice in a row still leads back to the user's own settings.
        let before = self.standing(project).map_or(present, |matched| matched.before);
        let after = solved.unwrap_or(present);
        change(&after, project, host);
        self.matched = Some(Matched { before, after, outcome, generation: project.generation() });
    }

    pub fn can_undo(&self) -> bool {
        self.matched.as_ref().is_some_and(|matched| !are_alike(&matched.before, &matched.after))
    }

    pub(in crate::app) fn undo(&mut self, project: &Project, host: &dyn Automation) {
        if let Some(matched) = self.matched.take() {
            change(&matched.before, project, host);
        }
    }

    /// What came of the last match, until the pot or a band is moved.
    pub fn outcome(&self, project: &Project) -> Option<Outcome> {
        self.standing(project).map(|matched| matched.outcome)
    }

    fn standing(&self, project: &Project) -> Option<&Matched> {
        self.matched.as_ref().filter(|matched| are_alike(&matched.after, &project.settings()))
    }
}

fn change(wanted: &Settings, project: &Project, host: &dyn Automation) {
    let present = project.settings();
    for setting in SOLVED {
        if wanted.get(setting) != present.get(setting) {
            host.change(setting, wanted.get(setting));
        }
    }
}

/// Hosts hand values back with a little rounding.
fn are_alike(a: &Settings, b: &Settings) -> bool {
    SOLVED.iter().all(|&setting| (a.get(setting) - b.get(setting)).abs() < 0.005)
}
