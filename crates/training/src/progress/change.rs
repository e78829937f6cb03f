//! Whether a trainee has improved.

use super::figures::{signed, signed_interval};
use super::ranges;
use super::rounds::Answers;
use crate::statistics::{Estimate, Sample};
use statrs::distribution::{ContinuousCDF, StudentsT};
use std::collections::{HashMap, HashSet};

/// Answers are compared only within a part of the pot this wide.
const STRATUM_DEGREES: f32 = 7.5;
const LEAST_FREEDOM: f64 = 8.0;
/// How many rounds' worth of trust goes to the scatter of single answers, when judging that of rounds.
const TRUST: f64 = 3.0;

/// From the first round to the last. Below zero is better.
#[derive(Debug)]
pub struct Change {
    /// What has changed, to begin a sentence.
    pub subject: &'static str,
    pub estimate: Estimate,
    pub unit: &'static str,
    /// How often chance alone would give as much, in either direction.
    pub chance: f64,
}

impl Change {
    pub fn new(subject: &'static str, unit: &'static str, value: f64, variance: f64, freedom: f64) -> Self {
        let ratio = value.abs() / variance.sqrt().max(1e-9);
        let chance = StudentsT::new(0.0, 1.0, freedom.floor()).map_or(1.0, |student| 2.0 * student.sf(ratio));
        Self { subject, unit, estimate: Estimate::with_variance(value, variance, freedom), chance }
    }

    /// Each further comparison is another chance of a false claim, so they share the 5%.
    pub fn is_clear(&self, comparisons: usize) -> bool {
        !self.estimate.contains(0.0) && self.chance * (comparisons as f64) < 0.05
    }

    pub fn sentence(&self, comparisons: usize) -> String {
        let Self { subject, estimate, unit, .. } = *self;
        let verdict = match (self.is_clear(comparisons), estimate.value < 0.0) {
            (true, true) => "has improved",
            (true, false) => "has grown",
            (false, _) if estimate.contains(0.0) => "shows no clear change yet",
            (false, _) => "may have changed, but among so many comparisons that could be chance",
        };
        let (value, interval) = (signed(estimate.value, unit), signed_interval(estimate, unit));
        format!("{subject} {verdict}: {value} (95% interval {interval}).")
    }
}

/// The trend of the absolute error against `time`, which runs from 0 to 1 over the rounds.
///
/// Each error is taken as a share of the mean for like widths under like conditions, so a change in
/// what was asked is never taken for learning. None if too few answers have their like in other rounds.
pub fn of_error(subject: &'static str, rounds: &[Answers], time: impl Fn(usize) -> f64) -> Option<Change> {
    let (mut places, mut strata, mut answers) = (HashMap::new(), Vec::<[Sample; 2]>::new(), Vec::new());
    for (index, round) in rounds.iter().enumerate() {
        for record in round {
            let key = (record.conditions(), (record.reference / STRATUM_DEGREES).ceil() as i32);
            let place = *places.entry(key).or_insert(strata.len());
            strata.resize(strata.len().max(place + 1), Default::default());
            let error = ranges::error(record).abs();
            strata[place][0].add(time(index));
            strata[place][1].add(error);
            answers.push((index, place, error));
        }
    }
    let tells = |[times, errors]: &[Sample; 2]| times.squares > 0.0 && errors.mean > 0.0;
    answers.retain(|answer| tells(&strata[answer.1]));
    let freedom = answers.len() as f64 - strata.iter().filter(|stratum| tells(stratum)).count() as f64 - 1.0;
    if freedom < LEAST_FREEDOM {
        return None;
    }
    let point = |&(index, place, error): &(usize, usize, f64)| {
        [time(index) - strata[place][0].mean, error / strata[place][1].mean - 1.0]
    };
    let spread: f64 = answers.iter().map(point).map(|[x, _]| x * x).sum();
    let slope = answers.iter().map(point).map(|[x, y]| x * y).sum::<f64>() / spread;
    let residual = |[x, y]: [f64; 2]| y - slope * x;
    let within = answers.iter().map(point).map(|point| residual(point).powi(2)).sum::<f64>() / freedom;

    // Good and bad days move a whole round, and would otherwise pass for many separate proofs.
    let (mut between, mut round_count, mut settings) = (0.0, 0.0, HashSet::new());
    for round in answers.chunk_by(|a, b| a.0 == b.0) {
        between += round.iter().map(point).map(residual).sum::<f64>().powi(2) / round.len() as f64;
        round_count += 1.0;
        settings.insert(rounds[round[0].0][0].conditions());
    }
    let round_freedom = round_count - settings.len() as f64 - 1.0;
    let (noise, freedom) = if round_freedom < 2.0 {
        (within, freedom)
    } else {
        ((between + TRUST * within) / (round_freedom + TRUST), freedom.min(round_freedom + TRUST))
    };
    let mean = answers.iter().map(|answer| answer.2).collect::<Sample>().mean;
    Some(Change::new(subject, "°", mean * slope, mean * mean * noise / spread, freedom))
}
