//! A state-variable filter whose frequency can move without a click.
//!
//! It integrates by the trapezoidal rule, so its state stays meaningful while its coefficients change.

use super::Transition;
use super::smoother::Smoother;
use super::spectrum::Complex32;
use std::f32::consts::{PI, SQRT_2};

const TIME_CONSTANT: f32 = 0.008;

/// Two signals that go through the same filter.
pub type Lanes = [f32; 2];

/// The three add up to the input.
#[derive(Clone, Copy)]
pub struct Outputs<T> {
    pub low: T,
    pub band: T,
    pub high: T,
}

/// Call [`Self::set_target`] when the frequency changes, [`Self::step`] for each frame, and
/// [`Self::settle`] after each block.
#[derive(Clone, Copy)]
pub struct Svf<const N: usize = 2> {
    rate: f32,
    /// tan(π · frequency / rate).
    warped: Smoother,
    is_gliding: bool,
    /// 1/Q.
    damping: f32,
    coefficients: [f32; 3],
    pub(crate) state: [[f32; N]; 2],
}

/// The frequency at which an analogue filter does what the digital one does at `hz`.
pub fn warp(hz: f32, rate: f32) -> f32 {
    (PI * (hz / rate).min(0.49)).tan()
}

impl<const N: usize> Svf<N> {
    /// A Butterworth filter.
    pub fn new(hz: f32, rate: f32) -> Self {
        Self::damped(hz, SQRT_2, rate)
    }

    pub fn damped(hz: f32, damping: f32, rate: f32) -> Self {
        let (warped, state) = (Smoother::slow(rate, TIME_CONSTANT), [[0.0; N]; 2]);
        let mut filter = Self { rate, warped, is_gliding: false, damping, coefficients: [0.0; 3], state };
        filter.set_target(hz, Transition::Jump);
        filter
    }

    pub fn set_target(&mut self, hz: f32, transition: Transition) {
        self.warped.set_target(warp(hz, self.rate), transition);
        self.is_gliding = true;
    }

    #[inline(always)]
    pub fn step(&mut self, input: [f32; N]) -> Outputs<[f32; N]> {
        if self.is_gliding {
            let gain = self.warped.step();
            let step = gain / (1.0 + gain * (self.damping + gain));
            self.coefficients = [step * (self.damping + gain), step, step * gain];
            self.is_gliding = self.warped.steady().is_none();
        }
        let mut outputs = Outputs { low: [0.0; N], band: [0.0; N], high: [0.0; N] };
        let ([first, second], [loss, step, square]) = (&mut self.state, self.coefficients);
        for lane in 0..N {
            // As changes of the state, which keeps both the chain of operations and the rounding short.
            let rest = input[lane] - second[lane];
            let changes = [step * rest - loss * first[lane], step * first[lane] + square * rest];
            let (band, low) = (first[lane] + changes[0], second[lane] + changes[1]);
            (first[lane], second[lane]) = (band + changes[0], low + changes[1]);
            (outputs.low[lane], outputs.band[lane]) = (low, self.damping * band);
            outputs.high[lane] = input[lane] - low - outputs.band[lane];
        }
        outputs
    }

    /// Lets a decay end in zeros and not in slow subnormal numbers.
    pub fn settle(&mut self) {
        self.state = self.state.map(|lanes| lanes.map(super::flush_tiny));
    }

    pub fn reset(&mut self) {
        self.state = [[0.0; N]; 2];
    }
}

impl Svf {
    /// What a filter does at `ratio` times its own frequency, both as [`warp`] gives them.
    pub fn response(ratio: f32, damping: f32) -> Outputs<Complex32> {
        let s = Complex32::new(0.0, ratio);
        let low = (s * s + damping * s + 1.0).inv();
        Outputs { low, band: damping * s * low, high: s * s * low }
    }
}
