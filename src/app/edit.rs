//! The changes that views ask for in the stored state. Each names one value, so that it cannot undo
//! a newer change to another.

use crate::engine::panning::balance::Law;
use crate::engine::panning::taper::Curve;
use crate::engine::{Calibration, Speaker};
use crate::plugin::Stored;
use crate::tracking::Sender;

#[derive(Clone, Copy)]
pub enum Loudspeaker {
    Pair(usize),
    /// The lower row counts from 5.
    Row(usize),
}

impl Loudspeaker {
    pub fn of(self, calibration: &mut Calibration) -> &mut Speaker {
        match self {
            Self::Pair(side) => &mut calibration.pair[side],
            Self::Row(index @ ..5) => &mut calibration.speakers[index],
            Self::Row(index) => &mut calibration.lower[index - 5],
        }
    }
}

pub enum Edit {
    Window([f32; 2]),
    Region(Option<[f32; 2]>),
    MuteStem(usize, bool),
    SoloStem(usize, bool),
    AssignStem {
        source: usize,
        channel: usize,
    },
    MixDown(bool),
    Split(bool),
    FixPolarity(bool),
    Curve(Curve),
    BalanceLine(Law),
    HeightLine(Law),
    Trim(Loudspeaker, f32),
    Distance(Loudspeaker, Option<f32>),
    #[cfg(test)]
    Exercise(Box<crate::training::Exercise>),
    Rove(bool),
    KeepToRange(bool),
    CorrectBounce(bool),
    ForgetTracker,
    Sender(Sender),
    Flip(usize, bool),
    CompareAtSameLoudness(bool),
}

impl Edit {
    pub(super) fn apply(self, stored: &mut Stored) {
        let Stored { arrangement, calibration, tracking, .. } = stored;
        match self {
            Self::Window(size) => stored.window = size,
            Self::Region(region) => arrangement.region = region,
            Self::MuteStem(source, on) => arrangement.stems[source].muted = on,
            Self::SoloStem(source, on) => arrangement.stems[source].solo = on,
            Self::AssignStem { source, channel } => arrangement.assign(source, channel),
            Self::MixDown(on) => arrangement.spread = on,
            Self::Split(on) => arrangement.set_split(on),
            Self::FixPolarity(on) => arrangement.fixes_polarity = on,
            Self::Curve(curve) => calibration.curve = curve,
            Self::BalanceLine(law) => calibration.balance_line = law,
            Self::HeightLine(law) => calibration.height_line = law,
            Self::Trim(speaker, db) => speaker.of(calibration).trim = db,
            Self::Distance(speaker, metres) => speaker.of(calibration).distance = metres,
            #[cfg(test)]
            Self::Exercise(exercise) => (stored.exercise, stored.trainee) = (*exercise, None),
            Self::Rove(on) => stored.rove = on,
            Self::KeepToRange(on) => stored.keeps_to_range = on,
            Self::CorrectBounce(on) => stored.corrects_bounce = on,
            Self::ForgetTracker => (stored.tracker_mapping, tracking.centre) = (None, [0.0; 3]),
            // Another sender has another idea of the middle.
            Self::Sender(sender) => {
                (tracking.sender, tracking.centre, stored.tracker_mapping) = (sender, [0.0; 3], None)
            }
            Self::Flip(axis, on) => tracking.flips[axis] = on,
            Self::CompareAtSameLoudness(on) => stored.comparison.matches_loudness = on,
        }
    }
}
