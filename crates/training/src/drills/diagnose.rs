//! What is wrong? A song plays with one of the faults that stereo mixes meet, or with none.

use super::DrillOption::{Count, Song};
use super::matching::MATCH;
use super::{Answer, Description, Guessing, Needs, Tolerance, words};
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use crate::engine::analysis::levels::StereoPowers;
use crate::engine::dsp::db_to_gain;
use crate::engine::sources::repair::repair_gains;
use crate::engine::{Input, Remix};
use crate::introduction::Example;
use crate::progress::rounds::Answers;
use crate::progress::{Section, Table, curves};
use crate::questions::{Task, evenly};
use crate::stimulus::{Placing, Stimulus};
use crate::summary::{Feedback, hits};
use crate::{Record, Side, exercise::Exercise, random, round::Round};
use serde_json::json;

pub const DIAGNOSE: Description = Description {
    id: "diagnose",
    name: "What is wrong?",
    task: "A song plays with one fault, or with none. Compare it with the original, and name the fault.",
    prompt: |_| "What is wrong?".into(),
    hint: |round| match round.side() {
        Side::First => words("What is wrong?", "Compare it with the original"),
        Side::Second => words("Original", "This is how it should be"),
    },
    sides: [["This version", "Hear the version in question"], ["Original", "Hear the song as it should be"]],
    keys: "R plays this version, and A the original. The keys 1 to 7 answer",
    answer: Answer::Fault,
    needs: Needs::StereoSong,
    options: &[Count(&[7, 14, 28]), Song],
    defaults: |exercise| (exercise.count, exercise.surroundings.material) = (14, Some("song".into())),
    questions,
    feedback,
    tolerance: |_| Tolerance::Exact,
    bars: |_| [None; 2],
    examples: |_| StereoFault::ALL.map(example).into(),
    figures: |round| vec![("Right", format!("{} of {}", hits(round.records()), round.records().len()))],
    chart: |round| Ok(chart(&Vec::from_iter(round.records()))),
    guessing: Some(Guessing {
        fewest: FEWEST_JUDGED,
        test: is_guessing,
        advice: "The last lesson of the course plays each fault.",
    }),
    sections: |rounds| vec![section(rounds)],
    ..MATCH
};

const OFF_CENTRE_DB: f32 = 6.0;
/// About the largest delay between two ears.
const DELAY_SECONDS: f32 = 0.0007;
const TOO_WIDE_DB: f32 = 8.0;
/// A master that peaks at full scale would clip on the louder side, which would give the fault away.
const HEADROOM_DB: f32 = -4.0;
const FEWEST_JUDGED: usize = 7;

/// Logs hold these numbers, so they never change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StereoFault {
    Untouched = 1,
    Mono,
    Swapped,
    Inverted,
    OffCentre,
    Delayed,
    TooWide,
}

impl StereoFault {
    pub const ALL: [Self; 7] = [
        Self::Untouched,
        Self::Mono,
        Self::Swapped,
        Self::Inverted,
        Self::OffCentre,
        Self::Delayed,
        Self::TooWide,
    ];

    pub fn number(self) -> f32 {
        f32::from(self as u8)
    }

    pub fn numbered(number: f32) -> Option<Self> {
        Self::ALL.into_iter().find(|fault| fault.number() == number)
    }

    /// Its name on a button, the same as a sentence, and how to know it.
    pub fn words(self) -> [&'static str; 3] {
        match self {
            Self::Untouched => ["Untouched", "It is untouched", "Nothing changes when you switch"],
            Self::Mono => ["Mono", "It is mono", "Everything sits in the middle"],
            Self::Swapped => {
                ["Swapped", "The sides are swapped", "It is as wide, but each part has changed sides"]
            }
            Self::Inverted => {
                ["Inverted", "One side is inverted", "The middle is hollow, and the bass has no place"]
            }
            Self::OffCentre => ["Off centre", "It is off centre", "One side is louder than the other"],
            Self::Delayed => {
                ["Delayed", "It is panned by delay", "It leans, though both sides are equally loud"]
            }
            Self::TooWide => {
                ["Too wide", "It is too wide", "The sides stand out, and the middle is still there"]
            }
        }
    }

    /// A sketch of where its sound lies: the ends of each part, from −1 at the left to 1 at the right.
    pub fn sketch(self, is_mirrored: bool) -> Vec<[f32; 2]> {
        let parts: &[[f32; 2]] = match self {
            Self::Untouched | Self::Swapped => &[[-0.6, 0.6]],
            Self::Mono => &[[0.0, 0.0]],
            Self::Inverted => &[[-1.0, -0.6], [0.6, 1.0]],
            Self::OffCentre | Self::Delayed => &[[-0.15, 0.9]],
            Self::TooWide => &[[-1.0, 1.0]],
        };
        parts.iter().map(|&[left, right]| if is_mirrored { [-right, -left] } else { [left, right] }).collect()
    }

