//! Up to five virtual loudspeakers that stand still, and their room.

use super::crossfade_convolver::CrossfadeConvolver;
use super::turned_room::TurnedRoom;
use super::variant::{Variant, Variants};
use crate::block::Channel;
use crate::dsp::Transition;

/// It is built and freed off the audio thread, and runs on it. The caller keeps the variants alive.
pub struct FixedSpeakers {
    /// The loudspeakers, or else the part of a long response that does not move.
    direct: CrossfadeConvolver,
    room: CrossfadeConvolver,
    turned_room: TurnedRoom,
}

impl FixedSpeakers {
    pub fn new(variants: &Variants, rate: f32) -> Self {
        let direct = variants.all().flat_map(|variant| [&variant.direct].into_iter().chain(&variant.late));
        Self {
            direct: CrossfadeConvolver::new(direct, rate),
            room: CrossfadeConvolver::new(variants.all().filter_map(|variant| variant.room.as_ref()), rate),
            turned_room: TurnedRoom::new(variants.all().flat_map(|variant| &variant.turns), rate),
        }
    }

    pub fn is_idle(&self) -> bool {
        self.direct.is_idle() && self.room.is_idle() && self.turned_room.is_idle()
    }

    pub fn mute(&mut self, transition: Transition) {
        self.direct.mute(transition);
        self.room.mute(transition);
        self.turned_room.mute(transition);
    }

    /// With no variant, the input fades out and the tails ring on. While the direct sound `moves`, it is played elsewhere.
    pub fn set_target(&mut self, variant: Option<&Variant>, moves: bool, yaw: f32, transition: Transition) {
        let direct =
            variant.and_then(|variant| if moves { variant.late.as_ref() } else { Some(&variant.direct) });
        self.direct.set_target(direct, variant.map_or(0.0, |variant| variant.direct_gain), transition);
        self.room.set_target(variant.and_then(|variant| variant.room.as_ref()), 1.0, transition);
        self.turned_room.set_target(variant.map_or(&[], |variant| &variant.turns), yaw, transition);
    }

    /// Adds to `ears`.
    pub fn add(&mut self, feeds: &[Channel; 5], ears: &mut [Channel; 2], frames: usize) {
        self.direct.add(feeds, ears, frames);
        self.room.add(feeds, ears, frames);
        self.turned_room.add(feeds, ears, frames);
    }
}
