//! Runs rounds one after another.

pub mod head;
mod material;
mod programme;
mod saving;
mod steps;
mod trainee;

pub use programme::Programme;
pub use saving::ExerciseDraft;

use super::assets::Assets;
use super::assets::material_loader::MaterialLoader;
use super::interface::{Interface, View};
use super::job::Job;
use super::project::Project;
use super::results::Results;
use crate::engine::Output;
use crate::training::audibility::{Audibility, Teachable};
use crate::training::log::Circumstances;
use crate::training::{Exercise, Introduction, Round, Side};
use head::{HeadChoice, TraineeHead};
use std::collections::VecDeque;
use std::path::PathBuf;

/// A way of listening that holds for a whole round, whatever the trainee's own choices.
#[derive(Clone, PartialEq)]
struct Pinned {
    output: Output,
    head: HeadChoice,
    pose: Option<[f32; 3]>,
}

/// The round that is being played, and those that follow it.
#[derive(Default)]
pub struct Quiz {
    pub programme: Programme,
    pub round: Option<Round>,
    /// It plays while the round waits.
    pub introduction: Option<Introduction>,
    /// The present trainee has checked left and right here, even if they have no answers yet.
    pub is_introduced: bool,
    /// The rest of today's practice.
    pub queue: VecDeque<Exercise>,
    /// The round is over, and its summary shows.
    pub finished: bool,
    pub paused: bool,
    /// Seeds the rounds.
    pub rng: fastrand::Rng,
    pub head: TraineeHead,
    /// Counts rounds, so that the sound dips at every new question.
    pub(super) rounds: u32,
    /// Who pressed Start. Another instance may choose another trainee meanwhile.
    trainee: String,
    /// The round's own material for each side, where it names any.
    exercise_material: [MaterialLoader; 2],
    /// What Start would begin, so that its sound is loaded and judged ahead.
    upcoming: Option<Exercise>,
    /// The round waits to learn which widths its material can teach.
    awaits_fit: bool,
    /// The round whose misses are being played.
    replayed: Option<Round>,
    /// The trainee has asked for results that were withheld, so the round cannot go on.
    is_given_up: bool,
    pinned: Option<Pinned>,
    /// In dB, while it is being dragged.
    unsaved_volume: Option<f32>,
    /// Gives the file of an exercise.
    saving: Option<Job<PathBuf>>,
}

impl Quiz {
    /// The round, while it has a question to listen to.
    pub fn running(&self) -> Option<&Round> {
        self.round.as_ref().filter(|_| !self.finished)
    }

    /// Does something to the round, which also ends a pause.
    pub fn act(&mut self, action: impl FnOnce(&mut Round)) {
        self.paused = false;
        self.round.as_mut().map(action);
    }

    /// The trainee has listened for this much longer.
    pub(super) fn tick(&mut self, seconds: f32) {
        match &mut self.introduction {
            Some(introduction) => introduction.tick(seconds),
            None => self.act(|round| round.tick(seconds)),
        }
    }

    /// From an answered question to the next, or to the summary.
    pub fn advance(&mut self) {
        if let Some(round) = self.round.as_mut().filter(|round| !round.hides_something()) {
            (self.finished, self.paused) = (!round.advance(), false);
            self.end_replay();
        }
    }

    /// Ends the round early. Its answers so far are already logged.
    pub fn stop(&mut self) {
        (self.finished, self.introduction) = (true, None);
        self.end_replay();
        let is_blank = |round: &Round| round.records().is_empty() || !round.drill().asks_questions();
        if self.queue.is_empty() && self.round.as_ref().is_some_and(is_blank) {
            self.close();
        }
    }

    pub fn can_go_on(&self) -> bool {
        self.round.as_ref().is_some_and(|round| !round.is_complete()) && !self.is_given_up
    }

    /// Whether the summary may not show the references, as the round can still go on.
    pub fn withholds_results(&self) -> bool {
        self.can_go_on() && self.round.as_ref().is_some_and(|round| round.exercise().withholds_results())
    }

    /// Undoes [`Self::stop`].
    pub fn resume(&mut self) {
        (self.finished, self.paused) = (self.finished && !self.can_go_on(), false);
    }

    /// Shows results that were withheld, at the price of the rest of the round.
    pub(super) fn give_up(&mut self, results: &mut Results) {
        self.round.iter().for_each(|round| results.bookmarks.remove(round.seed()));
        self.is_given_up = true;
    }

    pub(super) fn replay_misses(&mut self) {
        let round = self.round.as_ref().filter(|_| self.finished && !self.withholds_results());
        if let Some(replay) = round.and_then(|round| round.of_misses(self.rng.u64(..))) {
            self.replayed = self.round.replace(replay);
            (self.finished, self.paused, self.rounds) = (false, false, self.rounds + 1);
        }
    }

