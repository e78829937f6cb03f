//! Time-variant convolution (paper 003): each stretch of input meets the response of its moment,
//! and the tails overlap and add.
//!
//! While an input moves, each tick of it is shared between the response at the tick's start and the
//! one at its end. So the stretches overlap smoothly, and what has been heard is never changed.

use super::intake::gather;
use super::lanes::{Complex, LANES, Lanes, samples};
use super::layout::{EARS, INPUTS, TICK, TickOf};
use super::moving_path::{MAX_TERMS, Path, Spectrum};
use super::table::{Blend, Partition, Table, VECTORS, in_registers};
use fearless_simd::{Level, Simd, dispatch};
use std::sync::Arc;

/// Frames from one choice of responses to the next.
pub const STRETCH: usize = TICK;

/// Convolves five inputs with responses that change while it runs. It is built off the audio thread and runs on it.
pub struct TimeVaryingConvolver {
    table: Arc<Table>,
    level: Level,
    /// The later response's share of each frame. A corner in it would be heard as a buzz.
    rise: [Lanes; VECTORS],
    paths: [Path; INPUTS],
    blends: [Blend; INPUTS],
    /// Zero from the present frame on.
    input: TickOf<INPUTS>,
    /// The spectra of this tick's output and the coming ones, in a ring from `present`.
    sums: Vec<Partition>,
    present: usize,
    carried: TickOf<EARS>,
    frame: usize,
    ringing: usize,
}

impl TimeVaryingConvolver {
    pub fn new(table: Arc<Table>) -> Self {
        let rise = |frame: usize| {
            let x = (frame as f32 + 0.5) / TICK as f32;
            x * x * x * (10.0 + x * (6.0 * x - 15.0))
        };
        Self {
            level: Level::new(),
            rise: std::array::from_fn(|vector| {
                Lanes(std::array::from_fn(|lane| rise(vector * LANES + lane)))
            }),
            paths: std::array::from_fn(|_| Path::new(&table)),
            blends: Default::default(),
            input: Default::default(),
            sums: vec![Partition::default(); table.partitions],
            present: 0,
            carried: Default::default(),
            frame: 0,
            ringing: 0,
            table,
        }
    }

    /// Forgets all input, and where it came from.
    pub fn reset(&mut self) {
        self.sums.fill(Partition::default());
        self.paths.iter_mut().for_each(Path::reset);
        (self.input, self.carried, self.frame, self.ringing) = Default::default();
    }

    pub fn is_ringing(&self) -> bool {
        self.ringing > 0
    }

    /// Overwrites `ears`. All slices have one length, and the input is finite. Before every
    /// [`STRETCH`], `steer` may write the responses for its end, and says if it has.
    pub fn process(
        &mut self,
        inputs: [&[f32]; INPUTS],
        mut ears: [&mut [f32]; EARS],
        mut steer: impl FnMut(&mut [Blend; INPUTS]) -> bool,
    ) {
        let mut done = 0;
        while done < ears[0].len() {
            if self.frame == 0 {
                let is_steered = steer(&mut self.blends);
                dispatch!(self.level, simd => self.begin_tick(simd, is_steered));
            }
            let span = done..ears[0].len().min(done + TICK - self.frame);
            done = span.end;
            let inputs = inputs.map(|input| &input[span.clone()]);
            let ears = ears.each_mut().map(|ear| &mut ear[span.clone()]);
            dispatch!(self.level, simd => self.continue_tick(simd, inputs, ears));
        }
    }

    #[inline(always)]
    fn begin_tick<S: Simd>(&mut self, simd: S, is_steered: bool) {
        for (index, path) in self.paths.iter_mut().enumerate() {
            path.begin_tick(simd, &self.table, is_steered.then_some(&self.blends[index]));
        }
    }

