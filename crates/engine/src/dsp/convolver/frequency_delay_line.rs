//! The spectra of past blocks of input, and their products with a segment's partitions.

use super::filters::Segment;
use super::lanes::{Bins, Complex, LANES};
use super::layout::{EARS, INPUTS, grow};
use fearless_simd::prelude::*;
use std::ops::Range;

/// Keeps the spectra of past input for partitioned convolution, on the audio thread.
#[derive(Default)]
pub struct FrequencyDelayLine {
    /// By vector of bins, then in a ring by age.
    spectra: Vec<[Bins; INPUTS]>,
    newest: usize,
}

impl FrequencyDelayLine {
    pub fn reserve(&mut self, segment: &Segment) {
        grow(&mut self.spectra, segment.spectra.len());
    }

    pub fn fits(&self, segment: &Segment) -> bool {
        self.spectra.len() >= segment.spectra.len()
    }

    pub fn clear(&mut self, segment: &Segment) {
        self.spectra[..segment.spectra.len()].fill(Default::default());
    }

    /// Other filters may have a shorter ring.
    pub fn rewind(&mut self) {
        self.newest = 0;
    }

    /// Gives the oldest block's place to a new one.
    #[inline(always)]
    pub fn advance(&mut self, segment: &Segment) {
        self.newest = self.newest.checked_sub(1).unwrap_or(segment.partitions - 1);
    }

    #[inline(always)]
    pub fn newest(&mut self, segment: &Segment, vector: usize) -> &mut [Bins; INPUTS] {
        &mut self.spectra[vector * segment.partitions + self.newest]
    }

    /// For one vector of bins: both ears in one pass over the inputs of these ages, as they will be so many
    /// blocks `ahead`.
    #[inline(always)]
    pub fn sum_products<S: Simd>(
        &self,
        simd: S,
        segment: &Segment,
        vector: usize,
        ages: Range<usize>,
        ahead: usize,
    ) -> [Complex<S>; EARS] {
        let ring = &self.spectra[vector * segment.partitions..][..segment.partitions];
        let (partitions, slot) =
            (&segment.spectra[vector * segment.partitions..][ages.clone()], self.newest + ages.start - ahead);
        // A constant count lets the compiler unroll the usual case.
        match segment.inputs {
            INPUTS.. => Self::sum_over(simd, (ring, slot), partitions, INPUTS),
            fewer => Self::sum_over(simd, (ring, slot), partitions, fewer),
        }
    }

    #[inline(always)]
    fn sum_over<S: Simd>(
        simd: S,
        (ring, mut slot): (&[[Bins; INPUTS]], usize),
        partitions: &[[[Bins; EARS]; INPUTS]],
        inputs: usize,
    ) -> [Complex<S>; EARS] {
        let mut total = [Complex::splat(simd, [0.0; 2]); EARS];
        for partition in partitions {
            slot = if slot >= ring.len() { slot - ring.len() } else { slot };
            let block = &ring[slot];
            slot += 1;
            if S::f32s::LEN < LANES {
                for (bins, [left, right]) in block[..inputs].iter().zip(partition) {
                    let bins = bins.load(simd);
                    total = [
                        total[0].plus_product(bins, left.load(simd)),
                        total[1].plus_product(bins, right.load(simd)),
                    ];
                }
                continue;
            }
            // Four registers of sums would queue, so each partition has its own, and they overlap.
            let first = block[0].load(simd);
            let mut left = first.times(partition[0][0].load(simd));
            let mut right = first.times(partition[0][1].load(simd));
            for input in 1..inputs {
                let bins = block[input].load(simd);
                left = left.plus_product(bins, partition[input][0].load(simd));
                right = right.plus_product(bins, partition[input][1].load(simd));
            }
            total = [total[0].plus(left), total[1].plus(right)];
        }
        total
    }
}
