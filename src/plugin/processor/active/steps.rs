//! The steps of one of the host's blocks. Each gives the type that has the next, so they cannot be out of order.

use super::{Active, is_silent};
use crate::engine::dsp::Transition;
use crate::engine::{Layout, SETTLING_SECONDS, Settings};
use crate::plugin::InstanceState;
use crate::plugin::filters::FilterReceiver;
use crate::plugin::group::{FOLLOWED, GroupSnapshot};
use crate::plugin::link::Status;
use crate::plugin::playback_request::{PlaybackRequest, SentRequest};
use crate::plugin::tracker::Tracked;
use std::sync::atomic::Ordering::Relaxed;

/// What holds for one whole block of the host's.
pub struct Controls<'a> {
    pub settings: &'a Settings,
    /// The block's first frame on the time line, while the host plays.
    pub position: Option<i64>,
    pub offline: bool,
    pub is_recording: bool,
    pub bypassed: bool,
    /// The user wants their headphone correction in what is printed too.
    pub corrects_bounce: bool,
    /// The host has loaded a state since the last block.
    pub restored: bool,
    /// What this instance asks for.
    pub own: &'a PlaybackRequest,
    /// What is to play: its own request, or the quiz of another member of its group.
    pub wanted: &'a SentRequest,
    pub group: &'a GroupSnapshot,
    pub tracker: &'a Tracked,
}

/// A block on its way. `Step` says how far it has come.
#[must_use]
pub struct Pass<'a, 'audio, Step> {
    active: &'a mut Active,
    channels: &'a mut [&'audio mut [f32]],
    controls: &'a Controls<'a>,
    step: Step,
}

pub struct Begun;
pub struct HasFilters;
/// Holds the settings with a group's width and position, if this instance follows one.
pub struct InputShared(Option<Settings>);
pub struct Rendered {
    tail: usize,
    /// Nothing was heard before this block.
    is_first: bool,
}

impl Active {
    /// A bounce holds no trace of the quiz, a tracker or a fold-down, and a restored project starts right at its settings.
    pub fn begin<'a, 'audio>(
        &'a mut self,
        channels: &'a mut [&'audio mut [f32]],
        controls: &'a Controls<'a>,
    ) -> Pass<'a, 'audio, Begun> {
        fill_surplus_outputs(channels, self.inputs);
        let has_traces = controls.offline && (self.quiz_tail > 0 || self.was_tracked || self.was_folded);
        let can_jump = controls.restored && (controls.offline || self.was_silent);
        if self.fresh || has_traces || can_jump {
            self.engine.reset();
            self.headphones.reset();
            self.input_switch.restart(controls.wanted, &mut self.engine);
            (self.quiz_tail, self.was_tracked, self.was_folded, self.until_switch) = (0, false, false, None);
            self.bypass.set_target(controls.bypassed, controls.settings.mode, Transition::Jump);
        }
        Pass { active: self, channels, controls, step: Begun }
    }

    /// Not while it makes sound of its own. A member of a group stays awake for the others.
    fn plays_only_input(&self, controls: &Controls) -> bool {
        controls.wanted.request.is_mix()
            && self.input_switch.playing().request.is_mix()
            && controls.group.own.is_none()
    }
}

impl<'a, 'audio, Step> Pass<'a, 'audio, Step> {
    fn then<Next>(self, step: Next) -> Pass<'a, 'audio, Next> {
        Pass { active: self.active, channels: self.channels, controls: self.controls, step }
    }
}

impl<'a, 'audio> Pass<'a, 'audio, Begun> {
    pub fn receive_filters(
        self,
        filters: &mut FilterReceiver,
        state: &InstanceState,
        status: &Status,
    ) -> Pass<'a, 'audio, HasFilters> {
        let Controls { settings, offline, wanted, own, tracker, .. } = self.controls;
        if *offline {
            filters.deliver_offline(&mut self.active.engine, state, settings);
        } else {
            let expects_head = status.expects_head.load(Relaxed) || !wanted.request.is_mix();
            // An open editor has a recorder.
            let may_change =
                own.recorder.is_some() || tracker.is_some() || state.changes_filters.load(Relaxed);
            let is_covered = self.active.engine.head().covers(settings);
            let wants_all =
                expects_head || !is_covered || (may_change && self.active.engine.head().bank().is_some());
            filters.deliver(&mut self.active.engine, state, settings.layout, wants_all);
        }
        self.then(HasFilters)
    }
}

