//! Ten responses, cut into partitions that grow along their length.

use super::lanes::{Bins, LANES};
use super::layout::{EARS, INPUTS, LONG, TICK};
use super::transform::Transform;
use fearless_simd::{Level, dispatch};

/// Partition sizes. Larger ones would make single transforms stand out as spikes.
const SIZES: [usize; 4] = [TICK, 256, 1024, 4096];

/// A larger size is only worth its transforms and its padding with this many partitions.
const FEWEST_PARTITIONS: usize = 6;

/// Taps below this would make subnormal products, which are slow.
const SMALLEST_TAP: f32 = 1e-15;

/// A response for each input and ear. The last inputs may have empty ones, and then cost nothing.
pub type Responses = [[Vec<f32>; EARS]; INPUTS];

/// Responses made ready for a [`Convolver`](super::Convolver). Any number of them can share one.
pub struct Filters {
    /// At least one.
    segments: Vec<Segment>,
    /// All of a short response again, for callers whose blocks are long.
    long: Option<Segment>,
    taps: usize,
}

/// A stretch of the responses, in partitions of one size.
pub(super) struct Segment {
    pub size: usize,
    pub first_tap: usize,
    pub partitions: usize,
    /// How many of the first inputs have responses. At least one.
    pub inputs: usize,
    pub transform: Transform,
    /// In the order they are read: by vector of bins, then by partition.
    pub spectra: Vec<[[Bins; EARS]; INPUTS]>,
    /// Steps `schedule[t]..schedule[t + 1]` run `t` ticks after a block is complete. The steps are
    /// a transform for each input, a sum for each vector of bins, and a transform for each ear.
    pub schedule: Vec<usize>,
}

impl Filters {
    /// The responses may differ in length.
    pub fn new(responses: &Responses) -> Self {
        let taps = responses.as_flattened().iter().map(Vec::len).max().unwrap_or(0);
        let mut segments = Vec::new();
        for (index, &size) in SIZES.iter().enumerate() {
            let start = first_tap(size);
            let next =
                SIZES.get(index + 1).filter(|&&next| taps > first_tap(next) + (FEWEST_PARTITIONS - 1) * next);
            let end = next.map_or(taps, |&next| first_tap(next));
            segments.push(Segment::new(responses, size, start, (end - start).div_ceil(size).max(1)));
            if next.is_none() {
                break;
            }
        }
        let gains_by_it = segments.len() == 1 && taps > LONG;
        Self {
            long: gains_by_it.then(|| Segment::new(responses, LONG, 0, taps.div_ceil(LONG))),
            segments,
            taps,
        }
    }

    /// The length of the longest response.
    pub fn taps(&self) -> usize {
        self.taps
    }

    pub(super) fn head(&self) -> &Segment {
        &self.segments[0]
    }

    pub(super) fn long(&self) -> Option<&Segment> {
        self.long.as_ref()
    }

    pub(super) fn tail(&self) -> &[Segment] {
        &self.segments[1..]
    }

    /// Frames of silence after which every buffer of a convolver holds zeros.
    pub(super) fn frames_to_drain(&self) -> usize {
        self.segments.last().map_or(0, |last| last.first_tap + (last.partitions + 3) * last.size) + 2 * TICK
    }
}

/// A long block's result is first needed one tick short of a block after it is complete, which leaves
/// a whole block's worth of ticks to spread its work over.
fn first_tap(size: usize) -> usize {
    if size == TICK { 0 } else { 2 * size - TICK }
}

pub(super) fn tap(response: &[f32], index: usize) -> f32 {
    response.get(index).copied().filter(|tap| tap.is_finite() && tap.abs() > SMALLEST_TAP).unwrap_or(0.0)
}

impl Segment {
    fn new(responses: &Responses, size: usize, first_tap: usize, partitions: usize) -> Self {
        let vectors = size / LANES;
        let transform = Transform::new(size);
        let mut spectra = vec![[[Bins::default(); EARS]; INPUTS]; vectors * partitions];
        let mut work = vec![Bins::default(); vectors];
        for partition in 0..partitions {
            for (path, response) in responses.as_flattened().iter().enumerate() {
                let start = first_tap + partition * size;
                for (vector, bins) in work.iter_mut().enumerate() {
                    *bins = Bins::default();
                    bins.re.0 = std::array::from_fn(|lane| {
                        tap(response, start + vector * LANES + lane) / size as f32
                    });
                }
                dispatch!(Level::new(), simd => transform.forward(simd, &mut work));
                for (vector, bins) in work.iter().enumerate() {
                    spectra[vector * partitions + partition][path / EARS][path % EARS] = *bins;
                }
            }
        }
        let inputs =
            1 + responses.iter().rposition(|[left, right]| left.len() + right.len() > 0).unwrap_or(0);
        Self { size, first_tap, partitions, inputs, transform, spectra, schedule: schedule(size, partitions) }
    }
}

/// Gives each tick about the same work, by rough costs in processor cycles.
fn schedule(size: usize, partitions: usize) -> Vec<usize> {
    let vectors = size / LANES;
    let transform = vectors * (8 + 2 * size.ilog2() as usize);
    let costs = [vec![transform; INPUTS], vec![60 * partitions; vectors], vec![transform; EARS]].concat();
    let total: usize = costs.iter().sum();
    let ticks = size / TICK;
    let mut schedule = vec![0; ticks + 1];
    let mut spent = 0;
    for (step, cost) in costs.iter().enumerate() {
        let tick = (spent + cost / 2) * ticks / total;
        schedule[tick + 1..].fill(step + 1);
        spent += cost;
    }
    schedule
}
