//! What applies to the mix as it is set up, and when it is analysed.

use super::{Place, Session, View};
use crate::dsp::pan::SOURCES;
use crate::dsp::solo::Solo;
use crate::dsp::width_spectrum::WidthSpectrum;
use crate::engine::width_match::widened;
use crate::engine::{Feed, Output, Source};
use crate::plugin::Automation;
use std::sync::atomic::Ordering::Relaxed;

impl Session {
    /// What Mix plays: the track, or in the standalone the material.
    fn mix_feed(&self) -> Feed {
        let material = if self.place == Place::Standalone { self.looped() } else { None };
        match (material, self.status().inputs.load(Relaxed)) {
            (Some(looped), _) => looped.feed,
            (None, 0) => Feed::Bus(SOURCES),
            (None, inputs) => Feed::Bus(inputs),
        }
    }

    pub fn mix_source(&self) -> Source {
        self.mix_feed().source(self.params.settings().source)
    }

    pub fn is_natural(&self) -> bool {
        self.params.settings().is_natural(self.mix_feed())
    }

    /// Only here does the pot scale the side and nothing else, as a reference song needs.
    pub fn is_natural_on_stereo(&self) -> bool {
        self.is_natural() && self.output() == Output::Stereo
    }

    /// What the present settings make of all the input that has been heard.
    pub fn long_term_output(&self) -> WidthSpectrum {
        widened(self.analysis.heard(), &self.mix_settings(), self.rate())
    }

    pub fn match_reference(&mut self, host: &dyn Automation) {
        self.reference.apply(&self.analysis, self.rate(), host);
    }

    pub fn solo(&self) -> Option<Solo> {
        self.solo
    }

    pub fn toggle_solo(&mut self, solo: Solo) {
        self.solo = (self.solo != Some(solo)).then_some(solo);
    }

    pub(super) fn shows_mix(&self) -> bool {
        self.visible && self.view == View::Mix
    }

    /// A solo ends as soon as its control is out of sight.
    pub(super) fn end_stale_solo(&mut self) {
        let applies = |solo| {
            self.shows_mix()
                && self.heard().channels() == 2
                && (!matches!(solo, Solo::Band(_)) || self.is_natural())
        };
        self.solo = self.solo.filter(|&solo| applies(solo));
    }

    pub(super) fn update_mix(&mut self, seconds: f64) {
        if self.place == Place::Standalone {
            let material = Some(self.selection());
            if std::mem::replace(&mut self.analysed_material, material) != self.analysed_material {
                self.analysis.listen_again();
            }
        }
        let heard = self.heard();
        self.analysis.update(seconds as f32, &heard);
        if let Some(result) = self.reference.update() {
            self.attempt("load the reference", result);
        }
    }
}
