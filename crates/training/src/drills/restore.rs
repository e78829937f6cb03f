//! The Restore drill: a song whose side is too loud or too soft, until the pot is at the reference.

use super::DrillOption::{self, Count, Original, Song, Strict};
use super::matching::MATCH;
use super::{Description, Guessing, Hearing, Needs, Tolerance, words};
use crate::engine::sources::side_law::{side_gain, width_of_side_gain};
use crate::introduction::Example;
use crate::progress::Section;
use crate::progress::matching::{level_words, plain_section};
use crate::progress::rounds::{Answers, group};
use crate::questions::{Task, evenly};
use crate::random;
use crate::stimulus::Stimulus;
use crate::summary::Feedback;
use crate::{Record, Side, diagnosis, exercise::Exercise, round::Round};
use serde::{Deserialize, Serialize};
use serde_json::json;

pub const RESTORE: Description = Description {
    id: "restore",
    name: "Restore",
    task: "A stereo song plays too wide or too narrow. Move the pot until it is right again.",
    prompt: |_| "Restore the width".into(),
    hint,
    sides: [["Original", "Hear the song as it should be"], MATCH.sides[1]],
    keys: "R plays the original if it is allowed, and A your version. The arrows move it, and Enter submits",
    hearing: Hearing::AnswerFirst,
    needs: Needs::StereoSong,
    options: &[Count(&[5, 10, 20, 30]), Song, DrillOption::Band, Original, Strict],
    defaults: |exercise| (exercise.count, exercise.surroundings.material) = (10, Some("song".into())),
    questions,
    stimulus: |stimulus, restored_at, exercise| {
        stimulus.fault = Some(Fault { band: exercise.band, restored_at })
    },
    feedback,
    tolerance: |_| Tolerance::Decibels(1.0),
    // The original is always the same, and how wide the answer sounds is the secret.
    bars: |round| [round.revealed().and_then(side_error).map(width_beside_original), Some(START)],
    examples,
    guessing: Some(Guessing {
        fewest: crate::diagnosis::FEWEST_SETTINGS,
        // The references need not cover the pot, and the guess is to leave it alone.
        test: |records| diagnosis::guesses_settings(records, 0.0),
        advice: "Try the whole song, with the original to compare.",
    }),
    sections,
    ..MATCH
};

/// Where the pot starts, as it does on any track.
const START: f32 = 30.0;

/// The places that put a song right. At the start its side is 1.5 to 6 dB off, either way equally often.
fn references() -> Vec<f32> {
    (15..=25u8).chain((36..=56).step_by(2)).map(f32::from).collect()
}

/// The part of the song that is wrong.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Band {
    #[default]
    Whole,
    Low,
    Mid,
    High,
}

impl Band {
    pub const ALL: [Self; 4] = [Self::Whole, Self::Low, Self::Mid, Self::High];

    pub fn id(self) -> &'static str {
        ["whole", "low", "mid", "high"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Whole song", "Lows", "Mids", "Highs"][self as usize]
    }

    pub fn find(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|band| band.id().eq_ignore_ascii_case(id.trim()))
    }
}

/// What is wrong with a song.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    pub band: Band,
    /// The place of the pot that gives the original back.
    pub restored_at: f32,
}

fn questions(exercise: &Exercise, rng: &mut fastrand::Rng) -> Vec<Task> {
    let mut references = evenly(&references(), exercise.count, rng);
    random::shuffle(&mut references, rng);
    references.into_iter().map(|reference| Task::Set { reference, start: START }).collect()
}

fn hint(round: &Round) -> [String; 2] {
    let band = round.exercise().band;
    let (name, verb) = (band.name().to_lowercase(), if band == Band::Whole { "is" } else { "are" });
    match round.side() {
        Side::First => words("Original", "This is how wide it should be"),
        Side::Second => words("Put it right", format!("The {name} {verb} too wide or too narrow")),
    }
}

/// In dB, how much louder the answer's side is than the original's.
pub(crate) fn side_error(record: &Record) -> Option<f32> {
    Some(20.0 * (side_gain(record.answer?) / side_gain(record.reference)).log10())
}

fn width_beside_original(db: f32) -> f32 {
    width_of_side_gain(crate::engine::dsp::db_to_gain(db))
}

fn feedback(_: &Round, record: &Record) -> Feedback {
    let db = side_error(record).unwrap_or_default();
    let way = record.drill.ways_to_miss()[usize::from(db < 0.0)];
    Feedback {
        headline: match record.is_right() {
            true => "Exactly right".into(),
            false => format!("{:.1} dB too {way}", db.abs()),
        },
        sides: [
            format!("Right at {}", record.reference),
            format!("You set {}", record.answer.unwrap_or(START)),
        ],
        note: String::new(),
    }
}

fn examples(exercise: &Exercise) -> Vec<Example> {
    let example = |(words, width)| {
        let fault = Some(Fault { band: exercise.band, restored_at: START });
        Example::new(words, Stimulus { width, fault, ..Stimulus::default() }, Side::First, Some(width))
    };
    let examples = [
        (["Original", "This is the original", "The middle and the sides are in balance"], START),
        (["Too narrow", "This is too narrow", "The sides fall in, and the middle crowds"], 16.0),
        (["Too wide", "This is too wide", "The sides stand out, and the middle sinks back"], 54.0),
    ];
    examples.map(example).into()
}

/// One for each band, with and without the original.
fn sections(rounds: &[Answers]) -> Vec<Section> {
    let groups = group(rounds, |record| {
        record
            .answer
            .map(|_| (band(record), record.has_original, record.steps, record.range.map(f32::to_bits)))
    });
    groups.iter().map(|(_, rounds)| section(rounds)).collect()
}

fn band(record: &Record) -> &str {
    if record.band.is_empty() { "whole" } else { &record.band }
}

fn section(rounds: &[Answers]) -> Section {
    let first = rounds[0][0];
    let part = if band(first) == "whole" { "whole song".into() } else { format!("{} band", band(first)) };
    let original = match first.has_original {
        Some(true) => ", with the original",
        Some(false) => ", without the original",
        None => "",
    };
    let is_whole_pot = (first.steps, first.range) == (60, [1.0, 60.0]);
    let level = if is_whole_pot { String::new() } else { format!(", {}", level_words(first)) };
    let mut section = plain_section(&format!("{}, {part}{original}{level}", first.drill.name()), rounds);
    section.sentences.push("A bias above zero means that you leave the song too wide.".into());
    (section.data["band"], section.data["original"]) = (json!(band(first)), json!(first.has_original));
    section
}
