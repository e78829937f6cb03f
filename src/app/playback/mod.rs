//! Decides what is heard, and tells the audio thread.

pub mod check;
pub mod head_finder;

use super::assets::Assets;
use super::interface::{Interface, Page, View};
use super::project::Project;
use super::quiz::Quiz;
use crate::engine::{Feed, Loop};
use crate::plugin::capture::Recorder;
use crate::plugin::link::{ControlEnd, PlaybackRequest};
use crate::plugin::tap::Tap;
use crate::training::{Monitoring, SettingsOverride, TakeKey};
use check::Check;
use head_finder::HeadFinder;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// Keys are numbered across instances, since a group plays one member's.
static NEXT_NUMBER: AtomicU32 = AtomicU32::new(1);

/// When any of this changes, the sound dips and comes back.
#[derive(Default, PartialEq)]
struct PlaybackKey {
    looped: Option<Loop>,
    speaker: Option<usize>,
    is_finding_head: bool,
    question: Option<TakeKey>,
}

/// The session's end of the link to the audio thread. Call [`Self::send`] after anything has changed.
pub struct Playback {
    link: ControlEnd,
    key: PlaybackKey,
    number: u32,
    pub check: Option<Check>,
    pub head_finder: HeadFinder,
    /// Keeps the track's last seconds while the window shows.
    pub(super) recorder: Option<Arc<Recorder>>,
}

impl Playback {
    pub(super) fn new(link: ControlEnd) -> Self {
        Self {
            link,
            key: PlaybackKey::default(),
            number: 0,
            check: None,
            head_finder: HeadFinder::default(),
            recorder: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.check.as_ref().is_some_and(Check::is_loading) || self.head_finder.is_busy()
    }

    /// Replaced material is freed by a later [`Self::send`], once the audio thread has let go of it.
    pub(super) fn has_buffers_to_free(&self) -> bool {
        self.link.has_buffers_to_free()
    }

    /// What plays in place of the track.
    pub fn looped(&self) -> Option<&Loop> {
        self.key.looped.as_ref()
    }

    /// Seconds into the material, while it plays.
    pub fn playhead(&self, project: &Project) -> Option<f32> {
        let playing = self.looped()?;
        let frame =
            playing.region.start - playing.material.extent.start + project.status.position.load(Relaxed);
        Some(frame as f32 / playing.material.rate)
    }

    pub(super) fn start_check(&mut self, speaker: Option<usize>) {
        self.check = Some(Check::start(speaker, self.check.take()));
    }

    pub(super) fn update_check(&mut self, seconds: f64, interface: &Interface, project: &Project) {
        self.check.take_if(|_| !interface.shows_page(Page::Outputs));
        if let Some(check) = &mut self.check {
            let heard = project.heard();
            let places = if heard.plays_bus() {
                heard.layout.test_places().len()
            } else {
                heard.output_layout().channels()
            };
            check.update(seconds, places, project.rate());
        }
    }

    pub(super) fn send(
        &mut self,
        interface: &Interface,
        quiz: &Quiz,
        assets: &Assets,
        project: &Project,
        reference_song: Option<Loop>,
        tap: Option<Arc<Tap>>,
    ) {
        let round = quiz.audible(interface, project, assets);
        if !interface.shows_page(Page::Headphones) {
            self.head_finder.close();
        }
        let (noise, of_check) = self.check.as_ref().and_then(Check::sound).unzip();
        let (candidate, of_finder) = self.head_finder.sound().unzip();
        let volume_db = if self.head_finder.is_for_trainee { project.monitoring.volume_db } else { 0.0 };
        let monitoring = Monitoring { volume_db, ..Monitoring::default() };
        let of_finder = of_finder.map(|sound| SettingsOverride { monitoring, ..sound });
        let sound = round.and_then(|_| quiz.sound(&project.heard_in_train(), project.stored().rove));
        let of_round = sound.map(|(sound, _)| SettingsOverride { monitoring: project.monitoring, ..sound });
        let untouched = SettingsOverride { binaural: true, ..SettingsOverride::default() };
        let of_song = reference_song.is_some().then_some(untouched);
        let audition = of_round.or(of_check).or(of_finder).or(of_song);
        let looped = match sound {
            Some((sound, side)) => quiz.loop_of_side(side, sound.placing, project, assets),
            None if of_finder.is_some() => candidate.flatten(),
            None if of_song.is_some() => reference_song,
            None if noise.is_none() && interface.previewing => assets.preview(interface.view, project),
            None => noise,
        };
        let key = PlaybackKey {
            looped,
            speaker: self.check.as_ref().map(|check| check.speaker),
            is_finding_head: of_finder.is_some(),
            question: round.and(quiz.take_key()),
        };
        if key != self.key {
            (self.key, self.number) = (key, NEXT_NUMBER.fetch_add(1, Relaxed));
        }
        self.offer_to_group(audition, interface, project);
        self.update_recorder(interface.is_visible, project);
        project.status.metering.store(interface.shows(View::Mix), Relaxed);
        project.status.expects_head.store(interface.is_visible && interface.view != View::Mix, Relaxed);
        project.state.send_calibration();
        self.link.send(PlaybackRequest {
            take: self.number,
            looped: self.key.looped.clone(),
            audition,
            recorder: self.recorder.clone(),
            tap,
            solo: interface.solo,
            plays_while_recording: interface.plays_while_recording,
        });
    }

    /// While this instance plays material of its own, the rest of its group is silent.
    fn offer_to_group(&self, own: Option<SettingsOverride>, interface: &Interface, project: &Project) {
        project.state.group.offer_quiz(own.map(|own| PlaybackRequest {
            take: self.number,
            audition: Some(SettingsOverride { silent: own.silent || self.key.looped.is_some(), ..own }),
            plays_while_recording: interface.plays_while_recording,
            ..PlaybackRequest::default()
        }));
    }

    fn update_recorder(&mut self, is_wanted: bool, project: &Project) {
        let (rate, inputs) = (
            project.rate(),
            Feed::Bus(project.inputs()).taken_by(&project.settings_on_bus()).heard_channels(),
        );
        let kept = self.recorder.take().filter(|own| (own.rate, own.channels()) == (rate, inputs));
        self.recorder =
            (is_wanted && inputs > 0).then(|| kept.unwrap_or_else(|| Arc::new(Recorder::new(rate, inputs))));
    }
}
