//! One minimum-phase filter that takes out the colour all directions share.

use super::{HrirSet, ONSET, arrival};
use crate::dsp::fade_curve;
use crate::dsp::spectrum::{Complex32, Fourier, smooth};

/// The most that the filter lifts a band above the middle of the range, as a power ratio (24 dB).
/// Below that a measurement holds little but noise.
const MAX_LIFT: f32 = 250.0;
/// Above this the filter stays level, since measuring loudspeakers and microphones fall away.
const HIGHEST_HZ: f32 = 16_000.0;
/// How much longer than the stored responses the equalised ones are, in seconds.
const RING: f32 = 0.003;
/// Cutting the filter's ring short costs bass, which further passes put back.
const PASSES: usize = 3;

/// The diffuse-field equaliser of one set. It allocates, so it stays off the audio thread.
pub struct Equalizer {
    fourier: Fourier,
    spectrum: Vec<Complex32>,
    ring: usize,
}

impl Equalizer {
    /// The inverse of the set's diffuse-field response, at the set's rate.
    pub fn new(set: &HrirSet) -> Self {
        let size = (set.rate as usize / 12).next_power_of_two();
        let ring = (RING * set.rate) as usize;
        let bin = |hz: f32| (hz.min(0.45 * set.rate) / set.rate * size as f32) as usize;
        let (mut lift, mut filter) = (vec![1.0f32; size / 2 + 1], vec![1.0]);
        let sample = set.even_sample();
        for _ in 0..PASSES {
            let so_far = Self::with_filter(&filter, size, ring);
            let mut power = vec![f32::MIN_POSITIVE; lift.len()];
            for (ear, weight) in sample.iter().flat_map(|&(index, weight)| {
                set.measurements[index].ears.iter().map(move |ear| (ear, weight))
            }) {
                // The start of a room's response is what sets the tone.
                let ear = &ear[arrival(ear, ONSET).saturating_sub(ring)..];
                let spectrum = so_far.fourier.forward(&so_far.apply(&ear[..ear.len().min(size / 2 - ring)]));
                power.iter_mut().zip(spectrum).for_each(|(sum, bin)| *sum += weight * bin.norm_sqr());
            }
            let power = smooth(&power, 1.0 / 6.0);
            let middle = &power[bin(200.0)..=bin(800.0)];
            let middle = middle.iter().sum::<f32>() / middle.len() as f32;
            for (at, lift) in lift.iter_mut().enumerate() {
                *lift = (*lift * middle / power[at.min(bin(HIGHEST_HZ))]).min(MAX_LIFT);
            }
            filter = so_far.fourier.minimum_phase(lift.iter().map(|lift| lift.sqrt()));
            filter.truncate(size / 2);
        }
        Self::with_filter(&filter, set.taps() + size / 2, ring)
    }

    fn with_filter(filter: &[f32], size: usize, ring: usize) -> Self {
        let fourier = Fourier::covering(size);
        Self { spectrum: fourier.forward(filter), fourier, ring }
    }

    /// Samples by which [`Self::apply`] lengthens a response.
    pub fn ring(&self) -> usize {
        self.ring
    }

    pub fn apply(&self, response: &[f32]) -> Vec<f32> {
        let mut equalized = self.fourier.filter(response, &self.spectrum);
        equalized.truncate(response.len() + self.ring);
        for (index, tap) in equalized.iter_mut().rev().take(self.ring).enumerate() {
            *tap *= fade_curve(index as f32 / self.ring as f32);
        }
        equalized
    }
}
