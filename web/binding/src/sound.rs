//! What the session needs for its sound, the slow steps that get it ready, and the messages that make the worklet play it.

use crate::engine::hrir::BuiltInHead;
use crate::engine::{Loop, Material, Output, Settings, TrialLoops};
use crate::files::correction::Headphones;
use crate::music::Part;
use crate::playback::{self, Sound};
use crate::protocol::Tab;
use crate::session::Session;
use crate::training::audibility::{Audibility, Teachable};
use crate::training::{
    Exercise, Introduction, Monitoring, Placing, Programme, SettingsOverride, Side, TakeKey,
};
use anyhow::{Context, Result};
use std::sync::Arc;

/// The check of left and right plays this. It is small, so the first sound comes long before the rest has arrived.
const CHECK: &str = "flute";

enum Step {
    Prepare(Part),
    Predict(Side),
    RenderTrials,
}

/// What the worklet has to have.
#[derive(Default)]
struct Needs {
    materials: Vec<Arc<Material>>,
    head: Option<BuiltInHead>,
    settings: Vec<Settings>,
}

impl PartialEq for Needs {
    fn eq(&self, other: &Self) -> bool {
        self.materials.iter().map(Arc::as_ptr).eq(other.materials.iter().map(Arc::as_ptr))
            && (self.head, &self.settings) == (other.head, &other.settings)
    }
}

/// What the worklet was last told.
#[derive(Default)]
pub struct Sent {
    needs: Needs,
    /// The worklet has it both off and on, so that the switch makes no gap.
    headphones: Option<Arc<Headphones>>,
    key: (Option<TakeKey>, Option<Loop>),
    take: u32,
    cue: Vec<u8>,
}

impl Session {
    /// The exercise that is being played or written, or else the one that Start would begin.
    pub(crate) fn subject(&self) -> Option<Exercise> {
        match (self.tab, &self.quiz.round) {
            (Tab::Teach, _) => Some(self.teaching.draft.clone()),
            (_, Some(round)) => Some(round.exercise().clone()),
            _ => self.quiz.chosen(&self.drill, self.store.standing.as_ref()).into_iter().next(),
        }
    }

    /// The page has two channels, so an exercise for five loudspeakers is heard on headphones.
    pub(crate) fn monitoring(&self, exercise: Option<&Exercise>) -> Monitoring {
        let output = exercise.and_then(Exercise::own_output).filter(|&output| output != Output::Speakers);
        Monitoring {
            output: output.or(Some(Output::Headphones)),
            volume_db: self.volume(),
            ..Monitoring::default()
        }
    }

    pub(crate) fn heard(&self, exercise: &Exercise) -> Settings {
        self.monitoring(Some(exercise)).over(Settings::default())
    }

    pub(crate) fn part(&self, exercise: &Exercise, side: Side) -> Part {
        Part::of(exercise, side, self.music())
    }

    /// Whether the check of left and right plays, or is what Start would begin with.
    fn is_checking(&self) -> bool {
        let upcoming =
            || Introduction::before(&self.subject()?, self.quiz.is_new_trainee(self.store.standing.as_ref()));
        let introduction =
            if self.quiz.round.is_some() { self.quiz.introduction.clone() } else { upcoming() };
        self.tab == Tab::Train
            && introduction
                .is_some_and(|own| matches!(own.example().sound, crate::training::Sound::Channel { .. }))
    }

    /// The most pressing first.
    fn parts(&self) -> Vec<Part> {
        let first = [self.is_checking().then_some(CHECK), self.search.as_ref().map(|_| TrialLoops::PIECE)];
        let sides =
            self.subject().into_iter().flat_map(|exercise| Side::BOTH.map(|side| self.part(&exercise, side)));
        first.into_iter().flatten().map(Part::whole).chain(sides).collect()
    }

    fn heads(&self) -> Vec<String> {
        let heads = if self.search.is_some() { &BuiltInHead::ALL[..] } else { &[self.head()] };
        heads.iter().map(|head| head.file()).collect()
    }

