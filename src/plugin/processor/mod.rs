//! The audio thread: the engine, and around it the quiz's sound, bypass and meters.

mod active;
mod bypass;
mod monitor;

use super::filters::with_own_stack;
use super::link::AudioEnd;
use super::params::Values;
use super::playback_request::SentRequest;
use super::state::InstanceState;
use crate::engine::{Engine, Layout, Setting, Settings};
use active::{Active, Controls};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// What the host says about a block.
#[derive(Clone, Copy, Default)]
pub struct Transport {
    /// It is part of a bounce.
    pub offline: bool,
    pub is_recording: bool,
    /// Its first frame on the time line, while the host plays.
    pub position: Option<i64>,
}

/// Turns one instance's input into its output. Call [`Self::activate`] off the audio thread, and then
/// [`Self::process`] and [`Self::reset`] on it.
pub struct Processor {
    state: Arc<InstanceState>,
    link: AudioEnd,
    active: Option<Box<Active>>,
    /// The parameters of the last block, and the settings that they made.
    known: (Values, Settings),
}

impl Processor {
    pub fn new(state: Arc<InstanceState>, link: AudioEnd) -> Self {
        Self { known: ([f32::NAN; Setting::ALL.len()], state.params.defaults), state, link, active: None }
    }

    /// From now on, activation builds only the filters that the present settings need. A host waits for it.
    pub fn build_in_stages(&mut self) {
        self.link.filters.build_in_stages(&self.state);
    }

    /// Builds all that [`Self::process`] needs, so that its first sample is right.
    pub fn activate(&mut self, rate: f32, inputs: Layout, outputs: Layout) {
        self.active = Some(with_own_stack(|| {
            let bank = self.link.filters.activate(&self.state, rate, outputs);
            let headphones = self.state.headphones.connect(rate);
            Box::new(Active::new(Engine::with_head(rate, outputs, bank), headphones, rate, inputs))
        }));
        self.known.0.fill(f32::NAN);
        self.link.status.rate.store(rate, Relaxed);
        *self.link.status.layouts.lock() = [inputs, outputs];
    }

    /// At the present settings. Not for the audio thread.
    pub fn tail(&self) -> usize {
        self.active.as_ref().map_or(0, |active| {
            let settings = self.state.calibrated().on_bus(active.outputs());
            let is_corrected = self.state.corrects_bounce.load(Relaxed) && settings.output.is_at_ears();
            active.tail(&settings) + if is_corrected { active.headphones.tail() } else { 0 }
        })
    }

    /// In frames, for the Mode that is set. The audio thread can ask too.
    pub fn latency(&self) -> usize {
        self.active.as_ref().map_or(0, |active| self.state.params.mode().latency(active.rate))
    }

    pub fn reset(&mut self) {
        if let Some(active) = &mut self.active {
            active.reset();
        }
    }

    /// Works in place. Gives the length of the tail, or None while it makes sound of its own.
    pub fn process(
        &mut self,
        channels: &mut [&mut [f32]],
        Transport { offline, is_recording, position }: Transport,
    ) -> Option<usize> {
        let Self { state, link, active: Some(active), known } = self else { return Some(0) };
        let (params, values) = (&state.params, state.params.values());
        let restored = active.note_restores(state.restores());
        if link.calibration.update()
            || values.iter().zip(known.0).fold(false, |differs, (a, b)| differs | (*a != b))
        {
            let settings = Settings {
                calibration: *link.calibration.read(),
                ..params.settings_at(&values).on_bus(active.outputs())
            };
            let may_be_automation = position.is_some() && !restored && !known.0[0].is_nan();
            if may_be_automation && !settings.has_filters_of(&known.1) {
                state.changes_filters.store(true, Relaxed);
            }
            *known = (values, settings);
        }
        let (group, mix) = (link.group.read(), SentRequest::default());
        let own = playable(link.requests.read(), active.rate, offline).unwrap_or(&mix);
        let quiz = SentRequest::of_group(&group.quiz);
        let wanted = if offline || group.quiz.is_mix() { own } else { &quiz };
        link.status.is_recording.store(is_recording, Relaxed);
        let is_audio_unit = link.status.is_audio_unit.load(Relaxed);
        let is_held = is_audio_unit || (is_recording && !wanted.request.plays_while_recording);
        let controls = Controls {
            settings: &known.1,
            position,
            offline,
            is_recording: is_recording || is_audio_unit,
            bypassed: params.is_bypassed(),
            corrects_bounce: state.corrects_bounce.load(Relaxed),
            restored,
            own: &own.request,
            wanted: if is_held { &mix } else { wanted },
            group,
            tracker: link.tracked.read(),
        };
        active
            .begin(channels, &controls)
            .receive_filters(&mut link.filters, state, &link.status)
            .share_input()
            .render()
            .report(&link.status)
    }

    /// Whether it has nothing to do until there is input again, or a parameter changes.
    pub fn is_idle(&self) -> bool {
        self.active.as_ref().is_some_and(|active| active.is_idle())
    }
}

/// A bounce plays no request, and material that was loaded for another rate has to wait.
fn playable(sent: &SentRequest, rate: f32, offline: bool) -> Option<&SentRequest> {
    let fits = sent.request.looped.as_ref().is_none_or(|looped| looped.material.rate == rate);
    (fits && !offline).then_some(sent)
}
