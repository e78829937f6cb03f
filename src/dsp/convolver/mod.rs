//! Five inputs to two ears, with no latency at any block length.
//!
//! Work is tied to a grid of 64-frame ticks and not to the caller's blocks. It is spread evenly over
//! the ticks, all on the caller's thread. Only building and [`Convolver::reserve`] allocate.

mod filters;
mod frequency_delay_line;
mod head;
mod intake;
mod lanes;
mod layout;
mod table;
mod tail;
#[cfg(test)]
mod tests;
mod time_varying;
mod transform;

use fearless_simd::{Level, Simd, dispatch};
pub use filters::{Filters, Responses};
use lanes::samples;
use layout::{EARS, INPUTS, TICK, TickOf};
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
    now: usize,
    /// Frames until the last sound has left every buffer.
    ringing: usize,
}

impl Convolver {
    /// Uses the widest vector instructions that the processor has.
    pub fn new(filters: Arc<Filters>) -> Self {
        Self::with_level(filters, Level::new())
    }

    /// Uses the given vector instructions.
    pub fn with_level(filters: Arc<Filters>, level: Level) -> Self {
        let (input, head, tail) = Default::default();
        let mut convolver = Self { filters: filters.clone(), level, input, head, tail, now: 0, ringing: 0 };
        convolver.reserve(&filters);
        convolver
    }

    /// Makes room for a later [`Self::swap`] to `filters`, and resets.
    pub fn reserve(&mut self, filters: &Filters) {
        self.reset();
        self.head.past.reserve(filters.head());
        self.tail.reserve(filters.tail());
    }

    /// Exchanges the filters in use with `filters` and resets, without allocating or freeing.
    /// Returns false, and changes nothing, if no room was reserved for them.
    #[must_use]
    pub fn swap(&mut self, filters: &mut Arc<Filters>) -> bool {
        let fits = self.head.past.fits(filters.head()) && self.tail.fits(filters.tail());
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

    /// Forgets all input.
    pub fn reset(&mut self) {
        if self.ringing > 0 {
            self.input = Default::default();
            self.head.clear(self.filters.head());
            self.tail.clear(self.filters.tail());
        }
        self.head.past.rewind();
        self.tail.rewind();
        (self.ringing, self.now) = (0, 0);
    }

    /// Whether earlier input may still be heard.
    pub fn is_ringing(&self) -> bool {
        self.ringing > 0
    }

    /// Overwrites `ears`, for the length of the shortest slice. The input has to be finite.
    pub fn process(&mut self, inputs: [&[f32]; INPUTS], ears: [&mut [f32]; EARS]) {
        dispatch!(self.level, simd => self.process_with(simd, inputs, ears));
    }

    #[inline(always)]
    fn process_with<S: Simd>(&mut self, simd: S, inputs: [&[f32]; INPUTS], mut ears: [&mut [f32]; EARS]) {
        let frames =
            inputs.iter().fold(ears[0].len().min(ears[1].len()), |frames, input| frames.min(input.len()));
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
