//! This instance's parameters and stored state, and what its audio thread reports.

use super::journal::Journal;
use crate::engine::hrir::HrirSet;
use crate::engine::{Feed, Layout, Output, Settings, Source, Surround};
use crate::files::folders::Home;
use crate::files::preferences::Preferences;
use crate::plugin::link::Status;
use crate::plugin::{InstanceState, Parameters, Stored};
use crate::tracking::Pose;
use crate::training::Monitoring;
use anyhow::Result;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// Seconds without a call for audio after which the host counts as having stopped.
const STALLED: f64 = 1.5;
/// A sound card can take longer to wake.
const CARD_STALLED: f64 = 3.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Host,
    /// There is no track, so Mix plays the material too.
    Standalone,
}

/// What every other part of a session reads. The host may recall another project at any time, so
/// they read a snapshot, and change the real state only by [`Self::edit`].
pub struct Project {
    pub state: Arc<InstanceState>,
    pub params: Arc<Parameters>,
    pub journal: Journal,
    pub status: Arc<Status>,
    pub place: Place,
    pub home: Home,
    pub preferences: Preferences,
    /// How Train is heard. Neither is saved with the project, and neither touches the mix.
    pub monitoring: Monitoring,
    pub(super) trainee_head: Option<Arc<HrirSet>>,
    /// The stored state has changed, and the host has not been told yet.
    pub(super) has_changed: bool,
    /// The generation in which the user dismissed the advice on unreadable values.
    pub(super) dismissed: Option<u32>,
    /// The stored state before the edits that the history has yet to make a step of.
    pub(super) before_edits: Option<Stored>,
    stored: Stored,
    generation: u32,
    /// The audio thread's last heartbeat, and the seconds since it changed.
    heartbeat: (u32, f64),
}

impl Project {
    pub fn new(state: Arc<InstanceState>, status: Arc<Status>, place: Place, home: Home) -> Self {
        let (preferences, stored) = Default::default();
        Self {
            params: state.params.clone(),
            journal: Journal::new(state.params.clone()),
            state,
            status,
            place,
            home,
            preferences,
            monitoring: Monitoring::default(),
            trainee_head: None,
            has_changed: false,
            dismissed: None,
            before_edits: None,
            stored,
            generation: 0,
            heartbeat: (0, 0.0),
        }
    }

    pub fn stored(&self) -> &Stored {
        &self.stored
    }

