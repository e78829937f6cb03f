//! What shapes the sound and is saved with it, but is no parameter.

use crate::hrir::Interpolation;
use crate::panning::balance::Law;
use crate::panning::taper::Curve;
use serde::{Deserialize, Serialize};

pub const TRIMS: (f32, f32) = (-12.0, 12.0);
pub const DISTANCES: (f32, f32) = (0.5, 10.0);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Speaker {
    /// In dB.
    pub trim: f32,
    /// Metres from the sweet spot, if it stands nearer or further than the others.
    pub distance: Option<f32>,
}

/// The listening set-up. The audio thread gets a copy of it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Calibration {
    /// For the perceptual taper.
    pub curve: Curve,
    /// From left to right. With two rows, these are the upper one.
    pub speakers: [Speaker; 5],
    pub lower: [Speaker; 5],
    pub pair: [Speaker; 2],
    /// For an anchored image on a stereo pair.
    pub balance_line: Law,
    pub height_line: Law,
    pub interpolation: Interpolation,
}

impl Default for Calibration {
    fn default() -> Self {
        Self {
            curve: Curve::predicted(),
            speakers: Default::default(),
            lower: Default::default(),
            pair: Default::default(),
            balance_line: Law::BALANCE,
            height_line: Law::HEIGHT,
            interpolation: Interpolation::default(),
        }
    }
}
