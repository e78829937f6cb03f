//! The reference song: loading it, matching its width, and undoing that.

use super::analysis::Analysis;
use crate::engine::Settings;
use crate::engine::width_match::{SOLVED, band_widths, solve, widened};
use crate::files::reference::{self, Reference};
use crate::plugin::job::Job;
use crate::plugin::{Automation, Parameters};
use anyhow::Result;
use std::path::PathBuf;
use std::sync::Arc;

/// Of the track, before there is enough to match.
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

struct Matched {
    before: Settings,
    after: Settings,
    outcome: Outcome,
    /// A project that is loaded later has nothing to undo.
    restores: u32,
}

/// Sets the pot and the bands to the width of a reference song. It lives on the editor's thread.
pub struct ReferenceMatch {
    params: Arc<Parameters>,
    job: Option<Job<Reference>>,
    matched: Option<Matched>,
}

impl ReferenceMatch {
    pub(super) fn new(params: Arc<Parameters>) -> Self {
        Self { params, job: None, matched: None }
    }

    pub fn song(&self) -> Option<Reference> {
        self.params.stored.lock().reference.clone()
    }

    pub fn load(&mut self, path: PathBuf) {
        self.job = Some(Job::start(move |progress| reference::load(&path, |done| progress.report(done))));
    }

    /// From 0 to 1, while a song is loading.
    pub fn progress(&self) -> Option<f32> {
        self.job.as_ref().map(Job::progress)
    }

    /// Also stops a song from loading. The settings stay as they are.
    pub fn remove(&mut self) {
        (self.job, self.matched) = (None, None);
        self.params.stored.lock().reference = None;
    }

    /// Says once how the loading has ended.
    pub(super) fn update(&mut self) -> Option<Result<()>> {
        self.matched.take_if(|matched| matched.restores != self.params.restores());
        Some(Job::finished(&mut self.job)?.map(|song| self.params.stored.lock().reference = Some(song)))
    }

    pub fn has_heard_enough(analysis: &Analysis) -> bool {
        analysis.seconds_heard() >= MIN_SECONDS
    }

    pub(super) fn apply(&mut self, analysis: &Analysis, rate: f32, host: &dyn Automation) {
        let Some(song) = self.song() else { return };
        let present = self.params.calibrated();
        let solved = solve(analysis.heard(), &song.spectrum, &present, rate);
        let outcome = solved.map_or(Outcome::Impossible, |solved| {
            let output = widened(analysis.heard(), &solved, rate);
            let [own, wanted] = [&output, &song.spectrum].map(|spectrum| band_widths(spectrum, &solved));
            let misses = (0..own.len()).filter_map(|band| Some((band, own[band]? - wanted[band]?)));
            match misses.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
                Some((band, db)) if db.abs() > TOLERANCE_DB => Outcome::Missed(band, db),
                _ => Outcome::Reached,
            }
        });
        // Matching twice in a row still leads back to the user's own settings.
        let before = self.standing().map_or(present, |matched| matched.before);
        let after = solved.unwrap_or(present);
        self.change(&after, host);
        self.matched = Some(Matched { before, after, outcome, restores: self.params.restores() });
    }

    pub fn can_undo(&self) -> bool {
        self.matched.as_ref().is_some_and(|matched| !are_alike(&matched.before, &matched.after))
    }

    pub fn undo(&mut self, host: &dyn Automation) {
        if let Some(matched) = self.matched.take() {
            self.change(&matched.before, host);
        }
    }

    /// Of the last match, until the pot or a band is moved.
    pub fn outcome(&self) -> Option<Outcome> {
        self.standing().map(|matched| matched.outcome)
    }

    fn standing(&self) -> Option<&Matched> {
        self.matched.as_ref().filter(|matched| are_alike(&matched.after, &self.params.settings()))
    }

    fn change(&self, wanted: &Settings, host: &dyn Automation) {
        let present = self.params.settings();
        for setting in SOLVED {
            if wanted.get(setting) != present.get(setting) {
                host.change(setting, wanted.get(setting));
            }
        }
    }
}

/// Hosts hand values back with a little rounding.
fn are_alike(a: &Settings, b: &Settings) -> bool {
    SOLVED.iter().all(|&setting| (a.get(setting) - b.get(setting)).abs() < 0.005)
}
