//! The first taps, in partitions of one tick and with no latency.
//!
//! A tick that is only partly there is transformed as it stands, with zeros for the rest. That
//! gives the right output so far, and costs less than convolving even the first partition directly.

use super::filters::Segment;
use super::frequency_delay_line::FrequencyDelayLine;
use super::lanes::{Bins, Complex, LANES};
use super::layout::{EARS, INPUTS, TICK, TickOf};
use fearless_simd::prelude::*;

const VECTORS: usize = TICK / LANES;

/// Convolves with the first taps of the responses, on the audio thread.
#[derive(Default)]
pub struct HeadPartitions {
    pub past: FrequencyDelayLine,
    backwards: bool,
    /// What earlier ticks give to this one's spectra.
    older: [[Bins; VECTORS]; EARS],
    /// What they give to the next one's, if this tick has worked that out.
    next: [[Bins; VECTORS]; EARS],
    has_next: bool,
    /// What is already known of this tick's output.
    pub carried: TickOf<EARS>,
}

impl HeadPartitions {
    pub fn clear(&mut self, segment: &Segment) {
        self.past.clear(segment);
        (self.older, self.carried, self.has_next) = Default::default();
    }

    /// Call before a tick's first output.
    #[inline(always)]
    pub fn begin_tick<S: Simd>(&mut self, simd: S, segment: &Segment) {
        self.past.advance(segment);
        // The filters do not fit in the first-level cache, so one pass over them serves two ticks.
        let second = segment.partitions.min(2);
        if std::mem::take(&mut self.has_next) {
            for vector in 0..VECTORS {
                let [left, right] = self.past.sum_products(simd, segment, vector, 1..second, 0);
                self.older[0][vector].store(self.next[0][vector].load(simd).plus(left));
                self.older[1][vector].store(self.next[1][vector].load(simd).plus(right));
            }
            return;
        }
        // Going back the way it came, it starts with what is still in that cache.
        (self.backwards, self.has_next) = (!self.backwards, true);
        for step in 0..VECTORS {
            let vector = if self.backwards { VECTORS - 1 - step } else { step };
            for (ahead, first, sums) in [(0, 1, &mut self.older), (1, second, &mut self.next)] {
                let [left, right] =
                    self.past.sum_products(simd, segment, vector, first..segment.partitions, ahead);
                sums[0][vector].store(left);
                sums[1][vector].store(right);
            }
        }
    }

    /// The output for as much of the tick as `input` holds. A `whole` tick also carries over.
    #[inline(always)]
    pub fn convolve<S: Simd>(
        &mut self,
        simd: S,
        segment: &Segment,
        input: &TickOf<INPUTS>,
        whole: bool,
        output: &mut TickOf<EARS>,
    ) {
        for (index, samples) in input.iter().enumerate().take(segment.inputs) {
            let mut four = [Complex::splat(simd, [0.0; 2]); VECTORS];
            for (value, lanes) in four.iter_mut().zip(samples) {
                value.re = lanes.load(simd);
            }
            for (vector, value) in segment.transform.leaf::<S, true>(simd, 0, four).into_iter().enumerate() {
                self.past.newest(segment, vector)[index].store(value);
            }
        }
        let mut ears = [[Bins::default(); VECTORS]; EARS];
        for vector in 0..VECTORS {
            let sums = self.past.sum_products(simd, segment, vector, 0..1, 0);
            for ((ear, older), sum) in ears.iter_mut().zip(&self.older).zip(sums) {
                ear[vector].store(older[vector].load(simd).plus(sum));
            }
        }
        for ((ear, carried), output) in ears.iter_mut().zip(&mut self.carried).zip(output) {
            segment.transform.inverse(simd, ear);
            for ((bins, carried), output) in ear.iter().zip(carried).zip(output) {
                output.store(bins.re.load(simd) + carried.load(simd));
                if whole {
                    *carried = bins.im;
                }
            }
        }
    }
}
