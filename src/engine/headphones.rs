//! To the ears: the direct sound, fixed or moving, and the room.

use super::bank::FilterBank;
use super::block::Channel;
use super::cross_spectra_cache::{CrossSpectraCache, Subject};
use super::crossfade_convolver::CrossfadeConvolver;
use super::moving_sources::MovingSourceRenderer;
use super::natural::SourceMix;
use super::settings::{Output, Settings};
use crate::dsp::covariance::Covariance;
use std::sync::Arc;

pub struct Headphones {
    bank: Arc<FilterBank>,
    /// The five fixed loudspeakers, or else the part of a long response that does not move.
    fixed: CrossfadeConvolver,
    room: CrossfadeConvolver,
    /// The virtual loudspeakers and the direct sources, if the bank has every direction.
    travellers: Vec<MovingSourceRenderer>,
    steered: Option<Settings>,
    survey: CrossSpectraCache,
}

const TRAVELLERS: [Output; 2] = [Output::Headphones, Output::Direct];

impl Headphones {
    pub fn new(bank: Arc<FilterBank>) -> Box<Self> {
        let fixed = bank.all().flat_map(|variant| [&variant.direct].into_iter().chain(&variant.late));
        let travellers = |atlas| TRAVELLERS.map(|_| MovingSourceRenderer::new(atlas, bank.rate()));
        Box::new(Self {
            fixed: CrossfadeConvolver::new(fixed, bank.rate()),
            room: CrossfadeConvolver::new(
                bank.all().filter_map(|variant| variant.room.as_ref()),
                bank.rate(),
            ),
            travellers: bank.atlas.iter().flat_map(travellers).collect(),
            steered: None,
            survey: CrossSpectraCache::new(bank.rate()),
            bank,
        })
    }

    pub fn bank(&self) -> &FilterBank {
        &self.bank
    }

    pub(super) fn is_idle(&self) -> bool {
        self.fixed.is_idle()
            && self.room.is_idle()
            && self.travellers.iter().all(MovingSourceRenderer::is_idle)
    }

    pub(super) fn mute(&mut self, jump: bool) {
        self.fixed.mute(jump);
        self.room.mute(jump);
        self.travellers.iter_mut().for_each(|travellers| travellers.mute(jump));
    }

    pub(super) fn aim(&mut self, settings: &Settings, jump: bool) {
        let variant = self.bank.variant(settings);
        let moves = settings.needs_every_direction() && self.bank.atlas.is_some();
        self.fixed.aim(
            if moves { variant.late.as_ref() } else { Some(&variant.direct) },
            variant.direct_gain,
            jump,
        );
        self.room.aim(variant.room.as_ref(), 1.0, jump);
        let has_changed = self.steered.replace(*settings).as_ref() != Some(settings);
        for (travellers, output) in self.travellers.iter_mut().zip(TRAVELLERS) {
            if let Some(atlas) = self.bank.atlas.as_ref().filter(|_| has_changed || jump) {
                travellers.steer(&atlas.bearings(&Settings { output, ..*settings }), jump);
            }
            travellers.aim(if moves && output == settings.output { variant.direct_gain } else { 0.0 }, jump);
        }
    }

    /// Adds to `ears`.
    pub(super) fn add(
        &mut self,
        [feeds, sources]: [&[Channel; 5]; 2],
        ears: &mut [Channel; 2],
        frames: usize,
    ) {
        self.fixed.add(feeds, ears, frames);
        self.room.add(feeds, ears, frames);
        if let Some(atlas) = &self.bank.atlas {
            for (travellers, inputs) in self.travellers.iter_mut().zip([feeds, sources]) {
                travellers.add(atlas, inputs, ears, frames);
            }
        }
    }

    /// The K-weighted power that components with this covariance have at the ears.
    pub(super) fn power(&mut self, covariance: &Covariance, mix: &SourceMix, settings: &Settings) -> f32 {
        let (variant, gains) = (self.bank.variant(settings), settings.row_gains());
        let Some(atlas) = self.bank.atlas.as_ref().filter(|_| settings.needs_every_direction()) else {
            return covariance.power(&mix.then(&gains), Some(&variant.paths));
        };
        // At width 60, each source has an input to itself.
        let own = crate::dsp::pan::matrix(60.0);
        let (inputs, feeds) = if settings.output == Output::Direct { (own, gains) } else { (gains, own) };
        let subject = Subject { bearings: atlas.bearings(settings), room: settings.room, feeds };
        let rest = variant
            .fixed_paths
            .as_ref()
            .map_or(0.0, |(_, rest)| covariance.power(&mix.then(&gains), Some(rest)));
        covariance.power(&mix.then(&inputs), Some(self.survey.paths(atlas, variant, &subject))) + rest
    }
}
