//! Runs rounds one after another, and gives them their material.

pub mod listening_tests;
mod record;

use super::assets::Assets;
use super::assets::material_loader::MaterialLoader;
use super::interface::{Interface, View};
use super::notices::Notices;
use super::project::Project;
use super::results::Results;
use crate::engine::{Choice, Loop, Room};
use crate::files::built_in::BUILT_IN;
use crate::plugin::Selection;
use crate::training::exercise::Surroundings;
use crate::training::{Drill, Exercise, Round, Side, practice};
use listening_tests::{obstacle, placement_room};
use record::Conditions;
use std::collections::VecDeque;

/// What the Start button begins.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Programme {
    /// One drill, with the options that the project keeps.
    #[default]
    Drill,
    Practice,
    /// A test, a lesson or a teacher's file.
    Fixed(Box<Exercise>),
}

/// The round that is being played, and those that follow it.
#[derive(Default)]
pub struct Quiz {
    pub programme: Programme,
    pub round: Option<Round>,
    /// The rest of today's practice.
    pub queue: VecDeque<Exercise>,
    /// The round is over, and its summary shows.
    pub finished: bool,
    pub paused: bool,
    /// Seeds the rounds.
    pub rng: fastrand::Rng,
    /// Counts rounds, so that the sound dips at every new question.
    pub(super) rounds: u32,
    /// Who pressed Start. Another instance may choose another trainee meanwhile.
    trainee: String,
    /// The round's own material for each side, where it names any.
    exercise_material: [MaterialLoader; 2],
}

/// Built-in material that is not the present one.
fn other_material(project: &Project) -> &'static str {
    BUILT_IN[usize::from(project.stored().material != Selection::BuiltIn(BUILT_IN[1].id.into()))].id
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

    /// From an answered question to the next, or to the summary.
    pub fn advance(&mut self) {
        if let Some(round) = self.round.as_mut().filter(|round| !round.hides_something()) {
            (self.finished, self.paused) = (!round.advance(), false);
        }
    }

    /// Ends the round early. Its answers so far are already logged.
    pub fn stop(&mut self) {
        self.finished = true;
        let is_blank = |round: &Round| round.records().is_empty() || round.drill() == Drill::Learn;
        if self.queue.is_empty() && self.round.as_ref().is_some_and(is_blank) {
            self.leave();
        }
    }

    /// Undoes [`Self::stop`].
    pub fn resume(&mut self) {
        (self.finished, self.paused) = (false, false);
    }

    /// Back to the start page.
    pub fn leave(&mut self) {
        self.round = None;
        self.queue.clear();
    }

    pub fn is_busy(&self) -> bool {
        self.exercise_material.iter().any(|loader| loader.progress().is_some())
    }

    pub fn hides_reference(&self, project: &Project) -> bool {
        self.running().is_some_and(Round::hides_something) || project.is_guest_of_quiz()
    }

    pub(super) fn choose_drill(&mut self, drill: Drill, project: &mut Project) {
        let mut exercise = Exercise::of(drill);
        exercise.answer.material = exercise.answer.material.map(|_| other_material(project).into());
        project.edit(|stored| stored.exercise = exercise);
        self.programme = Programme::Drill;
    }

    /// What Start would begin. Empty while the logs are being read.
    pub fn plan(&self, project: &Project, results: &Results) -> Vec<Exercise> {
        match &self.programme {
            Programme::Drill => vec![project.stored().exercise.clone()],
            Programme::Fixed(exercise) => vec![*exercise.clone()],
            Programme::Practice => results
                .own_records(project)
                .map(|records| practice::plan(records, other_material(project)))
                .unwrap_or_default(),
        }
    }

    /// The next part of the programme, or else its first.
    pub(super) fn start(&mut self, project: &Project, results: &mut Results) {
        if self.queue.is_empty() {
            (self.queue, self.trainee) =
                (self.plan(project, results).into(), project.preferences.trainee.clone());
        }
        let Some(mut exercise) = self.queue.pop_front() else { return };
        exercise.has_controls = exercise.drill == Drill::Height && project.output().is_at_ears();
        results.log.begin_round();
        self.exercise_material = Default::default();
        (self.round, self.finished, self.paused) =
            (Some(Round::new(exercise, self.rng.u64(..))), false, false);
        self.rounds += 1;
    }

    /// What the round asks for on one side, in place of the project's own choice.
    fn asked_of_side(&self, side: Side, what: fn(&Surroundings) -> &Option<String>) -> Option<&str> {
        let exercise = self.running()?.exercise();
        what(&exercise.answer)
            .as_deref()
            .filter(|_| side == Side::Second)
            .or(what(&exercise.surroundings).as_deref())
    }

    pub fn material_of_side(&self, side: Side) -> Option<Selection> {
        self.asked_of_side(side, |surroundings| &surroundings.material).map(Selection::named)
    }

    pub fn room_of_side(&self, side: Side) -> Option<Room> {
        let id = self.asked_of_side(side, |surroundings| &surroundings.room)?;
        Room::find(id).ok()
    }

    fn loader_of_side<'a>(&'a self, side: Side, assets: &'a Assets) -> &'a MaterialLoader {
        if self.material_of_side(side).is_some() {
            &self.exercise_material[side as usize]
        } else {
            &assets.material
        }
    }

    pub(super) fn loop_of_side(&self, side: Side, project: &Project, assets: &Assets) -> Option<Loop> {
        match self.material_of_side(side) {
            Some(_) => self.loader_of_side(side, assets).loaded.as_ref()?.material.clone().map(Loop::whole),
            None => assets.looped(project),
        }
    }

    /// Whether all the round's material has loaded, and can be heard.
    pub fn is_ready(&self, project: &Project, assets: &Assets) -> bool {
        self.running().is_none_or(|round| obstacle(round.exercise(), project).is_none())
            && Side::BOTH.iter().all(|&side| self.loader_of_side(side, assets).loaded.is_some())
    }

    pub(super) fn audible(
        &self,
        interface: &Interface,
        project: &Project,
        assets: &Assets,
    ) -> Option<&Round> {
        let is_listening = interface.shows(View::Train) && !self.paused && !project.is_guest_of_quiz();
        self.running().filter(|_| is_listening && self.is_ready(project, assets))
    }

    pub(super) fn load_material(&mut self, rate: f32, notices: &mut Notices) {
        for side in Side::BOTH {
            match self.material_of_side(side) {
                Some(selection) => self.exercise_material[side as usize].update(&selection, rate),
                None => self.exercise_material[side as usize] = MaterialLoader::default(),
            }
        }
        if let Some(problem) = self.exercise_material.iter().find_map(MaterialLoader::problem) {
            notices.attempt::<()>("load the exercise's material", Err(anyhow::anyhow!("{problem}")));
            self.stop();
        }
    }

    /// Gives the answer and logs it. With nothing to reveal, the next question follows at once.
    pub(super) fn submit(
        &mut self,
        picked: Option<Side>,
        project: &Project,
        assets: &Assets,
        results: &mut Results,
    ) {
        let Some(round) = &mut self.round else { return };
        let room = placement_room(project);
        round.look_at_target(|place| room.share_of_way(place, 0.0));
        let Some(answered) = round.submit(picked).cloned() else { return };
        let goes_on = !answered.feedback && answered.drill != Drill::Learn;
        let sides = Side::BOTH.map(|side| Conditions {
            material: self.loader_of_side(side, assets).loaded.as_ref().map(|loaded| &loaded.selection),
            room: self.room_of_side(side),
        });
        results.record(record::complete(answered, &self.trainee, sides, project), project);
        if goes_on {
            self.advance();
        }
    }
}
