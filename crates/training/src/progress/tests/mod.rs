//! Simulated listeners, whose truth is known.

mod conditions;

use super::*;
use crate::statistics::{gaussian, normal_cdf};
use crate::{Drill, POST_TEST, PRE_TEST, Record};
use fastrand::Rng;

const RUNS: usize = 400;

fn usual() -> Record {
    Record { has_tone_match: true, ..Record::default() }
}

/// `noise` is the deviation at 30°. It grows with the width, as a real listener's does.
fn answer(reference: f32, noise: f64, rng: &mut Rng) -> Record {
    let error = noise * f64::from(0.4 + reference / 50.0) * gaussian(rng);
    Record { reference, answer: Some((reference + error as f32).clamp(1.0, 60.0)), ..usual() }
}

fn round(count: usize, noise: f64, rng: &mut Rng) -> Vec<Record> {
    (0..count).map(|_| answer(rng.u8(1..=60).into(), noise, rng)).collect()
}

fn changed(round: Vec<Record>, change: impl Fn(&mut Record)) -> Vec<Record> {
    let mut round = round;
    round.iter_mut().for_each(change);
    round
}

fn sections(rounds: &[Vec<Record>]) -> Vec<Section> {
    Report::new(rounds, &Filter::default()).trainees.remove(0).sections
}

/// The share of runs in which a listener is told of any improvement.
fn told(name: &str, rounds: usize, play: impl Fn(usize, &mut Rng) -> Vec<Record>) -> f64 {
    let mut rng = Rng::with_seed(1);
    let is_told = |_: &usize| {
        let rounds: Vec<_> = (0..rounds).map(|index| play(index, &mut rng)).collect();
        sections(&rounds)
            .iter()
            .flat_map(|section| &section.sentences)
            .any(|words| words.contains("improved"))
    };
    let share = (0..RUNS).filter(is_told).count() as f64 / RUNS as f64;
    println!("{name}: told in {share:.3}");
    share
}

fn test(index: usize, count: usize, noise: f64, rng: &mut Rng) -> Vec<Record> {
    let round = (0..count).map(|part| answer(1.0 + (part * 60 / count) as f32, noise, rng)).collect();
    changed(round, |record| record.exercise = [PRE_TEST, POST_TEST][index].into())
}

/// Differences from a quarter of `threshold` to four times it.
fn threshold_round(threshold: f32, rng: &mut Rng) -> Vec<Record> {
    let trial = |index: u8| {
        let half = threshold * 2f32.powi(i32::from(index % 5) - 3);
        let widths = vec![30.0 - half, 30.0 + half];
        let is_right = rng.f64() < normal_cdf(f64::from(1.09 * half / threshold));
        let (reference, answer) = (widths[1], Some(widths[usize::from(is_right)]));
        Record { drill: Drill::Threshold, reference, answer, widths, ..usual() }
    };
    (0..50).map(trial).collect()
}

#[test]
fn a_listener_who_does_not_learn_is_seldom_told_so() {
    let shares = [
        told("steady, 2 rounds", 2, |_, rng| round(20, 6.0, rng)),
        told("steady, 10 rounds", 10, |_, rng| round(20, 6.0, rng)),
        told("good and bad days", 10, |_, rng| round(20, 6.0 * (0.2 * gaussian(rng)).exp(), rng)),
        told("ever easier widths", 10, |index, rng| {
            (0..20).map(|_| answer(rng.u8(1..=60 - 5 * index as u8).into(), 6.0, rng)).collect()
        }),
        told("easier material later", 10, |index, rng| {
            let (material, noise) = if index < 5 { ("Strings", 8.0) } else { ("Noise", 3.0) };
            changed(round(20, noise, rng), |record| record.material = material.into())
        }),
        told("five levels", 20, |index, rng| {
            changed(round(20, 6.0, rng), |record| record.steps = 10 + index as u32 % 5)
        }),
        told("steady, 20 rounds of 5", 20, |_, rng| round(5, 6.0, rng)),
        told("steady, some rounds short", 12, |index, rng| round([20, 3, 10][index % 3], 6.0, rng)),
        told("Strict first, and harder", 10, |index, rng| {
            changed(round(20, if index < 5 { 8.0 } else { 3.0 }, rng), |record| record.is_strict = index < 5)
        }),
        told("steady tests", 2, |index, rng| test(index, 30, 6.0, rng)),
        told("steady threshold", 3, |_, rng| threshold_round(4.0, rng)),
    ];
    assert!(shares.iter().all(|&share| share <= 0.05), "{shares:?}");
}

