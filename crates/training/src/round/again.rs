//! A round that is taken up again after a break, and one that asks only its misses again.

use super::Round;
use crate::{Record, exercise::Exercise, random};
use chrono::NaiveDateTime;
use serde::{Deserialize, Serialize};

const TIME_FORMAT: &str = "%Y-%m-%dT%H:%M:%S";

/// With its log, all that is needed to go on with an unfinished round.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    pub exercise: Exercise,
    pub seed: u64,
    pub trainee: String,
    /// The local time of the first answer, by which its log is found under any name.
    begun: String,
}

pub enum BookmarkChange {
    Add(Box<Bookmark>),
    /// By the seed of its round.
    Remove(u64),
}

impl BookmarkChange {
    pub fn apply(&self, all: &mut Vec<Bookmark>) {
        match self {
            Self::Add(bookmark) if all.contains(bookmark) => {}
            Self::Add(bookmark) => all.push(*bookmark.clone()),
            Self::Remove(seed) => all.retain(|bookmark| bookmark.seed != *seed),
        }
    }
}

impl Bookmark {
    /// Whether `log` is its own, and may not be shown until the round has ended.
    pub fn withholds(&self, log: &[Record]) -> bool {
        self.exercise.withholds_results() && log.first().is_some_and(|first| self.marks(first))
    }

    pub fn begun(&self) -> Option<NaiveDateTime> {
        NaiveDateTime::parse_from_str(&self.begun, TIME_FORMAT).ok()
    }

    /// Whether a log that begins with `first` is its own.
    pub fn marks(&self, first: &Record) -> bool {
        (first.drill, &first.trainee) == (self.exercise.drill, &self.trainee)
            && first.exercise == self.exercise.title.replace(char::is_control, " ").trim()
            && first.is_same_answer(&Record { time: self.begun(), ..first.clone() })
    }
}

impl Round {
    /// `first` is its first answer, as it is logged.
    pub fn bookmark(&self, first: &Record) -> Option<Bookmark> {
        let begun = first.time?.format(TIME_FORMAT).to_string();
        let bookmark = Bookmark {
            exercise: self.exercise.clone(),
            seed: self.seed,
            trainee: first.trainee.clone(),
            begun,
        };
        (self.drill().asks_questions() && !self.is_replay).then_some(bookmark)
    }

    /// At the question after the `logged` ones. None if there is none, or if they are not those that it asked.
    pub fn resumed(bookmark: &Bookmark, logged: &[Record]) -> Option<Self> {
        let mut round = Self::new(bookmark.exercise.clone(), bookmark.seed);
        for record in logged {
            let is_asked = !round.drill().counts_hits() || round.values()[0] == record.reference;
            round.records.push(record.clone());
            (is_asked && record.question == round.question() && round.advance()).then_some(())?;
        }
        Some(round)
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    pub fn is_replay(&self) -> bool {
        self.is_replay
    }

    /// How many questions [`Self::of_misses`] would ask.
    pub fn misses(&self) -> usize {
        let counts = self.drill().counts_hits() && !self.is_replay;
        self.records.iter().filter(|record| counts && !record.is_hit()).count()
    }

    /// The questions that were missed, in a new order and with feedback. None if there are none.
    pub fn of_misses(&self, seed: u64) -> Option<Self> {
        let missed = self.questions.iter().zip(&self.records).filter(|(_, record)| !record.is_hit());
        let mut questions = Vec::from_iter(missed.map(|(question, _)| question.clone()));
        random::shuffle(&mut questions, &mut fastrand::Rng::with_seed(seed));
        let exercise = Exercise { feedback: true, pass_mark: None, ..self.exercise.clone() };
        (self.misses() > 0).then(|| {
            let mut round = Self { questions, is_replay: true, ..Self::new(exercise, seed) };
            round.begin_question();
            round
        })
    }
}
