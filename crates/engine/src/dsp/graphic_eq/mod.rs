//! A minimum-phase third-octave equaliser, as resonators side by side.
//!
//! The poles are fixed and only the weights of their sum change, so the gains can move at any speed
//! without upsetting the filter's state.

mod design;
mod weights;

pub use design::{Design, PER_BAND, SLICES, slice_centre};
pub use weights::{BANDS, Weights};

use super::Transition;
use super::smoother::Smoother;
use super::{fade_curve, flush_tiny};
use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};
use std::ops::Range;
use std::sync::Arc;
use weights::Resonators;

/// By then the lowest resonator has fallen by 90 dB.
pub const RING_SECONDS: f32 = 0.12;
const VECTORS: usize = BANDS / 8;

/// Filters `N` channels alike. It is built off the audio thread and runs on it.
pub struct GraphicEq<const N: usize> {
    design: Arc<Design>,
    level: Level,
    /// Fades the resonators' input, so that they can rest and start again without a click.
    input_gain: Smoother,
    states: [Resonators; N],
    /// The weights move from `from` by `change`, along `ramp`.
    from: Weights,
    change: Weights,
    ramp: Vec<f32>,
    position: usize,
    ring_frames: usize,
    /// Frames for which it may still sound, after it has been switched off.
    ringing: usize,
}

impl<const N: usize> GraphicEq<N> {
    /// New weights take `ramp_frames` to arrive.
    pub fn new(rate: f32, ramp_frames: usize) -> Self {
        Self {
            design: Design::shared(rate),
            level: Level::new(),
            input_gain: Smoother::new(rate),
            states: [Resonators::default(); N],
            from: Weights::default(),
            change: Weights::default(),
            ramp: (0..=ramp_frames).map(|frame| fade_curve(frame as f32 / ramp_frames as f32)).collect(),
            position: ramp_frames,
            ring_frames: (RING_SECONDS * rate) as usize,
            ringing: 0,
        }
    }

    pub fn reset(&mut self) {
        (self.states, self.ringing) = ([Resonators::default(); N], 0);
        (self.from, self.change) = Default::default();
    }

    pub fn switch(&mut self, on: bool, transition: Transition) {
        self.input_gain.set_target(f32::from(on), transition);
    }

    pub fn is_ringing(&self) -> bool {
        self.ringing > 0
    }

    /// Let one ramp end before the next, as turning round would leave a corner.
    pub fn set_target(&mut self, weights: &Weights) {
        self.from = self.from.plus(&self.change, self.ramp[self.position]);
        (self.change, self.position) = (weights.plus(&self.from, -1.0), 0);
    }

    pub fn process<const LEN: usize>(&mut self, channels: &mut [[f32; LEN]; N], frames: Range<usize>) {
        let is_fed = !self.input_gain.is_silent();
        if is_fed || self.ringing > 0 {
            dispatch!(self.level, simd => self.filter(simd, channels, frames.clone()));
            self.ringing = if is_fed { self.ring_frames } else { self.ringing.saturating_sub(frames.len()) };
            for state in self.states.as_flattened_mut().as_flattened_mut() {
                *state = if self.ringing > 0 { flush_tiny(*state) } else { 0.0 };
            }
        }
        self.position = (self.position + frames.len()).min(self.ramp.len() - 1);
    }

    #[inline(always)]
    fn filter<S: Simd, const LEN: usize>(
        &mut self,
        simd: S,
        channels: &mut [[f32; LEN]; N],
        frames: Range<usize>,
    ) {
        // One channel at a time, so that its states stay in registers.
        let load = |parts: &Resonators| {
            parts.each_ref().map(|values| {
                std::array::from_fn::<_, VECTORS, _>(|vector| {
                    f32x8::from_slice(simd, &values[8 * vector..][..8])
                })
            })
        };
        let ([cos, sin], start) = (load(&self.design.poles), self.input_gain);
        let ([from_re, from_im], [by_re, by_im]) =
            (load(&self.from.resonators), load(&self.change.resonators));
        for (channel, state) in channels.iter_mut().zip(&mut self.states) {
            let ([mut re, mut im], mut input_gain) = (load(state), start);
            for (sample, position) in channel[frames.clone()].iter_mut().zip(self.position + 1..) {
                let share = self.ramp[position.min(self.ramp.len() - 1)];
                let input = *sample * input_gain.steady().unwrap_or_else(|| input_gain.step());
                let [mut from, mut by] = [f32x8::splat(simd, 0.0); 2];
                for at in 0..VECTORS {
                    (re[at], im[at]) = (
                        cos[at].mul_add(re[at], (-sin[at]).mul_add(im[at], input)),
                        sin[at].mul_add(re[at], cos[at] * im[at]),
                    );
                    from = from_re[at].mul_add(re[at], from_im[at].mul_add(im[at], from));
                    by = by_re[at].mul_add(re[at], by_im[at].mul_add(im[at], by));
                }
                *sample += input * (self.from.direct + share * self.change.direct)
                    + by.mul_add(share, from).reduce_sum();
            }
            for (vector, values) in re.into_iter().chain(im).zip(state.as_flattened_mut().chunks_mut(8)) {
                vector.store_slice(values);
            }
            self.input_gain = input_gain;
        }
    }
}

#[test]
fn the_impulse_response_has_the_gains_that_were_asked_for_and_no_delay() {
    use super::spectrum::Fourier;
    use design::centre;
    let mut rng = fastrand::Rng::with_seed(1);
    for rate in [8000.0, 44_100.0, 48_000.0, 96_000.0, 384_000.0] {
        let (phase, mut eq) = (6.0 * rng.f32(), GraphicEq::<1>::new(rate, 64));
        let db: [f32; BANDS] = std::array::from_fn(|band| 6.0 * (phase + 0.8 * band as f32).sin());
        eq.switch(true, Transition::Jump);
        eq.set_target(&Design::shared(rate).weights(&db.map(super::db_to_gain)));
        eq.process(&mut [[0.0; 64]], 0..64);
        let mut response = Vec::new();
        while response.len() < (rate / 2.0) as usize {
            let mut block = [[0.0; 128]];
            block[0][0] = f32::from(response.is_empty());
            eq.process(&mut block, 0..128);
            response.extend(block[0]);
        }
        let fourier = Fourier::covering(response.len());
        let spectrum = fourier.forward(&response);
        let error = |band: usize| {
            let bin = (centre(band) / rate * fourier.size() as f32).round() as usize;
            (20.0 * spectrum[bin].norm().log10() - db[band]).abs()
        };
        let worst =
            widthpot_testkit::largest((0..BANDS).filter(|&band| centre(band) < 0.4 * rate).map(error));
        println!("{rate}: {worst:.2} dB");
        assert!(worst < 0.6 && response[0] > 0.4, "{rate}: {worst} dB, first tap {}", response[0]);
        assert!(response[(RING_SECONDS * rate) as usize..].iter().all(|tap| tap.abs() < 1e-6));
    }
}