    /// Back to the summary that it began from.
    fn end_replay(&mut self) {
        if let Some(round) = self.replayed.take_if(|_| self.finished) {
            self.round = Some(round);
        }
    }

    /// A round with feedback that was ended on purpose is over. A test keeps its place.
    fn put_away(&mut self, results: &mut Results) {
        if let Some(round) =
            self.replayed.take().or(self.round.take()).filter(|round| round.exercise().feedback)
        {
            results.bookmarks.remove(round.seed());
        }
    }

    fn close(&mut self) {
        (self.round, self.introduction, self.pinned, self.awaits_fit) = (None, None, None, false);
        self.queue.clear();
    }

    fn begin(&mut self, round: Round) {
        (self.round, self.finished, self.paused, self.is_given_up) = (Some(round), false, false, false);
        self.exercise_material.iter_mut().for_each(MaterialLoader::forget_failure);
        self.rounds += 1;
    }

    /// Gives the round the widths that its material can teach, if it waits for that.
    pub(super) fn fit(&mut self, teachable: Option<Teachable>, project: &Project) {
        let round = self.round.as_mut().filter(|round| self.awaits_fit && round.records().is_empty());
        if let Some((round, teachable)) = round.zip(teachable) {
            let exercise = round.exercise().clone().fitted_to(teachable, project.stored().keeps_to_range);
            if exercise != *round.exercise() {
                self.introduction = self.introduction.as_ref().and(Introduction::before(&exercise, true));
                *round = Round::new(exercise, round.seed());
            }
        }
        self.awaits_fit = false;
    }

    pub fn awaits_fit(&self) -> bool {
        self.awaits_fit
    }

    pub fn is_busy(&self) -> bool {
        self.exercise_material.iter().any(|loader| loader.progress().is_some())
            || self.head.is_loading()
            || self.saving.is_some()
            || self.unsaved_volume.is_some()
    }

    pub fn hides_reference(&self, project: &Project) -> bool {
        self.running().is_some_and(Round::hides_something) || project.is_guest_of_quiz()
    }

    /// Whether all that the round needs has loaded, and can be heard.
    pub fn is_ready(&self, project: &Project, assets: &Assets) -> bool {
        self.running().is_none_or(|round| self.obstacle(round.exercise(), project, assets).is_none())
            && self.has_material(assets)
            && !self.head.is_loading()
            && !self.awaits_fit
    }

    pub(super) fn audible(
        &self,
        interface: &Interface,
        project: &Project,
        assets: &Assets,
    ) -> Option<&Round> {
        let is_listening = interface.shows(View::Train) && !self.paused && !project.is_guest_of_quiz();
        let is_held = project.is_recording() && !interface.plays_while_recording;
        self.running().filter(|_| is_listening && !is_held && self.is_ready(project, assets))
    }

    /// Gives the answer and logs it. With nothing to reveal, the next question follows at once.
    pub(super) fn submit(
        &mut self,
        picked: Option<Side>,
        audibility: Option<Audibility>,
        project: &mut Project,
        assets: &Assets,
        results: &mut Results,
    ) {
        let materials = Side::BOTH.map(|side| self.material_name(side, project, assets));
        let logs = results.logs().into_iter().flat_map(|logs| logs.named());
        let counted = logs.filter(|(log, _)| !results.review.filter.left_out.contains(log, &self.trainee));
        let (head, history) = (project.head_in_train(), Vec::from_iter(counted.map(|(_, records)| records)));
        let now = Circumstances {
            trainee: &self.trainee,
            time: chrono::SubsecRound::trunc_subsecs(chrono::Local::now().naive_local(), 0),
            heard: project.heard_in_train(),
            is_tracked: project.is_tracked_in_train(),
            head: &head.name,
            head_has_room: head.has_room(),
            materials: materials.each_ref().map(String::as_str),
            audibility,
            history: &history,
        };
        let Some(round) = self.round.as_mut() else { return };
        let Some(record) = round.log_answer(picked, now).filter(|_| !round.is_replay()) else { return };
        if round.is_complete() {
            results.bookmarks.remove(round.seed());
        } else if let Some(bookmark) = round.bookmark(&record).filter(|_| record.question == 1) {
            results.bookmarks.add(bookmark);
        }
        // A SOFA file is in one project only, and a log cannot bring it back.
        if record.question == 1 && !record.hrir.is_empty() && project.trainee_head.is_none() {
            self.head.keep_first(project);
        }
        results.record(record, project);
        if round.goes_straight_on() {
            self.advance();
        }
    }
}
