//! The Threshold drill: a staircase that closes in on the smallest audible difference.

use super::DrillOption::{Around, Count, Strict};
use super::matching::MATCH;
use super::{Answer, Description, Guessing, Tolerance, words};
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use crate::progress::change::Change;
use crate::progress::figures::{NO_FIGURE, date, degrees};
use crate::progress::rounds::{Answers, group};
use crate::progress::section::{Section, Table, sound_title};
use crate::questions::Task;
use crate::statistics::{Estimate, NORMAL_95, Sample};
use crate::summary::{Feedback, Figures};
use crate::{Record, diagnosis, round::Round, threshold};
use serde_json::json;
use std::collections::BTreeMap;

pub const THRESHOLD: Description = Description {
    id: "threshold",
    name: "Threshold",
    task: "Which of two is wider? They close in on the smallest difference that you can hear.",
    prompt: |_| "Which is wider?".into(),
    hint: |round| words(format!("This is {}", round.side_name()), "Compare the two, then pick the wider"),
    sides: [["A", "Hear the first width"], ["B", "Hear the second width"]],
    keys: "A and B play the two. The left arrow picks A, and the right B",
    answer: Answer::Choice(["A is wider", "B is wider"]),
    options: &[Count(&[FULL_ROUND, 50, 80]), Around, Strict],
    defaults: |exercise| exercise.count = 50,
    questions: |exercise, rng| {
        (0..exercise.count).map(|_| Task::Wider { second_is_wider: rng.bool() }).collect()
    },
    feedback: |_, record| Feedback {
        headline: crate::summary::verdict(record),
        sides: [("A", 0), ("B", 1)].map(|(name, side)| format!("{name} {:.1}°", record.widths[side])),
        note: String::new(),
    },
    tolerance: |_| Tolerance::Exact,
    figures,
    lack: |round| {
        let fewest = threshold::FEWEST_TRIALS;
        let lack = || format!("A threshold needs at least {fewest} answers that settle on a difference.");
        estimate(round.records()).is_none().then(lack)
    },
    chart: |round| Ok(staircase_chart(round)),
    guessing: Some(Guessing {
        fewest: crate::diagnosis::FEWEST_CHOICES,
        test: diagnosis::guesses_choices,
        advice: "Try a narrower width, or other material.",
    }),
    sections,
    ..MATCH
};

/// Each staircase brings its own variance, which is known and not estimated from the others.
const AMPLE_FREEDOM: f64 = 1000.0;
/// The trials in the shortest round on offer.
const FULL_ROUND: usize = 30;
const START: f32 = 16.0;
const SMALLEST: f32 = 0.25;
/// Steps are large until this many reversals, to get near the threshold quickly.
const COARSE_REVERSALS: u32 = 2;

/// Two down and one up (Levitt 1971), which settles where 70.7% of answers are right.
pub struct Staircase {
    pub difference: f32,
    largest: f32,
    one_right: bool,
    falling: bool,
    reversals: u32,
}

impl Staircase {
    /// For two widths that lie evenly about `width`.
    pub fn around(width: f32) -> Self {
        let largest = 2.0 * (width - 1.0).min(60.0 - width);
        Self { difference: START.min(largest), largest, one_right: false, falling: true, reversals: 0 }
    }

    pub fn answer(&mut self, right: bool) {
        self.one_right = right && !self.one_right;
        if !self.one_right {
            self.reversals += u32::from(std::mem::replace(&mut self.falling, right) != right);
            let step = if self.reversals < COARSE_REVERSALS { 2.0 } else { std::f32::consts::SQRT_2 };
            self.difference =
                (self.difference * if right { 1.0 / step } else { step }).clamp(SMALLEST, self.largest);
        }
    }
}

/// The width under test, and the difference between A and B.
fn trial(record: &Record) -> Option<[f32; 2]> {
    let [a, b] = record.widths[..].try_into().ok()?;
    Some([((a + b) / 2.0).round(), (a - b).abs()])
}

fn estimate<'a>(records: impl IntoIterator<Item = &'a Record>) -> Option<Estimate> {
    let trials = records.into_iter().filter_map(|record| Some((trial(record)?[1], record.is_right())));
    threshold::estimate(&Vec::from_iter(trials))
}

fn interval(found: Estimate) -> String {
    format!("{} to {}", degrees(found.low), degrees(found.high))
}

fn value_and_interval(found: Option<Estimate>) -> [String; 2] {
    found.map_or([NO_FIGURE; 2].map(String::from), |found| [degrees(found.value), interval(found)])
}

fn figures(round: &Round) -> Figures {
    ["Threshold", "95% interval"].into_iter().zip(value_and_interval(estimate(round.records()))).collect()
}

/// The latest threshold at each width, as a place on the pot and a difference in degrees. `rounds` are
/// oldest first, and count only if their trainee and sound are those of `present`.
pub(crate) fn measured(rounds: &[&[Record]], present: &Record) -> Vec<[f32; 2]> {
    fn sound(record: &Record) -> ([&str; 6], [bool; 2]) {
        let Record { trainee, material, output, hrir, room, layout, has_tone_match, is_strict, .. } = record;
        ([trainee, material, output, hrir, room, layout], [*has_tone_match, *is_strict])
    }
    let counts = |record: &&Record| record.drill.id() == THRESHOLD.id && sound(record) == sound(present);
    let mut latest = BTreeMap::new();
    for records in rounds.iter().rev().map(|round| round.iter().filter(counts)) {
        if let Some([width, _]) = records.clone().find_map(trial)
            && !latest.contains_key(&(width as u32))
            && let Some(found) = estimate(records)
        {
            latest.insert(width as u32, [width, found.value as f32]);
        }
    }
    latest.into_values().collect()
}

