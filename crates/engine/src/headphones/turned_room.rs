//! Keeps a simulated room's reflections where they are while the head turns.
//!
//! The room's own filters are for a head that faces the front. For each step of a turn, further filters
//! hold only what changes, so they are short, and cost nothing while the head is straight.

use super::crossfade_convolver::CrossfadeConvolver;
use crate::block::Channel;
use crate::dsp::Transition;
use crate::dsp::convolver::Filters;
use crate::hrir::room::{Shape, add};
use crate::hrir::{Direction, HrirInterpolator};
use std::sync::Arc;

/// Round the circle. It is even, so that neighbours always meet different convolvers.
const STEPS: usize = 12;
const STEP_DEGREES: f32 = 360.0 / STEPS as f32;

/// For each step but the first, which is straight ahead.
pub fn filters(
    shape: &Shape,
    head: &HrirInterpolator,
    speakers: &[Direction],
    gain: f32,
) -> Vec<Arc<Filters>> {
    let straight = shape.reflections(head, speakers, 0.0);
    let change = |step: usize| {
        let mut turned = shape.reflections(head, speakers, step as f32 * STEP_DEGREES);
        for (turned, straight) in turned.as_flattened_mut().iter_mut().zip(straight.as_flattened()) {
            add(turned, straight, -1.0);
            turned.iter_mut().for_each(|tap| *tap *= gain);
        }
        Arc::new(Filters::new(&turned))
    };
    (1..STEPS).map(change).collect()
}

/// Blends the two steps that are nearest to the head's turn. It lives on the audio thread.
pub struct TurnedRoom([CrossfadeConvolver; 2]);

impl TurnedRoom {
    pub fn new<'a>(all: impl Iterator<Item = &'a Arc<Filters>> + Clone, rate: f32) -> Self {
        Self([(); 2].map(|()| CrossfadeConvolver::new(all.clone(), rate)))
    }

    pub fn is_idle(&self) -> bool {
        self.0.iter().all(CrossfadeConvolver::is_idle)
    }

    pub fn mute(&mut self, transition: Transition) {
        self.0.iter_mut().for_each(|convolver| convolver.mute(transition));
    }

    pub fn set_target(&mut self, turns: &[Arc<Filters>], yaw: f32, transition: Transition) {
        let place = yaw.rem_euclid(360.0) / STEP_DEGREES;
        for (step, share) in [(place as usize, 1.0 - place.fract()), (place as usize + 1, place.fract())] {
            let filters = (step % STEPS).checked_sub(1).and_then(|index| turns.get(index));
            self.0[step % 2].set_target(filters.filter(|_| share > 0.0), share, transition);
        }
    }

    /// Adds to `ears`.
    pub fn add(&mut self, feeds: &[Channel; 5], ears: &mut [Channel; 2], frames: usize) {
        self.0.iter_mut().for_each(|convolver| convolver.add(feeds, ears, frames));
    }
}
