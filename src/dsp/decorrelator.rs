//! Makes a signal that has the spectrum of its input above the bass, but does not correlate with it.
//!
//! Added to left and taken from right, it gives each a comb. One all-pass in every third octave
//! turns the phase once round there, so each third octave holds one whole tooth of either comb.
//! That keeps both channels flat and equally loud, and delays the highs least.

use super::biquad::Biquad;
use super::spectrum::Complex32;
use std::f64::consts::FRAC_1_SQRT_2;

/// Until the lowest all-passes have died away.
pub const RING_SECONDS: f32 = 0.2;

const HIGH_PASS_HZ: f64 = 150.0;
/// From 125 Hz to 20 kHz. With fewer, the combs' teeth are uneven at the ends.
const SECTIONS: usize = 23;
const LOWEST_HZ: f64 = 125.0;
const Q: f64 = 2.4;

/// Lives on the audio thread, and costs nothing once its input has been silent for long enough.
pub struct Decorrelator {
    high_pass: Biquad,
    /// Of each all-pass: (c₂ + c₁z⁻¹ + z⁻²) / (1 + c₁z⁻¹ + c₂z⁻²).
    coefficients: [[f64; 2]; SECTIONS],
    /// The last two samples between the sections. One's output is the next one's input.
    past: [[f64; 2]; SECTIONS + 1],
    ring_frames: usize,
    ringing: usize,
}

impl Decorrelator {
    pub fn new(rate: f32) -> Self {
        let coefficients = std::array::from_fn(|section| {
            Biquad::new([0.0; 3], LOWEST_HZ * (section as f64 / 3.0).exp2(), Q, rate).feedback()
        });
        Self {
            high_pass: Biquad::new([1.0, 0.0, 0.0], HIGH_PASS_HZ, FRAC_1_SQRT_2, rate),
            coefficients,
            past: [[0.0; 2]; SECTIONS + 1],
            ring_frames: (2.0 * RING_SECONDS * rate) as usize,
            ringing: 0,
        }
    }

    pub fn reset(&mut self) {
        self.high_pass.reset();
        (self.past, self.ringing) = ([[0.0; 2]; SECTIONS + 1], 0);
    }

    pub fn process(&mut self, signal: &mut [f32]) {
        if signal.iter().any(|&sample| sample != 0.0) {
            self.ringing = self.ring_frames + signal.len();
        }
        if self.ringing == 0 {
            return;
        }
        // Two frames at a time, so that the past samples are replaced and never moved along.
        let (pairs, rest) = signal.as_chunks_mut::<2>();
        for pair in pairs {
            let mut input = pair.map(|sample| f64::from(self.high_pass.step(sample)));
            for (section, [c1, c2]) in self.coefficients.iter().enumerate() {
                let ([x2, x1], [y2, y1]) = (self.past[section], self.past[section + 1]);
                self.past[section] = input;
                let first = c2 * (input[0] - y2) + (c1 * (x1 - y1) + x2);
                input = [first, (c2 * (input[1] - y1) + x1) + c1 * (input[0] - first)];
            }
            self.past[SECTIONS] = input;
            *pair = input.map(|sample| super::flush_tiny(sample as f32));
        }
        for sample in rest {
            let mut input = f64::from(self.high_pass.step(*sample));
            for (section, [c1, c2]) in self.coefficients.iter().enumerate() {
                let ([x2, x1], [y2, y1]) = (self.past[section], self.past[section + 1]);
                self.past[section] = [x1, input];
                input = c2 * (input - y2) + (c1 * (x1 - y1) + x2);
            }
            self.past[SECTIONS] = [self.past[SECTIONS][1], input];
            *sample = super::flush_tiny(input as f32);
        }
        self.high_pass.settle();
        // The high sections die away long before the low ones, and would turn subnormal.
        for sample in self.past.as_flattened_mut() {
            *sample = if sample.abs() < 1e-30 { 0.0 } else { *sample };
        }
        self.ringing = self.ringing.saturating_sub(signal.len());
        if self.ringing == 0 {
            self.reset();
        }
    }

    /// For each bin of `fourier`.
    pub fn response(fourier: &super::spectrum::Fourier, rate: f32) -> Vec<Complex32> {
        let mut impulse = vec![0.0; fourier.size()];
        impulse[0] = 1.0;
        Self::new(rate).process(&mut impulse);
        fourier.forward(&impulse)
    }
}
