//! Delays and scales real loudspeakers, so that all arrive together and equally loud (paper 002).

use crate::block::Channel;
use crate::dsp::Transition;
use crate::dsp::db_to_gain;
use crate::dsp::delay::{CLEAN_FROM, Delay};
use crate::dsp::smoother::Smoother;
use crate::panning::pan::SPEED_OF_SOUND;
use crate::settings::{DISTANCES, Speaker, TRIMS};

/// Across the largest circle of loudspeakers.
const LONGEST_SECONDS: f32 = 2.0 * DISTANCES.1 / SPEED_OF_SOUND;

/// A delay in samples and a gain for each loudspeaker.
pub struct Alignment<const N: usize>([(f32, f32); N]);

impl<const N: usize> Alignment<N> {
    /// `metres` are from each loudspeaker to the head.
    pub fn new(speakers: &[Speaker; N], metres: [f32; N], rate: f32) -> Self {
        let furthest = metres.into_iter().fold(0.0, f32::max);
        let delays = metres.map(|metres| (furthest - metres) / SPEED_OF_SOUND * rate);
        // All wait a little longer, which lets the shortest delay keep its highs.
        let shared = if delays.iter().any(|&delay| delay > 1e-3) { CLEAN_FROM } else { 0.0 };
        Self(std::array::from_fn(|index| {
            let trim = db_to_gain(speakers[index].trim.clamp(TRIMS.0, TRIMS.1));
            if shared > 0.0 { (shared + delays[index], trim * metres[index] / furthest) } else { (0.0, trim) }
        }))
    }

    pub fn tail(&self) -> usize {
        self.0.iter().map(|&(delay, _)| Delay::tail(delay)).max().unwrap_or(0)
    }
}

/// Applies an [`Alignment`] to the loudspeaker feeds. It lives on the audio thread.
pub struct Aligner<const N: usize>(Vec<(Delay, Smoother)>);

impl<const N: usize> Aligner<N> {
    /// For the first `count` loudspeakers.
    pub fn new(rate: f32, count: usize) -> Self {
        Self((0..count).map(|_| (Delay::new(rate, LONGEST_SECONDS), Smoother::new(rate))).collect())
    }

    pub fn reset(&mut self) {
        self.0.iter_mut().for_each(|(delay, _)| delay.reset());
    }

    pub fn set_target(&mut self, alignment: &Alignment<N>, transition: Transition) {
        for ((delay, gain), (samples, target)) in self.0.iter_mut().zip(alignment.0) {
            delay.set_target(samples, transition);
            gain.set_target(target, transition);
        }
    }

    /// There may be fewer feeds than loudspeakers.
    pub fn process(&mut self, feeds: &mut [Channel], frames: usize) {
        for ((delay, gain), feed) in self.0.iter_mut().zip(feeds) {
            delay.process(&mut feed[..frames]);
            gain.scale(std::slice::from_mut(feed), 0..frames);
        }
    }
}
