//! The state of an activated processor, and how it renders.

mod steps;

pub use steps::Controls;

use super::bypass::Bypass;
use super::monitor::{ListeningTrim, TruePeakMeter};
use crate::engine::dsp::Transition;
use crate::engine::dsp::solo::{Solo, SoloFilter};
use crate::engine::{BLOCK, Block, Engine, Feed, InputSwitch, Layout, Presentation, Settings};
use crate::plugin::group::{Followed, GroupSidechain};
use crate::plugin::headphones::HeadphoneStage;
use crate::plugin::link::PlaybackRequest;
use crate::plugin::playback_request::SentRequest;
use crate::tracking::Follower;
use crate::training::SettingsOverride;
use std::ops::Range;

/// All that depends on the rate and the layout. It is built on activation, and then lives on the audio thread.
pub struct Active {
    pub rate: f32,
    pub inputs: Layout,
    engine: Engine,
    input_switch: InputSwitch<SentRequest>,
    /// What has come through the latency, and the frames until the next take has.
    heard: (Option<SettingsOverride>, Feed),
    until_switch: Option<usize>,
    /// Frames for which the quiz may still ring in the output.
    quiz_tail: usize,
    /// Nothing has been heard since the last reset, so there is nothing to fade from.
    fresh: bool,
    was_silent: bool,
    /// The settings since which nothing has come in or changed, and the frames until all is still.
    settling: Option<(Settings, usize)>,
    restores: u32,
    bypass: Bypass,
    solo: SoloFilter,
    meter: TruePeakMeter,
    trim: ListeningTrim,
    pub headphones: HeadphoneStage,
    sidechain: GroupSidechain,
    follower: Follower,
    /// What a tracker adds to the listener's pose.
    tracked: [f32; 3],
    /// A tracker has moved the listener since the last reset.
    was_tracked: bool,
    /// A fold-down has played since the last reset.
    was_folded: bool,
    /// Where its own controls of the image stood in the last block.
    own_image: Option<Followed<f32>>,
    input: Block,
    output: Block,
}

impl Active {
    pub fn new(engine: Engine, headphones: HeadphoneStage, rate: f32, inputs: Layout) -> Self {
        let channels = inputs.channels().max(engine.outputs().channels());
        Self {
            rate,
            inputs,
            engine,
            input_switch: InputSwitch::new(rate),
            heard: (None, Feed::Bus(inputs)),
            until_switch: None,
            quiz_tail: 0,
            fresh: true,
            was_silent: true,
            settling: None,
            restores: 0,
            bypass: Bypass::new(rate, channels),
            solo: SoloFilter::new(rate),
            meter: TruePeakMeter::new(),
            trim: ListeningTrim::new(rate),
            headphones,
            sidechain: GroupSidechain::default(),
            follower: Follower::default(),
            tracked: [0.0; 3],
            was_tracked: false,
            was_folded: false,
            own_image: None,
            input: Block::default(),
            output: Block::default(),
        }
    }

    pub fn reset(&mut self) {
        self.fresh = true;
    }

    pub fn outputs(&self) -> Layout {
        self.engine.outputs()
    }

    pub fn tail(&self, settings: &Settings) -> usize {
        self.engine.tail(settings, Feed::Bus(self.inputs))
    }

    fn present_tail(&self, settings: &Settings) -> usize {
        self.engine.present_tail().unwrap_or_else(|| self.tail(settings))
    }

    /// Whether the count of loaded states has changed since the last call.
    pub fn note_restores(&mut self, restores: u32) -> bool {
        std::mem::replace(&mut self.restores, restores) != restores
    }

    /// Replaces the input with the output, in parts of at most [`BLOCK`] frames.
    fn render(&mut self, channels: &mut [&mut [f32]], settings: &Settings, controls: &Controls) {
        self.solo.set_target(
            controls.own.solo,
            settings.crossovers(),
            Transition::jump_if(controls.offline || self.fresh),
        );
        self.bypass.set_target(controls.bypassed, settings.mode, Transition::Glide);
        let frames = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let mut done = 0;
        while done < frames {
            let span = done..frames.min(done + BLOCK);
            self.follow_tracker(span.len(), controls);
            let settings = if self.tracked == [0.0; 3] { settings } else { &settings.moved_by(self.tracked) };
            let is_plain = controls.wanted.request.is_mix()
                && controls.own.tap.is_none()
                && self.quiz_tail == 0
                && self.until_switch.is_none()
                && self.plays_mix_at_full_level()
                && self.bypass.is_off()
                && self.solo.is_off();
            done += match is_plain
                && self.engine.process_still(settings, Feed::Bus(self.inputs), channels, span.clone())
            {
                true => span.len(),
                false => self.render_part(channels, span, settings, controls),
            };
        }
        self.fresh &= frames == 0;
        self.was_silent = is_silent(channels);
    }

