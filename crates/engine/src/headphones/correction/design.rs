//! The shortest minimum-phase filter that follows a curve.

use super::curve::HIGHEST_HZ;
use crate::dsp::spectrum::Fourier;
use crate::dsp::{db_to_gain, fade_curve};

/// A filter is at least half of this long before it is given up, which a peak at 20 Hz with a Q of 10 needs.
const TRANSFORM_SECONDS: f32 = 2.7;
/// In dB. A longer filter is not worth its cost.
const GOOD_ENOUGH: f32 = 0.05;
/// In dB under the curve's peak: what is lower is raised to the first, and what is under the second is not judged.
const DEPTHS: [f32; 2] = [70.0, 30.0];

#[derive(Clone)]
pub struct Design {
    pub taps: Vec<f32>,
    /// The frequency and the size in dB of its largest error, from 20 Hz to 16 kHz.
    pub worst: (f32, f32),
}

pub fn minimum_phase(db: impl Fn(f32) -> f32, rate: f32) -> Design {
    let (fourier, beyond) = (Fourier::covering((TRANSFORM_SECONDS * rate) as usize), db(HIGHEST_HZ));
    let wanted =
        Vec::from_iter(fourier.frequencies(rate).map(|hz| if hz < HIGHEST_HZ { db(hz) } else { beyond }));
    let peak = wanted.iter().copied().fold(f32::MIN, f32::max);
    let whole = fourier.minimum_phase(wanted.iter().map(|db| db_to_gain((db - peak).max(-DEPTHS[0]))));
    let mut length = 64;
    loop {
        let faded =
            |(index, tap): (usize, &f32)| tap * fade_curve(4.0 * (length - index) as f32 / length as f32);
        let mut taps = Vec::from_iter(whole[..length].iter().enumerate().map(faded));
        let bins = fourier.frequencies(rate).zip(&wanted).zip(fourier.forward(&taps));
        let judged = bins.filter(|&((hz, db), _)| (20.0..=16_000.0).contains(&hz) && db - peak > -DEPTHS[1]);
        let errors = judged.map(|((hz, db), bin)| (hz, (10.0 * bin.norm_sqr().log10() + peak - db).abs()));
        let worst = errors.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        if worst.1 < GOOD_ENOUGH || 2 * length >= whole.len() {
            taps.iter_mut().for_each(|tap| *tap *= db_to_gain(peak));
            return Design { taps, worst };
        }
        length *= 2;
    }
}
