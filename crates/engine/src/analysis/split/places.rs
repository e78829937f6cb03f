//! Finds the five places at which a stereo song is split, from its own spread of panning.

use super::frames::{Frames, position};
use crate::panning::pan::SOURCES;

/// Columns of the histogram. It is odd, so that one is the exact centre.
const COLUMNS: usize = 801;
/// Bass holds most of a song's energy and little of its width, so it counts less below this.
const BASS_HZ: f32 = 200.0;
/// With a smaller deviation, left and right differ by about 0.7 dB, and a song is nearly mono.
const LEAST_DEVIATION: f64 = 0.04;
/// Five equally loud sources at even distances stand this many deviations apart.
const FIRST_SPACING: f64 = 0.7;
/// No music reaches this in every bin.
const FAULTY: f32 = 16.0;
const ITERATIONS: usize = 50;
const CENTRE: usize = SOURCES / 2;

/// On the scale of [`position`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Places {
    /// LL, L, C, R, RR, in rising order.
    pub positions: [f32; SOURCES],
    /// The standard deviation of the song's panning.
    pub deviation: f32,
}

/// A song's energy by position. [`Self::add`] all of the song, then ask for its [`Self::places`].
pub struct PanHistogram {
    frames: Frames,
    weights: Vec<f32>,
    energy: Vec<f64>,
}

impl PanHistogram {
    pub fn new(rate: f32) -> Self {
        let frames = Frames::new(rate);
        let weight = |hz: f32| hz * hz / (hz * hz + BASS_HZ * BASS_HZ);
        let weights = frames.fourier.frequencies(rate).map(weight).collect();
        Self { frames, weights, energy: vec![0.0; COLUMNS] }
    }

    pub fn add(&mut self, stereo: [&[f32]; 2]) {
        self.frames.push(stereo);
        self.count();
    }

    fn count(&mut self) {
        while let Some(([left, right], _)) = self.frames.pop() {
            // One wild sample would outweigh the whole song.
            if [&left, &right].iter().any(|bins| bins.iter().all(|bin| bin.norm_sqr() > FAULTY * FAULTY)) {
                continue;
            }
            for ((left, right), weight) in left.into_iter().zip(right).zip(&self.weights) {
                let column = ((position(left, right) + 1.0) * (COLUMNS / 2) as f32 + 0.5) as usize;
                self.energy[column] += f64::from(weight * (left.norm_sqr() + right.norm_sqr()));
            }
        }
    }

    fn columns(&self) -> impl Iterator<Item = (f64, f64)> {
        (0..).map(|column| f64::from(column) / (COLUMNS / 2) as f64 - 1.0).zip(self.energy.iter().copied())
    }

    /// The mean of `value` at the positions that are `counted`. None if they hold no energy.
    fn mean(&self, value: impl Fn(f64) -> f64, counted: impl Fn(f64) -> bool) -> Option<f64> {
        let (sum, total) = (self.columns().filter(|&(at, _)| counted(at)))
            .fold((0.0, 0.0), |(sum, total), (at, energy)| (sum + energy * value(at), total + energy));
        (total > 0.0).then(|| sum / total)
    }

    fn quantile(&self, share: f64) -> f64 {
        let mut rest = share * self.energy.iter().sum::<f64>();
        let reaches = |&(_, energy): &(f64, f64)| {
            rest -= energy;
            rest <= 0.0
        };
        self.columns().find(reaches).map_or(1.0, |(at, _)| at)
    }

    /// By k-means. None for a song that is silent or nearly mono, also if all of it is off centre.
    pub fn places(mut self) -> Option<Places> {
        self.frames.end();
        self.count();
        let mean = self.mean(|at| at, |_| true)?;
        let deviation = self.mean(|at| (at - mean).powi(2), |_| true)?.sqrt();
        if deviation < LEAST_DEVIATION {
            return None;
        }
        // C stays in the middle, where the voice and the bass are, unless the whole song leans.
        let centre = self.quantile(0.25).max(0.0).min(self.quantile(0.75));
        let mut places: [f64; SOURCES] = std::array::from_fn(|source| {
            centre + (source as f64 - CENTRE as f64) * FIRST_SPACING * deviation
        });
        for _ in 0..ITERATIONS {
            let nearest = |at: f64| places.windows(2).filter(|pair| 2.0 * at > pair[0] + pair[1]).count();
            places = std::array::from_fn(|source| match source {
                CENTRE => centre,
                _ => self.mean(|at| at, |at| nearest(at) == source).unwrap_or(places[source]),
            });
        }
        Some(Places { positions: places.map(|place| place as f32), deviation: deviation as f32 })
    }
}
