//! A convolver whose filters can change without a click. The input fades over to a second
//! convolver and the first rings out, so that nothing is cut off.

use super::block::Channel;
use super::convolver_fader::ConvolverFader;
use crate::dsp::convolver::{Convolver, Filters};
use std::sync::Arc;

/// None at all if there are no filters to play.
pub struct CrossfadeConvolver(Vec<Voice>);

struct Voice {
    convolver: Convolver,
    gate: ConvolverFader,
}

impl Voice {
    fn is_idle(&self) -> bool {
        self.gate.is_idle(self.convolver.is_ringing())
    }
}

impl CrossfadeConvolver {
    /// The caller keeps `all` alive, so that a swap on the audio thread frees nothing.
    pub fn new<'a>(all: impl Iterator<Item = &'a Arc<Filters>> + Clone, rate: f32) -> Self {
        let voice = |first: &Arc<Filters>| {
            let mut convolver = Convolver::new(first.clone());
            all.clone().for_each(|filters| convolver.reserve(filters));
            Voice { convolver, gate: ConvolverFader::new(rate) }
        };
        let longest = all.clone().max_by_key(|filters| filters.taps());
        Self([longest; 2].into_iter().flatten().map(voice).collect())
    }

    pub fn is_idle(&self) -> bool {
        self.0.iter().all(Voice::is_idle)
    }

    pub fn mute(&mut self, jump: bool) {
        self.0.iter_mut().for_each(|voice| voice.gate.mute(jump));
    }

    /// Heads for these filters at this gain, or for none. Call it before every block: a change may
    /// have to wait for a voice to fade.
    pub fn aim(&mut self, wanted: Option<&Arc<Filters>>, gain: f32, jump: bool) {
        let playing =
            |wanted| self.0.iter().position(|voice| voice.convolver.uses(wanted) && !voice.is_idle());
        let chosen = wanted.and_then(playing).or_else(|| self.start_idle_voice(wanted?));
        if wanted.is_some() && chosen.is_none() {
            let older = self.0.iter_mut().find(|voice| voice.gate.is_leaving());
            return older.into_iter().for_each(|voice| voice.gate.mute(false));
        }
        for (index, voice) in self.0.iter_mut().enumerate() {
            voice.gate.aim(if chosen == Some(index) { gain } else { 0.0 }, jump);
        }
    }

    fn start_idle_voice(&mut self, filters: &Arc<Filters>) -> Option<usize> {
        let (index, voice) = self.0.iter_mut().enumerate().find(|(_, voice)| voice.is_idle())?;
        voice.convolver.swap(&mut filters.clone()).then(|| {
            voice.gate.open();
            index
        })
    }

    /// Adds to `ears`.
    pub fn add(&mut self, feeds: &[Channel; 5], ears: &mut [Channel; 2], frames: usize) {
        for Voice { convolver, gate } in self.0.iter_mut().filter(|voice| !voice.is_idle()) {
            gate.pass(feeds, ears, frames, |feeds, ears| convolver.process(feeds, ears));
        }
    }
}