    /// Changes each time the host recalls a project.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// Takes a new snapshot.
    pub fn refresh(&mut self) {
        self.edit_unnoticed(|_| ());
    }

    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Stored)) {
        self.before_edits.get_or_insert_with(|| self.stored.clone());
        self.edit_unnoticed(|stored| {
            change(stored);
            stored.forget_replaced();
        });
        self.has_changed = true;
    }

    /// The host is not told of this.
    pub(super) fn edit_unnoticed(&mut self, change: impl FnOnce(&mut Stored)) {
        let mut stored = self.state.stored.lock();
        change(&mut stored);
        (self.stored, self.generation) = (stored.clone(), self.state.generation());
    }

    /// For slow work that began in `generation`, and must not overwrite a project that was recalled since.
    pub(super) fn edit_unless_recalled(&mut self, generation: u32, change: impl FnOnce(&mut Stored)) {
        let state = self.state.clone();
        self.before_edits.get_or_insert_with(|| self.stored.clone());
        self.edit_unnoticed(|stored| {
            if state.generation() == generation {
                change(stored);
                stored.forget_replaced();
            }
        });
        self.has_changed |= self.generation == generation;
    }

    pub(super) fn change_preferences(&mut self, change: impl FnOnce(&mut Preferences)) -> Result<()> {
        self.preferences.change(&self.home, change)
    }

    pub(super) fn count_heartbeat(&mut self, seconds: f64) {
        let beat = self.status.heartbeat.load(Relaxed);
        self.heartbeat = (beat, if beat == self.heartbeat.0 { self.heartbeat.1 + seconds } else { 0.0 });
    }

    /// Whether the host has stopped asking for audio, as some do while their transport stands.
    pub fn is_stalled(&self) -> bool {
        self.heartbeat.1 > if self.place == Place::Host { STALLED } else { CARD_STALLED }
    }

    pub fn is_recording(&self) -> bool {
        self.is_audio_unit() || (self.status.is_recording.load(Relaxed) && !self.is_stalled())
    }

    pub fn is_audio_unit(&self) -> bool {
        self.status.is_audio_unit.load(Relaxed)
    }

    /// The parameters with the stored calibration.
    pub fn settings(&self) -> Settings {
        Settings { calibration: self.stored.calibration, ..self.params.settings() }
    }

    /// The same, with the layout of the host's bus unless the user has chosen one.
    pub fn settings_on_bus(&self) -> Settings {
        self.settings().on_bus(self.status.outputs())
    }

    pub fn layout(&self) -> Surround {
        self.params.settings().on_bus(self.status.outputs()).layout
    }

    /// The host has given only a count of channels, and the user has yet to say what they are.
    pub fn lacks_layout(&self) -> bool {
        self.status.outputs().is_bus() && !self.layout().is_set()
    }

    /// The same, with a group's image in place of its own.
    pub fn mix_settings(&self) -> Settings {
        let own = self.settings_on_bus();
        self.state.group.roster().applied_to(&own).unwrap_or(own)
    }

    /// Whether another instance sets this one's width and position.
    pub fn is_led(&self) -> bool {
        let group = self.state.group.roster();
        group.leader.is_some() && group.followed().iter().any(Option::is_some)
    }

    /// Whether another track of the group plays its quiz.
    pub fn is_guest_of_quiz(&self) -> bool {
        !self.state.group.roster().quiz.is_mix()
    }

    pub fn head(&self) -> Arc<HrirSet> {
        self.stored.hrir_set()
    }

    /// What the tracker adds to the listener's parameters.
    pub fn tracked_pose(&self) -> Pose {
        self.status.tracked.each_ref().map(|value| value.load(Relaxed))
    }

    pub fn allows_other_devices(&self) -> bool {
        self.stored.tracking.network && self.state.has_network_consent()
    }

    pub fn inputs(&self) -> Layout {
        self.status.inputs()
    }

    /// What `settings` come to on this bus, for the listener as tracked.
    pub fn heard_with(&self, settings: Settings) -> Settings {
        settings.on_bus(self.outputs()).moved_by(self.tracked_pose()).heard_on(self.outputs())
    }

    pub fn outputs(&self) -> Layout {
        Some(self.status.outputs()).filter(|&outputs| outputs != Layout::NONE).unwrap_or(Layout::TWO_ROWS)
    }

    /// Whether the bus has the channels for it.
    pub fn can_play(&self, output: Output) -> bool {
        output != Output::Speakers
            || self.heard_with(Settings { output, ..self.params.settings() }).output == output
    }

    pub fn heard_in_train(&self) -> Settings {
        self.monitoring.over(self.mix_settings().moved_by(self.tracked_pose())).heard_on(self.outputs())
    }

    pub fn head_in_train(&self) -> Arc<HrirSet> {
        self.trainee_head.clone().unwrap_or_else(|| self.head())
    }

    /// As a log names it. Empty if none is heard.
    pub fn headphone_correction(&self) -> String {
        let is_heard = !self.is_recording() || self.stored.corrects_bounce;
        self.state.headphones.present().filter(|_| is_heard).map(|own| own.logged()).unwrap_or_default()
    }

    pub fn is_tracked_in_train(&self) -> bool {
        self.tracked_pose() != [0.0; 3] && self.monitoring.pose.is_none()
    }

    /// What is really heard of the mix, which differs from the settings on a bus that is too narrow.
    pub fn heard(&self) -> Settings {
        self.heard_with(self.mix_settings())
    }

    pub fn output(&self) -> Output {
        self.heard_with(self.params.settings()).output
    }

    /// What the track's input is taken for, which differs from the setting on a narrow bus.
    pub fn source(&self) -> Source {
        match self.inputs() {
            Layout::NONE => self.params.settings().source,
            inputs => Feed::Bus(inputs).source(self.params.settings().source),
        }
    }

    /// A usual rate stands in until the host has activated the plugin.
    pub fn rate(&self) -> f32 {
        Some(self.status.rate.load(Relaxed)).filter(|&rate| rate > 0.0).unwrap_or(48_000.0)
    }
}
