//! Pre-tests against post-tests: one section for the usual pair, and one for the Strict pair.

use super::figures::{NO_FIGURE, degrees};
use super::matching::{Score, errors, test_of};
use super::ranges::{self, Ranges};
use super::rounds::{Answers, group, long_enough};
use super::section::Section;
use super::{change, curves};
use crate::chart::{Mark, Tone};
use crate::diagnosis::is_guessing;
use crate::{POST_TEST, PRE_TEST};
use serde_json::json;

/// The title and kind of each pair's section.
const PAIRS: [(&str, &str); 2] =
    [("Pre-test and post-test", "tests"), ("Strict pre-test and post-test", "strict-tests")];
const STAGES: [&str; 2] = ["pre-test", "post-test"];

/// Unlike the other analyses it is given rounds of every way of listening, to say why two do not meet.
pub fn sections(rounds: &[Answers]) -> Vec<Section> {
    let tests =
        group(rounds, |record| test_of(record).map(|(pair, stage)| (pair, stage, record.listening())));
    let pairs = group(rounds, |record| test_of(record).map(|(pair, _)| (pair, record.listening())));
    let of_pair = |&((pair, listening), _): &(_, _)| {
        let own = |stage| tests.iter().find(|test| test.0 == (pair, stage, listening));
        let stages = [0, 1].map(|stage| own(stage).map_or(&[][..], |test| &test.1));
        let missing = stages.iter().position(|rounds| rounds.is_empty());
        let elsewhere = tests.iter().rfind(|test| (test.0.0, Some(test.0.1)) == (pair, missing));
        let why_apart = elsewhere.map(|&((_, stage, other), _)| {
            let cause = match (other.has_tone_match, listening.has_tone_match) {
                (false, true) => "without Tone Match, when tone colour could give the width away",
                (true, false) => {
                    "with Tone Match, and this test without, when tone colour could give the width away"
                }
                _ if other.is_strict != listening.is_strict => "with another setting of Strict",
                _ if other.layout != listening.layout => "on another layout",
                _ if other.head != listening.head => "with another head",
                _ => "in another listening position",
            };
            let next = if stage == 0 { " Take a new pre-test to start afresh." } else { "" };
            format!("Your {} was taken {cause}, so the two are not compared.{next}", STAGES[stage])
        });
        section(pair, stages, why_apart)
    };
    pairs.iter().map(of_pair).collect()
}

/// The tries at one test that count: the whole ones, or else the longest alone. A fragment has the same first
/// questions as its retake, which would count twice. Older logs do not say how long a whole one is.
pub(crate) fn without_fragments<'a>(tries: &[Answers<'a>]) -> Vec<Answers<'a>> {
    let longest = tries.iter().map(Vec::len).max().unwrap_or(0);
    let mut counted = Vec::from_iter(tries.iter().filter(|round| round.len() == longest).cloned());
    if counted.iter().any(|round| round[0].questions.is_some_and(|planned| longest < planned as usize)) {
        counted.drain(..counted.len() - 1);
    }
    counted
}

/// One of `stages` may be empty.
fn section(pair: usize, stages: [&[Answers]; 2], why_apart: Option<String>) -> Section {
    let (all, whole) = (stages, stages.map(without_fragments));
    let stages = whole.each_ref().map(Vec::as_slice);
    let ([before, after], (title, kind)) = (stages, PAIRS[pair]);
    let latest = if after.is_empty() { before } else { after };
    let mut section = Section::new(title, &stages.concat());
    let counted = stages.map(long_enough);
    let stage = |index| f64::from(index >= counted[0].len());
    section.change = change::of_error("Between the tests, mean error", &counted.concat(), stage);
    let lack = match (before.is_empty(), after.is_empty()) {
        (true, _) => "There is no pre-test to compare with.",
        (_, true) => "Take the post-test after some practice, with the same sound, to see what has changed.",
        _ => "The tests cannot be compared: too few answers share their material, output and room.",
    };
    section.sentences.extend(section.change.is_none().then(|| why_apart.unwrap_or(lack.into())));
    let guessed = stages.map(|rounds| is_guessing(&rounds.concat()));
    for (name, _) in STAGES.iter().zip(guessed).filter(|stage| stage.1) {
        section.sentences.push(format!("The {name} is no better than guessing."));
    }
    for ((name, all), counted) in
        STAGES.iter().zip(all).zip(stages).filter(|(_, counted)| !counted.is_empty())
    {
        let (answers, planned) = (counted[0].len(), counted[0][0].questions.unwrap_or_default() as usize);
        section.sentences.extend(
            (answers < planned).then(|| format!("The {name} is unfinished: {answers} of {planned}.")),
        );
        section.sentences.extend(match all.len() - counted.len() {
            0 => None,
            1 => Some(format!("An unfinished {name} is not counted.")),
            count => Some(format!("{count} unfinished {name}s are not counted.")),
        });
    }
    section.sentences.extend(ranges::advice(latest));

    let looks = [(PRE_TEST, Mark::Rings, Tone::Reference, -0.12), (POST_TEST, Mark::Dots, Tone::Own, 0.12)];
    let (scores, mut series) = (stages.map(Score::of), Vec::new());
    for ((rounds, score), (name, mark, tone, shift)) in stages.iter().zip(scores).zip(looks) {
        section.figures.push((name, score.mean_abs_error.map_or(NO_FIGURE.into(), degrees)));
        series.extend((!rounds.is_empty()).then(|| Ranges::of(rounds).error_series(name, mark, tone, shift)));
    }
    section.standing =
        errors(after).absolute.estimate().map(|error| ("Post-test error", error.at_least(0.0)));
    section.charts = vec![Ranges::error_chart(series), curves::answers(latest)];
    section.data = json!({ "kind": kind, "pre": scores[0], "post": scores[1] });
    (section.data["pre"]["guessing"], section.data["post"]["guessing"]) =
        (guessed[0].into(), guessed[1].into());
    section
}
