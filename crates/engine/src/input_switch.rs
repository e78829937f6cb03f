//! What feeds the engine: the track's input or looped material, with a fade at each switch.

use crate::block::{BLOCK, Block, Feed};
use crate::chain::Engine;
use crate::dsp::fade_curve;
use crate::layout::Layout;
use crate::player::{Loop, Player};
use std::ops::Range;
use std::sync::Arc;

/// The length of the fade out, and of the fade in, between two takes. Every switch has the same
/// fades, so they say nothing about how far apart two widths are.
const FADE_SECONDS: f32 = 0.012;

/// One thing to play. It is cloned and dropped on the audio thread, so its maker has to keep its material alive.
pub trait Take: Clone + Default {
    /// Another number is reached by fading out and in. Within one, the settings glide.
    fn number(&self) -> u32;
    /// It plays in place of the track's input.
    fn looped(&self) -> Option<&Loop>;
    /// It has settings of its own, in place of the mix's.
    fn is_stimulus(&self) -> bool;

    fn is_mix(&self) -> bool {
        self.looped().is_none() && !self.is_stimulus()
    }
}

/// Plays the requests of the quiz and the preview, on the audio thread. For each part of a block,
/// call [`Self::follow`], then [`Self::fill`] with no more than [`Self::max_frames`].
pub struct InputSwitch<T> {
    playing: T,
    player: Player,
    /// From 0, silent, to `fade_frames`, full level.
    level: usize,
    /// A fade runs to its end, as turning round would leave a corner.
    is_fading_out: bool,
    fade_frames: usize,
}

impl<T: Take> InputSwitch<T> {
    pub fn new(rate: f32) -> Self {
        Self {
            playing: T::default(),
            player: Player::default(),
            level: 0,
            is_fading_out: false,
            fade_frames: ((FADE_SECONDS * rate) as usize).max(1),
        }
    }

    pub fn playing(&self) -> &T {
        &self.playing
    }

    pub fn is_at_full_level(&self) -> bool {
        self.level == self.fade_frames && !self.is_fading_out
    }

    /// Frames into the loop.
    pub fn position(&self) -> usize {
        self.player.position
    }

    /// Starts `wanted` with no fade out. Only the mix starts at full level.
    pub fn restart(&mut self, wanted: &T, engine: &mut Engine) {
        self.start(wanted, engine);
        self.level = if wanted.is_mix() { self.fade_frames } else { 0 };
        self.is_fading_out = false;
    }

    /// Fades out if `wanted` is another take. True at the silent moment when that take starts.
    pub fn follow(&mut self, wanted: &T, engine: &mut Engine) -> bool {
        let (next, playing) = (wanted, self.playing());
        let same_take = next.number() == playing.number() || (next.is_mix() && playing.is_mix());
        let switches = self.level == 0 && (self.is_fading_out || !same_take);
        self.is_fading_out =
            !switches && (self.is_fading_out || (!same_take && self.level == self.fade_frames));
        if switches || (same_take && !self.is_fading_out) {
            self.start(wanted, engine);
        }
        switches
    }

    /// A part of a block ends where a fade out does, so that the next take starts there.
    pub fn max_frames(&self) -> usize {
        if self.is_fading_out { self.level } else { BLOCK }
    }

    /// Puts the material into `block`, or else `span` of the track's `inputs`.
    pub fn fill(
        &mut self,
        block: &mut Block,
        channels: &[&mut [f32]],
        span: Range<usize>,
        inputs: Layout,
    ) -> Feed {
        block.frames = span.len();
        let feed = match self.playing.looped() {
            Some(looped) => {
                self.player.play(looped, block);
                looped.feed
            }
            None => {
                block.load(channels.iter().map(|channel| &channel[span.clone()]));
                Feed::Bus(inputs)
            }
        };
        self.fade(block, span.len());
        feed
    }

    fn fade(&mut self, block: &mut Block, frames: usize) {
        block.fade = (self.is_fading_out || self.level < self.fade_frames).then_some([1.0; BLOCK]);
        let Some(gains) = &mut block.fade else { return };
        for (frame, gain) in gains.iter_mut().enumerate().take(frames) {
            self.level =
                if self.is_fading_out { self.level - 1 } else { (self.level + 1).min(self.fade_frames) };
            *gain = fade_curve(self.level as f32 / self.fade_frames as f32);
            for channel in &mut block.channels {
                channel[frame] *= *gain;
            }
        }
    }

    /// The music runs on from take to take, and starts over only when it is other music.
    fn start(&mut self, wanted: &T, engine: &mut Engine) {
        let (next, playing) = (wanted, &self.playing);
        let part = |take: &T| {
            take.looped()
                .map(|looped| (Arc::as_ptr(&looped.material), looped.region.start, looped.region.end))
        };
        if part(next) != part(playing) {
            let position = match next.looped() {
                // Between the two pieces of a question, neither starts from its beginning every time.
                Some(looped) if next.is_stimulus() && playing.is_stimulus() => {
                    self.player.position % looped.region.len().max(1)
                }
                _ => 0,
            };
            self.player = Player::default();
            self.player.position = position;
        }
        if next.looped() != playing.looped() {
            engine.forget_material();
        }
        self.playing = wanted.clone();
    }
}
