//! Three bands of gain for a side signal, and the high-pass of Mono Below.
//!
//! A crossover network would turn the side's phase against the mid's even with equal gains, which
//! moves instruments across the image. These are shelves, which with equal gains do nothing.

use super::glide::Glide;
use super::spectrum::Complex32;
use super::svf::{Lanes, Svf};

/// Until the lowest Mono Below has died away.
pub const RING_SECONDS: f32 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bands {
    /// Low, mid and high, as factors.
    pub gains: [f32; 3],
    pub crossovers: [f32; 2],
    pub mono_below: Option<f32>,
}

/// The five parts that the two crossovers make of one frequency, from low to high.
pub struct Parts([Complex32; 5]);

impl Parts {
    pub fn response(&self, gains: [f32; 3]) -> Complex32 {
        self.0.iter().zip(weights(gains)).map(|(part, weight)| part * weight).sum()
    }
}

/// With the geometric mean between them, two gains cross over as Butterworth filters do, with no bump.
fn weights([low, mid, high]: [f32; 3]) -> [f32; 5] {
    [low, (low * mid).sqrt(), mid, (mid * high).sqrt(), high]
}

impl Bands {
    pub fn is_flat(&self) -> bool {
        self.gains == [1.0; 3] && self.mono_below.is_none()
    }

    pub fn parts_at(&self, hz: f32, rate: f32) -> Parts {
        let [lower, upper] = self.crossovers.map(|corner| Svf::response(corner, hz, rate));
        let kept =
            self.mono_below.map_or(Complex32::ONE, |corner| Svf::response(corner, hz, rate).high.powi(2));
        let parts =
            [lower.low, lower.band, lower.high * upper.low, lower.high * upper.band, lower.high * upper.high];
        Parts(parts.map(|part| part * kept))
    }
}

/// Applies [`Bands`] to two signals at once, on the audio thread. It costs nothing while they are flat.
pub struct SideBands {
    crossovers: [Svf; 2],
    weights: [Glide; 5],
    /// A Linkwitz-Riley high-pass of the fourth order.
    high_pass: [Svf; 2],
    high_pass_share: Glide,
}

impl SideBands {
    pub fn new(rate: f32) -> Self {
        let (filters, mut unity) = ([Svf::new(1000.0, rate); 2], Glide::new(rate));
        unity.go(1.0, true);
        Self {
            crossovers: filters,
            weights: [unity; 5],
            high_pass: filters,
            high_pass_share: Glide::new(rate),
        }
    }

    pub fn reset(&mut self) {
        self.crossovers.iter_mut().chain(&mut self.high_pass).for_each(Svf::reset);
    }

    fn has_equal_bands(&self) -> bool {
        self.weights.iter().all(|weight| weight.steady() == Some(1.0))
    }

    pub fn aim(&mut self, bands: &Bands, jump: bool) {
        let was_idle = self.has_equal_bands();
        for (filter, hz) in self.crossovers.iter_mut().zip(bands.crossovers) {
            filter.tune(hz, jump || was_idle);
        }
        for (glide, weight) in self.weights.iter_mut().zip(weights(bands.gains)) {
            glide.go(weight, jump);
        }
        if let Some(hz) = bands.mono_below {
            for filter in &mut self.high_pass {
                filter.tune(hz, jump || self.high_pass_share.is_silent());
            }
        }
        self.high_pass_share.go(f32::from(bands.mono_below.is_some()), jump);
    }

    pub fn process(&mut self, first: &mut [f32], second: &mut [f32]) {
        if self.has_equal_bands() {
            self.crossovers.iter_mut().for_each(Svf::reset);
        } else {
            let ([mut lower, mut upper], mut glides) = (self.crossovers, self.weights);
            let is_gliding = glides.iter().any(|glide| glide.steady().is_none());
            let mut weights = glides.map(|glide| glide.target());
            for_each_frame(first, second, |input| {
                if is_gliding {
                    weights = glides.each_mut().map(Glide::step);
                }
                let lower = lower.step(input);
                let upper = upper.step(lower.high);
                [0, 1].map(|lane| {
                    (weights[0] * lower.low[lane] + weights[1] * lower.band[lane])
                        + (weights[2] * upper.low[lane] + weights[3] * upper.band[lane])
                        + weights[4] * upper.high[lane]
                })
            });
            (self.crossovers, self.weights) = ([lower, upper], glides);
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
        self.crossovers.iter_mut().chain(&mut self.high_pass).for_each(Svf::settle);
    }
}

#[inline(always)]
fn for_each_frame(first: &mut [f32], second: &mut [f32], mut filter: impl FnMut(Lanes) -> Lanes) {
    for (first, second) in first.iter_mut().zip(second) {
        [*first, *second] = filter([*first, *second]);
    }
}
