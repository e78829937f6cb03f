//! The steps of training that need several parts of the session: starting a round, and what follows it.

use super::head::HeadChoice;
use super::{Pinned, Programme};
use crate::app::interface::View;
use crate::app::results::Results;
use crate::app::session::Session;
use crate::plugin::Selection;
use crate::training::audibility::Teachable;
use crate::training::{Course, Exercise, Introduction, NextStep, Outcome, Round, Side, Situation};

impl Session {
    /// What the exercise in view can teach. None until that is predicted, and Some(None) if it is no width at all.
    pub fn teachable(&self) -> Option<Option<Teachable>> {
        self.analysis.teachable()
    }

    fn fits_material(&self) -> bool {
        !matches!(self.quiz.programme, Programme::Fixed(_))
    }

    /// What Start would begin. Empty while the logs are being read.
    pub fn plan(&self) -> Vec<Exercise> {
        let mut plan = self.quiz.chosen(&self.project, &self.results);
        // Only the first part's sound has been judged.
        if let Some((first, teachable)) =
            plan.first_mut().zip(self.teachable().flatten().filter(|_| self.fits_material()))
        {
            *first = first.clone().fitted_to(teachable, self.project.stored().keeps_to_range);
        }
        plan
    }

    pub fn outcome(&self) -> Option<Outcome> {
        let course =
            self.results.standing.as_ref().map_or_else(Course::default, |standing| standing.course.clone());
        let (teachable, next_part) = (self.teachable().flatten(), self.quiz.queue.front());
        let situation = Situation { course: &course, chosen: &self.project.exercise(), teachable, next_part };
        Some(self.quiz.round.as_ref()?.outcome(&situation))
    }

    /// The next part of today's practice, an unfinished round, or else a new one. `as_before` brings back the set-up
    /// that the round will be compared with.
    pub(in crate::app) fn start_round(&mut self, as_before: bool) {
        self.put_round_away();
        let Self { quiz, project, results, .. } = self;
        if quiz.queue.is_empty() {
            let change = quiz.set_up_change(project, results).filter(|_| as_before);
            (quiz.pinned, quiz.trainee) =
                (change.and_then(|change| change.remedy), project.preferences.trainee.clone());
            if self.resume_unfinished() {
                return self.pin_test();
            }
            self.quiz.queue = self.quiz.chosen(&self.project, &self.results).into();
        }
        let fits = self.fits_material();
        let Self { quiz, project, results, .. } = self;
        let Some(exercise) = quiz.queue.pop_front() else { return quiz.close() };
        let is_new = !quiz.is_introduced && results.standing.as_ref().is_some_and(|standing| standing.is_new);
        quiz.introduction = Introduction::before(&exercise, is_new);
        quiz.is_introduced |= quiz.introduction.is_some();
        let is_kept_to_range = project.stored().keeps_to_range && exercise.drill.matches_width();
        quiz.awaits_fit = fits && (exercise.has_few_widths() || is_kept_to_range);
        results.log.begin_round();
        let output = exercise.own_output().unwrap_or(project.heard_in_train().output);
        let round = Round::new(exercise.on(output), quiz.rng.u64(..));
        quiz.begin(round);
        self.pin_test();
    }

    fn resume_unfinished(&mut self) -> bool {
        let Self { quiz, project, results, .. } = self;
        let Some(unfinished) = quiz.unfinished(project, results) else { return false };
        let Some(round) = Round::resumed(&unfinished.bookmark, &unfinished.records) else { return false };
        // A log that lies anywhere else is not Widthpot's to remove.
        let replaced =
            unfinished.path.clone().filter(|path| path.parent() == Some(&Results::folder(project)));
        let exercise = round.exercise().clone();
        if quiz.programme == Programme::Course(None) && exercise.title != crate::training::practice::TITLE {
            quiz.programme = match crate::training::lesson_of(&exercise) {
                Some(place) => Programme::Course(Some(place)),
                None => Programme::Fixed(exercise.into()),
            };
        }
        results.log.resume_round(round.records().into(), replaced);
        (quiz.introduction, quiz.awaits_fit) = (None, false);
        quiz.begin(round);
        true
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
        quiz.put_away(results);
        results.update_standing(project);
    }

    /// Back to the start page.
    pub(in crate::app) fn leave_round(&mut self) {
        let has_passed = self.outcome().is_some_and(|outcome| outcome.has_passed == Some(true));
        self.put_round_away();
        self.quiz.close();
        if let (Programme::Course(picked), true) = (&mut self.quiz.programme, has_passed) {
            *picked = None;
        }
    }

    pub(in crate::app) fn take_next_step(&mut self) {
        let Some(Outcome { next, .. }) = self.outcome() else { return };
        match next {
            NextStep::Course | NextStep::Progress => {
                self.leave_round();
                match next {
                    NextStep::Course => self.quiz.programme = Programme::Course(None),
                    _ => self.interface.view = View::Progress,
                }
                return;
            }
            // Or it would be gone on with.
            NextStep::Again => {
                self.quiz.give_up(&mut self.results);
                if let Some(place) = self.quiz.in_view().and_then(crate::training::lesson_of) {
                    self.quiz.programme = Programme::Course(Some(place));
                }
            }
            NextStep::NextPart => {}
            NextStep::Lesson(place) => self.quiz.programme = Programme::Course(Some(place)),
            NextStep::Drill(exercise) => {
                self.project.set_options(*exercise, &mut self.notices);
                self.quiz.programme = Programme::Drill;
            }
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
