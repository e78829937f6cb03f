//! The taps after the head: overlap-add by long partitions, a few steps every tick.

use super::filters::Segment;
use super::frequency_delay_line::FrequencyDelayLine;
use super::lanes::{Bins, LANES, Lanes};
use super::layout::{EARS, INPUTS, TICK, TickOf, grow};
use fearless_simd::prelude::*;

/// Convolves with the late part of the responses, on the audio thread.
#[derive(Default)]
pub struct Tail {
    /// Rings by vector of frames. Their lengths are powers of two.
    inputs: Vec<[Lanes; INPUTS]>,
    outputs: Vec<[Lanes; EARS]>,
    stages: Vec<Stage>,
}

/// The running state of one [`Segment`].
#[derive(Default)]
struct Stage {
    past: FrequencyDelayLine,
    /// The ears' spectra. The first also serves the forward transforms, which come before the sums.
    work: [Vec<Bins>; EARS],
}

impl Tail {
    pub fn reserve(&mut self, segments: &[Segment]) {
        let largest = segments.last().map_or(0, |segment| segment.size);
        // A block is read, and its two blocks of output are written, up to a block less a tick late.
        grow(&mut self.inputs, 2 * largest / LANES);
        grow(&mut self.outputs, 4 * largest / LANES);
        self.stages.resize_with(segments.len().max(self.stages.len()), Stage::default);
        for (stage, segment) in self.stages.iter_mut().zip(segments) {
            stage.past.reserve(segment);
            stage.work.iter_mut().for_each(|work| grow(work, segment.size / LANES));
        }
    }

    pub fn fits(&self, segments: &[Segment]) -> bool {
        segments.len() <= self.stages.len()
            && self.stages.iter().zip(segments).all(|(stage, segment)| stage.past.fits(segment))
    }

    pub fn clear(&mut self, segments: &[Segment]) {
        if !segments.is_empty() {
            self.inputs.fill(Default::default());
            self.outputs.fill(Default::default());
        }
        for (stage, segment) in self.stages.iter_mut().zip(segments) {
            stage.past.clear(segment);
            stage.work.iter_mut().for_each(|work| work.fill(Bins::default()));
        }
    }

    pub fn rewind(&mut self) {
        self.stages.iter_mut().for_each(|stage| stage.past.rewind());
    }

    /// Takes the tick of input that ended at frame `now`, and adds to the next tick's output.
    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        simd: S,
        segments: &[Segment],
        now: usize,
        input: &TickOf<INPUTS>,
        output: &mut TickOf<EARS>,
    ) {
        if segments.is_empty() {
            return;
        }
        let first = (now.wrapping_sub(TICK) / LANES) & (self.inputs.len() - 1);
        for (vector, frame) in self.inputs[first..first + TICK / LANES].iter_mut().enumerate() {
            frame.iter_mut().zip(input).for_each(|(lanes, input)| *lanes = input[vector]);
        }
        for (stage, segment) in self.stages.iter_mut().zip(segments) {
            stage.run(simd, segment, now, &self.inputs, &mut self.outputs);
        }
        let first = (now / LANES) & (self.outputs.len() - 1);
        for (vector, frame) in self.outputs[first..first + TICK / LANES].iter_mut().enumerate() {
            for (lanes, output) in frame.iter_mut().zip(output.iter_mut()) {
                output[vector].add(simd, std::mem::take(lanes).load(simd));
            }
        }
    }
}

impl Stage {
    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        simd: S,
        segment: &Segment,
        now: usize,
        inputs: &[[Lanes; INPUTS]],
        outputs: &mut [[Lanes; EARS]],
    ) {
        let vectors = segment.size / LANES;
        let since_block = now & (segment.size - 1);
        let block_start = (now - since_block).wrapping_sub(segment.size);
        if since_block == 0 {
            self.past.advance(segment);
        }
        let tick = since_block / TICK;
        for step in segment.schedule[tick]..segment.schedule[tick + 1] {
            if (segment.inputs..INPUTS).contains(&step) {
                continue;
            } else if step < INPUTS {
                let block = &inputs[(block_start / LANES) & (inputs.len() - 1)..][..vectors];
                let work = &mut self.work[0][..vectors];
                for (bins, frame) in work.iter_mut().zip(block) {
                    *bins = Bins { re: frame[step], im: Lanes::default() };
                }
                segment.transform.forward(simd, work);
                for (vector, bins) in work.iter().enumerate() {
                    self.past.newest(segment, vector)[step] = *bins;
                }
            } else if step < INPUTS + vectors {
                let vector = step - INPUTS;
                let [left, right] = self.past.sum_products(simd, segment, vector, 0..segment.partitions, 0);
                self.work[0][vector].store(left);
                self.work[1][vector].store(right);
            } else {
                let ear = step - INPUTS - vectors;
                let work = &mut self.work[ear][..vectors];
                segment.transform.inverse(simd, work);
                let first = block_start.wrapping_add(segment.first_tap) / LANES;
                let mask = outputs.len() - 1;
                for (vector, bins) in work.iter().enumerate() {
                    outputs[(first + vector) & mask][ear].add(simd, bins.re.load(simd));
                    outputs[(first + vectors + vector) & mask][ear].add(simd, bins.im.load(simd));
                }
            }
        }
    }
}
