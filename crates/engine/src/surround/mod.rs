//! Real surround and Ambisonic buses. Inside the engine their channels are always in WAV's order, or in ACN's.

pub mod ambisonics;
pub mod bed;
pub mod layouts;
pub mod panner;
pub(crate) mod stage;

use crate::block::MAX_CHANNELS;

/// What one signal gives each channel of a bus.
pub type Gains = [f32; MAX_CHANNELS];
/// By input, and then by output.
pub type Matrix = [Gains; MAX_CHANNELS];

const NOTHING: Gains = [0.0; MAX_CHANNELS];

/// All of a signal goes to this channel.
pub fn only(channel: usize) -> Gains {
    std::array::from_fn(|own| f32::from(own == channel))
}

/// What a signal with these `gains` gives each output of `matrix`.
pub fn through<const N: usize>(gains: &[f32], matrix: &[[f32; N]]) -> [f32; N] {
    let mut sums = [0.0; N];
    for (gain, row) in gains.iter().zip(matrix).filter(|(gain, _)| **gain != 0.0) {
        sums.iter_mut().zip(row).for_each(|(sum, share)| *sum += gain * share);
    }
    sums
}
