//! Apparent source width as 1 − IACC: the mean of the 500, 1000 and 2000 Hz octaves, with lags
//! within ±1 ms.

use crate::dsp::spectrum::{Complex32, Fourier};

const OCTAVES: [f32; 3] = [500.0, 1000.0, 2000.0];

/// The powers of the two ears and their cross-spectrum, at one frequency.
#[derive(Clone, Copy, Default)]
pub struct EarBin {
    pub left: f32,
    pub right: f32,
    pub cross: Complex32,
}

/// `bins` are those of `fourier`, and may stop early. None for silence.
pub fn width_of(bins: &[EarBin], fourier: &Fourier, rate: f32) -> Option<f32> {
    let iacc = |centre: f32| {
        // A third-order Butterworth octave filter.
        let weights = fourier
            .frequencies(rate)
            .map(|hz| 1.0 / (1.0 + (std::f32::consts::SQRT_2 * (hz / centre - centre / hz)).powi(6)));
        let band = || bins.iter().zip(weights.clone());
        let power =
            |ear: fn(&EarBin) -> f32| band().map(|(bin, weight)| f64::from(ear(bin) * weight)).sum::<f64>();
        let scale =
            (power(|bin| bin.left) * power(|bin| bin.right)).sqrt() as f32 * 2.0 / fourier.size() as f32;
        let correlation = fourier.inverse(band().map(|(bin, weight)| bin.cross * weight));
        let reach = ((rate / 1000.0).round() as usize).min(correlation.len() / 2);
        let near = correlation[..=reach].iter().chain(&correlation[correlation.len() - reach..]);
        (scale > 1e-20).then(|| (near.fold(0.0f32, |peak, value| peak.max(value.abs())) / scale).min(1.0))
    };
    OCTAVES.into_iter().map(iacc).sum::<Option<f32>>().map(|sum| 1.0 - sum / 3.0)
}

/// The width of two whole signals.
pub fn width(left: &[f32], right: &[f32], rate: f32) -> Option<f32> {
    let fourier = Fourier::covering(left.len());
    let bin = |(left, right): (Complex32, Complex32)| EarBin {
        left: left.norm_sqr(),
        right: right.norm_sqr(),
        cross: left * right.conj(),
    };
    let bins: Vec<_> = fourier.forward(left).into_iter().zip(fourier.forward(right)).map(bin).collect();
    width_of(&bins, &fourier, rate)
}
