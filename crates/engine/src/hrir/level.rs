//! The one gain that makes headphones as loud as loudspeakers.

use crate::dsp::convolver::Responses;
use crate::dsp::loudness;
use crate::dsp::spectrum::{Complex32, Fourier};
use crate::panning::pan;

/// For five independent pink noises at width 30, K-weighted.
pub fn gain_to_match_speakers(responses: &Responses, rate: f32) -> f32 {
    let fourier = Fourier::covering(responses[0][0].len().max(rate as usize / 8));
    let spectra = responses.each_ref().map(|pair| pair.each_ref().map(|response| fourier.forward(response)));
    let matrix = pan::matrix::<5>(30.0);
    let (mut ears, mut speakers) = (0.0, 0.0);
    for (bin, hz) in fourier.frequencies(rate).enumerate().filter(|(_, hz)| (20.0..20_000.0).contains(hz)) {
        let weight = f64::from(loudness::k_weight(hz) / hz);
        for gains in matrix {
            speakers += weight;
            for ear in 0..2 {
                let paths = gains.iter().zip(&spectra).map(|(gain, pair)| pair[ear][bin] * gain);
                ears += weight * f64::from(paths.sum::<Complex32>().norm_sqr());
            }
        }
    }
    (speakers / ears.max(1e-30)).sqrt() as f32
}
