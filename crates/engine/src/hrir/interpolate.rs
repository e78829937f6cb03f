//! Mixing responses after aligning them in time (paper 003).

use crate::dsp::sinc;
use crate::dsp::spectrum::{Complex32, Fourier};
use realfft::num_complex::Complex64;
use std::f64::consts::TAU;

/// The phase of each bin under a delay of `samples`.
fn delay(fourier: &Fourier, samples: f64) -> impl Iterator<Item = Complex32> + use<> {
    let step = Complex64::from_polar(1.0, -TAU * samples / fourier.size() as f64);
    std::iter::successors(Some(Complex64::ONE), move |phase| Some(phase * step))
        .map(|phase| Complex32::new(phase.re as f32, phase.im as f32))
}

/// How the responses between measured directions are made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Interpolation {
    /// Four neighbours, aligned to a fraction of a sample.
    #[default]
    Fine,
    /// The paper's first method: two neighbours, aligned by whole samples.
    Aligned,
    /// Its second: two neighbours' minimum-phase parts, and a modelled delay between the ears.
    MinimumPhase,
}

/// The paper's ITD at the side, in seconds.
pub const MODEL_ITD: f64 = 0.22 / 340.0;
/// No two directions arrive further apart than this many seconds.
pub const FURTHEST_LAG: f32 = 0.0015;
/// At the far ear sound comes round both sides of the head, and the highest peak of the correlation
/// can pair the wrong two. Below this frequency there is only one peak.
const ONE_PEAK_HZ: f32 = 1000.0;
/// The lag is sought within this many seconds of that one.
const NEAR_SECONDS: f64 = 6e-5;

/// The cross-correlation of two spectra, with each bin weighted by its frequency. Lag 0 is in the middle.
fn correlation(fourier: &Fourier, [a, b]: [&[Complex32]; 2], rate: f32, weight: fn(f32) -> f32) -> Vec<f32> {
    let bins = a.iter().zip(b).zip(fourier.frequencies(rate));
    let mut correlation = fourier.inverse(bins.map(|((a, b), hz)| a.conj() * b * weight(hz)));
    correlation.rotate_right(fourier.size() / 2);
    let reach = ((FURTHEST_LAG * rate) as usize).min(fourier.size() / 4);
    correlation[fourier.size() / 2 - reach..=fourier.size() / 2 + reach].into()
}

/// Where the highest value is, from the middle. A parabola finds it between the values.
fn peak(values: &[f32]) -> f64 {
    let best = (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
    let between = match values.get(best.wrapping_sub(1)..=best + 1) {
        Some(&[before, top, after]) if before + after < 2.0 * top => {
            0.5 * f64::from(before - after) / f64::from(before + after - 2.0 * top)
        }
        _ => 0.0,
    };
    best as f64 + between - (values.len() / 2) as f64
}

/// Whole samples by which the second is later than the first.
pub fn whole_lag(fourier: &Fourier, spectra: [&[Complex32]; 2], rate: f32) -> f64 {
    peak(&correlation(fourier, spectra, rate, |_| 1.0)).round()
}

/// The same to a fraction of a sample, and at the right peak.
pub fn fine_lag(fourier: &Fourier, spectra: [&[Complex32]; 2], rate: f32) -> f64 {
    const STEPS: usize = 32;
    let rough = peak(&correlation(fourier, spectra, rate, |hz| 1.0 / (1.0 + (hz / ONE_PEAK_HZ).powi(8))));
    let (whole, near) = (correlation(fourier, spectra, rate, |_| 1.0), NEAR_SECONDS * f64::from(rate));
    let (step, first) = (near / STEPS as f64, (whole.len() / 2) as f64 + rough - near);
    rough + step * peak(&sinc::resample(&whole, 1.0 / step, -first, 2 * STEPS + 1))
}

/// Each part is a spectrum, its weight and the samples by which it is delayed.
pub fn mix(fourier: &Fourier, parts: &[(&[Complex32], f32, f64)]) -> Vec<f32> {
    let mut sum = vec![Complex32::ZERO; fourier.size() / 2 + 1];
    for &(spectrum, weight, samples) in parts {
        for ((sum, bin), phase) in sum.iter_mut().zip(spectrum).zip(delay(fourier, samples)) {
            *sum += bin * phase * weight;
        }
    }
    fourier.inverse(sum)
}
