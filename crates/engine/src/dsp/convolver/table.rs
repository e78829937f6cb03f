//! Responses for many directions, from which a [`TimeVaryingConvolver`](super::TimeVaryingConvolver) mixes its filters.

use super::filters::tap;
use super::lanes::{Bins, Complex, LANES};
use super::layout::{EARS, TICK};
use super::transform::Transform;
use fearless_simd::{Level, dispatch, prelude::*};

pub(super) const VECTORS: usize = TICK / LANES;
const MAX_PARTS: usize = 20;

/// The spectra of one tick's worth of taps.
pub(super) type Partition = [[Bins; VECTORS]; EARS];

/// How many vectors of a partition the registers can sum at once, for both ears.
#[inline(always)]
pub(super) fn in_registers<S: Simd>() -> usize {
    if S::f32s::LEN < LANES { 1 } else { VECTORS }
}

/// Entries of a [`Table`], and their weights.
#[derive(Clone, Copy, Default)]
pub struct Blend {
    parts: [(u32, f32); MAX_PARTS],
    len: usize,
}

impl Blend {
    pub fn add(&mut self, entry: usize, weight: f32) {
        if weight != 0.0
            && let Some(part) = self.parts.get_mut(self.len)
        {
            *part = (entry as u32, weight);
            self.len += 1;
        }
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub(super) fn parts(&self) -> &[(u32, f32)] {
        &self.parts[..self.len]
    }
}

/// The transformed responses of many directions. It is built off the audio thread and only read there.
pub struct Table {
    pub(super) transform: Transform,
    pub(super) partitions: usize,
    /// By entry, and then by partition.
    spectra: Vec<Partition>,
}

impl Table {
    /// The responses may differ in length.
    pub fn new(entries: &[[Vec<f32>; EARS]]) -> Self {
        let partitions = entries.as_flattened().iter().map(Vec::len).max().unwrap_or(0).div_ceil(TICK).max(1);
        let (transform, level) = (Transform::new(TICK), Level::new());
        let mut spectra = vec![Partition::default(); entries.len() * partitions];
        for (index, partition) in spectra.iter_mut().enumerate() {
            for (spectrum, response) in partition.iter_mut().zip(&entries[index / partitions]) {
                for (vector, bins) in spectrum.iter_mut().enumerate() {
                    let first = index % partitions * TICK + vector * LANES;
                    bins.re.0 = std::array::from_fn(|lane| tap(response, first + lane) / TICK as f32);
                }
                dispatch!(level, simd => transform.forward(simd, spectrum));
            }
        }
        Self { transform, partitions, spectra }
    }

    #[inline(always)]
    pub(super) fn entry(&self, entry: u32) -> &[Partition] {
        &self.spectra[entry as usize * self.partitions..][..self.partitions]
    }

    #[inline(always)]
    pub(super) fn mix<S: Simd>(&self, simd: S, blend: &Blend, partition: usize, mixed: &mut Partition) {
        let count = EARS * in_registers::<S>();
        for (group, mixed) in mixed.as_flattened_mut().chunks_exact_mut(count).enumerate() {
            let mut sums = [Complex::splat(simd, [0.0; 2]); EARS * VECTORS];
            for &(entry, weight) in &blend.parts[..blend.len] {
                let spectra = self.spectra[entry as usize * self.partitions + partition].as_flattened();
                for (sum, bins) in sums.iter_mut().zip(&spectra[group * count..][..count]) {
                    *sum = sum.plus_scaled(bins.load(simd), weight);
                }
            }
            for (bins, sum) in mixed.iter_mut().zip(sums) {
                bins.store(sum);
            }
        }
    }

    /// Writes the blended responses. What does not fit wraps round, which keeps the spectrum right
    /// for a transform of that length. The length is a multiple of 64.
    pub fn fold(&self, blend: &Blend, ears: &mut [Vec<f32>; EARS]) {
        ears.iter_mut().for_each(|ear| ear.fill(0.0));
        let (mut mixed, level) = (Partition::default(), Level::new());
        for partition in 0..self.partitions {
            dispatch!(level, simd => self.mix(simd, blend, partition, &mut mixed));
            for (spectrum, ear) in mixed.iter_mut().zip(ears.iter_mut()) {
                dispatch!(level, simd => self.transform.inverse(simd, spectrum));
                let start = partition * TICK % ear.len();
                let taps = spectrum.iter().flat_map(|bins| bins.re.0);
                ear[start..].iter_mut().zip(taps).for_each(|(sum, tap)| *sum += tap);
            }
        }
    }
}
