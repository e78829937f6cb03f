//! The audio thread: the engine, and around it the quiz's sound, bypass and meters.

use super::group::GroupSidechain;
use super::link::{AudioEnd, PlaybackRequest};
use super::params::Parameters;
use super::tap::Tap;
use crate::dsp::smoother::Smoother;
use crate::dsp::solo::SoloFilter;
use crate::dsp::{fade_curve, sanitize};
use crate::engine::{BLOCK, Block, Engine, Feed, MAX_CHANNELS, Match, Player, Settings, Taper};
use crate::tracking::Follower;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// Seconds of each half of the dip between two takes. Every switch has the same dip, so it says
/// nothing about how far apart two widths are.
const DIP: f32 = 0.012;

/// What the host says about a block.
#[derive(Clone, Copy, Default)]
pub struct Transport {
    /// It is part of a bounce.
    pub offline: bool,
    /// Its first frame on the time line, while the host plays.
    pub position: Option<i64>,
}

pub struct Processor {
    params: Arc<Parameters>,
    link: AudioEnd,
    active: Option<Box<Active>>,
}

struct Active {
    rate: f32,
    inputs: usize,
    engine: Engine,
    playing: PlaybackRequest,
    player: Player,
    /// From 0, silent, to `dip_frames`, fully open.
    opening: usize,
    /// A fade runs to its end, as turning round would leave a corner.
    closing: bool,
    dip_frames: usize,
    /// Frames for which the quiz may still ring in the output.
    quiz_tail: usize,
    /// Nothing has been heard since the last reset, so there is nothing to fade from.
    fresh: bool,
    was_silent: bool,
    restores: u32,
    bypass: Smoother,
    solo: SoloFilter,
    overhearing: GroupSidechain,
    follower: Follower,
    /// A tracker has moved the listener since the last reset.
    was_tracked: bool,
    /// Where its own pot stood in the last block.
    pot: Option<f32>,
    input: Block,
    output: Block,
}

impl Processor {
    pub(super) fn new(params: Arc<Parameters>, link: AudioEnd) -> Self {
        Self { params, link, active: None }
    }

    /// Builds all that [`Self::process`] needs, so that its first sample is right.
    pub fn activate(&mut self, rate: f32, inputs: usize, outputs: usize) {
        let outputs = outputs.min(MAX_CHANNELS);
        let mut heads = self.params.heads.lock();
        let (set, method) = self.params.stored.lock().ears();
        self.active = Some(Box::new(Active {
            rate,
            inputs,
            engine: Engine::new(heads.bank_for_activation(set, method, rate), outputs),
            playing: PlaybackRequest::default(),
            player: Player::default(),
            opening: 0,
            closing: false,
            dip_frames: ((DIP * rate) as usize).max(1),
            quiz_tail: 0,
            fresh: true,
            was_silent: true,
            restores: 0,
            bypass: Smoother::new(rate),
            solo: SoloFilter::new(rate),
            overhearing: GroupSidechain::default(),
            follower: Follower::default(),
            was_tracked: false,
            pot: None,
            input: Block::default(),
            output: Block::default(),
        }));
        self.link.status.rate.store(rate, Relaxed);
        self.link.status.inputs.store(inputs, Relaxed);
        self.link.status.outputs.store(outputs, Relaxed);
    }

    /// At the present settings. Not for the audio thread.
    pub fn tail(&self) -> usize {
        self.active
            .as_ref()
            .map_or(0, |active| active.engine.tail(&self.params.calibrated(), Feed::Bus(active.inputs)))
    }

    pub fn reset(&mut self) {
        if let Some(active) = &mut self.active {
            active.fresh = true;
        }
    }

