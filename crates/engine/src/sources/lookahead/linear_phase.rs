//! The `linear` Mode: bands, Mono Below and the added side as linear-phase filters, by partitioned overlap-save.
//!
//! They touch only the side, so the mono sum is the input's.

use super::frames::{Frames, Transform};
use crate::block::Channel;
use crate::dsp::spectrum::Complex32;
use crate::dsp::vector::{is_silent, vectorized};
use crate::settings::Settings;
use crate::sources::side_bands::Bands;
use std::f32::consts::PI;

const MAX_LATENCY_SECONDS: f32 = 0.05;
const HOPS: usize = 8;

fn frame_size(rate: f32) -> usize {
    ((0.08 * rate) as usize).next_power_of_two()
}

/// One hop, and half of a filter.
pub fn latency(rate: f32) -> usize {
    let size = frame_size(rate);
    ((size + size / HOPS) / 2).min((MAX_LATENCY_SECONDS * rate) as usize)
}

/// The filters' length smooths their gains over frequency. These are the offsets in Hz, and their weights.
pub fn smoothing(rate: f32) -> [(f32, f32); 7] {
    let seconds = (latency(rate) - frame_size(rate) / HOPS) as f32 / rate;
    // The spectrum of Bohman's window.
    let weight = |turns: f32| ((PI * turns).cos() / (1.0 - 4.0 * turns * turns)).powi(2);
    let turns = [-1.05, -0.7, -0.35, 0.0, 0.35, 0.7, 1.05];
    turns.map(|own| (own / seconds, weight(own) / turns.map(weight).iter().sum::<f32>()))
}

/// The bands, and whether there is an added side.
type Design = (Bands, bool);

/// Makes the change that the bands give the side, and the added side. It lives on the audio thread.
pub struct LinearPhase {
    frames: Frames<2>,
    filters: Filters,
}

/// The spectra of stretches of one signal or filter, a hop apart.
type Partitions = Vec<Vec<Complex32>>;

struct Filters {
    rate: f32,
    target: Design,
    /// What is heard, and what was before it. Each has the side's filter and the mid's.
    responses: [(Design, [Partitions; 2]); 2],
    /// Bohman's. Its spectrum is never negative, so a band that goes down raises nothing beside it.
    window: Vec<f32>,
    /// Of a whole frame, with its spectrum. It designs the filters.
    long: (Transform, Vec<Complex32>),
    /// Of two hops.
    short: Transform,
    /// The side's and the mid's, the newest first, and whether the last hop kept them up to date.
    inputs: [(Partitions, bool); 2],
    product: Vec<Complex32>,
}

impl LinearPhase {
    pub fn new(rate: f32) -> Self {
        let (size, target) = (frame_size(rate), (Bands::FLAT, false));
        let (hop, long) = (size / HOPS, Transform::new(rate, size));
        let (half, short, gains) = (latency(rate) - hop, Transform::new(rate, 2 * hop), long.spectrum());
        let bohman = |share: f32| (1.0 - share) * (PI * share).cos() + (PI * share).sin() / PI;
        let both = || [(); 2].map(|()| vec![short.spectrum(); (2 * half).div_ceil(hop)]);
        let filters = Filters {
            rate,
            target,
            responses: [(); 2].map(|()| (target, both())),
            window: (0..half).map(|tap| bohman(tap as f32 / half as f32)).collect(),
            inputs: both().map(|spectra| (spectra, false)),
            product: short.spectrum(),
            long: (long, gains),
            short,
        };
        Self { frames: Frames::new(size, hop, hop), filters }
    }

    pub fn set_target(&mut self, settings: &Settings) {
        self.filters.target = (settings.bands(), settings.needs_added_side());
    }

    pub fn process(&mut self, pair: [&[f32]; 2], made: &mut [Channel], starts_afresh: bool) {
        if starts_afresh {
            self.frames.reset();
            self.filters.inputs.iter_mut().for_each(|input| input.1 = false);
        }
        self.frames.process(pair, made, |frames| self.filters.filter(frames));
    }
}

impl Filters {
    /// One transform designs both filters, as the side's is even and the mid's is odd.
    fn design(&mut self) {
        let Self { target, responses, window, long: (long, gains), short, .. } = self;
        responses.swap(0, 1);
        let ((design, filters), gain) = (&mut responses[0], target.0.steady_gain(self.rate));
        for ((bin, &warped), added) in gains.iter_mut().zip(&long.tables.warped).zip(&long.tables.added) {
            let gain = gain(warped);
            *bin = Complex32::new(gain - 1.0, gain * added);
        }
        long.inverse(gains);
        let (size, hop, half) = (long.samples.len(), short.samples.len() / 2, window.len());
        let scale = 0.5 / size as f32 / (2 * hop) as f32;
        for (partitions, sign) in filters.iter_mut().zip([1.0, -1.0]) {
            for (partition, spectrum) in partitions.iter_mut().enumerate() {
                short.samples[hop..].fill(0.0);
                for (tap, sample) in (partition * hop..).zip(&mut short.samples[..hop]) {
                    let [after, before] =
                        [tap + size - half, half + size - tap].map(|at| long.samples[at & (size - 1)]);
                    *sample =
                        scale * (after + sign * before) * window.get(tap.abs_diff(half)).unwrap_or(&0.0);
                }
                short.forward(spectrum);
            }
        }
        *design = *target;
    }

    fn filter(&mut self, frames: &mut Frames<2>) {
        let is_new = self.responses[0].0 != self.target;
        if is_new {
            self.design();
        }
        let Frames { mid_and_side: [mid, side], outputs, hop, .. } = frames;
        for (which, ((input, output), (spectra, is_current))) in
            [side, mid].into_iter().zip(outputs).zip(&mut self.inputs).enumerate()
        {
            output.fill(0.0);
            let was_current = std::mem::take(is_current);
            for (age, ((bands, has_added), filters)) in
                self.responses.iter().enumerate().take(1 + usize::from(is_new))
            {
                if [bands.is_flat(), !has_added][which] || is_silent(input) {
                    continue;
                }
                if !std::mem::replace(is_current, true) {
                    spectra.rotate_right(1);
                    for (back, spectrum) in
                        spectra.iter_mut().enumerate().take(if was_current { 1 } else { HOPS })
                    {
                        self.short.samples.copy_from_slice(&input[(HOPS - 2 - back) * *hop..][..2 * *hop]);
                        self.short.forward(spectrum);
                    }
                }
                sum_products(spectra, &filters[which], &mut self.product);
                self.short.inverse(&mut self.product);
                let filtered = &self.short.samples[*hop..];
                if !is_new {
                    output.copy_from_slice(filtered);
                    continue;
                }
                // The rising half of the Hann window fades the new filter in, and its falling half the old one out.
                let fade = &self.short.tables.hann[age * *hop..];
                output
                    .iter_mut()
                    .zip(filtered)
                    .zip(fade)
                    .for_each(|((sum, sample), gain)| *sum += gain * sample);
            }
        }
    }
}

fn sum_products(inputs: &Partitions, filters: &Partitions, sums: &mut [Complex32]) {
    sums.fill(Complex32::ZERO);
    vectorized(
        fearless_simd::Level::new(),
        #[inline(always)]
        || {
            for (input, filter) in inputs.iter().zip(filters) {
                for (sum, (bin, gain)) in sums.iter_mut().zip(input.iter().zip(filter)) {
                    *sum += bin * gain;
                }
            }
        },
    );
}
