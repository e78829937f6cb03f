//! K-weighting, eight frames at a time. Frame by frame, a filter spends its time waiting for its own last result.

use crate::block::Channel;
use crate::dsp::flush_tiny;
use crate::dsp::loudness::{HIGH_PASS_HZ, SHELF_GAINS, SHELF_HZ};
use crate::dsp::svf::Svf;
use crate::panning::pan::SOURCES;
use fearless_simd::{f32x16, prelude::*};

const STRIDE: usize = 8;
/// The shelf's two, and the high-pass's.
const STATES: usize = 4;

type State = [f32; STATES];

/// Filters up to five channels. It lives on the audio thread.
pub struct KWeighting {
    filters: [Svf<1>; 2],
    /// What each frame of a stride, and then each state, gives to the stride's output and to the states after it.
    effects: [[f32; 16]; STRIDE + STATES],
    states: [State; SOURCES],
}

/// The same, one frame at a time.
fn filter([mut shelf, mut high_pass]: [Svf<1>; 2], state: &mut State, samples: &mut [f32]) {
    (shelf.state, high_pass.state) = ([[state[0]], [state[1]]], [[state[2]], [state[3]]]);
    for sample in samples {
        let parts = shelf.step([*sample]);
        let shelved = parts.low[0] + SHELF_GAINS[0] * parts.band[0] + SHELF_GAINS[1] * parts.high[0];
        *sample = high_pass.step([shelved]).high[0];
    }
    *state = [shelf.state[0][0], shelf.state[1][0], high_pass.state[0][0], high_pass.state[1][0]];
}

impl KWeighting {
    pub fn new(rate: f32) -> Self {
        let mut filters = [Svf::new(SHELF_HZ, rate), Svf::damped(HIGH_PASS_HZ, 2.0, rate)];
        // The first step works out the coefficients.
        filters.iter_mut().for_each(|filter| _ = filter.step([0.0]));
        let effects = std::array::from_fn(|cause| {
            let mut effect: [f32; 16] = std::array::from_fn(|place| f32::from(place == cause));
            let mut state = std::array::from_fn(|place| effect[STRIDE + place]);
            filter(filters, &mut state, &mut effect[..STRIDE]);
            effect[STRIDE..][..STATES].copy_from_slice(&state);
            effect
        });
        Self { filters, effects, states: Default::default() }
    }

    pub fn reset(&mut self) {
        self.states = Default::default();
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, channels: &mut [Channel], frames: usize) {
        // The channels take turns, so that one works while another waits.
        for stride in 0..frames / STRIDE {
            for (channel, state) in channels.iter_mut().zip(&mut self.states) {
                let (samples, mut result) = (&mut channel.as_chunks_mut::<STRIDE>().0[stride], [0.0; 16]);
                let mut sums = [f32x16::splat(simd, 0.0); 2];
                for (place, effect) in self.effects.iter().enumerate() {
                    let cause = if place < STRIDE { samples[place] } else { state[place - STRIDE] };
                    sums[place % 2] = f32x16::load_array_ref(simd, effect).mul_add(cause, sums[place % 2]);
                }
                (sums[0] + sums[1]).store_array(&mut result);
                samples.copy_from_slice(&result[..STRIDE]);
                state.copy_from_slice(&result[STRIDE..][..STATES]);
            }
        }
        for (channel, state) in channels.iter_mut().zip(&mut self.states) {
            if !frames.is_multiple_of(STRIDE) {
                filter(self.filters, state, &mut channel[frames - frames % STRIDE..frames]);
            }
            *state = state.map(flush_tiny);
        }
    }
}

#[test]
fn strides_give_what_single_frames_do() {
    let (mut rng, mut weighting, mut state) =
        (fastrand::Rng::with_seed(1), KWeighting::new(48_000.0), State::default());
    for _ in 0..200 {
        let (mut channels, frames) = ([crate::block::SILENCE.map(|_| rng.f32())], rng.usize(..=256));
        let mut expected = channels[0];
        filter(weighting.filters, &mut state, &mut expected[..frames]);
        fearless_simd::dispatch!(fearless_simd::Level::new(), simd => weighting.process(simd, &mut channels, frames));
        assert!(channels[0].iter().zip(expected).all(|(own, expected)| (own - expected).abs() < 2e-5));
    }
}