impl<'a, 'audio> Pass<'a, 'audio, HasFilters> {
    /// Gives the input to the recorder and the group, and the group's inputs to Loudness Match.
    pub fn share_input(mut self) -> Pass<'a, 'audio, InputShared> {
        let Controls { settings, position, own, group, .. } = self.controls;
        own.recorder.iter().for_each(|recorder| recorder.record(self.channels));
        let followed = self.follow_group();
        let Active { engine, input_switch, sidechain, .. } = self.active;
        let playing = &input_switch.playing().request;
        let is_stem = group.own.is_some() && settings.source.single().is_some() && playing.looped.is_none();
        let is_matching = is_stem && (settings.is_matched() || playing.audition.is_some());
        engine.use_sidechain(is_stem);
        sidechain.share(group, self.channels, *position, is_matching.then_some(engine));
        self.count_silence(followed.as_ref().unwrap_or(settings));
        self.then(InputShared(followed))
    }

    /// Publishes this instance's settings, and returns them with what it follows, if anything.
    fn follow_group(&mut self) -> Option<Settings> {
        let &Controls { settings, group, restored, .. } = self.controls;
        group.publish(settings);
        let now = FOLLOWED.map(|setting| settings.get(setting));
        let before = self.active.own_image.replace(now).filter(|_| !restored).unwrap_or(now);
        // With no leader, a member's own control takes over as soon as it moves.
        for (index, held) in group.own.iter().flat_map(|own| &own.held).enumerate() {
            if before[index] != now[index] {
                held.store(f32::NAN, Relaxed);
            }
        }
        group.applied_to(settings)
    }

    /// An open editor needs the audio to go on, and has a recorder.
    fn count_silence(&mut self, settings: &Settings) {
        let Self { active, channels, controls, .. } = self;
        let is_unwatched = controls.own.recorder.is_none() && !controls.offline && !controls.restored;
        if !(active.was_silent && is_unwatched && active.plays_only_input(controls) && is_silent(channels)) {
            active.settling = None;
            return;
        }
        let left = match active.settling {
            Some((before, left)) if before == *settings => left,
            _ => active.tail(settings) + (SETTLING_SECONDS * active.rate) as usize,
        };
        let frames = channels.first().map_or(0, |channel| channel.len());
        active.settling = Some((*settings, left.saturating_sub(frames)));
    }
}

impl<'a, 'audio> Pass<'a, 'audio, InputShared> {
    /// Replaces the input with the output.
    pub fn render(self) -> Pass<'a, 'audio, Rendered> {
        let settings = self.step.0.as_ref().unwrap_or(self.controls.settings);
        let is_first = self.active.fresh;
        self.active.render(self.channels, settings, self.controls);
        let tail = self.active.present_tail(settings);
        self.then(Rendered { tail, is_first })
    }
}

impl Pass<'_, '_, Rendered> {
    /// Gives the length of the tail, or None while it makes sound of its own.
    pub fn report(mut self, status: &Status) -> Option<usize> {
        status.position.store(self.active.input_switch.position(), Relaxed);
        for (slot, value) in status.tracked.iter().zip(self.active.tracked) {
            slot.store(value, Relaxed);
        }
        status.heartbeat.fetch_add(1, Relaxed);
        // Meters would give the quiz's answer away.
        if status.metering.load(Relaxed) && self.active.quiz_tail == 0 {
            status.meter(self.channels, self.active.meter.measure(self.channels));
        } else {
            self.active.meter.skip();
        }
        let &Controls { offline, is_recording, bypassed, .. } = self.controls;
        let trim =
            if offline || is_recording || bypassed { 0.0 } else { status.listening_trim.load(Relaxed) };
        self.active.trim.process(self.channels, trim, Transition::jump_if(offline));
        self.correct_headphones();
        self.active.plays_only_input(self.controls).then_some(self.step.tail)
    }

    /// After the meters, as it is no part of the mix.
    fn correct_headphones(&mut self) {
        let &Controls { settings, offline, is_recording, bypassed, corrects_bounce, .. } = self.controls;
        let is_at_ears =
            self.active.heard.0.map_or(settings.output.is_at_ears(), |quiz| quiz.is_at_ears(settings));
        let applies = is_at_ears && !bypassed && (corrects_bounce || !(offline || is_recording));
        let transition = Transition::jump_if(self.step.is_first || (offline && !corrects_bounce));
        self.active.headphones.process(self.channels, applies, transition);
        self.step.tail += if applies { self.active.headphones.tail() } else { 0 };
    }
}

/// Outputs with no input hold anything. A mono input goes to both sides, so that bypass is centred.
fn fill_surplus_outputs(channels: &mut [&mut [f32]], inputs: Layout) {
    channels.iter_mut().skip(inputs.channels()).for_each(|channel| channel.fill(0.0));
    if let (Layout::MONO, [mono, right, ..]) = (inputs, channels) {
        right.iter_mut().zip(mono.iter()).for_each(|(right, mono)| *right = *mono);
    }
}
