//! Which round comes next, and the way from one round to another. The plugin and the web page share it.

use crate::audibility::Teachable;
use crate::course::{self, Course, LESSONS};
use crate::engine::{Output, Settings};
use crate::introduction::Introduction;
use crate::log::Circumstances;
use crate::outcome::{NextStep, Outcome, Situation};
use crate::round::{BookmarkChange, Round};
use crate::standing::{Standing, Unfinished};
use crate::stimulus::SettingsOverride;
use crate::{Record, Side, exercise::Exercise, practice};
use std::collections::VecDeque;

#[derive(Clone, Debug, PartialEq)]
pub enum Programme {
    /// The lesson at this place. With none, an unfinished round, the next lesson or today's practice.
    Course(Option<usize>),
    /// One drill, with the trainee's options.
    Drill,
    Practice,
    /// A test, or a teacher's file.
    Fixed(Box<Exercise>),
}

impl Default for Programme {
    fn default() -> Self {
        Self::Course(None)
    }
}

/// When this changes, the sound dips and comes back: the round, its question, that question's sound, and the example.
pub type TakeKey = (u32, usize, Option<usize>, Option<usize>);

/// The round that is being played, and those that follow it. Where a method takes `drill`, that is the trainee's own choice
/// of drill and options. A standing is None while the logs are being read.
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
    /// Counts rounds, so that the sound dips at every new question.
    rounds: u32,
    /// The round waits to learn which widths its material can teach.
    awaits_fit: bool,
    /// The round whose misses are being played.
    replayed: Option<Round>,
    /// The trainee has asked for results that were withheld, so the round cannot go on.
    is_given_up: bool,
}

/// Choosing and starting.
impl Quiz {
    /// The exercises as they were chosen, before they are fitted to the material.
    pub fn chosen(&self, drill: &Exercise, standing: Option<&Standing>) -> Vec<Exercise> {
        let practice = || standing.map(|standing| standing.practice.clone()).unwrap_or_default();
        match &self.programme {
            Programme::Drill => vec![drill.clone()],
            Programme::Fixed(exercise) => vec![*exercise.clone()],
            Programme::Practice => practice(),
            Programme::Course(None) if let Some(round) = self.unfinished(drill, standing) => {
                vec![round.bookmark.exercise.clone()]
            }
            Programme::Course(picked) => match picked.or_else(|| standing?.course.next()) {
                Some(place) => vec![LESSONS[place].exercise()],
                None => practice(),
            },
        }
    }

    /// The round that Start would go on with.
    pub fn unfinished<'a>(&self, drill: &Exercise, standing: Option<&'a Standing>) -> Option<&'a Unfinished> {
        let mut rounds = standing?.unfinished.iter();
        if self.programme == Programme::Course(None) {
            return rounds.next_back();
        }
        let chosen = self.chosen(drill, standing).into_iter().next()?;
        // A teacher's corrected link keeps its title, but has another seed.
        let key = |exercise: &Exercise| (exercise.title.clone(), exercise.drill, exercise.seed);
        rounds.rfind(|round| key(&round.bookmark.exercise) == key(&chosen))
    }

    fn fits_material(&self) -> bool {
        !matches!(self.programme, Programme::Fixed(_))
    }

    /// What Start would begin. `teachable` is of the first part, as only that one's sound has been judged.
    pub fn plan(
        &self,
        mut chosen: Vec<Exercise>,
        teachable: Option<Teachable>,
        keeps_to_range: bool,
    ) -> Vec<Exercise> {
        if let Some((first, teachable)) = chosen.first_mut().zip(teachable.filter(|_| self.fits_material())) {
            *first = first.clone().fitted_to(teachable, keeps_to_range);
        }
        chosen
    }

    /// Begins the next part of today's practice, an unfinished round, or else a new one. It gives the unfinished round
    /// that goes on, if one does. `output` is the trainee's own.
    pub fn start<'a>(
        &mut self,
        drill: &Exercise,
        standing: Option<&'a Standing>,
        output: Output,
        keeps_to_range: bool,
    ) -> Option<&'a Unfinished> {
        if self.queue.is_empty() {
            let unfinished = self.unfinished(drill, standing);
            if let Some(round) = unfinished.and_then(|own| Round::resumed(&own.bookmark, &own.records)) {
                self.go_on_with(round);
                return unfinished;
            }
            self.queue = self.chosen(drill, standing).into();
        }
        let Some(exercise) = self.queue.pop_front() else {
            self.close();
            return None;
        };
        self.introduction = Introduction::before(&exercise, self.is_new_trainee(standing));
        self.is_introduced |= self.introduction.is_some();
        let is_kept_to_range = keeps_to_range && exercise.drill.matches_width();
        self.awaits_fit = self.fits_material() && (exercise.has_few_widths() || is_kept_to_range);
        let (output, seed) = (exercise.own_output().unwrap_or(output), self.rng.u64(..));
        self.begin(Round::new(exercise.on(output), seed));
        None
    }

    /// Whether they have yet to check left and right.
    pub fn is_new_trainee(&self, standing: Option<&Standing>) -> bool {
        !self.is_introduced && standing.is_some_and(|standing| standing.is_new)
    }

    fn go_on_with(&mut self, round: Round) {
        let exercise = round.exercise();
        if self.programme == Programme::Course(None) && exercise.title != practice::TITLE {
            self.programme = match course::place_of(exercise) {
                Some(place) => Programme::Course(Some(place)),
                None => Programme::Fixed(exercise.clone().into()),
            };
        }
        (self.introduction, self.awaits_fit) = (None, false);
        self.begin(round);
    }

    fn begin(&mut self, round: Round) {
        (self.round, self.finished, self.paused, self.is_given_up) = (Some(round), false, false, false);
        self.rounds += 1;
    }

    pub fn awaits_fit(&self) -> bool {
        self.awaits_fit
    }

    /// Gives the round the widths that its material can teach, if it waits for that.
    pub fn fit(&mut self, teachable: Option<Teachable>, keeps_to_range: bool) {
        let round = self.round.as_mut().filter(|round| self.awaits_fit && round.records().is_empty());
        if let Some((round, teachable)) = round.zip(teachable) {
            let exercise = round.exercise().clone().fitted_to(teachable, keeps_to_range);
            if exercise != *round.exercise() {
                self.introduction = self.introduction.as_ref().and(Introduction::before(&exercise, true));
                *round = Round::new(exercise, round.seed());
            }
        }
        self.awaits_fit = false;
    }
}

