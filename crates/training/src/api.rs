//! The released interface. It names drills and columns by the ids that logs use, so it never has to change.

#![warn(missing_docs)]

use crate::conditions::USUAL_HEAD;
use crate::log::{self, Circumstances};
use crate::{Drill, Side, exercise, round};
use chrono::{DateTime, Datelike, FixedOffset};
use widthpot_engine::Settings;

/// A drill, and the plan of one round of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Exercise(exercise::Exercise);

/// The papers' listening tests and What is wrong? need controls and ways of playing that this interface lacks.
fn drills() -> impl Iterator<Item = Drill> {
    Drill::ALL
        .iter()
        .copied()
        .filter(|drill| drill.asks_questions() && !drill.is_listening_test() && !drill.plays_straight())
}

impl Exercise {
    /// The id of every drill on offer, such as `match`, `memory` and `threshold`.
    pub fn drill_ids() -> impl Iterator<Item = &'static str> {
        drills().map(Drill::id)
    }

    /// That drill with its usual options, or `None` for an unknown id.
    pub fn of(drill_id: &str) -> Option<Self> {
        drills().find(|drill| drill.id() == drill_id).map(|drill| Self(exercise::Exercise::of(drill)))
    }

    /// With this many questions. A number outside 1 to 1000 counts as the nearer end.
    pub fn with_questions(self, count: usize) -> Self {
        Self(exercise::Exercise { count, ..self.0 })
    }

    /// What the trainee has to do, in a sentence or two.
    pub fn task(&self) -> &str {
        self.0.drill.about().task
    }
}

/// A moment on the trainee's clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time(DateTime<FixedOffset>);

impl Time {
    /// From the seconds since 1970 in UTC, and the seconds by which the trainee's zone is ahead of UTC.
    /// `None` outside the years 1970 to 9999, or if the zone is a day or more off.
    pub fn new(unix_seconds: i64, zone_seconds: i32) -> Option<Self> {
        let time =
            DateTime::from_timestamp(unix_seconds, 0)?.with_timezone(&FixedOffset::east_opt(zone_seconds)?);
        (1970..=9999).contains(&time.year()).then_some(Self(time))
    }
}

/// One answer, as a row of the CSV log that the plugin and `widthpot report` read. Later releases may add columns.
/// `audible_steps` is empty, as it needs a prediction from the material itself.
#[derive(Clone, Debug, PartialEq)]
pub struct LogRow(Vec<(&'static str, String)>);

impl LogRow {
    /// Each column's heading and cell, in order. The cells are not yet quoted for CSV.
    pub fn cells(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(heading, cell)| (*heading, cell.as_str()))
    }

    /// The cell under this heading, or `None` if there is no such column.
    pub fn get(&self, heading: &str) -> Option<&str> {
        self.cells().find(|cell| cell.0 == heading).map(|cell| cell.1)
    }
}

/// One run through an exercise. For each question, play [`Self::settings`] while the trainee listens and sets an
/// answer, then call [`Self::submit`] and [`Self::advance`].
pub struct Round {
    round: round::Round,
    own: Settings,
    trainee: String,
    materials: [String; 2],
}

impl Round {
    /// `settings` are the trainee's own, such as their output and room. The same `seed` gives the same questions.
    pub fn new(exercise: &Exercise, settings: &Settings, seed: u64) -> Self {
        let (trainee, materials) = Default::default();
        Self { round: round::Round::new(exercise.0.clone(), seed), own: settings.clone(), trainee, materials }
    }

    /// What the log calls the trainee, and the material that each side plays.
    pub fn set_names(&mut self, trainee: &str, materials: [&str; 2]) {
        (self.trainee, self.materials) = (trainee.into(), materials.map(String::from));
    }

    /// The present question in a few words.
    pub fn prompt(&self) -> String {
        (self.round.drill().about().prompt)(&self.round)
    }

    /// What to play now, or `None` for silence. Any method that takes `&mut self` may change it. Never show it, as
    /// it may be the hidden reference. Fade out and in between two sounds, since a glide gives their difference away.
    ///
    /// The input is five sources, but for `restore`, which takes a stereo song.
    pub fn settings(&self) -> Option<Settings> {
        let sound = self.round.settings_override(true);
        (!sound.silent).then(|| Settings::from_internal(sound.over(self.own.internal())))
    }

    /// The side that is heard.
    pub fn side(&self) -> Side {
        self.round.side()
    }

    /// Switches to that side, if the drill allows it now.
    pub fn listen(&mut self, side: Side) {
        self.round.listen(side);
    }

    /// The trainee has listened for this much longer. A time that is negative or not finite is ignored.
    pub fn tick(&mut self, seconds: f32) {
        if (0.0..f32::MAX).contains(&seconds) {
            self.round.tick(seconds);
        }
    }

    /// The answer as it is set now, in degrees. `None` if the drill is answered by picking a side.
    pub fn answer(&self) -> Option<f32> {
        (!self.round.drill().is_choice()).then(|| self.round.answer())
    }

    /// Moves the answer to the nearest value on offer, and switches to it if the drill allows that.
    pub fn set_answer(&mut self, degrees: f32) {
        if !self.round.drill().is_choice() {
            self.round.set_answer(degrees);
        }
    }

    /// Gives the answer that is set, or else the side that is `picked`. It returns `None` and changes nothing if that
    /// is the wrong kind of answer, or if the question is answered already or cannot be answered yet.
    pub fn submit(&mut self, picked: Option<Side>, time: Time) -> Option<LogRow> {
        let now = Circumstances {
            trainee: &self.trainee,
            time: time.0.naive_local(),
            heard: self.own.internal(),
            is_tracked: false,
            head: USUAL_HEAD,
            head_has_room: false,
            headphones: "",
            materials: self.materials.each_ref().map(String::as_str),
            audibility: None,
            history: &[],
        };
        let record = self.round.log_answer(picked, now)?;
        Some(LogRow(log::cells(&record, Some(*time.0.offset())).collect()))
    }

    /// A few words on the answer that has just been given, if the drill has a right one.
    pub fn verdict(&self) -> Option<String> {
        self.round.feedback().map(|feedback| feedback.headline)
    }

    /// Moves on from an answered question. False if it is unanswered, or was the last.
    pub fn advance(&mut self) -> bool {
        self.round.advance()
    }

    /// Figures on the answers so far, each with its name. They are for people, and their wording may change.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        self.round.figures()
    }
}
