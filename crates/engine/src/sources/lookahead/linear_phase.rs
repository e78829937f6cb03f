//! The `linear` Mode: bands, Mono Below and the added side as linear-phase filters, by overlap-save.
//!
//! They touch only the side, so the mono sum is the input's.

use super::frames::{Frames, Transform};
use crate::block::Channel;
use crate::dsp::spectrum::Complex32;
use crate::dsp::vector::is_silent;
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

struct Filters {
    rate: f32,
    target: Design,
    /// What is heard, and what was before it. A real part is a gain for the side, and an imaginary part for the mid.
    responses: [(Design, Vec<Complex32>); 2],
    /// Bohman's. Its spectrum is never negative, so a band that goes down raises nothing beside it.
    window: Vec<f32>,
    transform: Transform,
    input: Vec<Complex32>,
    product: Vec<Complex32>,
}

impl LinearPhase {
    pub fn new(rate: f32) -> Self {
        let (size, target) = (frame_size(rate), (Bands::FLAT, false));
        let (hop, transform) = (size / HOPS, Transform::new(rate, size));
        let half = latency(rate) - hop;
        let bohman = |share: f32| (1.0 - share) * (PI * share).cos() + (PI * share).sin() / PI;
        let filters = Filters {
            rate,
            target,
            responses: [(); 2].map(|()| (target, transform.spectrum())),
            window: (0..half).map(|tap| bohman(tap as f32 / half as f32)).collect(),
            input: transform.spectrum(),
            product: transform.spectrum(),
            transform,
        };
        Self { frames: Frames::new(size, hop, hop), filters }
    }

    pub fn set_target(&mut self, settings: &Settings) {
        self.filters.target = (settings.bands(), settings.needs_added_side());
    }

    pub fn process(&mut self, pair: [&[f32]; 2], made: &mut [Channel], starts_afresh: bool) {
        if starts_afresh {
            self.frames.reset();
        }
        self.frames.process(pair, made, |frames| self.filters.filter(frames));
    }
}

impl Filters {
    /// One transform designs both filters, as the side's is even and the mid's is odd.
    fn design(&mut self) {
        let Self { target, responses, window, transform, .. } = self;
        responses.swap(0, 1);
        let ((design, response), gain) = (&mut responses[0], target.0.steady_gain(self.rate));
        for ((bin, &warped), added) in
            response.iter_mut().zip(&transform.tables.warped).zip(&transform.tables.added)
        {
            let gain = gain(warped);
            *bin = Complex32::new(gain - 1.0, gain * added);
        }
        transform.inverse(response);
        let size = transform.samples.len();
        for (tap, sample) in transform.samples.iter_mut().enumerate() {
            *sample *= window.get(tap.min(size - tap)).unwrap_or(&0.0) / size as f32 / size as f32;
        }
        transform.forward(response);
        *design = *target;
    }

    fn filter(&mut self, frames: &mut Frames<2>) {
        let is_new = self.responses[0].0 != self.target;
        if is_new {
            self.design();
        }
        let Frames { mid_and_side: [mid, side], outputs: [side_change, added], hop, .. } = frames;
        let start = mid.len() - self.window.len() - *hop;
        for (input, output, is_mid) in [(side, side_change, false), (mid, added, true)] {
            output.fill(0.0);
            let mut has_spectrum = false;
            for (age, ((bands, has_added), response)) in
                self.responses.iter().enumerate().take(1 + usize::from(is_new))
            {
                if is_silent(input) || if is_mid { !has_added } else { bands.is_flat() } {
                    continue;
                }
                if !std::mem::replace(&mut has_spectrum, true) {
                    self.transform.samples.copy_from_slice(input);
                    self.transform.forward(&mut self.input);
                }
                for ((product, bin), gain) in self.product.iter_mut().zip(&self.input).zip(response) {
                    *product = if is_mid { Complex32::new(-bin.im, bin.re) * gain.im } else { bin * gain.re };
                }
                self.transform.inverse(&mut self.product);
                let filtered = &self.transform.samples[start..][..*hop];
                if !is_new {
                    output.copy_from_slice(filtered);
                    continue;
                }
                // The rising half of the Hann window fades the new filter in, and its falling half the old one out.
                let fade = self.transform.tables.hann[age * input.len() / 2..].iter().step_by(HOPS / 2);
                output
                    .iter_mut()
                    .zip(filtered)
                    .zip(fade)
                    .for_each(|((sum, sample), gain)| *sum += gain * sample);
            }
        }
    }
}
