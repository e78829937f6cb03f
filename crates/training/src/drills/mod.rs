//! The list of drills, and what describes one. Each drill's own file holds all else about it.

pub mod diagnose;
pub mod height;
mod matching;
pub mod placement;
pub mod restore;
mod scale;
pub mod threshold;

use crate::chart::Chart;
use crate::exercise::FEW_WIDTHS;
use crate::introduction::Example;
use crate::laws::LevelLaw;
use crate::progress::{Section, rounds::Answers};
use crate::questions::Task;
use crate::stimulus::Stimulus;
use crate::summary::{Feedback, Figures};
use crate::{Record, exercise::Exercise, round::Round};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

macro_rules! drills {
    ($($variant:ident = $description:path,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Drill { $($variant),+ }

        impl Drill {
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            pub fn about(self) -> &'static Description {
                match self { $(Self::$variant => &$description),+ }
            }
        }
    };
}

drills! {
    Learn = matching::LEARN,
    Match = matching::MATCH,
    Memory = matching::MEMORY,
    Name = matching::NAME,
    Transfer = matching::TRANSFER,
    Restore = restore::RESTORE,
    Diagnose = diagnose::DIAGNOSE,
    Threshold = threshold::THRESHOLD,
    Scale = scale::SCALE,
    HeightMatch = height::MATCH_HEIGHT,
    Height = height::HEIGHT_TEST,
    Placement = placement::PLACEMENT,
}

/// All that sets one drill apart. Other code asks this, and not which drill it has.
pub struct Description {
    /// It goes into logs, exercises and projects, so it never changes.
    id: &'static str,
    name: &'static str,
    /// What the trainee has to do.
    pub task: &'static str,
    /// The question in a few words.
    pub prompt: fn(&Round) -> String,
    /// A headline and a line under it, while the question is open.
    pub hint: fn(&Round) -> [String; 2],
    /// The name and tooltip of each side.
    pub sides: [[&'static str; 2]; 2],
    /// How to play it by keyboard.
    pub keys: &'static str,
    pub answer: Answer,
    pub hearing: Hearing,
    pub needs: Needs,
    /// False if nobody but the trainee can say what is right.
    pub has_right_answer: bool,
    /// In the order in which they are shown.
    pub options: &'static [DrillOption],
    pub(crate) defaults: fn(&mut Exercise),
    pub(crate) questions: fn(&Exercise, &mut fastrand::Rng) -> Vec<Task>,
    /// Amends a sound that is drawn as a plain width. It is also given the question's reference.
    pub(crate) stimulus: fn(&mut Stimulus, f32, &Exercise),
    /// What is said of an answer that has just been revealed.
    pub(crate) feedback: fn(&Round, &Record) -> Feedback,
    /// How near an answer has to be, among so many to choose from.
    pub(crate) tolerance: fn(u32) -> Tolerance,
    /// The widths that are drawn for the answer and for the reference, as far as they may be shown.
    pub(crate) bars: fn(&Round) -> [Option<f32>; 2],
    /// What a lesson plays before its questions.
    pub(crate) examples: fn(&Exercise) -> Vec<Example>,
    pub(crate) figures: fn(&Round) -> Figures,
    /// Why a figure is missing.
    pub(crate) lack: fn(&Round) -> Option<String>,
    pub(crate) chart: fn(&Round) -> Result<Chart, String>,
    pub(crate) guessing: Option<Guessing>,
    /// The level law that its answers measure.
    pub(crate) law: Option<LevelLaw>,
    /// Its part of a report, from one trainee's rounds of it in one way of listening.
    pub(crate) sections: fn(&[Answers]) -> Vec<Section>,
}

/// How a question is answered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    /// The pot is free, and nothing is asked or scored.
    Free,
    /// A place on the pot.
    Width,
    /// One of the two sides, by buttons with these labels.
    Choice([&'static str; 2]),
    /// Degrees up.
    Elevation,
    /// Metres above the ears.
    Height,
    /// Right over left in dB, to reach a target.
    Balance,
    /// The number of a [`diagnose::StereoFault`].
    Fault,
}

/// How near an answer has to be to count as right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tolerance {
    Exact,
    Degrees(f32),
    /// Of a song's side against the original's.
    Decibels(f32),
}

impl Tolerance {
    fn of_degrees(steps: u32) -> Self {
        if steps <= FEW_WIDTHS { Self::Exact } else { Self::Degrees(3.0) }
    }

    pub(crate) fn admits(self, record: &Record) -> bool {
        match self {
            Self::Exact => record.is_right(),
            Self::Degrees(most) => record.error().is_some_and(|error| error.abs() <= most),
            // As it is shown, to a tenth.
            Self::Decibels(most) => restore::side_error(record).is_some_and(|db| db.abs() < most + 0.05),
        }
    }

    /// They follow a count, as in "9 of 12 right".
    pub fn words(self) -> String {
        match self {
            Self::Exact => "right".into(),
            Self::Degrees(most) => format!("within {most}°"),
            Self::Decibels(most) => format!("within {most} dB"),
        }
    }
}

impl Answer {
    /// For an answer that is off the pot: its ends, and how many steps it has.
    pub(crate) fn own_scale(self, wanted_steps: u32) -> Option<([f32; 2], u32)> {
        let faults = diagnose::StereoFault::ALL.len() as u32;
        match self {
            Self::Free | Self::Width | Self::Choice(_) => None,
            Self::Elevation => Some(([-12.0, 12.0], wanted_steps.clamp(2, 25))),
            Self::Height => Some(([-1.43, 1.43], 27)),
            Self::Balance => Some(([-20.0, 20.0], 81)),
            Self::Fault => Some(([1.0, faults as f32], faults)),
        }
    }

    /// The start page's headline, and the line under it.
    pub fn invitation(self) -> [&'static str; 2] {
        match self {
            Self::Free | Self::Width | Self::Choice(_) => {
                ["How wide is it?", "Train your ear for source width"]
            }
            Self::Elevation | Self::Height => ["How high is it?", "Train your ear for height"],
            Self::Balance => ["Where is it?", "Measure how level steers an image"],
            Self::Fault => ["What is wrong?", "Train your ear for the faults of a stereo mix"],
        }
    }
}

/// What can be heard before the answer is given. After it, both sides can.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hearing {
    Both,
    /// Each side is two widths that take turns.
    Pairs,
    /// The reference plays once, and the answer only after a silence.
    ReferenceOnce,
    ReferenceOnly,
    /// The answer plays first, and the exercise may withhold the reference.
    AnswerFirst,
    AnswerOnly,
}

/// What a drill makes of its material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Needs {
    FiveSources,
    StereoSong,
    /// The papers' tests pan it between loudspeakers, if only virtual ones.
    OneSource,
}