    /// Works in place. Gives the length of the tail, or None while it makes sound of its own.
    pub fn process(
        &mut self,
        channels: &mut [&mut [f32]],
        Transport { offline, position }: Transport,
    ) -> Option<usize> {
        let Some(active) = &mut self.active else { return Some(0) };
        let mut settings = Settings { calibration: *self.link.calibration.read(), ..self.params.settings() };
        let (bypassed, roster, mix) =
            (self.params.is_bypassed(), self.link.roster.read(), PlaybackRequest::default());
        let own = Some(self.link.cues.read())
            .filter(|cue| {
                !offline && cue.looped.as_ref().is_none_or(|looped| looped.material.rate == active.rate)
            })
            .unwrap_or(&mix);
        let wanted = if offline || roster.quiz.is_mix() { own } else { &roster.quiz };
        fill_surplus_outputs(channels, active.inputs);
        // A bounce holds no trace of the quiz or a tracker, and a restored project starts right at its settings.
        let restored = std::mem::replace(&mut active.restores, self.params.restores()) != active.restores;
        if active.fresh
            || (offline && (active.quiz_tail > 0 || active.was_tracked))
            || (restored && (offline || active.was_silent))
        {
            active.restart(wanted, bypassed);
        }
        if self.link.heads.updated() && active.engine.release_headphones() {
            self.link.heads.update();
            let slot = self.link.heads.output_buffer_mut();
            active.engine.exchange_headphones(slot);
            if !self.link.used_heads.is_full() {
                // There is room, so nothing comes back to be freed here.
                let _ = self.link.used_heads.push(slot.take());
            }
        }
        own.recorder.iter().for_each(|recorder| recorder.record(channels));
        roster.publish(&settings);
        // With no leader, a member's own pot takes over as soon as it moves.
        let moved =
            active.pot.replace(settings.width).is_some_and(|before| before != settings.width) && !restored;
        roster.own.iter().filter(|_| moved).for_each(|seat| seat.held.store(f32::NAN, Relaxed));
        if let Some(width) = roster.followed_width() {
            settings = Settings { width, taper: Taper::Degrees, ..settings };
        }
        let is_stem =
            roster.own.is_some() && settings.source.single().is_some() && active.playing.looped.is_none();
        let is_matching = is_stem && (settings.matching == Match::On || active.playing.audition.is_some());
        active.engine.set_overhearing(is_stem);
        active.overhearing.share(roster, channels, position, is_matching.then_some(&mut active.engine));
        active.solo.aim(own.solo, settings.crossovers(), offline || active.fresh);
        active.bypass.aim(f32::from(bypassed));

        let frames = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let (tracker, mut tracked) = (self.link.tracked.read().as_ref(), [0.0; 3]);
        let mut done = 0;
        while done < frames {
            let span = done..frames.min(done + BLOCK);
            if !offline {
                let tracker = tracker.map(|(latest, tracking)| (&**latest, tracking));
                tracked = active.follower.step(tracker, span.len() as f32 / active.rate);
                active.was_tracked |= tracked != [0.0; 3];
            }
            done += active.process(channels, span, wanted, own.tap.as_deref(), settings.moved_by(tracked));
        }
        active.fresh &= frames == 0;
        active.was_silent = channels.iter().all(|channel| channel.iter().all(|&sample| sample == 0.0));

        let status = &self.link.status;
        status.position.store(active.player.position, Relaxed);
        status
            .tracked
            .iter()
            .zip(tracked)
            .filter(|_| frames > 0)
            .for_each(|(slot, value)| slot.store(value, Relaxed));
        status.heartbeat.fetch_add(1, Relaxed);
        if status.metering.load(Relaxed) && active.quiz_tail == 0 {
            status.meter(channels);
        }
        // A member of a group stays awake for the others.
        (wanted.is_mix() && active.playing.is_mix() && roster.own.is_none())
            .then(|| active.engine.tail(&settings, Feed::Bus(active.inputs)))
    }
}

/// Outputs with no input hold anything. A mono input goes to both sides, so that bypass is centred.
fn fill_surplus_outputs(channels: &mut [&mut [f32]], inputs: usize) {
    channels.iter_mut().skip(inputs).for_each(|channel| channel.fill(0.0));
    if let (1, [mono, right, ..]) = (inputs, channels) {
        right.iter_mut().zip(mono.iter()).for_each(|(right, mono)| *right = *mono);
    }
}

impl Active {
    fn restart(&mut self, wanted: &PlaybackRequest, bypassed: bool) {
        self.engine.reset();
        self.start(wanted);
        self.opening = if wanted.is_mix() { self.dip_frames } else { 0 };
        (self.closing, self.quiz_tail, self.was_tracked) = (false, 0, false);
        self.bypass.go(f32::from(bypassed), true);
    }

