//! A Butterworth state-variable filter whose frequency can move without a click.
//!
//! The form is Zavalishin's topology-preserving transform ("The Art of VA Filter Design").

use super::glide::Glide;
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

/// Call [`Self::tune`] when the frequency changes, [`Self::step`] for each frame, and
/// [`Self::settle`] after each block.
#[derive(Clone, Copy)]
pub struct Svf {
    rate: f32,
    /// tan(π · frequency / rate).
    warped: Glide,
    is_gliding: bool,
    gain: f32,
    scale: f32,
    state: [Lanes; 2],
}

fn warp(hz: f32, rate: f32) -> f32 {
    (PI * (hz / rate).min(0.49)).tan()
}

impl Svf {
    pub fn new(hz: f32, rate: f32) -> Self {
        let warped = Glide::slow(rate, TIME_CONSTANT);
        let mut filter =
            Self { rate, warped, is_gliding: false, gain: 0.0, scale: 0.0, state: [[0.0; 2]; 2] };
        filter.tune(hz, true);
        filter
    }

    /// Glides to `hz`, or jumps there.
    pub fn tune(&mut self, hz: f32, jump: bool) {
        self.warped.go(warp(hz, self.rate), jump);
        self.is_gliding = true;
    }

    #[inline(always)]
    pub fn step(&mut self, input: Lanes) -> Outputs<Lanes> {
        if self.is_gliding {
            self.gain = self.warped.step();
            self.scale = 1.0 / (1.0 + self.gain * (SQRT_2 + self.gain));
            self.is_gliding = self.warped.steady().is_none();
        }
        let mut outputs = Outputs { low: [0.0; 2], band: [0.0; 2], high: [0.0; 2] };
        let [first, second] = &mut self.state;
        for lane in 0..2 {
            let high = (input[lane] - second[lane] - (SQRT_2 + self.gain) * first[lane]) * self.scale;
            let band = self.gain * high + first[lane];
            let low = self.gain * band + second[lane];
            (first[lane], second[lane]) = (band + self.gain * high, low + self.gain * band);
            (outputs.low[lane], outputs.band[lane], outputs.high[lane]) = (low, SQRT_2 * band, high);
        }
        outputs
    }

    /// Lets a decay end in zeros and not in slow subnormal numbers.
    pub fn settle(&mut self) {
        self.state = self.state.map(|lanes| lanes.map(super::flush_tiny));
    }

    pub fn reset(&mut self) {
        self.state = [[0.0; 2]; 2];
    }

    /// What a filter that is tuned to `corner` does at `hz`.
    pub fn response(corner: f32, hz: f32, rate: f32) -> Outputs<Complex32> {
        let s = Complex32::new(0.0, warp(hz, rate) / warp(corner, rate));
        let low = (s * s + SQRT_2 * s + 1.0).inv();
        Outputs { low, band: SQRT_2 * s * low, high: s * s * low }
    }
}
