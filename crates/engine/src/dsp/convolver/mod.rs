//! Five inputs to two ears, with no latency at any block length.
//!
//! Work is tied to a grid of 64-frame ticks and not to the caller's blocks. It is spread evenly over
//! the ticks, all on the caller's thread. Short responses have a cheaper way for long blocks. Only building and [`Convolver::reserve`] allocate.
//!
//! The first 448 taps are in partitions of 64 samples, and later ones grow to 4096. While the caller brings multiples of
//! 256 frames, responses of up to 1728 taps use partitions of 256 throughout, and so are kept twice.

mod filters;
mod frequency_delay_line;
mod head;
mod intake;
mod lanes;
mod layout;
mod long_blocks;
mod moving_path;
mod table;
mod tail;
#[cfg(test)]
mod tests;
mod time_varying;
mod transform;

use super::vector::add_scaled;
use fearless_simd::{Level, Simd, dispatch};
pub use filters::{Filters, Responses};
use lanes::samples;
use layout::{EARS, INPUTS, LONG, TICK, TickOf};
use std::sync::Arc;
pub use table::{Blend, Table};
pub use time_varying::{STRETCH, TimeVaryingConvolver};

/// Convolves five inputs with [`Filters`] and sums them for two ears.
/// It is built off the audio thread and runs on it.
pub struct Convolver {
    filters: Arc<Filters>,
    level: Level,
    /// Zero from the present frame on.
    input: TickOf<INPUTS>,
    head: head::HeadPartitions,
    tail: tail::Tail,
    long: long_blocks::LongBlocks,
    now: usize,
    /// Frames until the last sound has left the head and the tail.
    ringing: usize,
}

impl Convolver {
    /// Uses the widest vector instructions that the processor has.
    pub fn new(filters: Arc<Filters>) -> Self {
        Self::with_level(filters, Level::new())
    }

    /// Uses the given vector instructions.
    pub fn with_level(filters: Arc<Filters>, level: Level) -> Self {
        let (input, head, tail, long) = Default::default();
        let mut convolver =
            Self { filters: filters.clone(), level, input, head, tail, long, now: 0, ringing: 0 };
        convolver.reserve(&filters);
        convolver
    }

    /// Makes room for a later [`Self::swap`] to `filters`, and resets.
    pub fn reserve(&mut self, filters: &Filters) {
        self.reset();
        self.head.past.reserve(filters.head());
        self.tail.reserve(filters.tail());
        filters.long().into_iter().for_each(|segment| self.long.reserve(segment));
    }

    /// Exchanges the filters in use with `filters` and resets, without allocating or freeing.
    /// Returns false, and changes nothing, if no room was reserved for them.
    #[must_use]
    pub fn swap(&mut self, filters: &mut Arc<Filters>) -> bool {
        let fits = self.head.past.fits(filters.head())
            && self.tail.fits(filters.tail())
            && filters.long().is_none_or(|segment| self.long.fits(segment));
        if fits {
            self.reset();
            std::mem::swap(&mut self.filters, filters);
        }
        fits
    }

    /// Whether these are the filters in use.
    pub fn uses(&self, filters: &Arc<Filters>) -> bool {
        Arc::ptr_eq(&self.filters, filters)
    }

    /// The length of the longest response.
    pub fn taps(&self) -> usize {
        self.filters.taps()
    }

    /// Forgets all input.
    pub fn reset(&mut self) {
        if self.ringing > 0 {
            self.input = Default::default();
            self.head.clear(self.filters.head());
            self.tail.clear(self.filters.tail());
        }
        self.head.past.rewind();
        self.tail.rewind();
        self.long.reset(self.filters.long());
        (self.ringing, self.now) = (0, 0);
    }

    /// Whether earlier input may still be heard.
    pub fn is_ringing(&self) -> bool {
        self.ringing > 0 || self.long.is_ringing()
    }

    /// Overwrites `ears`, for the length of the shortest slice. The input has to be finite.
    pub fn process(&mut self, inputs: [&[f32]; INPUTS], ears: [&mut [f32]; EARS]) {
        let frames =
            inputs.iter().fold(ears[0].len().min(ears[1].len()), |frames, input| frames.min(input.len()));
        let [left, right] = ears.map(|ear| &mut ear[..frames]);
        if self.filters.long().is_some() && self.long.takes(frames) {
            for (index, (left, right)) in left.chunks_mut(LONG).zip(right.chunks_mut(LONG)).enumerate() {
                self.process_long(inputs.map(|input| &input[index * LONG..][..LONG]), [left, right]);
            }
            return;
        }
        self.process_ticks(inputs, [left, right]);
        if let Some(segment) = self.filters.long().filter(|_| self.long.is_running()) {
            dispatch!(self.level, simd => self.long.drain(simd, segment));
        }
        if self.long.is_ringing() {
            self.long.add_rest([left, right]);
        }
    }

    fn process_long(&mut self, inputs: [&[f32]; INPUTS], [left, right]: [&mut [f32]; EARS]) {
        if let Some(segment) = self.filters.long() {
            dispatch!(self.level, simd => self.long.convolve(simd, segment, inputs, [left, right]));
        }
        // What went through the ticks earlier rings out there.
        if self.ringing > 0 {
            let [mut left_tail, mut right_tail] = [[0.0; LONG]; EARS];
            self.process_ticks([&[0.0; LONG]; INPUTS], [&mut left_tail, &mut right_tail]);
            add_scaled(left, &left_tail, 1.0);
            add_scaled(right, &right_tail, 1.0);
        }
    }

    fn process_ticks(&mut self, inputs: [&[f32]; INPUTS], ears: [&mut [f32]; EARS]) {
        dispatch!(self.level, simd => self.process_ticks_with(simd, inputs, ears));
    }

    #[inline(always)]
    fn process_ticks_with<S: Simd>(
        &mut self,
        simd: S,
        inputs: [&[f32]; INPUTS],
        mut ears: [&mut [f32]; EARS],
    ) {
        let frames = ears[0].len();
        let mut output = TickOf::<EARS>::default();
        let mut done = 0;
        while done < frames {
            let from = self.now % TICK;
            let count = (TICK - from).min(frames - done);
            let has_sound =
                intake::gather(simd, &mut self.input, from, inputs.map(|input| &input[done..done + count]));
            self.now = self.now.wrapping_add(count);
            self.ringing =
                if has_sound { self.filters.frames_to_drain() } else { self.ringing.saturating_sub(count) };
            if self.ringing == 0 {
                ears.iter_mut().for_each(|ear| ear[done..done + count].fill(0.0));
            } else {
                let whole = from + count == TICK;
                if from == 0 {
                    self.head.begin_tick(simd, self.filters.head());
                }
                self.head.convolve(simd, self.filters.head(), &self.input, whole, &mut output);
                for (ear, output) in ears.iter_mut().zip(&mut output) {
                    ear[done..done + count].copy_from_slice(&samples(output)[from..from + count]);
                }
                if whole {
                    self.tail.tick(simd, self.filters.tail(), self.now, &self.input, &mut self.head.carried);
                    self.input = Default::default();
                }
            }
            done += count;
        }
    }
}