    /// The music runs on from take to take, and starts over only when it is other music.
    fn start(&mut self, cue: &PlaybackRequest) {
        let part = |cue: &PlaybackRequest| {
            cue.looped
                .as_ref()
                .map(|looped| (Arc::as_ptr(&looped.material), looped.region.start, looped.region.end))
        };
        if part(cue) != part(&self.playing) {
            // Between the two pieces of a question, neither starts from its beginning every time.
            let runs_on =
                cue.looped.as_ref().filter(|_| cue.audition.is_some() && self.playing.audition.is_some());
            let position = runs_on.map_or(0, |looped| self.player.position % looped.region.len().max(1));
            self.player = Player::default();
            self.player.position = position;
        }
        if cue.looped != self.playing.looped {
            self.engine.forget_material();
        }
        self.playing = cue.clone();
    }

    /// Handles `span` or its first part, and says how many frames that was.
    fn process(
        &mut self,
        channels: &mut [&mut [f32]],
        span: std::ops::Range<usize>,
        wanted: &PlaybackRequest,
        tap: Option<&Tap>,
        mut settings: Settings,
    ) -> usize {
        let same_take = wanted.take == self.playing.take || (wanted.is_mix() && self.playing.is_mix());
        let switching = self.opening == 0 && (self.closing || !same_take);
        let closing = !switching && (self.closing || (!same_take && self.opening == self.dip_frames));
        self.closing = closing;
        if switching || (same_take && !closing) {
            self.start(wanted);
        }
        let frames = if closing { span.len().min(self.opening) } else { span.len() };
        let span = span.start..span.start + frames;

        self.input.frames = frames;
        let feed = match &self.playing.looped {
            Some(looped) => {
                self.player.play(looped, &mut self.input);
                looped.feed
            }
            None => {
                self.input.load(channels.iter().map(|channel| &channel[span.clone()]));
                Feed::Bus(self.inputs)
            }
        };
        self.input.fade = (closing || self.opening < self.dip_frames).then_some([1.0; BLOCK]);
        if let Some(fade) = &mut self.input.fade {
            for (frame, gain) in fade.iter_mut().enumerate().take(frames) {
                self.opening =
                    if closing { self.opening - 1 } else { (self.opening + 1).min(self.dip_frames) };
                *gain = fade_curve(self.opening as f32 / self.dip_frames as f32);
                self.input.channels.iter_mut().for_each(|channel| channel[frame] *= *gain);
            }
        }

        if let Some(audition) = self.playing.audition {
            settings = audition.over(settings);
            if audition.silent {
                self.input.silence();
            }
        }
        if switching {
            self.engine.jump(&settings, feed);
        }
        self.engine.process(&settings, feed, &mut self.input, &mut self.output);
        self.quiz_tail = match self.playing.audition {
            Some(_) => self.quiz_tail.saturating_sub(frames).max(self.engine.tail(&settings, feed) + 1),
            None => self.quiz_tail.saturating_sub(frames),
        };
        if let Some(tap) = tap.filter(|_| self.quiz_tail == 0) {
            let is_mono = matches!(feed, Feed::Bus(1) | Feed::Material(1));
            tap.write(&self.input, is_mono, &self.output, self.engine.speaker_feeds());
        }
        let [left, right, ..] = &mut self.output.channels;
        self.solo.process(&mut left[..frames], &mut right[..frames]);
        self.write(channels, span);
        frames
    }

    fn write(&mut self, channels: &mut [&mut [f32]], span: std::ops::Range<usize>) {
        let start = self.bypass;
        for (channel, wet) in channels.iter_mut().zip(&self.output.channels) {
            let channel = &mut channel[span.clone()];
            self.bypass = start;
            if self.bypass.is_silent() {
                channel.copy_from_slice(&wet[..span.len()]);
                continue;
            }
            if self.bypass.steady().is_some() {
                channel.iter_mut().for_each(|sample| *sample = sanitize(*sample));
                continue;
            }
            for (sample, wet) in channel.iter_mut().zip(wet) {
                let dry = self.bypass.step();
                *sample = dry * sanitize(*sample) + (1.0 - dry) * wet;
            }
        }
    }
}
