//! Starting rounds, giving them their material, and logging their answers.

use super::Session;
use crate::engine::{Choice, Loop, Room};
use crate::files::built_in::BUILT_IN;
use crate::files::exercises;
use crate::plugin::library::{MaterialLoader, Selection};
use crate::plugin::settings_override::through_speakers;
use crate::plugin::trainer::Programme;
use crate::training::exercise::Surroundings;
use crate::training::{Drill, Exercise, Record, Round, Side, practice};
use std::path::Path;

impl Session {
    /// The present trainee's answers, oldest first. None while the logs are being read.
    pub fn own_records(&self) -> Option<impl DoubleEndedIterator<Item = &Record>> {
        Some(self.history()?.iter().flatten().filter(|record| record.trainee == self.preferences.trainee))
    }

    pub fn set_trainee(&mut self, name: &str) {
        let result = self.preferences.change(&self.home, |preferences| preferences.choose_trainee(name));
        self.attempt("remember the name", result);
        self.forecast.personal = None;
    }

    /// Built-in material that is not the present one.
    fn other_material(&self) -> &'static str {
        BUILT_IN[usize::from(self.selection() != Selection::BuiltIn(BUILT_IN[1].id.into()))].id
    }

    pub fn choose_drill(&mut self, drill: Drill) {
        let mut exercise = Exercise::of(drill);
        exercise.answer.material = exercise.answer.material.map(|_| self.other_material().into());
        (self.trainer.programme, self.params.stored.lock().exercise) = (Programme::Drill, exercise);
    }

    pub fn open_exercise(&mut self, path: &Path) {
        if let Some(exercise) = self.attempt("open the exercise", exercises::load(path)) {
            self.trainer.programme = Programme::Fixed(exercise.into());
        }
    }

    /// What Start would begin. Empty while the logs are being read.
    pub fn plan(&self) -> Vec<Exercise> {
        match &self.trainer.programme {
            Programme::Drill => vec![self.params.stored.lock().exercise.clone()],
            Programme::Fixed(exercise) => vec![*exercise.clone()],
            Programme::Practice => self
                .own_records()
                .map(|records| practice::plan(records, self.other_material()))
                .unwrap_or_default(),
        }
    }

    /// The next part of the programme, or else its first.
    pub fn start_round(&mut self) {
        if self.trainer.queue.is_empty() {
            self.trainer.queue = self.plan().into();
        }
        if let Some(mut exercise) = self.trainer.queue.pop_front() {
            exercise.has_controls = exercise.drill == Drill::Height && self.output().is_at_ears();
            self.exercise_material = Default::default();
            self.trainer.start(Round::new(exercise, self.rng.u64(..)));
        }
    }

    /// What the round asks for on one side, in place of the project's own choice.
    fn asked_of_side(&self, side: Side, what: fn(&Surroundings) -> &Option<String>) -> Option<&str> {
        let exercise = self.trainer.running()?.exercise();
        what(&exercise.answer)
            .as_deref()
            .filter(|_| side == Side::Second)
            .or(what(&exercise.surroundings).as_deref())
    }

    pub fn material_of_side(&self, side: Side) -> Option<Selection> {
        self.asked_of_side(side, |surroundings| &surroundings.material).map(Selection::named)
    }

    pub(super) fn room_of_side(&self, side: Side) -> Option<Room> {
        let id = self.asked_of_side(side, |surroundings| &surroundings.room)?;
        Room::find(id).ok()
    }

    fn library_of_side(&self, side: Side) -> &MaterialLoader {
        if self.material_of_side(side).is_some() {
            &self.exercise_material[side as usize]
        } else {
            &self.library
        }
    }

    pub(super) fn loop_of_side(&self, side: Side) -> Option<Loop> {
        match self.material_of_side(side) {
            Some(_) => {
                self.exercise_material[side as usize].loaded.as_ref()?.material.clone().map(Loop::whole)
            }
            None => self.looped(),
        }
    }

    /// Whether all the round's material has loaded, and can be heard.
    pub fn is_ready(&self) -> bool {
        self.trainer.running().is_none_or(|round| self.obstacle(round.exercise()).is_none())
            && Side::BOTH.iter().all(|&side| self.library_of_side(side).loaded.is_some())
    }

    pub(super) fn update_round(&mut self, seconds: f64) {
        for side in Side::BOTH {
            match self.material_of_side(side) {
                Some(selection) => _ = self.exercise_material[side as usize].update(&selection, self.rate()),
                None => self.exercise_material[side as usize] = MaterialLoader::default(),
            }
        }
        if let Some(problem) = self.exercise_material.iter_mut().find_map(|guest| guest.missing.take()) {
            self.complaint = Some(format!("Could not load the exercise's material: {problem}."));
            self.trainer.stop();
        }
        if self.audible_round().is_none() && std::mem::take(&mut self.trainer.has_news) {
            self.reload_history();
        }
        // A reference that plays only once must not be used up while the host sends no sound.
        if self.audible_round().is_some() && !self.is_stalled() {
            self.trainer.act(|round| round.tick(seconds as f32));
        }
    }

    /// Material and room, as a log names them.
    fn heard_on_side(&self, side: Side) -> (String, String) {
        let room = match self.output().is_at_ears() {
            true if self.head().has_room() => "measured",
            true => self.room_of_side(side).unwrap_or(self.params.settings().room).id(),
            false => "off",
        };
        let loaded = self.library_of_side(side).loaded.as_ref();
        (loaded.map_or_else(|| self.selection().name(), |loaded| loaded.selection.name()), room.into())
    }

    /// Gives the answer and logs it. With nothing to reveal, the next question follows at once.
    pub fn submit(&mut self, picked: Option<Side>) {
        let room = self.placement_room();
        self.trainer
            .round
            .iter_mut()
            .for_each(|round| round.look_at_target(|place| room.share_of_way(place, 0.0)));
        let Some(answered) = self.trainer.round.as_mut().and_then(|round| round.submit(picked)).cloned()
        else {
            return;
        };
        let (output, (material, room)) = (self.output(), self.heard_on_side(Side::First));
        let (answer_material, answer_room) = if answered.drill == Drill::Transfer {
            self.heard_on_side(Side::Second)
        } else {
            Default::default()
        };
        let output = if answered.drill.is_listening_test() { through_speakers(output) } else { output };
        let goes_on = !answered.feedback && answered.drill != Drill::Learn;
        let record = Record {
            trainee: self.preferences.trainee.clone(),
            time: Some(chrono::Local::now().naive_local()),
            output: output.id().into(),
            hrir: if output.is_at_ears() { self.head().name.clone() } else { String::new() },
            material,
            room,
            answer_material,
            answer_room,
            ..answered
        };
        self.trainer.log.record(record, &self.results_folder());
        self.trainer.has_news = true;
        if goes_on {
            self.trainer.advance();
        }
    }
}