/// Playing.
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
    pub fn tick(&mut self, seconds: f32) {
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

    /// After the last, the questions begin.
    pub fn next_example(&mut self) {
        self.introduction.take_if(|introduction| !introduction.advance());
    }

    /// What plays, and whose material it plays on. `roves` is the trainee's wish for the level to vary.
    pub fn sound(&self, heard: &Settings, roves: bool) -> Option<(SettingsOverride, Side)> {
        let round = self.running()?;
        Some(match self.introduction.as_ref().map(Introduction::example) {
            Some(example) => (example.settings_override(round.exercise(), heard), example.side()),
            None => (round.settings_override(roves), round.side()),
        })
    }

    pub fn take_key(&self) -> Option<TakeKey> {
        let example = self.introduction.as_ref().map(Introduction::playing);
        self.running().map(|round| (self.rounds, round.question(), round.sound(), example))
    }

    /// Gives the answer, and what is to be stored of it. With nothing to reveal, the next question follows at once.
    pub fn submit(
        &mut self,
        picked: Option<Side>,
        now: Circumstances,
    ) -> Option<(Record, Option<BookmarkChange>)> {
        let round = self.round.as_mut()?;
        let record = round.log_answer(picked, now).filter(|_| !round.is_replay())?;
        let change = match round.is_complete() {
            true => Some(BookmarkChange::Remove(round.seed())),
            false => round
                .bookmark(&record)
                .filter(|_| record.question == 1)
                .map(|own| BookmarkChange::Add(own.into())),
        };
        if round.goes_straight_on() {
            self.advance();
        }
        Some((record, change))
    }
}

/// Ending. A method that gives a seed has ended that round for good, so its bookmark has to go.
impl Quiz {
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
    pub fn give_up(&mut self) -> Option<u64> {
        self.is_given_up = true;
        self.round.as_ref().map(Round::seed)
    }

    pub fn replay_misses(&mut self) {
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

    pub fn outcome(
        &self,
        drill: &Exercise,
        standing: Option<&Standing>,
        teachable: Option<Teachable>,
    ) -> Option<Outcome> {
        let course = standing.map_or_else(Course::default, |standing| standing.course.clone());
        let situation =
            Situation { course: &course, chosen: drill, teachable, next_part: self.queue.front() };
        Some(self.round.as_ref()?.outcome(&situation))
    }

    /// Chooses the programme that `next` leads to. The caller then leaves the round, or starts another.
    pub fn turn_to(&mut self, next: &NextStep) -> Option<u64> {
        let lesson = self.round.as_ref().and_then(|round| course::place_of(round.exercise()));
        match (next, lesson) {
            (NextStep::Course, _) => self.programme = Programme::Course(None),
            (&NextStep::Lesson(place), _) | (NextStep::Again, Some(place)) => {
                self.programme = Programme::Course(Some(place))
            }
            (NextStep::Drill(_), _) => self.programme = Programme::Drill,
            _ => {}
        }
        // Or Start would go on with it.
        (*next == NextStep::Again).then(|| self.give_up()).flatten()
    }

    /// A round with feedback that was ended on purpose is over. A test keeps its place.
    pub fn put_away(&mut self) -> Option<u64> {
        let round = self.replayed.take().or(self.round.take());
        round.filter(|round| round.exercise().feedback).map(|round| round.seed())
    }

    /// Back to the start page, once the round is put away. A lesson that was passed gives way to the next.
    pub fn leave(&mut self, outcome: Option<Outcome>) {
        self.close();
        if let Programme::Course(picked) = &mut self.programme {
            picked.take_if(|_| outcome.is_some_and(|outcome| outcome.has_passed == Some(true)));
        }
    }

    fn close(&mut self) {
        (self.round, self.introduction, self.awaits_fit) = (None, None, false);
        self.queue.clear();
    }
}