fn halving_gradually(rounds: usize) -> f64 {
    let noise = |index: usize| 8.0 - 4.0 * index as f64 / (rounds - 1) as f64;
    told(&format!("halves over {rounds} rounds"), rounds, |index, rng| round(20, noise(index), rng))
}

fn halving_between_tests(count: usize) -> f64 {
    told(&format!("halves between tests of {count}"), 2, |index, rng| {
        test(index, count, [8.0, 4.0][index], rng)
    })
}

#[test]
fn a_listener_whose_error_halves_is_told_so() {
    let at_once = told("halves at once", 10, |index, rng| round(20, if index < 5 { 8.0 } else { 4.0 }, rng));
    let shares = [at_once, halving_gradually(15), halving_between_tests(60)];
    assert!(shares.iter().all(|&share| share >= 0.9), "{shares:?}");
}

#[test]
fn with_fewer_answers_a_gain_is_still_found_more_often_than_not() {
    let threshold =
        told("threshold quarters", 4, |index, rng| threshold_round([6.0, 6.0, 1.5, 1.5][index], rng));
    let shares =
        [[20, 30, 40].map(halving_between_tests), [halving_gradually(6), halving_gradually(10), threshold]];
    assert!(shares.as_flattened().iter().all(|&share| share > 0.5), "{shares:?}");
}

/// The share of the histories with a claim of improvement that lose it by one more round.
fn undone(
    name: &str,
    history: impl Fn(&mut Rng) -> Vec<Vec<Record>>,
    last: impl Fn(&mut Rng) -> Vec<Record>,
) -> f64 {
    let (mut rng, mut claims, mut lost) = (Rng::with_seed(1), 0, 0);
    let is_claimed = |rounds: &[Vec<Record>]| sections(rounds).iter().any(|section| section.has_improved);
    for _ in 0..RUNS / 2 {
        let mut rounds = history(&mut rng);
        if is_claimed(&rounds) {
            rounds.push(last(&mut rng));
            (claims, lost) = (claims + 1, lost + u32::from(!is_claimed(&rounds)));
        }
    }
    println!("{name}: {lost} of {claims} claims undone");
    f64::from(lost) / f64::from(claims)
}

#[test]
fn one_short_round_does_not_undo_a_claim() {
    let learning =
        |rng: &mut Rng| Vec::from_iter((0..10).map(|index| round(20, 8.0 - 0.44 * f64::from(index), rng)));
    let other_level = |count, rng: &mut Rng| changed(round(count, 6.0, rng), |record| record.steps = 20);
    let thresholds = |rng: &mut Rng| [6.0, 6.0, 1.5, 1.5].map(|width| threshold_round(width, rng)).into();
    let mut shares = Vec::from(
        [1, 3, 10]
            .map(|count| undone(&format!("{count} wild answers"), learning, |rng| round(count, 30.0, rng))),
    );
    shares.extend([
        undone(
            "10 answers on another level",
            |rng| [learning(rng), vec![other_level(20, rng)]].concat(),
            |rng| other_level(10, rng),
        ),
        undone(
            "a post-test cut short",
            |rng| vec![test(0, 30, 8.0, rng), test(1, 30, 4.0, rng)],
            |rng| test(1, 5, 30.0, rng),
        ),
        undone("a staircase cut short", thresholds, |rng| threshold_round(6.0, rng)[..15].into()),
    ]);
    assert!(shares.iter().all(|&share| share == 0.0), "{shares:?}");
}

#[test]
fn short_rounds_alone_still_show_learning() {
    let noise = |index: usize| 8.0 - 4.0 * index as f64 / 39.0;
    assert!(told("halves over 40 rounds of 5", 40, |index, rng| round(5, noise(index), rng)) > 0.75);
}

