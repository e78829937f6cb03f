//! All of the engine that needs a head. It can come later than the rest, and be replaced while it plays.

use super::bank::FilterBank;
use super::renderer::Headphones;
use crate::block::Channel;
use crate::dsp::Transition;
use crate::matching::tone::ToneStage;
use crate::settings::{Match, Output, Rendition, Settings};
use crate::surround::stage::Bus;
use std::sync::Arc;

/// It is built and freed off the audio thread.
pub struct HeadFilters {
    pub(crate) headphones: Headphones,
    pub(crate) tone: Box<ToneStage>,
}

impl HeadFilters {
    pub fn new(bank: Arc<FilterBank>) -> Box<Self> {
        Box::new(Self { tone: Box::new(ToneStage::new(bank.rate())), headphones: Headphones::new(bank) })
    }
}

/// The input fades over to new filters while the old ones ring out, so equal filters change nothing.
#[derive(Default)]
pub struct HeadStage {
    pub(crate) present: Option<Box<HeadFilters>>,
    previous: Option<Box<HeadFilters>>,
}

impl HeadStage {
    pub(crate) fn new(present: Option<Box<HeadFilters>>) -> Self {
        Self { present, previous: None }
    }

    pub fn bank(&self) -> Option<&FilterBank> {
        self.present.as_ref().map(|filters| filters.headphones.bank())
    }

    pub fn covers(&self, settings: &Settings) -> bool {
        !settings.needs_head() || self.bank().is_some_and(|bank| bank.covers(settings))
    }

    /// With no head yet, or none for the layout, the stereo pair goes on playing.
    pub(crate) fn playable(&self, settings: Settings) -> Settings {
        let output = if settings.output.is_at_ears() { Output::Stereo } else { settings.output };
        if self.bank().is_some_and(|bank| bank.plays(settings.layout)) {
            settings
        } else {
            Settings { output, tone: Match::Off, ..settings }
        }
    }

    /// Whether there is room for new filters. If not, the oldest fade out.
    pub(crate) fn make_room(&mut self) -> bool {
        self.previous.iter_mut().for_each(|old| old.headphones.mute(Transition::Glide));
        self.previous.is_none()
    }

    /// After [`Self::make_room`] has said yes.
    pub(crate) fn receive(&mut self, mut new: Box<HeadFilters>) {
        if let Some(old) = &mut self.present {
            // Tone Match goes on as it was.
            std::mem::swap(&mut old.tone, &mut new.tone);
        }
        self.previous = self.present.replace(new);
    }

    /// Old filters that have rung out, to be freed elsewhere.
    pub(crate) fn take_finished(&mut self) -> Option<Box<HeadFilters>> {
        self.previous.take_if(|old| old.headphones.is_idle())
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.present.iter().chain(&self.previous).all(|filters| filters.headphones.is_idle())
    }

    pub(crate) fn reset(&mut self) {
        for filters in self.present.iter_mut().chain(&mut self.previous) {
            filters.headphones.mute(Transition::Jump);
            filters.tone.reset();
        }
    }

    /// Call it before every block until the settings have settled: a change may have to wait for a fade.
    pub(crate) fn set_target(&mut self, settings: &Rendition, transition: Transition) {
        for (filters, is_fed) in [(&mut self.present, true), (&mut self.previous, false)] {
            match filters {
                Some(filters) if settings.output.is_at_ears() => {
                    filters.headphones.set_target(settings, is_fed, transition)
                }
                Some(filters) => filters.headphones.mute(Transition::Glide),
                None => {}
            }
        }
    }

    /// Adds the loudspeakers' feeds, for Direct the sources, or with a layout the bus, to `ears`.
    pub(crate) fn add(
        &mut self,
        inputs: [&[Channel; 5]; 2],
        bus: &Bus,
        ears: &mut [Channel; 2],
        frames: usize,
    ) {
        for filters in self.present.iter_mut().chain(&mut self.previous) {
            filters.headphones.add(inputs, bus, ears, frames);
        }
    }
}