fn staircase_chart(round: &Round) -> Chart {
    let points = |right: bool| {
        let records = round.records().iter().filter(move |record| record.is_right() == right);
        records.filter_map(|record| Some([record.question as f64, trial(record)?[1].log2().into()]))
    };
    let questions = (0..=round.count()).step_by(round.count().div_ceil(50) * 10);
    Chart {
        title: format!("Closing in, around {}°", round.exercise().width),
        x: Axis {
            label: "Question".into(),
            range: [0.0, round.count() as f64 + 1.0],
            ticks: questions.map(|question| (question as f64, question.to_string())).collect(),
        },
        y: Axis {
            label: "Difference".into(),
            range: [-2.3, 6.0],
            ticks: (-2..=5).map(f64::from).map(|power| (power, format!("{}°", power.exp2()))).collect(),
        },
        series: vec![
            Series::new("Correct", Mark::Dots, Tone::Own, points(true)),
            Series::new("Wrong", Mark::Rings, Tone::Reference, points(false)),
        ],
    }
}

/// One for each width and sound.
fn sections(rounds: &[Answers]) -> Vec<Section> {
    let groups = group(rounds, |record| Some((trial(record)?[0] as i32, record.conditions().sound)));
    groups.iter().map(|((width, _), rounds)| section(*width, rounds)).collect()
}

fn section(width: i32, rounds: &[Answers]) -> Section {
    let mut section = Section::new(&sound_title(&format!("Threshold at {width}°"), rounds[0][0]), rounds);
    let estimates: Vec<_> = rounds.iter().map(|round| estimate(round.iter().copied())).collect();
    let found: Vec<_> =
        (1..).zip(&estimates).filter_map(|(number, found)| Some((f64::from(number), (*found)?))).collect();
    // A staircase that was cut short is drawn, but is too rough to tilt the trend.
    let mut lengths: Vec<_> = rounds.iter().map(Vec::len).collect();
    lengths.sort_unstable();
    let fewest = lengths[lengths.len() / 2].min(FULL_ROUND);
    let full = rounds.iter().zip(&estimates).filter(|(round, _)| round.len() >= fewest);
    let full: Vec<_> =
        (1..).zip(full).filter_map(|(number, (_, found))| Some((f64::from(number), (*found)?))).collect();
    let latest = full.last().map(|found| found.1);
    section.sentences.push(match latest {
        Some(latest) => format!(
            "The smallest difference heard in the latest full round is {} (95% interval {}).",
            degrees(latest.value),
            interval(latest)
        ),
        None => "No full round has settled on a threshold yet. Play one to its end.".into(),
    });
    section.figures.push(("Latest", latest.map_or(NO_FIGURE.into(), |latest| degrees(latest.value))));
    section.standing = latest.map(|latest| ("Latest threshold", latest));
    section.change = change(&full);
    let mut series = Series::estimates("", Mark::Joined, Tone::Own, found);
    if series.is_crowded() {
        series.intervals.clear();
    }
    let (x, y) = (Axis::count("Round", rounds.len()), ("Smallest difference heard", "°"));
    section.charts.extend(latest.map(|_| Chart::from_zero("Threshold over time", x, y, vec![series])));
    let row = |index: usize| {
        let [value, interval] = value_and_interval(estimates[index]);
        vec![value, interval, date(rounds[index][0].time)]
    };
    section.tables.push(Table::of_rounds(rounds.len(), &["Threshold", "95% interval", "Date"], row));
    section.data = json!({ "kind": "threshold", "width": width, "thresholds": estimates });
    section.note_guessing(rounds);
    section
}

/// The trend of the logarithm, as a percentage. Rounds that scatter by more than their own intervals
/// allow make its interval wider.
fn change(found: &[(f64, Estimate)]) -> Option<Change> {
    let span = Some(found.last()?.0 - found[0].0).filter(|&span| span > 0.0)?;
    let times: Sample = found.iter().map(|found| found.0).collect();
    let logs: Sample = found.iter().map(|found| found.1.value.ln()).collect();
    let variance = |found: &(f64, Estimate)| ((found.1.high / found.1.low).ln() / (2.0 * NORMAL_95)).powi(2);
    let own_noise = found.iter().map(variance).collect::<Sample>().mean;
    let slope =
        found.iter().map(|found| (found.0 - times.mean) * found.1.value.ln()).sum::<f64>() / times.squares;
    let scatter = (logs.squares - slope * slope * times.squares) / (found.len() - 2).max(1) as f64;
    let variance = span * span * own_noise.max(scatter) / times.squares;
    let change = Change::new("The threshold", "%", span * slope, variance, AMPLE_FREEDOM);
    let Estimate { value, low, high } = change.estimate;
    let [value, low, high] = [value, low, high].map(|log| 100.0 * log.exp_m1());
    Some(Change { estimate: Estimate { value, low, high }, ..change })
}

#[test]
fn a_threshold_that_halves_has_fallen_by_fifty_percent() {
    let found = |value: f64| Estimate { value, low: value / 1.1, high: value * 1.1 };
    let Estimate { value, low, high } = change(&[(0.0, found(8.0)), (1.0, found(4.0))]).unwrap().estimate;
    // The interval of a ratio of two such estimates is a factor of 1.1 to the power of √2.
    assert!((value + 50.0).abs() < 0.01 && (low + 56.31).abs() < 0.05 && (high + 42.78).abs() < 0.05);
}