    /// With no buffers of the editor's, which it would have to let go of.
    fn plays_mix_at_full_level(&self) -> bool {
        let playing = &self.input_switch.playing().request;
        playing.buffers() == [None; 3] && playing.is_mix() && self.input_switch.is_at_full_level()
    }

    pub fn is_idle(&self) -> bool {
        self.was_silent && matches!(self.settling, Some((_, 0)))
    }

    fn follow_tracker(&mut self, frames: usize, controls: &Controls) {
        if controls.offline {
            self.tracked = [0.0; 3];
        } else {
            let tracker = controls.tracker.as_ref().map(|(latest, tracking)| (&**latest, tracking));
            self.tracked = self.follower.step(tracker, frames as f32 / self.rate);
            self.was_tracked |= self.tracked != [0.0; 3];
        }
    }

    /// Handles `span` or its first part, and says how many frames that was.
    fn render_part(
        &mut self,
        channels: &mut [&mut [f32]],
        span: Range<usize>,
        settings: &Settings,
        controls: &Controls,
    ) -> usize {
        if self.until_switch.is_none() && self.input_switch.follow(controls.wanted, &mut self.engine) {
            self.until_switch = Some(self.engine.latency());
        }
        let has_switched = self.until_switch.take_if(|left| *left == 0).is_some();
        let frames = span.len().min(self.input_switch.max_frames()).min(self.until_switch.unwrap_or(BLOCK));
        let span = span.start..span.start + frames;
        let feed = self.input_switch.fill(&mut self.input, channels, span.clone(), self.inputs);

        let PlaybackRequest { audition, looped, .. } = &self.input_switch.playing().request;
        let is_quiz = audition.is_some();
        // The standalone has no track, so Bypass gives what it loops.
        if self.inputs == Layout::NONE && looped.is_some() && !is_quiz {
            let last = feed.layout().channels().clamp(1, 2) - 1;
            for (index, channel) in channels.iter_mut().take(2).enumerate() {
                channel[span.clone()].copy_from_slice(&self.input.channels[index.min(last)][..frames]);
            }
        }
        if audition.is_some_and(|audition| audition.silent) {
            self.input.silence();
        }
        // What mends the track applies to a quiz on the track, and not to one on other material.
        let for_material = audition.filter(|_| looped.is_some()).map(|audition| audition.over(*settings));
        self.engine.take_input(for_material.as_ref().unwrap_or(settings), feed, &mut self.input);
        match &mut self.until_switch {
            Some(left) => *left -= frames,
            None => self.heard = (*audition, feed),
        }

        let (audition, feed) = self.heard;
        let overridden = audition.map(|audition| audition.over(*settings));
        let settings = overridden.as_ref().unwrap_or(settings);
        let fold_down =
            if let Some(Solo::FoldDown(fold_down)) = controls.own.solo { Some(fold_down) } else { None };
        self.was_folded |= fold_down.is_some();
        let of_mix = Presentation { fold_down, ..Presentation::default() };
        self.engine.present(audition.map_or(of_mix, |audition| audition.presentation()));
        if has_switched {
            self.engine.jump(settings, feed);
        }
        self.engine.render(settings, feed, &self.input, &mut self.output);

        self.quiz_tail = self.quiz_tail.saturating_sub(frames);
        if is_quiz || audition.is_some() {
            self.quiz_tail = self.quiz_tail.max(self.present_tail(settings) + 1);
        }
        if self.quiz_tail == 0
            && let Some(tap) = &controls.own.tap
        {
            let is_mono = feed.layout() == Layout::MONO;
            tap.write(&self.input, is_mono, &self.output, self.engine.speaker_feeds());
        }

        let [left, right, ..] = &mut self.output.channels;
        self.solo.process(&mut left[..frames], &mut right[..frames]);
        self.bypass.mix(&self.output, channels, span);
        frames
    }
}

fn is_silent(channels: &[&mut [f32]]) -> bool {
    channels.iter().all(|channel| crate::engine::dsp::vector::is_silent(channel))
}
