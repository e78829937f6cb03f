//! Short responses in partitions of 256 frames, for as long as the caller brings whole ones.
//!
//! That takes a quarter of the products of 64-frame ticks. It keeps to no grid: when another length
//! comes, all that is still to sound is worked out at once, and played from a buffer.

use super::filters::Segment;
use super::frequency_delay_line::FrequencyDelayLine;
use super::intake::without_tiny;
use super::lanes::{Bins, LANES, Lanes};
use super::layout::{EARS, INPUTS, LONG, grow};
use crate::dsp::TINY;
use crate::dsp::vector::{add_scaled, peak};
use fearless_simd::{f32x16, prelude::*};

const VECTORS: usize = LONG / LANES;
/// After another length, so many frames have to come in whole partitions before these are used again.
const PROBATION: usize = 8 * LONG;

/// It lives on the audio thread. Ask [`Self::takes`] for each block.
#[derive(Default)]
pub struct LongBlocks {
    past: FrequencyDelayLine,
    work: [[Bins; VECTORS]; EARS],
    carried: [[Lanes; VECTORS]; EARS],
    /// Partitions until the last sound has left `past` and `carried`.
    ringing: usize,
    /// What was still to sound when it stopped, and the part of that which has not been played.
    rest: [Vec<f32>; EARS],
    unplayed: std::ops::Range<usize>,
    probation: usize,
}

impl LongBlocks {
    pub fn reserve(&mut self, segment: &Segment) {
        self.past.reserve(segment);
        self.rest.iter_mut().for_each(|rest| grow(rest, (segment.partitions + 1) * LONG));
    }

    pub fn fits(&self, segment: &Segment) -> bool {
        self.past.fits(segment)
    }

    pub fn reset(&mut self, segment: Option<&Segment>) {
        if let Some(segment) = segment.filter(|_| self.ringing > 0) {
            self.past.clear(segment);
            self.carried = Default::default();
        }
        self.past.rewind();
        (self.ringing, self.unplayed, self.probation) = (0, 0..0, 0);
    }

    pub fn is_ringing(&self) -> bool {
        self.ringing > 0 || !self.unplayed.is_empty()
    }

    /// Whether a block of so many frames is for [`Self::convolve`]. If not, call [`Self::add_rest`].
    #[inline(always)]
    pub fn takes(&mut self, frames: usize) -> bool {
        let is_ready = self.probation == 0 && self.unplayed.is_empty();
        self.probation =
            if frames.is_multiple_of(LONG) { self.probation.saturating_sub(frames) } else { PROBATION };
        is_ready && self.probation == 0
    }

    /// Overwrites one partition's worth of `ears`.
    #[inline(always)]
    pub fn convolve<S: Simd>(
        &mut self,
        simd: S,
        segment: &Segment,
        inputs: [&[f32]; INPUTS],
        ears: [&mut [f32]; EARS],
    ) {
        let has_sound =
            inputs.iter().take(segment.inputs).any(|input| input[0].abs() > TINY || peak(input) > TINY);
        if !has_sound && self.ringing == 0 {
            return ears.into_iter().for_each(|ear| ear.fill(0.0));
        }
        self.ringing = if has_sound { segment.partitions + 1 } else { self.ringing - 1 };
        self.past.advance(segment);
        for (index, input) in inputs.into_iter().enumerate().take(segment.inputs) {
            let (work, (input, _)) = (&mut self.work[0], input[..LONG].as_chunks());
            segment.transform.begin_real(
                simd,
                #[inline(always)]
                |vector| without_tiny(simd, f32x16::load_array_ref(simd, &input[vector])),
                work,
            );
            for (leaf, four) in work.as_chunks::<4>().0.iter().enumerate() {
                let four = [four[0].load(simd), four[1].load(simd), four[2].load(simd), four[3].load(simd)];
                for (vector, bins) in (4 * leaf..).zip(segment.transform.leaf::<S, true>(simd, leaf, four)) {
                    self.past.newest(segment, vector)[index].store(bins);
                }
            }
        }
        for vector in 0..VECTORS {
            let [left, right] = self.past.sum_products(simd, segment, vector, 0..segment.partitions, 0);
            self.work[0][vector].store(left);
            self.work[1][vector].store(right);
        }
        for ((work, carried), ear) in self.work.iter_mut().zip(&mut self.carried).zip(ears) {
            segment.transform.inverse(simd, work);
            for ((bins, carried), samples) in work.iter().zip(carried).zip(ear.chunks_exact_mut(LANES)) {
                (bins.re.load(simd) + carried.load(simd)).store_slice(samples);
                *carried = bins.im;
            }
        }
    }

    /// Whether [`Self::drain`] has to come before [`Self::add_rest`].
    pub fn is_running(&self) -> bool {
        self.ringing > 0
    }

    #[inline(always)]
    pub fn drain<S: Simd>(&mut self, simd: S, segment: &Segment) {
        // An empty vector takes no memory, so this neither allocates nor frees.
        let [mut left, mut right] = std::mem::take(&mut self.rest);
        self.unplayed = 0..self.ringing * LONG;
        for (left, right) in left[self.unplayed.clone()].chunks_mut(LONG).zip(right.chunks_mut(LONG)) {
            self.convolve(simd, segment, [&[0.0; LONG]; INPUTS], [left, right]);
        }
        self.rest = [left, right];
    }

    pub fn add_rest(&mut self, ears: [&mut [f32]; EARS]) {
        let count = self.unplayed.len().min(ears[0].len());
        for (ear, rest) in ears.into_iter().zip(&self.rest) {
            add_scaled(ear, &rest[self.unplayed.start..][..count], 1.0);
        }
        self.unplayed.start += count;
    }
}
