//! One input of a [`TimeVaryingConvolver`](super::TimeVaryingConvolver): which filters this tick meets.

use super::lanes::Bins;
use super::table::{Blend, Partition, Table, VECTORS};
use fearless_simd::Simd;

/// Beyond so many of the table's entries, mixing them first is cheaper.
pub const MAX_TERMS: usize = 3;

pub type Spectrum = [Bins; VECTORS];

#[derive(Clone, Copy, PartialEq)]
enum Filter {
    Mixed(usize),
    Entry(u32),
}

/// A filter, and the input's gain into it at the tick's start and at its end.
#[derive(Clone, Copy)]
pub struct Term {
    filter: Filter,
    pub gains: [f32; 2],
}

const STILL: Term = Term { filter: Filter::Mixed(0), gains: [1.0; 2] };

pub struct Path {
    /// None has nowhere to move from.
    blend: Option<Blend>,
    /// The later and the earlier response.
    mixed: [Vec<Partition>; 2],
    /// Whether the later one is that of `blend`.
    is_mixed: bool,
    pub terms: [Term; MAX_TERMS],
    pub count: usize,
    /// The spectrum of the input's share for each term.
    pub spectra: [Spectrum; MAX_TERMS],
}

impl Path {
    pub fn new(table: &Table) -> Self {
        let mixed = [(); 2].map(|()| vec![Partition::default(); table.partitions]);
        Self {
            blend: None,
            mixed,
            is_mixed: true,
            terms: [STILL; MAX_TERMS],
            count: 1,
            spectra: Default::default(),
        }
    }

    pub fn reset(&mut self) {
        self.blend = None;
    }

    #[inline(always)]
    pub fn filter<'a>(&'a self, term: usize, table: &'a Table) -> &'a [Partition] {
        match self.terms[term].filter {
            Filter::Mixed(which) => &self.mixed[which],
            Filter::Entry(entry) => table.entry(entry),
        }
    }

    /// `next` is the response for the end of the tick, if there is a new one.
    #[inline(always)]
    pub fn begin_tick<S: Simd>(&mut self, simd: S, table: &Table, next: Option<&Blend>) {
        let next = next.filter(|next| self.blend.as_ref().is_none_or(|own| own.parts() != next.parts()));
        let is_moving = next.is_some() && self.blend.is_some();
        if let Some((before, next)) = self.blend.as_ref().zip(next)
            && let Some(count) = weigh_entries([before, next], &mut self.terms)
        {
            self.count = count;
            (self.blend, self.is_mixed) = (Some(*next), false);
            return;
        }
        // First the response that it had, if that is still heard, and then the new one.
        for step in [None, next] {
            if let Some(next) = step {
                self.mixed.swap(0, 1);
                (self.blend, self.is_mixed) = (Some(*next), false);
            }
            if let Some(blend) = self.blend.as_ref().filter(|_| !self.is_mixed) {
                for (partition, mixed) in self.mixed[0].iter_mut().enumerate() {
                    table.mix(simd, blend, partition, mixed);
                }
                self.is_mixed = true;
            }
        }
        self.terms[0] = Term { gains: [f32::from(!is_moving), 1.0], ..STILL };
        self.terms[1] = Term { filter: Filter::Mixed(1), gains: [1.0, 0.0] };
        self.count = 1 + usize::from(is_moving);
    }
}

/// Weighing the input for each entry is the same as weighing the entries. Gives the count of terms,
/// unless they are too many.
#[inline(always)]
fn weigh_entries(ends: [&Blend; 2], terms: &mut [Term; MAX_TERMS]) -> Option<usize> {
    let mut count = 0;
    for (end, blend) in ends.into_iter().enumerate() {
        for &(entry, weight) in blend.parts() {
            let filter = Filter::Entry(entry);
            let index = terms[..count].iter().position(|term| term.filter == filter).unwrap_or(count);
            let term = terms.get_mut(index)?;
            if index == count {
                (*term, count) = (Term { filter, gains: [0.0; 2] }, count + 1);
            }
            term.gains[end] += weight;
        }
    }
    Some(count)
}
