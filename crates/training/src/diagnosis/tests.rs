//! Simulated listeners, on the questions that the quiz really draws.

use super::*;
use crate::round::Side;
use crate::statistics::{gaussian, normal_cdf};
use crate::{exercise::Exercise, round::Round};
use fastrand::Rng;

const RUNS: u64 = 1000;

/// Gives the answer to a reference.
type Listener<'a> = &'a dyn Fn(f32, &mut Rng) -> f32;

fn guess(_: f32, rng: &mut Rng) -> f32 {
    rng.u8(1..=60).into()
}

fn noisy(deviation: f64) -> impl Fn(f32, &mut Rng) -> f32 {
    move |reference, rng| reference + (deviation * gaussian(rng)) as f32
}

fn play(count: usize, steps: u32, listener: Listener, seed: u64) -> Round {
    let mut rng = Rng::with_seed(!seed).fork();
    let mut round = Round::new(Exercise { count, steps, ..Exercise::default() }, seed);
    for _ in 0..count {
        round.set_answer(listener(round.stimulus().unwrap().width, &mut rng));
        round.submit(None);
        round.advance();
    }
    round
}

fn share(name: &str, holds: impl Fn(u64) -> bool) -> f64 {
    let share = (0..RUNS).filter(|&seed| holds(seed)).count() as f64 / RUNS as f64;
    println!("{name}: {share:.3}");
    share
}

fn called_guessing(name: &str, count: usize, steps: u32, listener: Listener) -> f64 {
    share(&format!("called guessing, {name}, {count} answers, {steps} widths"), |seed| {
        play(count, steps, listener, seed)
            .lack()
            .is_some_and(|words| words.contains("no better than guessing"))
    })
}

fn given_range(
    name: &str,
    count: usize,
    steps: u32,
    listener: Listener,
    is_counted: fn([f32; 2]) -> bool,
) -> f64 {
    share(&format!("given a range, {name}, {count} answers, {steps} widths"), |seed| {
        weak_range(&Vec::from_iter(play(count, steps, listener, seed).records())).is_some_and(is_counted)
    })
}

#[test]
fn guessing_is_called_so() {
    let shares = [(10, 60), (20, 60), (60, 60), (20, 5)]
        .map(|(count, steps)| called_guessing("random", count, steps, &guess));
    assert!(shares.iter().all(|&share| share > 0.92), "{shares:?}");
    assert_eq!(called_guessing("always 30", 20, 60, &|_, _| 30.0), 1.0);
}

#[test]
fn a_listener_who_hears_and_a_short_round_are_not_called_guessing() {
    for (count, steps) in [(10, 60), (20, 60), (10, 5)] {
        assert!(called_guessing("deviation 8", count, steps, &noisy(8.0)) <= 0.005);
    }
    assert!(called_guessing("deviation 15", 10, 60, &noisy(15.0)) < 0.2);
    assert!(called_guessing("deviation 15", 20, 60, &noisy(15.0)) < 0.02);
    assert_eq!(called_guessing("always 12 too wide", 20, 60, &|reference, _| reference + 12.0), 0.0);
    assert_eq!(called_guessing("random", 9, 60, &guess), 0.0);
}

#[test]
fn guessing_in_threshold_is_told_from_a_high_threshold() {
    let called = |name, sensitivity: f64| {
        share(name, |seed| {
            let (mut round, mut rng) =
                (Round::new(Exercise::of(Drill::Threshold), seed), Rng::with_seed(!seed).fork());
            for _ in 0..round.count() {
                let [first, second] = Side::BOTH.map(|side| {
                    round.listen(side);
                    round.stimulus().unwrap().width
                });
                let picks_second = rng.f64() < normal_cdf(sensitivity * f64::from(second - first));
                round.submit(Some(Side::BOTH[usize::from(picks_second)]));
                round.advance();
            }
            is_guessing(&Vec::from_iter(round.records()))
        })
    };
    assert!(called("called guessing, random choices", 0.0) > 0.8);
    assert!(called("called guessing, threshold of 10", 0.0545) < 0.01);
}

#[test]
fn no_range_is_named_where_none_is_weak() {
    let half_guessing = |reference, rng: &mut Rng| {
        if rng.bool() { guess(reference, rng) } else { noisy(4.0)(reference, rng) }
    };
    let listeners: [(&str, Listener); 4] = [
        ("random", &guess),
        ("always 30", &|_, _| 30.0),
        ("half guessing", &half_guessing),
        ("even", &noisy(5.0)),
    ];
    let mut shares = Vec::new();
    for (name, listener) in listeners {
        shares.extend(
            [(20, 60), (20, 5), (200, 60)]
                .map(|(count, steps)| given_range(name, count, steps, listener, |_| true)),
        );
    }
    assert!(shares.iter().all(|&share| share <= 0.05), "{shares:?}");
}

#[test]
fn a_weak_range_is_found() {
    let weak = |range: usize, factor: f64| {
        move |reference, rng: &mut Rng| {
            noisy(if range_of(reference) == range { 4.0 * factor } else { 4.0 })(reference, rng)
        }
    };
    let [middle, end] = [
        [20, 60, 200].map(|count| {
            given_range("2.5 times at 31–45", count, 60, &weak(2, 2.5), |range| range == RANGES[2])
        }),
        [20, 60, 200].map(|count| {
            given_range("2.5 times at 46–60", count, 60, &weak(3, 2.5), |range| range == RANGES[3])
        }),
    ];
    assert!(middle[1] > 0.6 && middle[2] > 0.98 && end[2] > 0.6, "{middle:?} {end:?}");
}
