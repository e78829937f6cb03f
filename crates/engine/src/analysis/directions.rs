//! Where the energy of a pair, of loudspeakers or of an Ambisonic scene sits by direction. All of it allocates.

use crate::dsp::spectrum::{Complex32, Fourier};
use crate::settings::Surround;
use std::f32::consts::FRAC_PI_4;

/// Degrees to either side.
pub const MAX_ANGLE: usize = 180;
const WINDOW_SECONDS: f32 = 0.04;
const MAX_HZ: f32 = 16_000.0;
/// Energy counts for less below this, or the bass in the centre would be all there is to see.
const BASS_HZ: f32 = 500.0;
const MEMORY_SECONDS: f32 = 0.2;

/// The degrees at which a pair at ±`base` puts a sound with this side over mid. A sound in one
/// loudspeaker has as much of each, and more side than that lies beyond the loudspeaker.
pub fn pair_angle(side_over_mid: f32, base: f32) -> f32 {
    side_over_mid.atan() / FRAC_PI_4 * base
}

/// Sorts each bin of a running transform by its direction. It lives on the editor's thread.
pub struct DirectionAnalyzer {
    fourier: Fourier,
    window: Vec<f32>,
    weights: Vec<f32>,
    keep: f32,
    pending: Vec<Vec<f32>>,
    /// The energy of the last moments, for each whole degree from behind, clockwise.
    energy: [f32; 2 * MAX_ANGLE],
}

impl DirectionAnalyzer {
    pub fn new(rate: f32) -> Self {
        let fourier = Fourier::covering((WINDOW_SECONDS * rate) as usize);
        let size = fourier.size() as f32;
        let audible = fourier.frequencies(rate).take_while(|&hz| hz < MAX_HZ);
        Self {
            window: (0..fourier.size())
                .map(|at| crate::dsp::fade_curve(1.0 - (2.0 * at as f32 / size - 1.0).abs()))
                .collect(),
            weights: audible.map(|hz| hz / (hz + BASS_HZ) / (size * size)).collect(),
            keep: (-0.5 * size / rate / MEMORY_SECONDS).exp(),
            pending: Vec::new(),
            energy: [0.0; _],
            fourier,
        }
    }

    /// For loudspeakers at ±`base`.
    pub fn push_pair(&mut self, pair: &[Vec<f32>; 2], base: f32) {
        self.push(pair, |bins| {
            let (mid, side) = (bins[0] + bins[1], bins[1] - bins[0]);
            pair_angle((side.norm_sqr() / mid.norm_sqr()).sqrt(), base)
                .min(90.0)
                .copysign((mid * side.conj()).re)
        });
    }

    /// For loudspeakers at these `angles`, by Gerzon's energy vector.
    pub fn push_speakers(&mut self, feeds: &[Vec<f32>], angles: &[f32]) {
        let units = Vec::from_iter(angles.iter().map(|angle| Complex32::from_polar(1.0, angle.to_radians())));
        self.push(feeds, |bins| {
            let vector: Complex32 = bins.iter().zip(&units).map(|(bin, unit)| unit * bin.norm_sqr()).sum();
            vector.arg().to_degrees()
        });
    }

    /// For the channels of a layout. The LFE has no direction, and a scene's is that of its intensity.
    pub fn push_bus(&mut self, mut channels: Vec<Vec<f32>>, layout: Surround) {
        if layout.is_ambisonic() {
            return self.push(&channels[..4], |bins| {
                let [left, ahead] = [bins[1], bins[3]].map(|axis| (axis * bins[0].conj()).re);
                -left.atan2(ahead).to_degrees()
            });
        }
        layout.lfe().map(|lfe| channels.remove(lfe));
        let angles = layout.speakers().iter().filter_map(|speaker| Some(speaker.direction?.azimuth));
        self.push_speakers(&channels, &Vec::from_iter(angles));
    }

    fn push(&mut self, channels: &[Vec<f32>], angle_of: impl Fn(&[Complex32]) -> f32) {
        if self.pending.len() != channels.len() {
            self.pending = vec![Vec::new(); channels.len()];
        }
        for (pending, samples) in self.pending.iter_mut().zip(channels) {
            pending.extend(samples);
        }
        let mut bins = vec![Complex32::ZERO; channels.len()];
        while self.pending[0].len() >= self.window.len() {
            let spectra = Vec::from_iter(self.pending.iter_mut().map(|pending| {
                let windowed: Vec<_> =
                    pending.iter().zip(&self.window).map(|(sample, gain)| sample * gain).collect();
                pending.drain(..windowed.len() / 2);
                self.fourier.forward(&windowed)
            }));
            self.energy = self.energy.map(|energy| crate::dsp::flush_tiny(energy * self.keep));
            for (index, weight) in self.weights.iter().enumerate() {
                bins.iter_mut().zip(&spectra).for_each(|(bin, spectrum)| *bin = spectrum[index]);
                let energy = weight * bins.iter().map(Complex32::norm_sqr).sum::<f32>();
                let place = (angle_of(&bins) + MAX_ANGLE as f32).round();
                if place.is_finite() && energy.is_finite() {
                    self.energy[place as usize % (2 * MAX_ANGLE)] += energy;
                }
            }
        }
    }

    /// The share of the energy at each whole degree from behind, clockwise, a little blurred.
    pub fn shares(&self) -> Vec<f32> {
        const BLUR: [f32; 7] = [1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0];
        let total = (self.energy.iter().sum::<f32>() * BLUR.iter().sum::<f32>()).max(f32::MIN_POSITIVE);
        let at = |place: usize| self.energy[(place + self.energy.len() - BLUR.len() / 2) % self.energy.len()];
        let blurred = |place: usize| (place..).zip(BLUR).map(|(near, weight)| weight * at(near)).sum::<f32>();
        (0..=self.energy.len()).map(|place| blurred(place) / total).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::panning::pan::SPEAKER_ANGLES;

    fn peak(push: impl Fn(&mut DirectionAnalyzer, &dyn Fn(f32) -> Vec<f32>)) -> i32 {
        let (mut analyzer, mut rng) = (DirectionAnalyzer::new(48_000.0), fastrand::Rng::with_seed(1));
        let noise: Vec<_> = (0..9000).map(|_| rng.f32() - 0.5).collect();
        push(&mut analyzer, &|gain| noise.iter().map(|sample| gain * sample).collect());
        let (place, _) = (0..).zip(analyzer.shares()).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        place - MAX_ANGLE as i32
    }

    #[test]
    fn a_panned_sound_is_found_where_it_was_put() {
        for (gains, angle) in [([1.0, 1.0], 0), ([1.0, 0.0], -30), ([0.0, 1.0], 30), ([-0.268, 1.0], 40)] {
            assert_eq!(peak(|analyzer, noise| analyzer.push_pair(&gains.map(noise), 30.0)), angle);
        }
        for angle in [-60, -45, 0, 30] {
            let gains = crate::panning::pan::gains::<5>(angle as f32);
            assert_eq!(
                peak(|analyzer, noise| analyzer.push_speakers(&gains.map(noise), &SPEAKER_ANGLES)),
                angle
            );
        }
        for (layout, angle) in
            [(Surround::SevenOneFour, -135), (Surround::FiveOne, 110), (Surround::Ambix1, 100)]
        {
            let gains = &layout.towards(angle as f32)[..layout.channels()];
            assert_eq!(
                peak(|analyzer, noise| analyzer.push_bus(gains.iter().copied().map(noise).collect(), layout)),
                angle
            );
        }
    }
}
