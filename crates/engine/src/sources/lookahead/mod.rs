//! The Modes that have latency. They work on the input as it comes, and all else hears it that much later.

pub(crate) mod frames;
pub mod linear_phase;
pub mod separation;

use crate::block::{Block, Channel, Feed, MAX_CHANNELS, SILENCE};
use crate::dsp::Transition;
use crate::latency::LatencyDelay;
use crate::layout::Layout;
use crate::panning::pan::SOURCES;
use crate::settings::{Mode, Settings};
use linear_phase::LinearPhase;
use separation::Separator;

/// Call [`Self::process`] with each block of input. [`Self::made`] is then in step with that block.
pub struct Lookahead {
    pub delay: LatencyDelay,
    linear_phase: LinearPhase,
    separator: Separator,
    /// The Mode whose filters hold input.
    running: Mode,
    /// Frames for which the delay may still give a fade.
    fading: usize,
    /// For linear phase, a change of the side and an added side. Otherwise the five sources.
    pub made: [Channel; SOURCES],
}

impl Lookahead {
    pub fn new(rate: f32) -> Self {
        Self {
            delay: LatencyDelay::new(rate, 1 + MAX_CHANNELS),
            linear_phase: LinearPhase::new(rate),
            separator: Separator::new(rate),
            running: Mode::Instant,
            fading: 0,
            made: [SILENCE; SOURCES],
        }
    }

    /// It forgets all input.
    pub fn reset(&mut self, mode: Mode) {
        self.delay.set_target(mode, Transition::Jump);
        (self.running, self.fading) = (Mode::Instant, 0);
    }

    pub fn set_target(&mut self, settings: &Settings) {
        self.linear_phase.set_target(settings);
        self.separator.set_target(settings);
    }

    /// Delays the first `channels` of `block`, and its fade.
    pub fn process(&mut self, block: &mut Block, feed: Feed, channels: usize) {
        let frames = block.frames;
        if let Some(gains) = self.delay.begin(frames) {
            for channel in &mut block.channels[..channels] {
                channel[..frames].iter_mut().zip(&gains).for_each(|(sample, gain)| *sample *= gain);
            }
        }
        let mode = self.delay.mode();
        let is_new = std::mem::replace(&mut self.running, mode) != mode;
        let pair = match feed.layout() {
            Layout::NONE => [&SILENCE; 2],
            Layout::MONO => [&block.channels[0]; 2],
            _ => [&block.channels[0], &block.channels[1]],
        };
        let pair = pair.map(|channel| &channel[..frames]);
        match mode {
            Mode::Instant => return,
            Mode::Linear => self.linear_phase.process(pair, &mut self.made, is_new),
            Mode::Sources => self.separator.process(pair, &mut self.made, is_new),
        }
        for (index, channel) in block.channels[..channels].iter_mut().enumerate() {
            self.delay.delay(1 + index, &mut channel[..frames]);
        }
        // As the fade's depth, so that an empty delay holds no fade.
        let mut depth = block.fade.map_or(SILENCE, |gains| gains.map(|gain| 1.0 - gain));
        self.delay.delay(0, &mut depth[..frames]);
        self.fading = if block.fade.is_some() { self.delay.frames() + frames } else { self.fading };
        block.fade = (self.fading > 0).then(|| depth.map(|depth| 1.0 - depth));
        self.fading = self.fading.saturating_sub(frames);
    }
}