#[test]
fn guessed_rounds_are_named_and_get_no_weak_range() {
    let mut rng = Rng::with_seed(1);
    let (good, guessed) =
        (round(20, 3.0, &mut rng), changed(round(20, 0.0, &mut rng), |record| record.answer = Some(12.0)));
    let says = |rounds: &[&[Record]]| {
        sections(&Vec::from_iter(rounds.iter().map(|round| round.to_vec())))[0].sentences.join(" ")
    };
    for words in [says(&[&guessed]), says(&Vec::from_iter(guessed.chunks(5)))] {
        assert!(
            words.contains("These answers are no better than guessing") && !words.contains("largest"),
            "{words}"
        );
    }
    assert!(says(&[&good, &guessed]).contains("The latest round is no better than guessing"));
    assert!(says(&[&guessed, &good]).contains("Round 1 was no better than guessing"));
    assert!(!says(&[&good, &guessed[..5]]).contains("guessing"));
}

#[test]
fn bias_is_recovered_and_covered() {
    let mut rng = Rng::with_seed(1);
    let run = |_| {
        let round = (0..20).map(|_| answer(rng.u8(31..=45).into(), 4.0, &mut rng)).collect();
        let round = changed(round, |record| record.answer = record.answer.map(|answer| answer + 2.5));
        let section = sections(&[round]).remove(0);
        let chart = section.charts.iter().find(|chart| chart.title == "Bias by range").unwrap();
        let [_, low, high] = chart.series[1].intervals[0];
        (section.data["bias"].as_f64().unwrap(), (low..high).contains(&2.5))
    };
    let runs: Vec<_> = (0..1000).map(run).collect();
    let (mean, covered) =
        (runs.iter().map(|run| run.0).sum::<f64>() / 1000.0, runs.iter().filter(|run| run.1).count());
    println!("bias {mean:.3}, covered in {covered} of 1000");
    assert!((mean - 2.5).abs() < 0.1 && (930..970).contains(&covered));
}

#[test]
fn drills_levels_and_trainees_are_kept_apart() {
    let mut rng = Rng::with_seed(1);
    let changes: [fn(&mut Record); 6] = [
        |_| {},
        |record| record.steps = 5,
        |record| (record.drill, record.pause) = (Drill::Memory, Some(4.0)),
        |record| record.drill = Drill::Learn,
        |record| record.trainee = "B".into(),
        |record| (record.trainee, record.material) = ("b".into(), "Noise".into()),
    ];
    let rounds = changes.map(|change| changed(round(20, 6.0, &mut rng), change));
    let report = Report::new(&rounds, &Filter::default());
    let titles =
        |sections: &[Section]| sections.iter().map(|section| section.title.clone()).collect::<Vec<_>>();
    assert_eq!(
        titles(&report.trainees[0].sections),
        ["Match, 60 widths", "Match, 5 widths", "Memory, 60 widths, 4 s pause"]
    );
    assert_eq!(titles(&report.class), ["Class: Match, 60 widths"]);
    assert_eq!((report.score.trials, report.trainees[1].score.trials), (100, 40));
    let filter = Filter { trainee: Some("B".into()), material: Some("noise".into()), ..Filter::default() };
    assert_eq!(Report::new(&rounds, &filter).score.trials, 20);
}

#[test]
fn the_weakest_range_is_named() {
    let miss = |width: u8| if (31..=45).contains(&width) { 4 + width % 3 } else { 0 };
    let record = |width| Record {
        reference: f32::from(width),
        answer: Some(f32::from(width - miss(width))),
        ..usual()
    };
    let advice = &sections(&[(1..=60).map(record).collect()])[0].sentences[0];
    assert!(advice.contains("31–45° (5.0° on average, mostly too narrow)"), "{advice}");
}

#[test]
fn a_height_test_counts_no_practice_and_has_no_negative_zero() {
    let trial = |(db, is_practice): (f32, bool)| Record {
        drill: Drill::Height,
        level_difference: Some(db),
        answer: Some(0.1 * db - 0.001),
        is_practice,
        ..usual()
    };
    let round = [(5.0, true), (0.0, false), (3.0, false), (6.0, false)].map(trial);
    let figures = &sections(&[round.into()])[0].figures;
    for (name, value) in [("Answers", "3"), ("Slope", "0.100 m/dB"), ("Offset", "0.00 m")] {
        assert!(figures.contains(&(name, value.into())), "{figures:?}");
    }
}
