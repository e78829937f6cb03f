//! Holds the output's highest true peak, and works out the trim that cures an over.

use super::project::{Place, Project};
use crate::engine::Setting;
use crate::plugin::{Automation, Selection};
use std::sync::atomic::Ordering::Relaxed;

/// In dBTP. It is the limit of EBU R 128, and leaves room for a lossy coder.
pub const CEILING: f32 = -1.0;
/// A change takes up to this long to reach the audio thread and be heard in full.
const SETTLING_SECONDS: f64 = 0.3;
/// Anything lower counts as silence.
const FLOOR: f32 = -99.0;

#[derive(Default)]
pub struct PeakHold {
    /// In dBTP.
    pub held: Option<f32>,
    /// The Output Gain that brings every over so far down to the ceiling.
    safe_gain: Option<f32>,
    /// The highest Output Gain that may still be heard, and for how many more seconds.
    heard_gain: (f32, f64),
    /// Seconds for which peaks still come from the settings before a trim or a switch.
    stale_for: f64,
    /// The project's generation, whether it is on B, and the standalone's material.
    measured: (u32, bool, Option<Selection>),
}

impl PeakHold {
    /// A peak that reads as 0.0 is no over.
    pub fn is_over(&self) -> bool {
        self.held.is_some_and(is_over)
    }

    /// How many dB Output Gain has to come down, if there has been an over that it has not cured.
    pub fn trim(&self, project: &Project) -> Option<f32> {
        Some(project.journal.settings().gain - self.safe_gain?).filter(|&db| db >= 0.05)
    }

    pub(super) fn apply_trim(&mut self, project: &Project, host: &dyn Automation) {
        if let Some(gain) = self.trim(project).and(self.safe_gain) {
            host.change(Setting::Gain, gain);
            self.reset();
            self.stale_for = SETTLING_SECONDS;
        }
    }

    pub(super) fn reset(&mut self) {
        (self.held, self.safe_gain) = (None, None);
    }

    /// `is_mix` is false while the meters show something else, such as a solo.
    pub(super) fn update(&mut self, seconds: f64, is_mix: bool, project: &Project) {
        let material = (project.place == Place::Standalone).then(|| project.stored().material.clone());
        let measured = (project.generation(), project.stored().comparison.is_on_b, material);
        if self.measured != measured {
            self.measured = measured;
            self.reset();
            self.stale_for = SETTLING_SECONDS;
        }
        let gain = project.settings().gain;
        if gain >= self.heard_gain.0 || self.heard_gain.1 <= 0.0 {
            self.heard_gain = (gain, SETTLING_SECONDS);
        }
        let peak = 20.0 * project.status.highest_peak.swap(0.0, Relaxed).log10();
        if is_mix && self.stale_for <= 0.0 && peak > FLOOR {
            self.held = Some(self.held.map_or(peak, |held| held.max(peak)));
            if is_over(peak) {
                let safe = (10.0 * (self.heard_gain.0 + CEILING - peak)).floor() / 10.0;
                let safe = safe.max(Setting::Gain.bounds().0);
                self.safe_gain = Some(self.safe_gain.map_or(safe, |before| before.min(safe)));
            }
        }
        self.stale_for -= seconds;
        self.heard_gain.1 -= seconds;
    }
}

fn is_over(db: f32) -> bool {
    db >= 0.05
}
