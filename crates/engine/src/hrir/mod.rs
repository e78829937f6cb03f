//! Sets of head-related impulse responses, and the filters that are made from them.

mod built_in;
mod equalizer;
mod interpolate;
mod interpolator;
mod level;
mod neighbours;
pub mod packed;
mod parallel;
mod rings;
pub mod room;
pub mod selection;
pub mod set;

pub use built_in::BuiltInHead;
pub use interpolate::Interpolation;
pub use interpolator::HrirInterpolator;
pub use level::gain_to_match_speakers;
pub use parallel::map_in_parallel;
pub use rings::{RINGS, Rings};
pub use set::{Direction, HrirSet, MAX_SAMPLES, Measurement};

/// A response for the left ear and one for the right.
pub type EarPair = [Vec<f32>; 2];

fn energy(samples: &[f32]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample).powi(2)).sum()
}

/// The first sample by which `share` of the energy has arrived.
pub fn arrival(response: &[f32], share: f64) -> usize {
    let mut left = share * energy(response);
    let arrived = |sample: &f32| {
        left -= f64::from(*sample).powi(2);
        left < 0.0
    };
    response.iter().position(arrived).unwrap_or(0)
}

/// The share of its energy that marks the start of a response.
const ONSET: f64 = 0.003;
/// Leading samples that hold less than this share of the energy are dropped.
const SILENT_START: f64 = 1e-11;
