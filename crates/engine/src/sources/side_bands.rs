//! Three bands of gain for a side signal, and the high-pass of Mono Below, with Steady off.
//!
//! They leave the mid alone, so they are shelves, which with equal gains do nothing. They are of the
//! fourth order: with less, one band leaks too far into the next to match a reference.

use crate::dsp::Transition;
use crate::dsp::smoother::Smoother;
use crate::dsp::spectrum::Complex32;
use crate::dsp::svf::{Lanes, Svf, warp};
use std::f32::consts::SQRT_2;

/// Until the lowest Mono Below has died away.
pub const RING_SECONDS: f32 = 0.2;
/// The damping of each stage of a Butterworth filter of the fourth order.
const DAMPINGS: [f32; 2] = [1.847_759, 0.765_366_9];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bands {
    /// Low, mid and high, as factors.
    pub gains: [f32; 3],
    pub crossovers: [f32; 2],
    pub mono_below: Option<f32>,
}

impl Bands {
    pub const FLAT: Self = Self { gains: [1.0; 3], crossovers: [1000.0; 2], mono_below: None };

    /// With Steady: the side's gain against the mid's, at a frequency that [`warp`] has given. It has no phase.
    pub fn steady_gain(&self, rate: f32) -> impl Fn(f32) -> f32 + use<> {
        let ([low, mid, high], corners) = (self.gains, self.crossovers.map(|hz| warp(hz, rate).recip()));
        let mono_below = self.mono_below.map(|hz| warp(hz, rate).recip());
        move |warped| {
            let below = |corner: f32| (1.0 + (warped * corner).powi(4)).recip();
            let above_low = high + (mid - high) * below(corners[1]);
            (above_low + (low - above_low) * below(corners[0])) * (1.0 - mono_below.map_or(0.0, below))
        }
    }

    pub fn is_flat(&self) -> bool {
        self.gains == [1.0; 3] && self.mono_below.is_none()
    }

    /// The weights of the five parts in each stage. With the geometric mean between them, two gains cross over as
    /// Butterworth filters do, with no bump.
    pub fn weights(&self) -> [f32; 5] {
        let [low, mid, high] = self.gains.map(f32::sqrt);
        [low, (low * mid).sqrt(), mid, (mid * high).sqrt(), high]
    }

    /// With Steady off: what the side gets, at a frequency that [`warp`] has given.
    pub fn response(&self, rate: f32) -> impl Fn(f32) -> Complex32 + use<> {
        let (weights, corners) = (self.weights(), self.crossovers.map(|hz| warp(hz, rate)));
        let mono_below = self.mono_below.map(|hz| warp(hz, rate));
        move |warped| {
            let stage = |damping: f32| {
                let [lower, upper] = corners.map(|corner| Svf::response(warped / corner, damping));
                let above = upper.low * weights[2] + upper.band * weights[3] + upper.high * weights[4];
                lower.low * weights[0] + lower.band * weights[1] + lower.high * above
            };
            let high_pass = |corner: f32| Svf::response(warped / corner, SQRT_2).high.powi(2);
            stage(DAMPINGS[0]) * stage(DAMPINGS[1]) * mono_below.map_or(Complex32::ONE, high_pass)
        }
    }
}

/// Applies [`Bands`] to two signals at once, on the audio thread. It costs nothing while they are flat.
pub struct SideBands {
    /// Each has the low crossover and the high one.
    stages: [[Svf; 2]; 2],
    weights: [Smoother; 5],
    /// A Linkwitz-Riley high-pass of the fourth order.
    high_pass: [Svf; 2],
    high_pass_share: Smoother,
}

impl SideBands {
    pub fn new(rate: f32) -> Self {
        let (filters, mut unity) = ([Svf::new(1000.0, rate); 2], Smoother::new(rate));
        unity.reset(1.0);
        Self {
            stages: DAMPINGS.map(|damping| [Svf::damped(1000.0, damping, rate); 2]),
            weights: [unity; 5],
            high_pass: filters,
            high_pass_share: Smoother::new(rate),
        }
    }

    pub fn reset(&mut self) {
        self.stages.as_flattened_mut().iter_mut().chain(&mut self.high_pass).for_each(Svf::reset);
    }

    fn has_equal_bands(&self) -> bool {
        self.weights.iter().all(|weight| weight.steady() == Some(1.0))
    }

    pub fn set_target(&mut self, bands: &Bands, transition: Transition) {
        let was_idle = self.has_equal_bands();
        for (filter, hz) in self.stages.iter_mut().flat_map(|stage| stage.iter_mut().zip(bands.crossovers)) {
            filter.set_target(hz, transition.or_jump_if(was_idle));
        }
        for (glide, weight) in self.weights.iter_mut().zip(bands.weights()) {
            glide.set_target(weight, transition);
        }
        if let Some(hz) = bands.mono_below {
            for filter in &mut self.high_pass {
                filter.set_target(hz, transition.or_jump_if(self.high_pass_share.is_silent()));
            }
        }
        self.high_pass_share.set_target(f32::from(bands.mono_below.is_some()), transition);
    }

    pub fn process(&mut self, first: &mut [f32], second: &mut [f32]) {
        if self.has_equal_bands() {
            self.stages.as_flattened_mut().iter_mut().for_each(Svf::reset);
        } else {
            let before = self.weights;
            for stage in &mut self.stages {
                self.weights = shelve(stage, before, first, second);
            }
        }
        if self.high_pass_share.is_silent() {
            self.high_pass.iter_mut().for_each(Svf::reset);
        } else {
            let ([mut one, mut other], mut glide) = (self.high_pass, self.high_pass_share);
            let is_gliding = glide.steady().is_none();
            for_each_frame(first, second, |input| {
                let passed = other.step(one.step(input).high).high;
                if !is_gliding {
                    return passed;
                }
                let share = glide.step();
                [0, 1].map(|lane| input[lane] + share * (passed[lane] - input[lane]))
            });
            (self.high_pass, self.high_pass_share) = ([one, other], glide);
        }
        self.stages.as_flattened_mut().iter_mut().chain(&mut self.high_pass).for_each(Svf::settle);
    }
}

/// One stage. Gives the glides as they are after the block.
fn shelve(
    stage: &mut [Svf; 2],
    mut glides: [Smoother; 5],
    first: &mut [f32],
    second: &mut [f32],
) -> [Smoother; 5] {
    let ([mut lower, mut upper], mut weights) = (*stage, glides.map(|glide| glide.target()));
    let is_gliding = glides.iter().any(|glide| glide.steady().is_none());
    for_each_frame(first, second, |input| {
        if is_gliding {
            weights = glides.each_mut().map(Smoother::step);
        }
        let lower = lower.step(input);
        let upper = upper.step(lower.high);
        let sum = |lane: usize| {
            (weights[0] * lower.low[lane] + weights[1] * lower.band[lane])
                + (weights[2] * upper.low[lane] + weights[3] * upper.band[lane])
                + weights[4] * upper.high[lane]
        };
        [sum(0), sum(1)]
    });
    *stage = [lower, upper];
    glides
}

#[inline(always)]
fn for_each_frame(first: &mut [f32], second: &mut [f32], mut filter: impl FnMut(Lanes) -> Lanes) {
    for (first, second) in first.iter_mut().zip(second) {
        [*first, *second] = filter([*first, *second]);
    }
}
