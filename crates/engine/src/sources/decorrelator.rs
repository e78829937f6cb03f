//! Makes a signal that has the spectrum of its input above the bass, but does not correlate with it.
//!
//! Added to left and taken from right, it gives each a comb. One all-pass in every third octave
//! turns the phase once round there, so each third octave holds one whole tooth of either comb.
//! That keeps both channels flat and equally loud, and delays the highs least.
//!
//! The chain is split into partial fractions, so that its sections run side by side in vectors.

use crate::dsp::biquad::Biquad;
use crate::dsp::spectrum::Complex32;
use crate::dsp::vector::is_silent;
use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, f32x8};
use realfft::num_complex::Complex64;
use std::f64::consts::FRAC_1_SQRT_2;

/// Until the lowest all-passes have died away.
pub const RING_SECONDS: f32 = 0.2;

pub(crate) const HIGH_PASS_HZ: f64 = 150.0;
/// From 125 Hz to 20 kHz. With fewer, the combs' teeth are uneven at the ends.
const SECTIONS: usize = 23;
const LOWEST_HZ: f64 = 125.0;
const Q: f64 = 2.4;
/// The high-pass and the all-passes, eight at a time.
const VECTORS: usize = (1 + SECTIONS).div_ceil(8);

/// One complex number for each section: the real parts, and the imaginary ones.
type Sections = [[[f32; 8]; VECTORS]; 2];

/// Lives on the audio thread, and costs nothing once its input has been silent for long enough.
pub struct Decorrelator {
    level: Level,
    /// The first sample of the response.
    direct: f32,
    poles: Sections,
    /// What each state gives the next output.
    weights: Sections,
    states: Sections,
    ring_frames: usize,
    ringing: usize,
}

fn chain(rate: f32) -> Vec<Biquad> {
    let centres = (0..SECTIONS).map(|section| LOWEST_HZ * (section as f64 / 3.0).exp2());
    let all_passes = centres
        .filter(|&hz| hz < 0.48 * f64::from(rate))
        .map(|hz| Biquad::new([1.0, -1.0 / Q, 1.0], hz, Q, rate));
    all_passes.chain([Biquad::new([1.0, 0.0, 0.0], HIGH_PASS_HZ, FRAC_1_SQRT_2, rate)]).collect()
}

/// `coefficients` are of 1, z⁻¹ and z⁻².
fn at(coefficients: [f64; 3], z: Complex64) -> Complex64 {
    coefficients[0] + coefficients[1] / z + coefficients[2] / (z * z)
}

impl Decorrelator {
    pub fn new(rate: f32) -> Self {
        let chain: Vec<_> = chain(rate).iter().map(Biquad::coefficients).collect();
        let [mut poles, mut weights] = [Sections::default(); 2];
        for (index, &(numerator, [_, a1, a2])) in chain.iter().enumerate() {
            let pole = Complex64::new(-a1 / 2.0, (a2 - a1 * a1 / 4.0).sqrt());
            let others = chain.iter().enumerate().filter(|(other, _)| *other != index);
            let others: Complex64 =
                others.map(|(_, &(above, below))| at(above, pole) / at(below, pole)).product();
            // Twice the residue, for the conjugate pole too.
            let weight = 2.0 * pole * others * at(numerator, pole) / (1.0 - pole.conj() / pole);
            for (sections, value) in [(&mut poles, pole), (&mut weights, weight)] {
                sections[0].as_flattened_mut()[index] = value.re as f32;
                sections[1].as_flattened_mut()[index] = value.im as f32;
            }
        }
        Self {
            level: Level::new(),
            direct: chain.iter().map(|(numerator, _)| numerator[0]).product::<f64>() as f32,
            poles,
            weights,
            states: Sections::default(),
            ring_frames: (2.0 * RING_SECONDS * rate) as usize,
            ringing: 0,
        }
    }

    pub fn reset(&mut self) {
        (self.states, self.ringing) = (Sections::default(), 0);
    }

    pub fn is_ringing(&self) -> bool {
        self.ringing > 0
    }

    pub fn process(&mut self, signal: &mut [f32]) {
        if !is_silent(signal) {
            self.ringing = self.ring_frames + signal.len();
        }
        if self.ringing == 0 {
            return;
        }
        // In short parts, as the high sections die away quickly and would turn subnormal.
        for part in signal.chunks_mut(64) {
            dispatch!(self.level, simd => self.filter(simd, part));
        }
        self.ringing = self.ringing.saturating_sub(signal.len());
        if self.ringing == 0 {
            self.reset();
        }
    }

    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, signal: &mut [f32]) {
        let mut states = [[f32x8::splat(simd, 0.0); VECTORS]; 2];
        for (vector, state) in states.as_flattened_mut().iter_mut().zip(self.states.as_flattened()) {
            *vector = f32x8::load_array_ref(simd, state);
        }
        for sample in signal {
            let (input, mut sum) = (f32x8::splat(simd, *sample), f32x8::splat(simd, 0.0));
            let [real, imaginary] = &mut states;
            for (vector, (real, imaginary)) in real.iter_mut().zip(imaginary).enumerate() {
                let (re, im) = (*real, *imaginary);
                let pole_re = f32x8::load_array_ref(simd, &self.poles[0][vector]);
                let pole_im = f32x8::load_array_ref(simd, &self.poles[1][vector]);
                sum = re.mul_add(f32x8::load_array_ref(simd, &self.weights[0][vector]), sum);
                sum -= im * f32x8::load_array_ref(simd, &self.weights[1][vector]);
                *real = re.mul_add(pole_re, input - im * pole_im);
                *imaginary = re.mul_add(pole_im, im * pole_re);
            }
            let (low, high) = sum.split();
            let sum = low + high;
            *sample = self.direct * *sample + ((sum[0] + sum[2]) + (sum[1] + sum[3]));
        }
        for (vector, state) in states.as_flattened().iter().zip(self.states.as_flattened_mut()) {
            vector.store_array(state);
            *state = state.map(crate::dsp::flush_tiny);
        }
    }

    /// For each bin of `fourier`.
    pub fn response(fourier: &crate::dsp::spectrum::Fourier, rate: f32) -> Vec<Complex32> {
        let mut impulse = vec![0.0; fourier.size()];
        impulse[0] = 1.0;
        Self::new(rate).process(&mut impulse);
        fourier.forward(&impulse)
    }
}

#[test]
fn the_partial_fractions_equal_the_chain() {
    for rate in [8000.0, 44_100.0, 192_000.0] {
        let (mut chain, mut rng) = (chain(rate), fastrand::Rng::with_seed(1));
        let mut signal: Vec<_> = (0..40_000).map(|_| rng.f32() - 0.5).collect();
        let step = |&sample: &f32| chain.iter_mut().fold(sample, |sample, section| section.step(sample));
        let expected: Vec<_> = signal.iter().map(step).collect();
        Decorrelator::new(rate).process(&mut signal);
        let power = |of: &dyn Fn(usize) -> f32| (0..signal.len()).map(|at| of(at).powi(2)).sum::<f32>();
        let error = 10.0 * (power(&|at| signal[at] - expected[at]) / power(&|at| expected[at])).log10();
        assert!(error < -80.0, "{rate}: {error:.1} dB");
    }
}
