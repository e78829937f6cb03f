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
/// Frames that go through the sections together.
const PART: usize = 128;
/// Sections in one loop: enough to hide each other's latency, and few enough to stay in registers.
const GROUP: usize = 4;

/// (c₂ + c₁z⁻¹ + z⁻²) / (1 + c₁z⁻¹ + c₂z⁻²).
#[derive(Clone, Copy)]
struct AllPass {
    feedback: [f64; 2],
    state: [f64; 2],
}

fn all_pass<const N: usize>(group: &mut [AllPass; N], samples: &mut [f64]) {
    let mut sections = *group;
    for sample in samples {
        for AllPass { feedback: [c1, c2], state } in &mut sections {
            let output = *c2 * *sample + state[0];
            *state = [*c1 * (*sample - output) + state[1], *sample - *c2 * output];
            *sample = output;
        }
    }
    *group = sections;
}

/// Lives on the audio thread, and costs nothing once its input has been silent for long enough.
pub struct Decorrelator {
    high_pass: Biquad,
    sections: [AllPass; SECTIONS],
    ring_frames: usize,
    ringing: usize,
}

impl Decorrelator {
    pub fn new(rate: f32) -> Self {
        let sections = std::array::from_fn(|section| {
            let hz = LOWEST_HZ * (section as f64 / 3.0).exp2();
            AllPass { feedback: Biquad::new([0.0; 3], hz, Q, rate).feedback(), state: [0.0; 2] }
        });
        Self {
            high_pass: Biquad::new([1.0, 0.0, 0.0], HIGH_PASS_HZ, FRAC_1_SQRT_2, rate),
            sections,
            ring_frames: (2.0 * RING_SECONDS * rate) as usize,
            ringing: 0,
        }
    }

    pub fn reset(&mut self) {
        self.high_pass.reset();
        self.sections.iter_mut().for_each(|section| section.state = [0.0; 2]);
        self.ringing = 0;
    }

    pub fn process(&mut self, signal: &mut [f32]) {
        if signal.iter().any(|&sample| sample != 0.0) {
            self.ringing = self.ring_frames + signal.len();
        }
        if self.ringing == 0 {
            return;
        }
        for part in signal.chunks_mut(PART) {
            let mut samples = [0.0; PART];
            let samples = &mut samples[..part.len()];
            for (sample, &input) in samples.iter_mut().zip(part.iter()) {
                *sample = self.high_pass.step(input).into();
            }
            let (groups, rest) = self.sections.as_chunks_mut::<GROUP>();
            groups.iter_mut().for_each(|group| all_pass(group, samples));
            rest.as_chunks_mut::<{ SECTIONS % GROUP }>()
                .0
                .iter_mut()
                .for_each(|group| all_pass(group, samples));
            for (output, &sample) in part.iter_mut().zip(samples.iter()) {
                *output = super::flush_tiny(sample as f32);
            }
        }
        self.high_pass.settle();
        // The high sections die away long before the low ones, and would turn subnormal.
        for sample in self.sections.iter_mut().flat_map(|section| &mut section.state) {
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
