//! The drills in which a width is matched: one section for each level.

use super::Table;
use super::figures::{NO_FIGURE, date, degrees, signed};
use super::ranges::{self, Errors, Ranges};
use super::rounds::{Answers, group, long_enough};
use super::section::{PACE, Section};
use super::{change, curves};
use crate::chart::{Mark, Tone};
use crate::statistics::median;
use crate::{POST_TEST, PRE_TEST, Record, STRICT_POST_TEST, STRICT_PRE_TEST};
use serde_json::json;

/// In degrees. Bias is answer minus reference.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Score {
    pub trials: usize,
    pub mean_abs_error: Option<f64>,
    pub bias: Option<f64>,
    /// The mean error in just-noticeable steps, of the answers that have them.
    pub audible_steps: Option<f64>,
}

impl From<Errors> for Score {
    fn from(Errors { absolute, signed, audible_steps }: Errors) -> Self {
        let known = |mean| (signed.count > 0).then_some(mean);
        Self {
            trials: signed.count,
            mean_abs_error: known(absolute.mean),
            bias: known(signed.mean),
            audible_steps: (audible_steps.count > 0).then_some(audible_steps.mean),
        }
    }
}

impl Score {
    pub(crate) fn of(rounds: &[Answers]) -> Self {
        errors(rounds).into()
    }
}

pub(crate) fn is_scored(record: &Record) -> bool {
    record.drill.matches_width() && record.answer.is_some()
}

/// Whether it is of the usual pair of tests (0) or the Strict one, and of the pre-test (0) or the post-test.
pub(crate) fn test_named(name: &str) -> Option<(usize, usize)> {
    let titles = [PRE_TEST, POST_TEST, STRICT_PRE_TEST, STRICT_POST_TEST];
    let words = || name.split_whitespace().map(str::to_lowercase);
    let index = titles
        .iter()
        .position(|title| !name.is_empty() && title.split(' ').map(str::to_lowercase).eq(words()))?;
    Some((index / 2, index % 2))
}

pub(crate) fn test_of(record: &Record) -> Option<(usize, usize)> {
    test_named(&record.exercise).filter(|_| is_scored(record))
}

pub(crate) fn errors(rounds: &[Answers]) -> Errors {
    Errors::of(rounds.iter().flatten().copied().filter(|record| is_scored(record)))
}

pub fn levels(rounds: &[Answers]) -> Vec<Section> {
    let level = |record: &Record| {
        let (range, pause) = (record.range.map(f32::to_bits), record.pause.map(f32::to_bits));
        (is_scored(record) && test_of(record).is_none()).then_some((record.steps, range, pause))
    };
    group(rounds, level).iter().map(|(_, rounds)| level_section(rounds)).collect()
}

pub(crate) fn level_words(record: &Record) -> String {
    let [lowest, highest] = record.range;
    let range = if record.range == [1.0, 60.0] { String::new() } else { format!(", {lowest}–{highest}°") };
    let pause = record.pause.filter(|&pause| pause > 0.0).map(|pause| format!(", {pause} s pause"));
    format!("{} widths{range}{}", record.steps, pause.unwrap_or_default())
}

fn level_section(rounds: &[Answers]) -> Section {
    let (first, ranges) = (rounds[0][0], Ranges::of(rounds));
    let mut section = scored(&format!("{}, {}", first.drill.name(), level_words(first)), rounds);
    section.sentences.extend(ranges::advice(rounds));
    if section.change.is_none() {
        section
            .sentences
            .push("More rounds with the same sound will show whether the error is falling.".into());
    }
    let seconds = median(rounds.iter().flatten().filter_map(|record| record.seconds.map(f64::from)));
    section.figures.push((PACE, seconds.map_or(NO_FIGURE.into(), |seconds| format!("{seconds:.1} s"))));
    let [by_round, by_day, time] = curves::charts(rounds, &ranges);
    let by_range = Ranges::error_chart(vec![ranges.error_series("", Mark::Dots, Tone::Own, 0.0)]);
    let always = [curves::answers(rounds), by_range, ranges.bias_chart()];
    section.charts = by_round.into_iter().chain(always).chain(by_day).chain(time).collect();
    section.tables.insert(0, ranges.table());
    section
}

/// For a drill whose references are not widths to be told apart by range.
pub(crate) fn plain_section(subject: &str, rounds: &[Answers]) -> Section {
    let mut section = scored(subject, rounds);
    let mean = |records: &[&_]| Some(Errors::of(records.iter().copied()).absolute.mean);
    section.charts.extend(curves::by_round("Learning curve", ("Mean error", "°"), rounds, mean));
    section.charts.push(curves::answers(rounds));
    section
}

/// What every drill with an error in degrees has: its trend, its means and its latest rounds.
fn scored(subject: &str, rounds: &[Answers]) -> Section {
    let (mut section, errors) = (Section::new(subject, rounds), Errors::of(rounds.iter().flatten().copied()));
    let (counted, score) = (long_enough(rounds), Score::from(errors));
    let last = counted.len().saturating_sub(1).max(1) as f64;
    section.change = change::of_error("Mean error", &counted, |index| index as f64 / last);
    match score.trials - counted.iter().map(Vec::len).sum::<usize>() {
        _ if section.change.is_none() => {}
        0 => {}
        1 => section.sentences.push("That leaves aside 1 answer of a short round.".into()),
        count => section.sentences.push(format!("That leaves aside {count} answers in short rounds.")),
    }
    section.figures.push(("Mean error", degrees(errors.absolute.mean)));
    section.figures.push(("Bias", signed(errors.signed.mean, "°")));
    section.standing = errors.absolute.estimate().map(|error| ("Mean error", error.at_least(0.0)));
    section.tables.push(latest_rounds(rounds));
    section.data = json!(score);
    section.data["kind"] = rounds[0][0].drill.id().into();
    section.note_guessing(rounds);
    section
}

fn latest_rounds(rounds: &[Answers]) -> Table {
    let row = |index: usize| {
        let Errors { absolute, signed: errors, .. } = Errors::of(rounds[index].iter().copied());
        vec![
            errors.count.to_string(),
            degrees(absolute.mean),
            signed(errors.mean, "°"),
            date(rounds[index][0].time),
        ]
    };
    Table::of_rounds(rounds.len(), &["Answers", "Mean error", "Bias", "Date"], row)
}
