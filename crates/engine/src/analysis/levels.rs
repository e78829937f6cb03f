//! How loud some material is from moment to moment, with the weighting of ITU-R BS.1770.

use crate::dsp::loudness::k_filters;
use crate::player::Material;
use std::ops::Range;

/// The user's own song starts on its fullest part of this length.
pub const FIRST_LOOP_SECONDS: f32 = 20.0;
const STEP_SECONDS: f32 = 0.25;
/// −70 dB. A part that rests counts as this loud, and not as endlessly quiet.
const FLOOR: f32 = 1e-7;

/// The means of left², right² and left·right.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StereoPowers([f32; 3]);

impl StereoPowers {
    /// The gain that keeps the song as loud, after left and right each give left and right these `gains`.
    pub fn gain_to_hold(self, [from_left, from_right]: [[f32; 2]; 2]) -> f32 {
        let Self([left, right, cross]) = self;
        let power = |(a, b): (f32, f32)| a * a * left + b * b * right + 2.0 * a * b * cross;
        let mixed: f32 = from_left.into_iter().zip(from_right).map(power).sum();
        if mixed > 0.0 { ((left + right) / mixed).sqrt().min(4.0) } else { 1.0 }
    }
}

/// The power of each channel in each quarter of a second.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    step: usize,
    rate: f32,
    channels: Vec<Vec<f32>>,
    /// For a stereo song, the mean of left·right.
    cross: Vec<f32>,
}

impl Levels {
    pub fn of(material: &Material) -> Self {
        let step = ((STEP_SECONDS * material.rate) as usize).max(1);
        let mut levels = Self {
            step,
            rate: material.rate,
            channels: vec![Vec::new(); material.channels.len()],
            cross: Vec::new(),
        };
        let mut filters = vec![k_filters(material.rate); material.channels.len()];
        for start in (0..material.frames()).step_by(step) {
            let weighted =
                Vec::from_iter(material.channels.iter().zip(&mut filters).map(|(channel, [shelf, cut])| {
                    shelf.settle();
                    cut.settle();
                    Vec::from_iter(
                        channel[start..].iter().take(step).map(|&sample| cut.step(shelf.step(sample))),
                    )
                }));
            let mean = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>() / step as f32;
            levels.channels.iter_mut().zip(&weighted).for_each(|(powers, own)| powers.push(mean(own, own)));
            if let [left, right] = &weighted[..] {
                levels.cross.push(mean(left, right));
            }
        }
        levels
    }

    /// Over these frames of a stereo song.
    pub fn stereo_powers(&self, frames: &Range<usize>) -> StereoPowers {
        let [left, right] = &self.channels[..] else { return StereoPowers::default() };
        let (first, count) = (frames.start / self.step, frames.len().div_ceil(self.step));
        StereoPowers(
            [left, right, &self.cross]
                .map(|powers| powers.iter().skip(first).take(count).sum::<f32>() / count as f32),
        )
    }

    /// The start and end, in seconds, of the part in which the most plays most steadily: every stem, or a song's mid
    /// and its side. None if the whole is not half as long again as that.
    pub fn fullest(&self, seconds: f32) -> Option<[f32; 2]> {
        let (steps, all) = ((seconds / STEP_SECONDS) as usize, self.channels.first()?.len());
        // Logarithms, so that one loud moment cannot make up for a gap.
        let log = |power: f32| f64::from(power.max(FLOOR).ln());
        let fullness = Vec::from_iter((0..all).map(|at| match &self.channels[..] {
            [left, right] => {
                [2.0, -2.0].map(|sign| log((left[at] + right[at] + sign * self.cross[at]) / 4.0)).iter().sum()
            }
            channels => channels.iter().map(|powers| log(powers[at])).sum::<f64>(),
        }));
        let sums = fullness.windows(steps).map(|part| part.iter().sum::<f64>()).enumerate();
        let (first, _) = sums.rev().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| 2 * all > 3 * steps)?;
        let start = (first * self.step) as f32 / self.rate;
        Some([start, start + seconds])
    }
}
