//! Plays one part of a stereo signal alone.

use super::Transition;
use super::smoother::Smoother;
use super::svf::{Lanes, Svf};
use crate::settings::FoldDown;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solo {
    Mid,
    /// Alike in both channels, so that it is heard on one loudspeaker too.
    Side,
    /// From 0 for the low band.
    Band(usize),
    /// The engine plays this one, in place of a bus.
    FoldDown(FoldDown),
}

/// Fades between the whole signal and a [`Solo`], on the audio thread. Call [`Self::set_target`] before
/// each block.
pub struct SoloFilter {
    /// The whole signal's gain is what these leave of 1.
    mid: Smoother,
    side: Smoother,
    bands: [Smoother; 3],
    /// Filters that started in the middle of a sound would click.
    filter_input: Smoother,
    /// Each is a fourth-order Linkwitz-Riley crossover: one filter, then one more for each half.
    crossovers: [[Svf; 3]; 2],
}

impl SoloFilter {
    pub fn new(rate: f32) -> Self {
        let (silent, filter) = (Smoother::new(rate), Svf::new(1000.0, rate));
        Self {
            mid: silent,
            side: silent,
            bands: [silent; 3],
            filter_input: silent,
            crossovers: [[filter; 3]; 2],
        }
    }

    fn is_filtering(&self) -> bool {
        !self.bands.iter().all(Smoother::is_silent)
    }

    pub fn is_off(&self) -> bool {
        !self.is_filtering() && self.mid.is_silent() && self.side.is_silent()
    }

    /// After a jump, nothing is left of an earlier solo.
    pub fn set_target(&mut self, solo: Option<Solo>, crossovers_hz: [f32; 2], transition: Transition) {
        if solo.is_none() && self.is_off() {
            return;
        }
        let filters_start = transition.or_jump_if(!self.is_filtering());
        let from_rest = filters_start == Transition::Jump;
        self.mid.set_target(f32::from(solo == Some(Solo::Mid)), transition);
        self.side.set_target(f32::from(solo == Some(Solo::Side)), transition);
        for (band, gain) in self.bands.iter_mut().enumerate() {
            gain.set_target(f32::from(solo == Some(Solo::Band(band))), transition);
        }
        if !self.is_filtering() {
            return;
        }
        for (filters, hz) in self.crossovers.iter_mut().zip(crossovers_hz) {
            for filter in filters {
                filter.set_target(hz, filters_start);
                if from_rest {
                    filter.reset();
                }
            }
        }
        if from_rest {
            self.filter_input.reset(0.0);
            self.filter_input.set_target(1.0, Transition::Glide);
        }
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.is_off() {
            return;
        }
        let is_filtering = self.is_filtering();
        for (left, right) in left.iter_mut().zip(right) {
            let (whole, mid_gain, side_gain) = ([*left, *right], self.mid.step(), self.side.step());
            let alone = 0.5 * (mid_gain * (*left + *right) + side_gain * (*left - *right));
            let mut sum = whole.map(|sample| (1.0 - mid_gain - side_gain) * sample + alone);
            if is_filtering {
                let bands = self.split(whole);
                for (gain, band) in self.bands.iter_mut().zip(bands) {
                    let gain = gain.step();
                    sum = [0, 1].map(|lane| sum[lane] + gain * (band[lane] - whole[lane]));
                }
            }
            [*left, *right] = sum;
        }
        self.crossovers.iter_mut().flatten().for_each(Svf::settle);
    }

    fn split(&mut self, whole: Lanes) -> [Lanes; 3] {
        let halves = |[first, low, high]: &mut [Svf; 3], input: Lanes| {
            let first = first.step(input);
            (low.step(first.low).low, high.step(first.high).high)
        };
        let gain = self.filter_input.step();
        let (low, rest) = halves(&mut self.crossovers[0], whole.map(|sample| gain * sample));
        let (mid, high) = halves(&mut self.crossovers[1], rest);
        [low, mid, high]
    }
}