    #[inline(always)]
    fn continue_tick<S: Simd>(&mut self, simd: S, inputs: [&[f32]; INPUTS], ears: [&mut [f32]; EARS]) {
        let span = self.frame..self.frame + ears[0].len();
        let whole = span.end == TICK;
        self.frame = span.end % TICK;
        let has_sound = gather(simd, &mut self.input, span.start, inputs);
        let drained = (self.table.partitions + 3) * TICK;
        self.ringing = if has_sound { drained } else { self.ringing.saturating_sub(span.len()) };
        if self.ringing == 0 {
            for ear in ears {
                ear.fill(0.0);
            }
            return;
        }
        self.transform_input(simd);
        let (mut terms, mut count) = ([(&self.paths[0].spectra[0], &[][..]); INPUTS * MAX_TERMS], 0);
        for path in &self.paths {
            for term in 0..path.count {
                (terms[count], count) = ((&path.spectra[term], path.filter(term, &self.table)), count + 1);
            }
        }
        // A tick that is only partly there has to leave the sums as they are.
        let mut copy;
        let output = if whole {
            &mut self.sums[self.present]
        } else {
            copy = self.sums[self.present];
            &mut copy
        };
        add_products(simd, &terms[..count], 0, output);
        for ((spectrum, carried), ear) in output.iter_mut().zip(&mut self.carried).zip(ears) {
            self.table.transform.inverse(simd, spectrum);
            let mut heard = *carried;
            for ((bins, heard), carried) in spectrum.iter().zip(&mut heard).zip(carried) {
                heard.add(simd, bins.re.load(simd));
                *carried = if whole { bins.im } else { *carried };
            }
            ear.copy_from_slice(&samples(&mut heard)[span.clone()]);
        }
        if whole {
            self.sums[self.present] = Partition::default();
            for partition in 1..self.sums.len() {
                let place = self.present + partition;
                let place = place.checked_sub(self.sums.len()).unwrap_or(place);
                add_products(simd, &terms[..count], partition, &mut self.sums[place]);
            }
            (self.present, self.input) = ((self.present + 1) % self.sums.len(), Default::default());
        }
    }

    #[inline(always)]
    fn transform_input<S: Simd>(&mut self, simd: S) {
        for (path, input) in self.paths.iter_mut().zip(&self.input) {
            for (term, spectrum) in path.terms[..path.count].iter().zip(&mut path.spectra) {
                let ([start, end], mut four) = (term.gains, [Complex::splat(simd, [0.0; 2]); VECTORS]);
                for ((value, input), rise) in four.iter_mut().zip(input).zip(&self.rise) {
                    value.re = input.load(simd) * (rise.load(simd) * (end - start) + start);
                }
                for (bins, value) in
                    spectrum.iter_mut().zip(self.table.transform.leaf::<S, true>(simd, 0, four))
                {
                    bins.store(value);
                }
            }
        }
    }
}

#[inline(always)]
fn add_products<S: Simd>(
    simd: S,
    terms: &[(&Spectrum, &[Partition])],
    partition: usize,
    sums: &mut Partition,
) {
    let [left, right] = sums;
    let (left, right) =
        (left.chunks_exact_mut(in_registers::<S>()), right.chunks_exact_mut(in_registers::<S>()));
    for (group, (left, right)) in left.zip(right).enumerate() {
        let mut totals = [[Complex::splat(simd, [0.0; 2]); EARS]; VECTORS];
        let totals = &mut totals[..in_registers::<S>()];
        for (index, total) in totals.iter_mut().enumerate() {
            *total = [left[index].load(simd), right[index].load(simd)];
        }
        for (spectrum, filter) in terms {
            let filter = &filter[partition];
            for (vector, total) in (group * in_registers::<S>()..).zip(totals.iter_mut()) {
                let input = spectrum[vector].load(simd);
                total[0] = total[0].plus_product(input, filter[0][vector].load(simd));
                total[1] = total[1].plus_product(input, filter[1][vector].load(simd));
            }
        }
        for (index, total) in totals.iter().enumerate() {
            left[index].store(total[0]);
            right[index].store(total[1]);
        }
    }
}
