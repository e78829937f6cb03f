//! The parts of the application, and the order in which they advance.

use super::analysis::{SessionRef, WidthAnalysis};
use super::assets::Assets;
use super::audio_device::AudioDevice;
use super::comparison::LoudnessComparison;
use super::headphones::HeadphoneChanges;
use super::history::{Direction, History};
use super::interface::{Interface, View};
use super::last_error::LastError;
use super::notices::Notices;
use super::peak_hold::PeakHold;
use super::playback::Playback;
use super::project::{Place, Project};
use super::quiz::Quiz;
use super::results::Results;
use super::tracker_monitor::TrackerMonitor;
use crate::engine::dsp::solo::Solo;
use crate::engine::{Feed, Layout, Settings, Source};
use crate::files::folders::Home;
use crate::files::preferences::Preferences;
use crate::plugin::{InstanceState, Processor, link};
use crate::training::Exercise;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

/// One instance, but for its audio thread. It outlives the window, and lives behind the lock of a
/// `SharedSession`. Call [`Self::update`] after any commands, and once a frame.
pub struct Session {
    pub project: Project,
    pub interface: Interface,
    pub quiz: Quiz,
    pub results: Results,
    pub assets: Assets,
    pub playback: Playback,
    pub analysis: WidthAnalysis,
    pub tracker: TrackerMonitor,
    pub headphones: HeadphoneChanges,
    pub notices: Notices,
    pub history: History,
    pub comparison: LoudnessComparison,
    pub peak: PeakHold,
    last_error: LastError,
    /// Only the standalone has one.
    pub device: Option<Box<dyn AudioDevice>>,
}

impl Session {
    pub fn new(place: Place, defaults: Settings, home: Home) -> (Self, Processor) {
        let (control, senders, audio) = link::link();
        let state = InstanceState::new(defaults, home.clone(), senders);
        let session = Self {
            project: Project::new(state.clone(), control.status.clone(), place, home),
            interface: Interface::new(place),
            quiz: Quiz::default(),
            results: Results::default(),
            assets: Assets::default(),
            playback: Playback::new(control),
            analysis: WidthAnalysis::default(),
            tracker: TrackerMonitor::default(),
            headphones: HeadphoneChanges::default(),
            notices: Notices::default(),
            history: History::default(),
            comparison: LoudnessComparison::default(),
            peak: PeakHold::default(),
            last_error: LastError::default(),
            device: None,
        };
        (session, Processor::new(state, audio))
    }

