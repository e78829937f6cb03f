//! To the ears: the direct sound, fixed or moving, and the room.

use super::bank::FilterBank;
use super::bus_renderer::BusRenderer;
use super::cross_spectra_cache::{CrossSpectraCache, MovingPaths};
use super::fixed_speakers::FixedSpeakers;
use super::moving_sources::MovingSourceRenderer;
use crate::block::Channel;
use crate::dsp::Transition;
use crate::dsp::cross_spectra::CrossSpectra;
use crate::panning::pan::{self, SOURCES};
use crate::settings::{Output, Rendition, Settings};
use crate::sources::natural::SourceMix;
use crate::surround::stage::Bus;
use std::sync::Arc;

/// The binaural stage for one [`FilterBank`]. It is built and freed off the audio thread, and runs on it.
pub struct Headphones {
    bank: Arc<FilterBank>,
    fixed: FixedSpeakers,
    /// If the bank has a layout.
    bus: Option<Box<BusRenderer>>,
    /// The virtual loudspeakers and the direct sources, if the bank has every direction.
    moving: Vec<MovingSourceRenderer>,
    cross_spectra: CrossSpectraCache,
}

const MOVING_OUTPUTS: [Output; 2] = [Output::Headphones, Output::Direct];

impl Headphones {
    pub fn new(bank: Arc<FilterBank>) -> Self {
        let renderers = |grid| MOVING_OUTPUTS.map(|_| MovingSourceRenderer::new(grid, bank.rate(), SOURCES));
        Self {
            fixed: FixedSpeakers::new(&bank.variants, bank.rate()),
            bus: bank.bus.as_ref().map(|bus| Box::new(BusRenderer::new(bus, bank.rate()))),
            moving: bank.grid.iter().flat_map(renderers).collect(),
            cross_spectra: CrossSpectraCache::new(bank.rate()),
            bank,
        }
    }

    pub fn bank(&self) -> &FilterBank {
        &self.bank
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.fixed.is_idle()
            && self.bus.as_ref().is_none_or(|bus| bus.is_idle())
            && self.moving.iter().all(MovingSourceRenderer::is_idle)
    }

    pub(crate) fn mute(&mut self, transition: Transition) {
        self.fixed.mute(transition);
        self.bus.iter_mut().for_each(|bus| bus.mute(transition));
        self.moving.iter_mut().for_each(|renderer| renderer.mute(transition));
    }

    /// Unless it `is_fed`, its input fades out and its tails ring on.
    pub(crate) fn set_target(&mut self, settings: &Rendition, is_fed: bool, transition: Transition) {
        if let Some((bus, bank)) = self.bus.as_mut().zip(self.bank.bus.as_ref()) {
            bus.set_target(bank, settings, is_fed && settings.layout == bank.layout, transition);
        }
        let (variant, is_fed) = (self.bank.variant(settings), is_fed && !settings.layout.is_set());
        let moves = settings.needs_every_direction() && self.bank.grid.is_some();
        self.fixed.set_target(is_fed.then_some(variant), moves, settings.seat().yaw, transition);
        for (renderer, output) in self.moving.iter_mut().zip(MOVING_OUTPUTS) {
            let is_heard = is_fed && moves && output == settings.output;
            if let Some(grid) = self.bank.grid.as_ref().filter(|_| is_heard || !renderer.is_idle()) {
                renderer.set_target(
                    &grid.bearings(&settings.with(Settings { output, ..**settings })),
                    transition,
                );
            }
            renderer.set_gain(if is_heard { variant.direct_gain } else { 0.0 }, transition);
        }
    }

    /// Adds to `ears`.
    pub(crate) fn add(
        &mut self,
        [feeds, sources]: [&[Channel; 5]; 2],
        bus: &Bus,
        ears: &mut [Channel; 2],
        frames: usize,
    ) {
        self.fixed.add(feeds, ears, frames);
        if let Some((renderer, bank)) = self.bus.as_mut().zip(self.bank.bus.as_ref()) {
            renderer.add(bank, bus, ears, frames);
        }
        if let Some(grid) = &self.bank.grid {
            for (renderer, inputs) in self.moving.iter_mut().zip([feeds, sources]) {
                renderer.add(grid, inputs, ears, frames);
            }
        }
    }

    /// Visits each set of responses by which the components reach the ears, with their gains into it.
    /// The powers of the sets add up. Real loudspeakers are heard by the bank's head, at the sweet spot.
    pub(crate) fn paths(
        &mut self,
        mix: &SourceMix,
        settings: &Rendition,
        mut visit: impl FnMut(&[[f32; 5]; SOURCES], &CrossSpectra),
    ) {
        if let Some((bus, bank)) =
            self.bus.as_mut().zip(self.bank.bus.as_ref()).filter(|_| settings.layout.is_set())
        {
            return bus.paths(bank, mix, settings, visit);
        }
        let (mix, settings) = match settings.output {
            Output::Speakers => {
                (SourceMix(mix.then(&settings.row_gains())), &settings.as_its_speakers().into())
            }
            Output::Stereo => {
                let gains = settings.pair_gains().map(|[left, right]| [0.0, left, 0.0, right, 0.0]);
                (SourceMix(mix.then(&gains)), &settings.as_its_speakers().into())
            }
            Output::Headphones | Output::Direct => (*mix, settings),
        };
        let (variant, gains) = (self.bank.variant(settings), settings.row_gains());
        let Some(grid) = self.bank.grid.as_ref().filter(|_| settings.needs_every_direction()) else {
            return visit(&mix.then(&gains), &variant.paths);
        };
        // At width 60, each source has an input to itself.
        let own = pan::matrix(60.0);
        let (inputs, feeds) = if settings.output == Output::Direct { (own, gains) } else { (gains, own) };
        let wanted = MovingPaths { bearings: grid.bearings(settings), room: settings.room, feeds };
        visit(&mix.then(&inputs), self.cross_spectra.paths(grid, variant, &wanted));
        if let Some((_, rest)) = &variant.fixed_paths {
            visit(&mix.then(&gains), rest);
        }
    }
}
