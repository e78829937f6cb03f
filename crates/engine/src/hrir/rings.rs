//! The directions for which responses are made ahead, so that a moving source only has to mix two
//! that are nearly alike.

use super::neighbours::SAME_DEGREES;
use super::{Direction, HrirSet};
use crate::panning::pan::{SPEAKER_ANGLES, turn};

pub const RINGS: usize = 5;
/// The outer two are paper 001's rows. Most sets are measured at the inner two.
const ELEVATIONS: [f32; RINGS] = [-13.5, -10.0, 0.0, 10.0, 13.5];
/// The most degrees between neighbours. Halfway across one degree, 16 kHz loses 0.3 dB.
const STEPS: [f32; RINGS] = [2.0, 2.0, 1.0, 2.0, 2.0];

pub struct Rings {
    /// Ring after ring, each from left to right.
    pub directions: Vec<Direction>,
    rings: [std::ops::Range<usize>; RINGS],
}

impl Rings {
    /// A set with no elevations has its level ring five times.
    pub fn new(set: &HrirSet) -> Self {
        Self::with_elevations(set, ELEVATIONS)
    }

    /// For the layers of a bus: the level ring, and the outer two at these elevations, if they are not zero.
    pub fn of_layers(set: &HrirSet, [lower, upper]: [f32; 2]) -> Self {
        Self::with_elevations(set, [lower, 0.0, 0.0, 0.0, upper])
    }

    /// The weights for one of those layers.
    pub fn of_layer(elevation: f32) -> [f32; RINGS] {
        [elevation < 0.0, false, elevation == 0.0, false, elevation > 0.0].map(f32::from)
    }

    fn with_elevations(set: &HrirSet, elevations: [f32; RINGS]) -> Self {
        let mut directions = Vec::new();
        let mut add = |ring: usize| {
            let (first, elevation) = (directions.len(), elevations[ring]);
            directions.extend(
                azimuths(set, elevation, STEPS[ring])
                    .into_iter()
                    .map(|azimuth| Direction { azimuth, elevation }),
            );
            first..directions.len()
        };
        let level = add(RINGS / 2);
        let has_own = |ring: usize| elevations[ring] != 0.0 && set.has_elevations();
        let rings = std::array::from_fn(|ring| if has_own(ring) { add(ring) } else { level.clone() });
        Self { directions, rings }
    }

    /// The two directions of a ring that lie about `azimuth`, and their weights.
    pub fn about(&self, ring: usize, azimuth: f32) -> [(usize, f32); 2] {
        let (azimuth, ring) = (turn(0.0, azimuth), self.rings[ring].clone());
        let after = self.directions[ring.clone()].partition_point(|direction| direction.azimuth <= azimuth);
        let [left, right] = [after + ring.len() - 1, after].map(|place| ring.start + place % ring.len());
        let from = self.directions[left].azimuth;
        let share = (turn(from, azimuth) / turn(from, self.directions[right].azimuth)).clamp(0.0, 1.0);
        [(left, 1.0 - share), (right, share)]
    }

    /// The weight of each ring, for one sound at `elevation`.
    pub fn at(elevation: f32) -> [f32; RINGS] {
        let upper = ELEVATIONS.partition_point(|&ring| ring < elevation).clamp(1, RINGS - 1);
        let share = (elevation - ELEVATIONS[upper - 1]) / (ELEVATIONS[upper] - ELEVATIONS[upper - 1]);
        let mut weights = [0.0; RINGS];
        weights[upper] = share.clamp(0.0, 1.0);
        weights[upper - 1] = 1.0 - weights[upper];
        weights
    }

    /// The same for two rows of loudspeakers.
    pub fn of_rows([upper, lower]: [f32; 2]) -> [f32; RINGS] {
        [lower, 0.0, 0.0, 0.0, upper]
    }
}

/// Those that were measured and those of the loudspeakers, with the gaps filled evenly.
fn azimuths(set: &HrirSet, elevation: f32, step: f32) -> Vec<f32> {
    let directions = set.measurements.iter().map(|measurement| measurement.direction);
    let measured = directions.filter(|direction| direction.is_on_ring(elevation));
    let measured = measured.map(|direction| turn(0.0, direction.azimuth));
    let mut fixed: Vec<_> = measured.chain(SPEAKER_ANGLES).chain([-180.0, 180.0]).collect();
    fixed.sort_by(f32::total_cmp);
    fixed.dedup_by(|a, b| *a - *b < SAME_DEGREES);
    let fill = |pair: &[f32]| {
        let (from, gap) = (pair[0], pair[1] - pair[0]);
        let parts = (gap / step - 0.01).ceil().max(1.0);
        (0..parts as u32).map(move |part| from + gap * part as f32 / parts)
    };
    fixed.windows(2).flat_map(fill).collect()
}