    fn borrowed(&self) -> SessionRef<'_> {
        let Self { project, interface, quiz, assets, results, playback, .. } = self;
        SessionRef { project, interface, quiz, assets, results, playback }
    }

    /// Something is being loaded or worked out.
    pub fn is_busy(&self) -> bool {
        self.results.is_busy()
            || self.assets.is_busy()
            || self.quiz.is_busy()
            || (self.quiz.awaits_fit() && self.interface.is_visible && self.analysis.is_predicting())
            || self.playback.is_busy()
            || self.headphones.is_busy()
            || self.analysis.reference.is_busy()
            || self.device.as_ref().is_some_and(|device| device.state().is_opening)
    }

    /// Whether [`Self::advance`] has anything left to do.
    pub(super) fn has_work(&self) -> bool {
        self.is_busy()
            || self.results.log.unsaved() > 0
            || self.comparison.is_busy()
            || (self.quiz.head.is_sent() && !self.is_round_heard())
            || self.playback.has_buffers_to_free()
            || self.project.has_changed
    }

    /// What undo or redo would change. Nothing while a load is about to change the project.
    pub fn next_step(&self, direction: Direction) -> Option<String> {
        self.history.next(direction).filter(|_| !self.assets.will_change_project())
    }

    pub fn mix_feed(&self) -> Feed {
        self.assets.mix_feed(&self.project)
    }

    pub fn mix_source(&self) -> Source {
        self.mix_feed().source(self.project.settings().source)
    }

    /// What is heard of the mix, with natural widening only if it applies.
    pub fn heard_as_fed(&self) -> Settings {
        self.project.heard().as_fed(self.mix_feed())
    }

    pub fn is_natural(&self) -> bool {
        self.borrowed().is_natural()
    }

    pub fn is_natural_on_stereo(&self) -> bool {
        self.borrowed().is_natural_on_stereo()
    }

    pub fn can_play_reference(&self) -> bool {
        self.is_natural_on_stereo() && !self.project.params.is_bypassed() && !self.project.is_recording()
    }

    /// The standalone can bypass only a mono or stereo sound, on two channels, while Mix shows.
    pub fn can_bypass(&self) -> bool {
        let is_track = self.mix_feed().layout().channels() <= 2
            && self.project.heard().output_layout() == Layout::STEREO;
        self.project.place == Place::Host || (self.interface.view == View::Mix && is_track)
    }

    pub fn is_too_alike(&self) -> bool {
        self.analysis.is_too_alike(self.borrowed())
    }

    pub fn hides_reference(&self) -> bool {
        self.quiz.hides_reference(&self.project)
    }

    pub fn is_ready(&self) -> bool {
        self.quiz.is_ready(&self.project, &self.assets)
    }

    pub fn obstacle(&self, exercise: &Exercise) -> Option<&'static str> {
        self.quiz.obstacle(exercise, &self.project, &self.assets)
    }

    pub fn results_folder(&self) -> PathBuf {
        Results::folder(&self.project)
    }

    fn shows_mix(&self) -> bool {
        self.interface.shows(View::Mix) && !self.project.is_guest_of_quiz()
    }

    /// In dB, while A and B are heard at the same loudness.
    pub fn listening_trim(&self) -> Option<f32> {
        let applies = self.shows_mix() && !self.project.is_recording() && !self.project.params.is_bypassed();
        self.comparison.trim(&self.project).filter(|_| applies)
    }

    fn is_round_heard(&self) -> bool {
        self.quiz.audible(&self.interface, &self.project, &self.assets).is_some()
    }

    /// A window that is closed or hidden gives the mix back.
    pub fn set_visible(&mut self, is_visible: bool) {
        (self.interface.is_visible, self.interface.solo, self.playback.check) = (is_visible, None, None);
        if is_visible {
            self.project.preferences = Preferences::load(&self.project.home);
            self.results.look_again();
            self.headphones.look_again();
        } else if self.assets.will_change_project() || self.analysis.reference.progress().is_some() {
            // Once the window has gone, a VST3 host on Linux can only be told when it next calls.
            self.project.has_changed = true;
        }
        self.project.refresh();
        self.history.is_dragging = false;
        // No frames count the time while the window is closed, so nothing stays in flight.
        self.history.update(f64::INFINITY, &mut self.project);
        self.send_playback();
    }

    /// Takes up what other threads have finished, and saves what is unsaved. This needs no window.
    pub fn advance(&mut self, seconds: f64) {
        self.project.refresh();
        // First, so that no fault in the rest keeps an answer from the disk.
        self.results.keep_saving(seconds, &self.project);
        let needs_material = self.interface.uses_material(self.project.place);
        self.assets.update(needs_material, &mut self.project, &mut self.notices);
        self.analysis.collect_reference(&mut self.project, &mut self.notices);
        self.comparison.collect();
        self.headphones.update(&self.project, &mut self.notices);
        self.project.state.send_bounce_choice();
        self.history.awaits_head &= self.assets.head.is_loading();
        self.history.update(seconds, &mut self.project);
        let is_round_heard = self.is_round_heard();
        if self.results.update(self.interface.view, is_round_heard, &self.project).is_err() {
            self.recover();
        }
        self.prepare_training();
        if let Some(device) = &mut self.device {
            device.update(seconds);
        }
        self.playback.update_check(0.0, &self.interface, &self.project);
        self.playback.head_finder.update(self.project.rate(), &mut self.notices);
        self.send_playback();
        let of_card = || self.device.as_ref()?.state().problem.clone();
        let error = super::advice::fault(self).map(|notice| notice.text).or_else(of_card);
        self.last_error.update(error, &self.project.home);
    }

    /// As [`Self::advance`], and lets the `seconds` of one frame pass for all that the user hears and sees.
    pub fn update(&mut self, seconds: f64) {
        self.project.refresh();
        self.project.count_heartbeat(seconds);
        // A reference that plays only once must not be used up while the host sends no sound.
        if self.is_round_heard() && !self.project.is_stalled() {
            self.quiz.tick(seconds as f32);
        }
        self.playback.update_check(seconds, &self.interface, &self.project);
        self.tracker.update(seconds, &self.interface, &self.project);
        self.project.state.group.roster().publish(&self.project.settings());
        self.comparison.update(seconds, self.shows_mix(), &self.playback, &self.project);
        let is_track = self.project.place == Place::Standalone || self.playback.looped().is_none();
        let is_mix = is_track && self.interface.solo.is_none() && !self.project.params.is_bypassed();
        self.peak.update(seconds, is_mix, &self.project);
        self.advance(seconds);
        let Self { project, interface, quiz, assets, results, playback, analysis, .. } = self;
        analysis.update(seconds, SessionRef { project, interface, quiz, assets, results, playback });
        let is_judged = self.quiz.has_material(&self.assets) && self.analysis.has_judged_exercise();
        if self.quiz.awaits_fit() && self.interface.shows(View::Train) && is_judged {
            self.quiz.fit(self.analysis.teachable().flatten(), self.project.stored().keeps_to_range);
            self.send_playback();
        }
    }

    /// A preview or a solo ends as soon as its control is out of sight.
    fn send_playback(&mut self) {
        let applies = |solo| {
            let heard = self.project.heard();
            self.interface.shows(View::Mix)
                && match solo {
                    Solo::FoldDown(_) => heard.layout.is_set(),
                    Solo::Band(_) => heard.output_layout() == Layout::STEREO && self.is_natural(),
                    Solo::Mid | Solo::Side => {
                        heard.output_layout() == Layout::STEREO && !heard.layout.is_set()
                    }
                }
        };
        self.interface.solo = self.interface.solo.filter(|&solo| applies(solo));
        if self.project.params.is_bypassed() && !self.can_bypass() {
            crate::plugin::Automation::set_bypass(&*self.project.params, false);
        }
        self.interface.plays_while_recording &= self.project.is_recording();
        self.interface.previewing &= self.interface.can_preview(self.project.place);
        self.project.status.listening_trim.store(self.listening_trim().unwrap_or(0.0), Relaxed);
        if !(self.interface.shows(View::Mix) && self.can_play_reference()) {
            self.analysis.reference.stop_listening();
        }
        let is_round_heard = self.is_round_heard();
        self.quiz.head.send(is_round_heard, &self.project);
        let song = self.analysis.reference.sound();
        let tap = self.analysis.tap(&self.interface, &self.quiz, &self.project);
        self.playback.send(&self.interface, &self.quiz, &self.assets, &self.project, song, tap);
    }

    /// Saves all that is unsaved, and waits for the disk, as the instance or the program is about to end.
    pub fn finish(&mut self) {
        self.project.refresh();
        self.project.state.group.restore(None, &self.project.params.defaults);
        self.results.save_and_wait(&self.project);
        self.headphones.finish(&self.project, &mut self.notices);
        self.device = None;
    }

    /// After a fault in the editor: leaves the view that met it, gives the mix back, and says so.
    pub fn recover(&mut self) {
        self.interface.view = View::Mix;
        let message =
            "The editor met a fault and went back to Mix. The sound and your results are not affected.";
        self.notices.report("draw", message.into());
        self.send_playback();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.finish();
    }
}