    pub(crate) fn wanted(&self) -> Vec<String> {
        // Someone who only looks at the first page pays for no more than its first sound.
        let is_looking = self.is_checking()
            && self.quiz.round.is_none()
            && self.quiz.programme != Programme::Drill
            && self.search.is_none();
        let all = self.parts().into_iter().flat_map(|part| part.files()).chain(self.heads());
        all.take(if is_looking { 1 } else { usize::MAX })
            .filter(|path| !self.library.files.contains_key(path))
            .collect()
    }

    fn to_predict(&self, exercise: &Exercise, side: Side) -> Option<(Loop, Settings, BuiltInHead)> {
        let (looped, heard) = (
            self.library.looped(&self.part(exercise, side), exercise, Placing::Usual)?,
            self.heard(exercise),
        );
        Some((
            looped,
            Settings { room: exercise.room_of(side).unwrap_or(heard.room), ..heard }.for_whole_pot(),
            self.head(),
        ))
    }

    /// None until it is predicted.
    pub(crate) fn audibility(&self, exercise: &Exercise, side: Side) -> Option<&Option<Audibility>> {
        self.library.audibility(&self.to_predict(exercise, side)?)
    }

    fn is_judged(&self, exercise: &Exercise) -> bool {
        !exercise.drill.matches_width()
            || Side::BOTH.iter().all(|&side| self.audibility(exercise, side).is_some())
    }

    pub(crate) fn teachable(&self) -> Option<Teachable> {
        let exercise = self.subject()?;
        let [first, second] = Side::BOTH.map(|side| self.audibility(&exercise, side)?.as_ref());
        Teachable::on(&[first?, second?])
    }

    /// Whether the exercise in view is known as well as it will be.
    pub(crate) fn is_prepared(&self) -> bool {
        self.subject().is_some_and(|exercise| {
            Side::BOTH.iter().all(|&side| self.library.get(&self.part(&exercise, side)).is_some())
                && self.library.has_files(&[self.head().file()])
                && self.is_judged(&exercise)
        })
    }

    fn next_step(&self) -> Option<Step> {
        let is_due = |part: &Part| self.library.get(part).is_none() && self.library.has_files(&part.files());
        if let Some(part) = self.parts().into_iter().find(is_due) {
            return Some(Step::Prepare(part));
        } else if !self.library.has_files(&self.heads()) {
            return None;
        } else if self.search.is_some() && self.trials.is_none() {
            return self.library.music.get(TrialLoops::PIECE).map(|_| Step::RenderTrials);
        }
        let exercise = self.subject().filter(|exercise| exercise.drill.matches_width())?;
        let is_due = |&side: &Side| {
            self.to_predict(&exercise, side).is_some_and(|heard| self.library.audibility(&heard).is_none())
        };
        Side::BOTH.into_iter().find(is_due).map(Step::Predict)
    }

    pub(crate) fn has_work(&self) -> bool {
        self.next_step().is_some()
    }

    pub(crate) fn work(&mut self) -> Result<()> {
        self.library.keep_only(&self.parts());
        match self.next_step() {
            Some(Step::Prepare(part)) => self.library.prepare(&part, self.store.song.as_ref(), self.rate)?,
            Some(Step::Predict(side)) => {
                let exercise = self.subject().context("there is no exercise")?;
                let heard = self.to_predict(&exercise, side).context("there is no music")?;
                self.library.predict(heard, &self.part(&exercise, side));
            }
            Some(Step::RenderTrials) => {
                let set_of = |head: BuiltInHead| Ok(head.unpack(&self.library.files[&head.file()]));
                self.trials =
                    Some(TrialLoops::render(&self.library.music[TrialLoops::PIECE].material, set_of)?);
            }
            None => {}
        }
        Ok(())
    }

    /// Whether what Train is to play now has all that it needs.
    pub(crate) fn is_ready(&self) -> bool {
        match self.is_checking() {
            true => self.library.music.contains_key(CHECK),
            false => self.is_prepared() && !self.quiz.awaits_fit(),
        }
    }

