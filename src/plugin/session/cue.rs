//! Decides what is heard, and tells the audio thread.

use super::check::Check;
use super::{Place, Session, View};
use crate::dsp::pan::SOURCES;
use crate::engine::{Loop, has_spare};
use crate::plugin::capture::Recorder;
use crate::plugin::link::PlaybackRequest;
use crate::plugin::settings_override::SettingsOverride;
use crate::training::Round;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Takes are numbered across instances, since a group plays one member's.
static TAKES: AtomicU32 = AtomicU32::new(1);

/// When any of this changes, the sound dips and comes back.
#[derive(Default, PartialEq)]
pub(super) struct PlaybackKey {
    pub looped: Option<Loop>,
    speaker: Option<usize>,
    /// The round, its question and that question's sound.
    question: Option<(u32, usize, Option<usize>)>,
}

impl Session {
    pub(super) fn audible_round(&self) -> Option<&Round> {
        let listening =
            self.visible && self.view == View::Train && !self.trainer.paused && !self.is_guest_of_quiz();
        self.trainer.running().filter(|_| listening && self.is_ready())
    }

    pub(super) fn can_preview(&self) -> bool {
        self.visible
            && (self.view == View::Setup || (self.view == View::Mix && self.place == Place::Standalone))
    }

    fn audition(&self, round: &Round) -> SettingsOverride {
        // An exercise is the same for everyone.
        let roves = self.params.stored.lock().rove || !round.exercise().title.is_empty();
        let stimulus = round.stimulus();
        SettingsOverride {
            width: stimulus.map_or(1.0, |stimulus| stimulus.width),
            gain_db: stimulus.filter(|_| roves).map_or(0.0, |stimulus| stimulus.rove_db),
            room: self.room_of_side(round.side()),
            silent: stimulus.is_none(),
            speaker: None,
            placing: stimulus.map(|stimulus| stimulus.placing).unwrap_or_default(),
        }
    }

    pub(super) fn send_cue(&mut self) {
        let round = self.audible_round();
        let (noise, check) = self.check.as_ref().and_then(Check::sound).unzip();
        let audition = round.map(|round| self.audition(round)).or(check);
        let take = PlaybackKey {
            looped: match round {
                Some(round) if round.drill().is_listening_test() => {
                    self.loop_of_side(round.side()).map(Loop::centred)
                }
                Some(round) => self.loop_of_side(round.side()),
                None => noise.or(self.looped().filter(|_| self.previewing && self.can_preview())),
            },
            speaker: self.check.as_ref().map(|check| check.speaker),
            question: round.map(|round| (self.trainer.rounds, round.question(), round.sound())),
        };
        if take != self.take.1 {
            self.take = (TAKES.fetch_add(1, Relaxed), take);
        }
        // While this instance plays material of its own, the rest of its group is silent.
        let silent = self.take.1.looped.is_some();
        let shared =
            audition.map(|audition| SettingsOverride { silent: silent || audition.silent, ..audition });
        self.params.group.offer_quiz(shared.map(|_| PlaybackRequest {
            take: self.take.0,
            audition: shared,
            ..PlaybackRequest::default()
        }));
        let (rate, inputs) = (self.rate(), self.status().inputs.load(Relaxed));
        let inputs = inputs.min(SOURCES + usize::from(has_spare(inputs)));
        let recorder = self
            .recorder
            .take()
            .filter(|recorder| (recorder.rate, recorder.channels.len()) == (rate, inputs));
        self.recorder = (self.visible && inputs > 0)
            .then(|| recorder.unwrap_or_else(|| Arc::new(Recorder::new(rate, inputs))));
        self.status().metering.store(self.shows_mix(), Relaxed);
        let tap = self.analysis.lend((self.shows_mix() && !self.hides_reference()).then_some(rate));
        self.end_stale_solo();
        self.params.send_calibration();
        self.link.send(PlaybackRequest {
            take: self.take.0,
            looped: self.take.1.looped.clone(),
            audition,
            recorder: self.recorder.clone(),
            tap,
            solo: self.solo,
        });
    }
}
