//! The editor's side of an instance. It outlives the window, and decides what is heard.

mod analysis;
mod check;
mod cue;
mod forecast;
mod group;
mod head;
mod history;
mod listening_tests;
mod material;
mod mix;
mod notice;
mod presets;
mod progress;
mod reference;
mod results;
mod tracking;
mod training;

pub use check::CHECK_LEVELS;
pub use notice::Remedy;
pub use progress::Findings;
pub use reference::{Outcome, ReferenceMatch};
pub use tracking::Reception;

use crate::dsp::solo::Solo;
use crate::engine::{Feed, Output, Settings, Source};
use crate::files::folders::Home;
use crate::files::preferences::Preferences;
use crate::plugin::capture::Recorder;
use crate::plugin::card::AudioDevice;
use crate::plugin::job::Job;
use crate::plugin::library::MaterialLoader;
use crate::plugin::link::{self, ControlEnd, Status};
use crate::plugin::params::Parameters;
use crate::plugin::processor::Processor;
use crate::plugin::trainer::Trainer;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// Seconds between attempts to write answers that could not be saved.
const RETRY: f64 = 3.0;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Mix,
    Train,
    Progress,
    Setup,
}

/// Of the Setup view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Material,
    Headphones,
    Listener,
    Tracking,
    Scale,
    Outputs,
    Group,
    SoundCard,
}

pub struct Session {
    pub params: Arc<Parameters>,
    pub place: Place,
    pub home: Home,
    pub view: View,
    pub page: Page,
    pub preferences: Preferences,
    pub trainer: Trainer,
    pub library: MaterialLoader,
    /// The material plays outside a quiz.
    pub previewing: bool,
    /// Something that the user asked for has failed. It shows until it is dismissed.
    pub complaint: Option<String>,
    pub analysis: analysis::Analysis,
    /// In the standalone, what the analysis has been hearing.
    analysed_material: Option<crate::plugin::Selection>,
    pub reference: ReferenceMatch,
    /// The part of the mix that is heard alone, while Mix shows.
    solo: Option<Solo>,
    pub check: Option<check::Check>,
    /// Only the standalone has one.
    pub card: Option<Box<dyn AudioDevice>>,
    preset: presets::Present,
    /// Seeds the rounds.
    pub rng: fastrand::Rng,
    recorder: Option<Arc<Recorder>>,
    capturing: Option<Job<PathBuf>>,
    head_job: Option<Job<head::PreparedHead>>,
    history: history::History,
    pub review: progress::Review,
    link: ControlEnd,
    visible: bool,
    take: (u32, cue::PlaybackKey),
    /// The round's own material for each side, where it names any.
    exercise_material: [MaterialLoader; 2],
    pub forecast: forecast::Forecast,
    traffic: tracking::Traffic,
    since_retry: f64,
    /// The audio thread's last heartbeat, and the seconds since it changed.
    heartbeat: (u32, f64),
}

impl Session {
    pub fn new(place: Place, defaults: Settings, home: Home) -> (Self, Processor) {
        let (control, senders, audio) = link::link();
        let params = Parameters::new(defaults, home.clone(), senders);
        let session = Self {
            params: params.clone(),
            place,
            home,
            view: if place == Place::Host { View::Mix } else { View::Train },
            page: Page::Material,
            preferences: Preferences::default(),
            recorder: None,
            capturing: None,
            head_job: None,
            trainer: Trainer::default(),
            library: MaterialLoader::default(),
            previewing: false,
            analysis: Default::default(),
            analysed_material: None,
            reference: ReferenceMatch::new(params.clone()),
            solo: None,
            check: None,
            card: None,
            preset: None,
            complaint: None,
            rng: fastrand::Rng::new(),
            history: Default::default(),
            review: Default::default(),
            link: control,
            visible: false,
            take: Default::default(),
            exercise_material: Default::default(),
            forecast: Default::default(),
            traffic: Default::default(),
            since_retry: 0.0,
            heartbeat: (0, 0.0),
        };
        (session, Processor::new(params, audio))
    }

    pub fn status(&self) -> &Status {
        &self.link.status
    }

    /// Whether the host has stopped asking for audio, as some do while their transport stands.
    pub fn is_stalled(&self) -> bool {
        self.heartbeat.1 > if self.place == Place::Host { STALLED } else { CARD_STALLED }
    }

    /// Something is being loaded or worked out.
    pub fn is_busy(&self) -> bool {
        self.history.is_loading()
            || self
                .exercise_material
                .iter()
                .chain([&self.library])
                .any(|library| library.progress().is_some())
            || self.head_job.is_some()
            || self.reference.progress().is_some()
            || self.capturing.is_some()
            || self.review.is_working()
            || self.check.as_ref().is_some_and(check::Check::is_loading)
            || self.card.as_ref().is_some_and(|card| card.state().is_opening)
    }

    /// What `settings` come to on this bus, for the listener as tracked.
    pub fn heard_with(&self, settings: Settings) -> Settings {
        let outputs = Some(self.status().outputs.load(Relaxed)).filter(|&outputs| outputs > 0);
        settings.moved_by(self.tracked_pose()).heard_on(outputs.unwrap_or(usize::MAX))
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
        match self.status().inputs.load(Relaxed) {
            0 => self.params.settings().source,
            inputs => Feed::Bus(inputs).source(self.params.settings().source),
        }
    }

    /// A usual rate stands in until the host has activated the plugin.
    fn rate(&self) -> f32 {
        Some(self.status().rate.load(Relaxed)).filter(|&rate| rate > 0.0).unwrap_or(48_000.0)
    }

    /// Turns a failure into a message.
    fn attempt<T>(&mut self, what: &str, result: anyhow::Result<T>) -> Option<T> {
        self.complaint = result.as_ref().err().map(|error| format!("Could not {what}: {error:#}."));
        result.ok()
    }

    /// A window that is closed or hidden gives the mix back.
    pub fn set_visible(&mut self, visible: bool) {
        (self.visible, self.solo, self.check) = (visible, None, None);
        if visible {
            self.preferences = Preferences::load(&self.home);
        }
        self.send_cue();
    }

    /// Call once a frame, with the seconds since the last.
    pub fn update(&mut self, seconds: f64) {
        self.update_head();
        self.update_history();
        self.update_review();
        // An instance that only mixes never loads any material.
        if self.view != View::Mix || self.place == Place::Standalone || self.is_busy() {
            self.update_material();
        }
        self.previewing &= self.can_preview();
        self.update_round(seconds);
        self.update_check(seconds);
        self.update_tracking(seconds);
        self.card.iter_mut().for_each(|card| card.update(seconds));
        self.params.group.roster().publish(&self.params.calibrated());
        self.update_mix(seconds);
        self.update_forecast(seconds);
        self.since_retry += seconds;
        if self.since_retry > RETRY && self.trainer.log.unsaved() > 0 {
            self.save_results();
        }
        let beat = self.status().heartbeat.load(Relaxed);
        self.heartbeat = (beat, if beat == self.heartbeat.0 { self.heartbeat.1 + seconds } else { 0.0 });
        self.send_cue();
    }

    /// After a fault in the editor: gives the mix back, and says what happened.
    pub fn recover(&mut self) {
        self.view = View::Mix;
        self.complaint = Some(
            "The editor met a fault and went back to Mix. The sound and your results are not affected."
                .into(),
        );
        self.send_cue();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.params.group.restore(None, &self.params.defaults);
        self.save_results();
    }
}