    /// None until all of it is there.
    fn needs(&self) -> Option<Needs> {
        if self.search.is_some() {
            let loops = BuiltInHead::ALL
                .map(|head| self.trials.as_ref().map(|trials| [trials.bursts(head), trials.music(head)]));
            let materials = loops
                .into_iter()
                .collect::<Option<Vec<_>>>()?
                .concat()
                .into_iter()
                .map(|own| own.material)
                .collect();
            return Some(Needs { materials, ..Needs::default() });
        } else if self.is_checking() {
            return Some(Needs {
                materials: vec![self.library.music.get(CHECK)?.material.clone()],
                ..Needs::default()
            });
        }
        let exercise = self.subject().filter(|_| self.is_prepared())?;
        let mut needs = Needs { head: Some(self.head()), ..Needs::default() };
        for side in Side::BOTH {
            needs
                .materials
                .push(self.library.looped(&self.part(&exercise, side), &exercise, Placing::Usual)?.material);
            let placing = if exercise.drill.has_height() { Placing::Elevation(0.0) } else { Placing::Usual };
            let monitoring = Monitoring { volume_db: 0.0, ..self.monitoring(Some(&exercise)) };
            let sound = SettingsOverride {
                placing,
                room: exercise.room_of(side),
                monitoring,
                ..SettingsOverride::default()
            };
            needs.settings.push(sound.over(Settings::default()));
        }
        needs.materials.dedup_by(|a, b| Arc::ptr_eq(a, b));
        Some(needs)
    }

    pub(crate) fn sound(&self) -> Option<Sound> {
        let (sound, looped) = match &self.search {
            _ if self.tab != Tab::Train || self.quiz.paused => return None,
            Some(search) => {
                let to_ears = SettingsOverride {
                    binaural: true,
                    monitoring: self.monitoring(None),
                    ..Default::default()
                };
                (to_ears, search.sound(self.trials.as_ref()?)?)
            }
            None => {
                let exercise = self.quiz.running().filter(|_| self.is_ready())?.exercise();
                let (sound, side) =
                    self.quiz.sound(&self.heard(exercise), true).filter(|(sound, _)| !sound.silent)?;
                let looped = match self.is_checking() {
                    true => Loop::whole(self.library.music.get(CHECK)?.material.clone()).centred(),
                    false => self.library.looped(&self.part(exercise, side), exercise, sound.placing)?,
                };
                (SettingsOverride { monitoring: self.monitoring(Some(exercise)), ..sound }, looped)
            }
        };
        let correction =
            self.headphones().filter(|_| sound.is_at_ears(&Settings::default())).map(|own| own.is_on);
        Some(Sound {
            looped,
            settings: sound.over(Settings::default()),
            presentation: sound.presentation(),
            correction,
        })
    }

    /// What to load and what to cue, where that has changed.
    pub(crate) fn messages(&mut self) -> [Option<Vec<u8>>; 2] {
        let headphones = self.headphones();
        let [now, before] = [&headphones, &self.sent.headphones]
            .map(|own| own.as_ref().map(|own| (own.amount, &own.correction)));
        let is_new = |needs: &Needs| *needs != self.sent.needs || now != before;
        let needs = self.needs().filter(|needs| self.tab == Tab::Train && is_new(needs));
        let load = needs.map(|needs| {
            let head = needs.head.map(|head| (head, &self.library.files[&head.file()][..]));
            let message = playback::load_message(
                self.rate,
                &needs.materials,
                head,
                &needs.settings,
                headphones.as_deref(),
            );
            self.sent.headphones = headphones;
            self.sent.needs = needs;
            message
        });
        let sound = self.sound();
        let key = (self.quiz.take_key(), sound.as_ref().map(|sound| sound.looped.clone()));
        if std::mem::replace(&mut self.sent.key, key) != self.sent.key {
            self.sent.take += 1;
        }
        let cue = playback::cue_message(self.sent.take, sound.as_ref(), &self.sent.needs.materials);
        let is_new = std::mem::replace(&mut self.sent.cue, cue.clone()) != cue || load.is_some();
        [load, is_new.then_some(cue)]
    }
}
