//! Runs rounds one after another, and gives them their material.

use super::assets::Assets;
use super::assets::material_loader::MaterialLoader;
use super::interface::{Interface, View};
use super::notices::Notices;
use super::project::Project;
use super::results::Results;
use crate::engine::{Layout, Loop, Room};
use crate::files::built_in::BUILT_IN;
use crate::plugin::Selection;
use crate::training::audibility::Audibility;
use crate::training::log::Circumstances;
use crate::training::{Drill, Exercise, Introduction, Needs, Round, Side, practice};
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
    /// It plays while the round waits.
    pub introduction: Option<Introduction>,
    /// The present trainee has heard it here, even if they have no answers yet.
    pub is_introduced: bool,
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
        let is_blank = |round: &Round| round.records().is_empty() || !round.drill().asks_questions();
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
        (self.round, self.introduction) = (None, None);
        self.queue.clear();
    }

    pub fn is_busy(&self) -> bool {
        self.exercise_material.iter().any(|loader| loader.progress().is_some())
    }

    pub fn hides_reference(&self, project: &Project) -> bool {
        self.running().is_some_and(Round::hides_something) || project.is_guest_of_quiz()
    }

    pub(super) fn choose_drill(&mut self, drill: Drill, project: &mut Project) {
        let exercise = project.stored().exercise.switched_to(drill, other_material(project));
        project.edit(|stored| stored.exercise = exercise);
        self.programme = Programme::Drill;
    }

    /// What Start would begin. Empty while the logs are being read.
    pub fn plan(
        &self,
        project: &Project,
        results: &Results,
        audibility: Option<Audibility>,
    ) -> Vec<Exercise> {
        let mut plan = match &self.programme {
            Programme::Drill => vec![project.stored().exercise.clone()],
            Programme::Fixed(exercise) => return vec![*exercise.clone()],
            Programme::Practice => results
                .own_records(project)
                .map(|records| practice::plan(records, other_material(project)))
                .unwrap_or_default(),
        };
        if let Some(range) =
            audibility.filter(|_| project.stored().keeps_to_range).and_then(|known| known.teachable_range())
        {
            plan.iter_mut().filter(|part| part.drill.matches_width()).for_each(|part| part.range = range);
        }
        plan
    }

    /// The next part of the programme, or else the first of `plan`.
    pub(super) fn start(&mut self, plan: Vec<Exercise>, project: &Project, results: &mut Results) {
        if self.queue.is_empty() {
            (self.queue, self.trainee) = (plan.into(), project.preferences.trainee.clone());
        }
        let Some(exercise) = self.queue.pop_front() else { return };
        let history = results.own_records(project).filter(|_| !self.is_introduced);
        self.introduction = history.and_then(|history| Introduction::before(exercise.drill, history));
        self.is_introduced |= self.introduction.is_some();
        results.log.begin_round();
        self.exercise_material = Default::default();
        (self.round, self.finished, self.paused) =
            (Some(Round::new(exercise.on(project.output()), self.rng.u64(..))), false, false);
        self.rounds += 1;
    }

    /// What the round plays on one side, in place of the project's own choice.
    pub fn material_of_side(&self, side: Side) -> Option<Selection> {
        self.running()?.exercise().material_of(side).map(Selection::named)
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
            None if self.running().is_some_and(|round| round.drill().about().needs == Needs::StereoSong) => {
                assets.stereo_loop(project)
            }
            None => assets.looped(project),
        }
    }

    /// The exercise that is being played, or else one that is chosen and names its own sound.
    fn in_view(&self) -> Option<&Exercise> {
        match (&self.round, &self.programme) {
            (Some(round), _) => Some(round.exercise()),
            (None, Programme::Fixed(exercise)) => Some(exercise),
            (None, _) => None,
        }
    }

    /// What the references of [`Self::in_view`] play in place of the project's own material.
    pub(super) fn reference_material(&self) -> Option<Selection> {
        self.in_view()?.material_of(Side::First).map(Selection::named)
    }

    pub(super) fn reference_room(&self) -> Option<Room> {
        self.in_view()?.room_of(Side::First)
    }

    /// The loop of [`Self::reference_material`], once it has loaded.
    pub(super) fn reference_loop(&self) -> Option<Loop> {
        let loaded = self.exercise_material[0].loaded.as_ref()?;
        loaded
            .material
            .clone()
            .filter(|_| Some(&loaded.selection) == self.reference_material().as_ref())
            .map(Loop::whole)
    }

    /// Why the exercise cannot be heard as things stand.
    pub fn obstacle(&self, exercise: &Exercise, project: &Project, assets: &Assets) -> Option<&'static str> {
        let loaded = match exercise.material_of(Side::First) {
            Some(name) => self.exercise_material[0]
                .loaded
                .as_ref()
                .filter(|own| own.selection == Selection::named(name)),
            None => assets.material.loaded.as_ref(),
        };
        let is_stereo = loaded.is_none_or(|loaded| match &loaded.material {
            Some(_) => loaded.stereo().is_some() && !loaded.is_nearly_mono(),
            None => project.inputs() != Layout::MONO,
        });
        exercise.obstacle(&project.heard(), project.head().has_elevations(), is_stereo)
    }

    /// Whether all the round's material has loaded, and can be heard.
    pub fn is_ready(&self, project: &Project, assets: &Assets) -> bool {
        self.running().is_none_or(|round| self.obstacle(round.exercise(), project, assets).is_none())
            && Side::BOTH.iter().all(|&side| self.loader_of_side(side, assets).loaded.is_some())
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

    pub(super) fn load_material(&mut self, rate: f32, notices: &mut Notices) {
        for side in Side::BOTH {
            // The start page says what the references can teach, so their material loads ahead.
            match if side == Side::First { self.reference_material() } else { self.material_of_side(side) } {
                Some(selection) => self.exercise_material[side as usize].update(&selection, rate),
                None => self.exercise_material[side as usize] = MaterialLoader::default(),
            }
        }
        if let Some(problem) =
            self.running().and(self.exercise_material.iter().find_map(MaterialLoader::problem))
        {
            notices.attempt::<()>("load the exercise's material", Err(anyhow::anyhow!("{problem}")));
            self.stop();
        }
    }

    /// Gives the answer and logs it. With nothing to reveal, the next question follows at once.
    pub(super) fn submit(
        &mut self,
        picked: Option<Side>,
        audibility: Option<Audibility>,
        project: &Project,
        assets: &Assets,
        results: &mut Results,
    ) {
        let Some(needs) = self.round.as_ref().map(|round| round.drill().about().needs) else { return };
        let materials = Side::BOTH.map(|side| match &self.loader_of_side(side, assets).loaded {
            Some(loaded) if needs == Needs::StereoSong => loaded.selection.name(),
            Some(loaded) => loaded.name(&project.stored().arrangement),
            None => project.stored().material.name(),
        });
        let logs = results.logs().into_iter().flat_map(|logs| logs.named());
        let counted = logs.filter(|(log, _)| !results.review.filter.left_out.contains(log, &self.trainee));
        let (head, history) = (project.head(), Vec::from_iter(counted.map(|(_, records)| records)));
        let now = Circumstances {
            trainee: &self.trainee,
            time: chrono::Local::now().naive_local(),
            heard: project.heard(),
            is_tracked: project.tracked_pose() != [0.0; 3],
            head: &head.name,
            head_has_room: head.has_room(),
            materials: materials.each_ref().map(String::as_str),
            audibility,
            history: &history,
        };
        let Some(record) = self.round.as_mut().and_then(|round| round.log_answer(picked, now)) else {
            return;
        };
        results.record(record, project);
        if self.round.as_ref().is_some_and(Round::goes_straight_on) {
            self.advance();
        }
    }
}
