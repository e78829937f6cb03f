//! The drills in which a width is matched: one section for each level, and one for the two tests.

use super::figures::{NO_FIGURE, date, degrees, signed};
use super::ranges::{Errors, Ranges};
use super::rounds::{Round, group};
use super::section::{PACE, Section};
use super::table::Table;
use super::{change, curves};
use crate::training::chart::{Mark, Tone};
use crate::training::statistics::median;
use crate::training::{POST_TEST, PRE_TEST, Record};
use serde_json::json;

/// In degrees. Bias is answer minus reference.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Score {
    pub trials: usize,
    pub mean_abs_error: Option<f64>,
    pub bias: Option<f64>,
}

impl From<Errors> for Score {
    fn from(Errors { absolute, signed }: Errors) -> Self {
        let known = |mean| (signed.count > 0).then_some(mean);
        Self { trials: signed.count, mean_abs_error: known(absolute.mean), bias: known(signed.mean) }
    }
}

impl Score {
    pub(super) fn of(rounds: &[Round]) -> Self {
        errors(rounds).into()
    }
}

fn is_scored(record: &Record) -> bool {
    record.drill.matches_width() && record.answer.is_some()
}

fn errors(rounds: &[Round]) -> Errors {
    Errors::of(rounds.iter().flatten().copied().filter(|record| is_scored(record)))
}

fn ranges(rounds: &[Round]) -> Ranges {
    Ranges::new(rounds.iter().flatten().copied())
}

/// 0 for the pre-test and 1 for the post-test.
fn test_stage(record: &Record) -> Option<usize> {
    [PRE_TEST, POST_TEST].iter().position(|title| title.eq_ignore_ascii_case(&record.exercise))
}

pub fn levels(rounds: &[Round]) -> Vec<Section> {
    let level = |record: &Record| {
        let (range, pause) = (record.range.map(f32::to_bits), record.pause.map(f32::to_bits));
        (is_scored(record) && test_stage(record).is_none()).then_some((
            record.drill,
            record.steps,
            range,
            pause,
        ))
    };
    group(rounds, level).iter().map(|(_, rounds)| level_section(rounds)).collect()
}

fn level_title(record: &Record) -> String {
    let [lowest, highest] = record.range;
    let range = if record.range == [1.0, 60.0] { String::new() } else { format!(", {lowest}–{highest}°") };
    let pause = record.pause.filter(|&pause| pause > 0.0).map(|pause| format!(", {pause} s pause"));
    format!("{}, {} widths{range}{}", record.drill.name(), record.steps, pause.unwrap_or_default())
}

fn level_section(rounds: &[Round]) -> Section {
    let (errors, ranges) = (errors(rounds), ranges(rounds));
    let mut section = Section::new(level_title(rounds[0][0]), rounds);
    let last = (rounds.len() - 1).max(1) as f64;
    section.change = change::of_error("Mean error", rounds, |index| index as f64 / last);
    section.sentences.extend(ranges.advice());
    if section.change.is_none() {
        section
            .sentences
            .push("More rounds with the same sound will show whether the error is falling.".into());
    }
    let seconds = median(rounds.iter().flatten().filter_map(|record| record.seconds.map(f64::from)));
    section.figures.extend([
        ("Mean error", degrees(errors.absolute.mean)),
        ("Bias", signed(errors.signed.mean, "°")),
        (PACE, seconds.map_or(NO_FIGURE.into(), |seconds| format!("{seconds:.1} s"))),
    ]);
    section.standing = errors.absolute.estimate().map(|error| ("Mean error", error.at_least(0.0)));
    let [by_round, by_day, time] = curves::charts(rounds, &ranges);
    let by_range = Ranges::error_chart(vec![ranges.error_series("", Mark::Dots, Tone::Own, 0.0)]);
    let always = [curves::answers(rounds), by_range, ranges.bias_chart()];
    section.charts = by_round.into_iter().chain(always).chain(by_day).chain(time).collect();
    section.tables = vec![ranges.table(), latest_rounds(rounds)];
    section.data = json!(Score::of(rounds));
    section.data["kind"] = rounds[0][0].drill.id().into();
    section
}

pub(super) fn latest_rounds(rounds: &[Round]) -> Table {
    let row = |index: usize| {
        let Errors { absolute, signed: bias } = Errors::of(rounds[index].iter().copied());
        vec![
            bias.count.to_string(),
            degrees(absolute.mean),
            signed(bias.mean, "°"),
            date(rounds[index][0].time),
        ]
    };
    Table::of_rounds(rounds.len(), &["Answers", "Mean error", "Bias", "Date"], row)
}

/// Every pre-test against every post-test.
pub fn tests(rounds: &[Round]) -> Vec<Section> {
    let mut stages = [Vec::new(), Vec::new()];
    for (stage, rounds) in group(rounds, |record| test_stage(record).filter(|_| is_scored(record))) {
        stages[stage] = rounds;
    }
    let (both, [before, after]) = (stages.concat(), &stages);
    let Some(latest) = [after, before].into_iter().find(|rounds| !rounds.is_empty()) else {
        return Vec::new();
    };
    let mut section = Section::new("Pre-test and post-test".into(), &both);
    section.change =
        change::of_error("Between the tests, mean error", &both, |index| f64::from(index >= before.len()));
    let lack = match (before.is_empty(), after.is_empty()) {
        (true, _) => "There is no pre-test to compare with.",
        (_, true) => "Take the post-test after some practice, with the same sound, to see what has changed.",
        _ => "The tests cannot be compared: too few answers share their material, output, head and room.",
    };
    section.sentences.extend(section.change.is_none().then(|| lack.into()));
    section.sentences.extend(ranges(latest).advice());
    let looks = [(PRE_TEST, Mark::Rings, Tone::Reference, -0.12), (POST_TEST, Mark::Dots, Tone::Own, 0.12)];
    let mut series = Vec::new();
    for (rounds, (name, mark, tone, shift)) in stages.iter().zip(looks) {
        section.figures.push((name, Score::of(rounds).mean_abs_error.map_or(NO_FIGURE.into(), degrees)));
        series.extend((!rounds.is_empty()).then(|| ranges(rounds).error_series(name, mark, tone, shift)));
    }
    section.standing =
        errors(after).absolute.estimate().map(|error| ("Post-test error", error.at_least(0.0)));
    section.charts = vec![Ranges::error_chart(series), curves::answers(latest)];
    section.data = json!({ "kind": "tests", "pre": Score::of(before), "post": Score::of(after) });
    vec![section]
}