    /// What it does to a song with these powers. Every fault leaves it equally loud by ITU-R BS.1770.
    pub fn remix(self, is_mirrored: bool, song: StereoPowers) -> Remix {
        let with_side = |side: f32| [[1.0 + side, 1.0 - side], [1.0 - side, 1.0 + side]];
        let gains = match self {
            Self::Untouched | Self::Delayed => with_side(1.0),
            Self::Mono => with_side(0.0),
            Self::Swapped => repair_gains(Input::Swap, 0.0),
            Self::Inverted => {
                repair_gains(if is_mirrored { Input::InvertLeft } else { Input::InvertRight }, 0.0)
            }
            Self::OffCentre => {
                repair_gains(Input::Normal, if is_mirrored { -OFF_CENTRE_DB } else { OFF_CENTRE_DB })
            }
            Self::TooWide => with_side(db_to_gain(TOO_WIDE_DB)),
        };
        let scale = db_to_gain(HEADROOM_DB) * song.gain_to_hold(gains);
        let mut leads = [0.0; 2];
        leads[usize::from(!is_mirrored)] = if self == Self::Delayed { DELAY_SECONDS } else { 0.0 };
        Remix { gains: gains.map(|row| row.map(|gain| scale * gain)), leads }
    }
}

fn questions(exercise: &Exercise, rng: &mut fastrand::Rng) -> Vec<Task> {
    let mut numbers = evenly(&exercise.detents(), exercise.count, rng);
    random::shuffle(&mut numbers, rng);
    let faults = numbers.into_iter().filter_map(StereoFault::numbered);
    faults.map(|fault| Task::Diagnose { fault, is_mirrored: rng.bool() }).collect()
}

fn example(fault: StereoFault) -> Example {
    let stimulus = Stimulus { placing: Placing::Straight(fault, false), ..Stimulus::default() };
    Example::new(fault.words(), stimulus, Side::First, None)
}

fn feedback(_: &Round, record: &Record) -> Feedback {
    let [truth, given] = [Some(record.reference), record.answer]
        .map(|number| number.and_then(StereoFault::numbered).map_or([""; 3], StereoFault::words));
    Feedback {
        headline: if record.is_right() { "Correct".into() } else { truth[1].into() },
        sides: [format!("This version: {}", truth[0]), format!("Your answer: {}", given[0])],
        note: truth[2].into(),
    }
}

/// Whether guesses would do as well more than once in twenty times, by the normal approximation.
fn is_guessing(records: &[&Record]) -> bool {
    let (count, chance) = (records.len() as f64, 1.0 / StereoFault::ALL.len() as f64);
    let margin = crate::diagnosis::BEYOND_CHANCE * (count * chance * (1.0 - chance)).sqrt();
    records.len() >= FEWEST_JUDGED && hits(records.iter().copied()) as f64 <= count * chance + margin
}

/// Each fault that was asked, and its answers.
fn by_fault<'a>(records: &[&'a Record]) -> Vec<(StereoFault, Answers<'a>)> {
    let own = |fault: StereoFault| {
        (fault, Vec::from_iter(records.iter().copied().filter(|record| record.reference == fault.number())))
    };
    StereoFault::ALL.into_iter().map(own).filter(|(_, answers)| !answers.is_empty()).collect()
}

fn chart(records: &[&Record]) -> Chart {
    let points = by_fault(records)
        .into_iter()
        .filter_map(|(fault, own)| Some([f64::from(fault.number()) - 1.0, curves::percent_right(&own)?]));
    Chart {
        title: "Right answers by fault".into(),
        x: Axis::categories("Fault", StereoFault::ALL.map(|fault| fault.words()[0].into())),
        y: Axis::percent("Right"),
        series: vec![Series::new("", Mark::Dots, Tone::Own, points)],
    }
}

fn section(rounds: &[Answers]) -> Section {
    let (mut section, all) = (Section::new(DIAGNOSE.name, rounds), rounds.concat());
    let right = hits(all.iter().copied());
    section.figures.push(("Right", format!("{right} of {}", all.len())));
    section.charts.push(chart(&all));
    let row = |(fault, own): (StereoFault, Answers)| {
        let times =
            |other: &StereoFault| own.iter().filter(|record| record.answer == Some(other.number())).count();
        let others = StereoFault::ALL.into_iter().filter(|other| *other != fault && times(other) > 0);
        let mistaken =
            others.max_by_key(times).map_or(crate::progress::figures::NO_FIGURE, |other| other.words()[0]);
        vec![fault.words()[0].into(), format!("{} of {}", times(&fault), own.len()), mistaken.into()]
    };
    let rows = by_fault(&all).into_iter().map(row).collect();
    section.tables.push(Table { headings: vec!["Fault", "Right", "Most taken for"], rows });
    section.data = json!({ "kind": DIAGNOSE.id, "trials": all.len(), "right": right });
    section.note_guessing(rounds);
    section
}
