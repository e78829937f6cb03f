//! The steps of training that need several parts of the session: starting a round, and what follows it.

use super::Pinned;
use super::head::HeadChoice;
use crate::app::assets::material_loader::MaterialLoader;
use crate::app::interface::View;
use crate::app::results::Results;
use crate::app::session::Session;
use crate::plugin::Selection;
use crate::training::audibility::Teachable;
use crate::training::{Exercise, NextStep, Outcome, Side};

impl Session {
    /// What the exercise in view can teach. None until that is predicted, and Some(None) if it is no width at all.
    pub fn teachable(&self) -> Option<Option<Teachable>> {
        self.analysis.teachable()
    }

    /// What Start would begin. Empty while the logs are being read.
    pub fn plan(&self) -> Vec<Exercise> {
        let chosen = self.quiz.chosen(&self.project, &self.results);
        self.quiz.plan(chosen, self.teachable().flatten(), self.project.stored().keeps_to_range)
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.quiz.outcome(
            &self.project.exercise(),
            self.results.standing.as_deref(),
            self.teachable().flatten(),
        )
    }

    /// `as_before` brings back the set-up that the round will be compared with.
    pub(in crate::app) fn start_round(&mut self, as_before: bool) {
        self.put_round_away();
        let Self { quiz, project, results, .. } = self;
        if quiz.queue.is_empty() {
            let change = quiz.set_up_change(project, results).filter(|_| as_before);
            (quiz.pinned, quiz.trainee) =
                (change.and_then(|change| change.remedy), project.preferences.trainee.clone());
        }
        let (output, keeps_to_range) = (project.heard_in_train().output, project.stored().keeps_to_range);
        match quiz.start(&project.exercise(), results.standing.as_deref(), output, keeps_to_range) {
            Some(resumed) => {
                // A log that lies anywhere else is not Widthpot's to remove.
                let path = results.logs().and_then(|logs| logs.path_of(&resumed.bookmark));
                let replaced = path.filter(|path| path.parent() == Some(&Results::folder(project))).cloned();
                results.log.resume_round(resumed.records.clone(), replaced);
            }
            None if quiz.round.is_some() => results.log.begin_round(),
            None => return quiz.pinned = None,
        }
        quiz.exercise_material.iter_mut().for_each(MaterialLoader::forget_failure);
        self.pin_test();
    }

    /// A test that changed its output or head on the way would be two halves that compare with nothing.
    fn pin_test(&mut self) {
        let Self { quiz, project, results, .. } = self;
        if let Some(test) = quiz.in_view().filter(|exercise| exercise.is_test() && quiz.pinned.is_none()) {
            let own = quiz.own_head(project, results);
            let head = HeadChoice::named(&own.name(project), project)
                .filter(|_| own == HeadChoice::Mix)
                .unwrap_or(own);
            quiz.pinned = Some(Pinned {
                output: test.own_output().unwrap_or(project.heard_in_train().output),
                head,
                pose: None,
            });
        }
    }

    /// The playlist moves on, if the round was played on its song.
    fn put_round_away(&mut self) {
        let Self { quiz, project, results, assets, .. } = self;
        let has_played = quiz.round.as_ref().is_some_and(|round| !round.records().is_empty());
        if has_played
            && quiz.material_of_side(Side::First).is_none()
            && project.stored().playlist.songs.len() > 1
        {
            assets.play_list(project.stored().playlist.turned(1), project);
        }
        quiz.put_away().inspect(|&seed| results.bookmarks.remove(seed));
        results.update_standing(project);
    }

    /// Back to the start page.
    pub(in crate::app) fn leave_round(&mut self) {
        let outcome = self.outcome();
        self.put_round_away();
        self.quiz.leave(outcome);
        self.quiz.pinned = None;
    }

    pub(in crate::app) fn take_next_step(&mut self) {
        let Some(Outcome { next, .. }) = self.outcome() else { return };
        self.quiz.turn_to(&next).inspect(|&seed| self.results.bookmarks.remove(seed));
        match next {
            NextStep::Course => return self.leave_round(),
            NextStep::Progress => {
                self.interface.view = View::Progress;
                return self.leave_round();
            }
            NextStep::Drill(exercise) => self.project.set_options(*exercise, &mut self.notices),
            NextStep::Again | NextStep::NextPart | NextStep::Lesson(_) => {}
        }
        self.start_round(false);
    }

    /// Its answers stay in their log.
    pub(in crate::app) fn discard_unfinished(&mut self) {
        if let Some(round) = self.quiz.unfinished(&self.project, &self.results) {
            self.results.bookmarks.remove(round.bookmark.seed);
        }
    }

    /// Loads what the exercise in view needs. An instance that only mixes loads nothing.
    pub(in crate::app) fn prepare_training(&mut self) {
        self.collect_saved_exercise();
        let Self { quiz, project, results, interface, notices, history, .. } = self;
        let is_training = interface.view == View::Train;
        if is_training {
            quiz.upcoming = quiz.chosen(project, results).into_iter().next();
        }
        quiz.update_monitoring(history.is_dragging, project, notices);
        quiz.load_material(project.rate(), notices);
        quiz.head.follow_setup(project, notices);
        // The other tracks of a group play their stems through their own projects' heads.
        let is_across_group = project.state.group.summary().is_some()
            && project.stored().material == Selection::Input
            && quiz.material_of_side(Side::First).is_none();
        let has_head =
            quiz.in_view().is_some() && project.heard_in_train().output.is_at_ears() && !is_across_group;
        let head = match &quiz.pinned {
            _ if !has_head => HeadChoice::Mix,
            Some(pinned) => pinned.head.clone(),
            None => quiz.own_head(project, results),
        };
        quiz.head.load(head, project, notices);
    }
}
