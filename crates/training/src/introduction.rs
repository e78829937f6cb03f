//! What a trainee hears before their first round: each side alone, and then both ends of the pot.

use crate::engine::{Output, Settings};
use crate::stimulus::SettingsOverride;
use crate::{Drill, Record, Side, exercise::Exercise};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Introduction {
    Left,
    Right,
    Narrow,
    Wide,
}

impl Introduction {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Narrow, Self::Wide];

    /// The first step, if a trainee with these answers is to hear it before `drill`.
    pub fn before<'a>(drill: Drill, mut history: impl Iterator<Item = &'a Record>) -> Option<Self> {
        (drill.spreads_sources() && history.all(|record| !record.drill.asks_questions()))
            .then_some(Self::Left)
    }

    pub fn next(self) -> Option<Self> {
        Self::ALL.get(self as usize + 1).copied()
    }

    /// None while one side plays alone.
    pub fn width(self, exercise: &Exercise) -> Option<f32> {
        (self as usize).checked_sub(Self::Narrow as usize).map(|end| exercise.range[end])
    }

    pub fn settings_override(self, exercise: &Exercise, heard: &Settings) -> SettingsOverride {
        let rightmost = if heard.output == Output::Speakers { 4 } else { 1 };
        let plain = SettingsOverride { room: exercise.room_of(Side::First), ..SettingsOverride::default() };
        match self.width(exercise) {
            Some(width) => SettingsOverride { width, ..plain },
            None => SettingsOverride {
                width: 1.0,
                speaker: Some(if self == Self::Left { 0 } else { rightmost }),
                // One side carries it all, and the check by itself ignores Output Gain.
                gain_db: heard.gain - 3.0,
                ..plain
            },
        }
    }
}