/// A part of an [`Exercise`] that the trainee or a teacher can set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrillOption {
    /// The lengths of round on offer.
    Count(&'static [usize]),
    /// The lengths of the short form and the full one.
    Form([usize; 2]),
    /// The range of widths, and how many there are.
    Widths,
    Heights,
    /// The sound of a single source.
    Sound,
    Room,
    Song,
    Band,
    Original,
    Pause,
    /// The width under test.
    Around,
    /// The material and room of the answer.
    AnswerSound,
    Strict,
}

pub(crate) struct Guessing {
    /// Fewer answers are too few to tell.
    pub fewest: usize,
    /// Whether these answers are no better than guessing. False if they are too few to tell.
    pub test: fn(&[&Record]) -> bool,
    pub advice: &'static str,
}

fn words(headline: impl Into<String>, detail: impl Into<String>) -> [String; 2] {
    [headline.into(), detail.into()]
}

impl Drill {
    /// What an exercise or a log stands for if it names no drill.
    pub const USUAL: Self = Self::Match;

    /// By id or name, in any letter case.
    pub fn find(text: &str) -> Option<Self> {
        let is_named = |drill: &Self| {
            [drill.id(), drill.name()].iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
        };
        Self::ALL.iter().copied().find(is_named)
    }

    pub fn id(self) -> &'static str {
        self.about().id
    }

    pub fn name(self) -> &'static str {
        self.about().name
    }

    pub fn offers(self, option: DrillOption) -> bool {
        self.about().options.contains(&option)
    }

    pub fn asks_questions(self) -> bool {
        self.about().answer != Answer::Free
    }

    pub fn is_choice(self) -> bool {
        matches!(self.about().answer, Answer::Choice(_))
    }

    pub fn has_height(self) -> bool {
        matches!(self.about().answer, Answer::Elevation | Answer::Height)
    }

    /// Whether a miss has a size and a direction.
    pub fn has_errors(self) -> bool {
        matches!(self.about().answer, Answer::Width | Answer::Elevation)
    }

    /// Whether a round is judged by how many answers are right. A staircase holds that share fixed.
    pub fn counts_hits(self) -> bool {
        self.has_errors() || self.plays_straight()
    }

    /// The papers' tests play one source, and a fault goes past the pot, so neither has a width whose tone could be matched.
    pub fn can_match_tone(self) -> bool {
        !self.is_listening_test() && !self.plays_straight()
    }

    /// Whether it plays a song with no head, room or matching between.
    pub fn plays_straight(self) -> bool {
        self.about().answer == Answer::Fault
    }

    /// Whether it is one of the papers' tests.
    pub fn is_listening_test(self) -> bool {
        self.about().needs == Needs::OneSource
    }

    /// Whether it asks about the width of five sources.
    pub fn spreads_sources(self) -> bool {
        self.about().needs == Needs::FiveSources && (self.about().answer == Answer::Width || self.is_choice())
    }

    /// Whether the answer is an attempt at the reference's width.
    pub fn matches_width(self) -> bool {
        self.spreads_sources() && !self.is_choice()
    }

    /// Whether a row of a log is of no use without its reference and answer.
    pub fn scores_answers(self) -> bool {
        if self.is_choice() { self.about().has_right_answer } else { self.asks_questions() }
    }

    /// The words for an answer above the reference, and for one below it.
    pub fn ways_to_miss(self) -> [&'static str; 2] {
        if self.has_height() { ["high", "low"] } else { ["wide", "narrow"] }
    }
}

impl Serialize for Drill {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.id())
    }
}

impl<'de> Deserialize<'de> for Drill {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let id = String::deserialize(deserializer)?;
        let found = Self::ALL.iter().copied().find(|drill| drill.id() == id);
        found.ok_or_else(|| D::Error::custom(format!("there is no drill \"{id}\"")))
    }
}
