//! A convolver whose filters can change without a click. The input fades over to a second
//! convolver and the first rings out, so that nothing is cut off.

use super::convolver_fader::ConvolverFader;
use crate::block::Channel;
use crate::dsp::Transition;
use crate::dsp::convolver::{Convolver, Filters};
use std::sync::Arc;

/// Two convolvers that take turns, on the audio thread. It has no more than there are filters to play.
pub struct CrossfadeConvolver(Vec<Slot>);

struct Slot {
    convolver: Convolver,
    fader: ConvolverFader,
}

impl Slot {
    fn is_idle(&self) -> bool {
        self.fader.is_idle(self.convolver.is_ringing())
    }
}

impl CrossfadeConvolver {
    /// The caller keeps `all` alive, so that a swap on the audio thread frees nothing.
    pub fn new<'a>(all: impl Iterator<Item = &'a Arc<Filters>> + Clone, rate: f32) -> Self {
        let slot = |first: &Arc<Filters>| {
            let mut convolver = Convolver::new(first.clone());
            all.clone().for_each(|filters| convolver.reserve(filters));
            Slot { convolver, fader: ConvolverFader::new(rate) }
        };
        let longest = all.clone().max_by_key(|filters| filters.taps());
        Self([longest; 2].into_iter().flatten().take(all.clone().count()).map(slot).collect())
    }

    pub fn is_idle(&self) -> bool {
        self.0.iter().all(Slot::is_idle)
    }

    pub fn mute(&mut self, transition: Transition) {
        self.0.iter_mut().for_each(|slot| slot.fader.mute(transition));
    }

    /// Heads for these filters at this gain, or for none. Call it before every block: a change may
    /// have to wait for a slot to fade.
    pub fn set_target(&mut self, wanted: Option<&Arc<Filters>>, gain: f32, transition: Transition) {
        let playing = |wanted| self.0.iter().position(|slot| slot.convolver.uses(wanted) && !slot.is_idle());
        let chosen = wanted.and_then(playing).or_else(|| self.start_idle_slot(wanted?));
        if wanted.is_some() && chosen.is_none() {
            if let Some(older) = self.0.iter_mut().find(|slot| slot.fader.is_leaving()) {
                older.fader.mute(Transition::Glide);
            }
            return;
        }
        for (index, slot) in self.0.iter_mut().enumerate() {
            slot.fader.set_target(if chosen == Some(index) { gain } else { 0.0 }, transition);
        }
    }

    fn start_idle_slot(&mut self, filters: &Arc<Filters>) -> Option<usize> {
        let (index, slot) = self.0.iter_mut().enumerate().find(|(_, slot)| slot.is_idle())?;
        slot.convolver.swap(&mut filters.clone()).then(|| {
            slot.fader.open();
            index
        })
    }

    /// Adds to `ears`.
    pub fn add(&mut self, feeds: &[Channel; 5], ears: &mut [Channel; 2], frames: usize) {
        for Slot { convolver, fader } in self.0.iter_mut().filter(|slot| !slot.is_idle()) {
            fader.pass(feeds, ears, frames, |feeds, ears| convolver.process(feeds, ears));
        }
    }
}
