//! The late tail: noise with the head's own colour and coherence for sound from all sides.

use super::{Shape, add};
use crate::dsp::spectrum::{Complex32, Fourier, smooth};
use crate::hrir::{EarPair, HrirInterpolator};
use std::f32::consts::{PI, TAU};

/// The tail is made in half-overlapping frames of about this many seconds.
const FRAME: f32 = 0.01;

/// Makes the late reverberation for one head. It allocates, so it stays off the audio thread.
pub struct DiffuseField {
    fourier: Fourier,
    rate: f32,
    /// When the direct sound arrives.
    start: usize,
    /// For each bin, the magnitudes of what the ears have in common and of what they have opposed.
    magnitudes: Vec<[f32; 2]>,
}

impl DiffuseField {
    pub fn new(head: &HrirInterpolator) -> Self {
        let fourier = Fourier::covering((FRAME * head.rate) as usize);
        let fine = Fourier::covering(head.taps.max(fourier.size()));
        let mut powers = [(); 2].map(|()| vec![0.0; fine.size() / 2 + 1]);
        for (index, weight) in head.set.even_sample() {
            let [left, right] = head.measured(index).each_ref().map(|ear| fine.forward(ear));
            for (bin, (left, right)) in left.iter().zip(right).enumerate() {
                powers[0][bin] += weight * ((left + right) / 2.0).norm_sqr();
                powers[1][bin] += weight * ((left - right) / 2.0).norm_sqr();
            }
        }
        let [common, opposed] = powers.map(|power| smooth(&power, 1.0 / 3.0));
        let magnitudes = common
            .iter()
            .zip(opposed)
            .step_by(fine.size() / fourier.size())
            .map(|(common, opposed)| [common.sqrt(), opposed.sqrt()]);

        Self { magnitudes: magnitudes.collect(), fourier, rate: head.rate, start: head.onset() }
    }

    pub(super) fn tail(&self, shape: &Shape, len: usize, seed: u64) -> EarPair {
        let mut rng = crate::dsp::noise::generator(seed);
        let (size, hop) = (self.fourier.size(), self.fourier.size() / 2);
        let window: Vec<_> = (0..size).map(|index| (PI * (index as f32 + 0.5) / size as f32).sin()).collect();
        let phases: Vec<_> =
            (0..256).map(|step| Complex32::from_polar(1.0, TAU * step as f32 / 256.0)).collect();
        let falls: Vec<_> = self
            .fourier
            .frequencies(self.rate)
            .map(|hz| 10f32.powf(-3.0 * hop as f32 / self.rate / shape.seconds_at(hz)))
            .collect();
        let mut levels = vec![(shape.density() * size as f32 / self.rate).sqrt(); falls.len()];
        // Frames are centred on multiples of the hop, so the first begins before time zero.
        let mut parts = [(); 2].map(|()| vec![0.0; len + hop]);
        for at in (0..len + hop).step_by(hop) {
            for (index, part) in parts.iter_mut().enumerate() {
                let bins =
                    self.magnitudes.iter().zip(&levels).map(|(magnitudes, level)| {
                        phases[usize::from(rng.u8(..))] * (magnitudes[index] * level)
                    });
                let mut frame = self.fourier.inverse(bins);
                frame.iter_mut().zip(&window).for_each(|(sample, window)| *sample *= window);
                add(&mut part[at..], &frame, 1.0);
            }
            levels
                .iter_mut()
                .zip(&falls)
                .for_each(|(level, fall)| *level = crate::dsp::flush_tiny(*level * fall));
        }
        [1.0, -1.0].map(|side| {
            let sample = |index: usize| {
                let rise = if index as f32 > shape.mixing * self.rate {
                    1.0
                } else {
                    shape.tail_share(index as f32 / self.rate)
                };
                rise * (parts[0][hop + index] + side * parts[1][hop + index])
            };
            std::iter::repeat_n(0.0, self.start).chain((0..len - self.start).map(sample)).collect()
        })
    }
}
