//! From a surround or Ambisonic bus to the ears.

use super::bus_bank::BusBank;
use super::fixed_speakers::FixedSpeakers;
use super::moving_sources::MovingSourceRenderer;
use crate::block::{Channel, SILENCE, clear};
use crate::dsp::Transition;
use crate::dsp::cross_spectra::{CrossSpectra, Spectra, frame_size};
use crate::dsp::spectrum::Complex32;
use crate::dsp::svf::Svf;
use crate::dsp::vector::{add_scaled, is_silent, vectorized};
use crate::hrir::Rings;
use crate::panning::pan::SOURCES;
use crate::settings::{Rendition, Settings};
use crate::sources::natural::SourceMix;
use crate::surround::layouts::CENTRE;
use crate::surround::stage::Bus;
use crate::surround::through;
use fearless_simd::Level;

/// As ITU-R BS.775 has it played: up to 120 Hz, and 10 dB louder than the other channels.
const LFE_HZ: f32 = 120.0;
const LFE_GAIN: f32 = 3.162_277_7;

/// It is built and freed off the audio thread, and runs on it. Each method takes the bank that it was made for.
pub struct BusRenderer {
    level: Level,
    parts: Vec<(FixedSpeakers, Option<MovingSourceRenderer>)>,
    feeds: [Channel; 5],
    lfe: [Svf<1>; 2],
    /// Frames for which those filters may still ring, and at most.
    lfe_ringing: [usize; 2],
    /// For [`Self::paths`].
    spectra: Spectra,
    paths: CrossSpectra,
}

impl BusRenderer {
    pub fn new(bank: &BusBank, rate: f32) -> Self {
        let parts = bank.parts.iter().map(|part| {
            let moving =
                bank.grid.as_ref().map(|grid| MovingSourceRenderer::new(grid, rate, part.speakers.len()));
            (FixedSpeakers::new(&part.variants, rate), moving)
        });
        Self {
            level: Level::new(),
            parts: parts.collect(),
            feeds: [SILENCE; 5],
            lfe: [Svf::new(LFE_HZ, rate); 2],
            lfe_ringing: [0, Self::lfe_tail(rate)],
            spectra: std::array::from_fn(|_| {
                [(); 2].map(|()| vec![Complex32::ZERO; frame_size(rate) / 2 + 1])
            }),
            paths: CrossSpectra::zero(rate),
        }
    }

    /// Frames in which the LFE's filter falls by 130 dB.
    pub fn lfe_tail(rate: f32) -> usize {
        (4.5 * rate / LFE_HZ) as usize
    }

    pub fn is_idle(&self) -> bool {
        self.parts
            .iter()
            .all(|(fixed, moving)| fixed.is_idle() && moving.iter().all(MovingSourceRenderer::is_idle))
    }

    pub fn mute(&mut self, transition: Transition) {
        for (fixed, moving) in &mut self.parts {
            fixed.mute(transition);
            moving.iter_mut().for_each(|moving| moving.mute(transition));
        }
        if self.is_idle() {
            self.lfe.iter_mut().for_each(Svf::reset);
        }
    }

    /// Unless it `is_fed`, its input fades out and its tails ring on.
    pub fn set_target(&mut self, bank: &BusBank, settings: &Settings, is_fed: bool, transition: Transition) {
        let (moves, yaw) = (settings.needs_every_direction() && bank.grid.is_some(), settings.seat().yaw);
        for ((fixed, moving), part) in self.parts.iter_mut().zip(&bank.parts) {
            let variant = part.variants.for_settings(settings);
            fixed.set_target(is_fed.then_some(variant), moves, yaw, transition);
            let Some((moving, grid)) = moving.as_mut().zip(bank.grid.as_ref()) else { continue };
            if (is_fed && moves) || !moving.is_idle() {
                let angles =
                    std::array::from_fn(|index| part.speakers.get(index).map_or(0.0, |own| own.azimuth));
                moving.set_target(
                    &grid.bearings_of(angles, Rings::of_layer(part.speakers[0].elevation), settings),
                    transition,
                );
            }
            moving.set_gain(if is_fed && moves { variant.direct_gain } else { 0.0 }, transition);
        }
    }

    /// Adds to `ears`.
    pub fn add(&mut self, bank: &BusBank, bus: &Bus, ears: &mut [Channel; 2], frames: usize) {
        if self.is_idle() {
            return;
        }
        for (index, part) in bank.parts.iter().enumerate() {
            clear(&mut self.feeds, frames);
            vectorized(
                self.level,
                #[inline(always)]
                || {
                    for (channel, gains) in bus.iter().zip(&part.gains).take(bank.layout.channels()) {
                        for (feed, &gain) in
                            self.feeds.iter_mut().zip(gains).filter(|(_, gain)| **gain != 0.0)
                        {
                            add_scaled(feed, &channel[..frames], gain);
                        }
                    }
                },
            );
            if let Some(lfe) = bank.layout.lfe().filter(|_| index == 0) {
                self.add_lfe(&bus[lfe][..frames]);
            }
            let (fixed, moving) = &mut self.parts[index];
            fixed.add(&self.feeds, ears, frames);
            if let Some((moving, grid)) = moving.as_mut().zip(bank.grid.as_ref()) {
                moving.add(grid, &self.feeds, ears, frames);
            }
        }
    }

    /// It plays from the place of the centre loudspeaker.
    fn add_lfe(&mut self, samples: &[f32]) {
        let [left, most] = self.lfe_ringing;
        self.lfe_ringing[0] = if is_silent(samples) { left.saturating_sub(samples.len()) } else { most };
        if left.max(self.lfe_ringing[0]) == 0 {
            return self.lfe.iter_mut().for_each(Svf::reset);
        }
        let [mut first, mut second] = self.lfe;
        for (sum, &sample) in self.feeds[CENTRE].iter_mut().zip(samples) {
            *sum += LFE_GAIN * second.step(first.step([sample]).low).low[0];
        }
        self.lfe = [first, second];
        self.lfe.iter_mut().for_each(Svf::settle);
    }

    /// As [`Headphones::paths`](super::renderer::Headphones::paths), for a head that faces the front.
    pub fn paths(
        &mut self,
        bank: &BusBank,
        mix: &SourceMix,
        settings: &Rendition,
        mut visit: impl FnMut(&[[f32; 5]; SOURCES], &CrossSpectra),
    ) {
        let (gains, at_ears) = (settings.heard_bus_gains(), settings.through_head());
        self.spectra.as_flattened_mut().iter_mut().for_each(|spectrum| spectrum.fill(Complex32::ZERO));
        for part in &bank.parts {
            let Some((means, rest)) = &part.variants.for_settings(&at_ears).fixed_paths else { continue };
            let gains = gains.map(|gains| through(&gains, &part.gains));
            visit(&mix.then(&gains), rest);
            for (sums, gains) in self.spectra.iter_mut().zip(gains) {
                for (means, gain) in means.iter().zip(gains).filter(|(_, gain)| *gain != 0.0) {
                    for (sums, means) in sums.iter_mut().zip(means) {
                        sums.iter_mut().zip(means).for_each(|(sum, mean)| *sum += mean * gain);
                    }
                }
            }
        }
        vectorized(
            self.level,
            #[inline(always)]
            || self.paths.set(&self.spectra),
        );
        visit(&mix.0, &self.paths);
    }
}
