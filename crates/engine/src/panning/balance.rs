//! Level laws that were fitted to listeners: across a stereo pair (paper 004), and between two rows
//! (paper 001).

use crate::dsp::db_to_gain;
use serde::{Deserialize, Serialize};
use std::f32::consts::FRAC_PI_2;

/// Paper 001's rows are this many metres above and below the ears, and this far away.
pub const ROW_METRES: f32 = 1.32;
pub const SCREEN_METRES: f32 = 5.5;
/// Paper 004's law was fitted to images up to this share of the way to a loudspeaker.
const FITTED: f32 = 0.75;

/// A rising straight line, stored as its slope and offset.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "[f32; 2]", try_from = "[f32; 2]")]
pub struct Law {
    slope: f32,
    offset: f32,
}

impl Law {
    /// Right over left in dB, against the image's share of the way to a loudspeaker.
    pub const BALANCE: Self = Self { slope: 17.0, offset: 0.3 };
    /// Height in metres, against upper over lower in dB.
    pub const HEIGHT: Self = Self { slope: 0.1065, offset: -0.1437 };

    /// Left and right, for `place` from −1 to 1. Beyond the fitted part it eases into one loudspeaker.
    pub fn pair(self, place: f32) -> [f32; 2] {
        let place = place.clamp(-1.0, 1.0);
        let angle = eased(self.slope * place + self.offset, place);
        [(FRAC_PI_2 - angle).sin(), angle.sin()]
    }

    /// The upper layer's share of the power, for `height` from 0 at the ears to 1. The two layers are the paper's rows.
    pub fn upper_power(self, height: f32) -> f32 {
        let place = (2.0 * height - 1.0).clamp(-1.0, 1.0);
        eased(self.level_difference(place) as f32, place).sin().powi(2)
    }

    /// Upper over lower in dB, for `height` from −1 to 1.
    pub fn level_difference(self, height: f32) -> f64 {
        (f64::from(ROW_METRES) * f64::from(height) - f64::from(self.offset)) / f64::from(self.slope)
    }
}

/// The pan angle for this level difference, which beyond the fitted part of `place` eases into one loudspeaker.
fn eased(db: f32, place: f32) -> f32 {
    let beyond = ((place.abs() - FITTED) / (1.0 - FITTED)).max(0.0);
    let end = if place > 0.0 { FRAC_PI_2 } else { 0.0 };
    end + (db_to_gain(db).atan() - end) * (1.0 - beyond * beyond)
}

/// Two gains of constant power, of which the first is `db` over the second.
pub fn shares(db: f64) -> [f32; 2] {
    let (first, second) = 10f64.powf(db / 20.0).atan().sin_cos();
    [first as f32, second as f32]
}

/// In degrees, for `height` from −1 to 1.
pub fn elevation(height: f32) -> f32 {
    (ROW_METRES * height).atan2(SCREEN_METRES).to_degrees()
}

pub fn height_at(degrees: f32) -> f32 {
    degrees.to_radians().tan() * SCREEN_METRES / ROW_METRES
}

impl From<Law> for [f32; 2] {
    fn from(law: Law) -> Self {
        [law.slope, law.offset]
    }
}

impl TryFrom<[f32; 2]> for Law {
    type Error = &'static str;

    fn try_from([slope, offset]: [f32; 2]) -> Result<Self, Self::Error> {
        let is_usable = (0.001..=100.0).contains(&slope) && offset.abs() <= 100.0;
        is_usable.then_some(Self { slope, offset }).ok_or("it must be a rising slope and an offset")
    }
}
