//! Whether answers are mere guesses, and whether one part of the pot is weaker than the rest.

#[cfg(test)]
mod tests;

use super::statistics::Sample;
use super::{Drill, Record, threshold};
use crate::random;

/// The quarters of the pot.
pub const RANGES: [[f32; 2]; 4] = [[1.0, 15.0], [16.0, 30.0], [31.0, 45.0], [46.0, 60.0]];
/// Only so many of the latest answers are judged.
pub const MAX_JUDGED: usize = 400;
/// With fewer answers, a fair listener too often fails to beat chance.
pub(crate) const FEWEST_SETTINGS: usize = 10;
pub(crate) const FEWEST_CHOICES: usize = 20;
const FEWEST_IN_RANGE: usize = 3;
/// Standard deviations that chance exceeds, in one direction, once in twenty times.
pub(crate) const BEYOND_CHANCE: f64 = 1.645;
/// A fixed guess misses by a quarter of the range on offer. Well under that is no guess.
const LEAST_MISS: f64 = 0.15;
/// Times the error elsewhere. The pot's ends cut errors short, so the middle is always a little worse.
const LEAST_EXCESS: f64 = 1.45;
/// A weak range has to stand out more than in all but 2.5% of the shuffles.
const SHUFFLES: usize = 400;
const MAX_AS_UNEVEN: usize = 10;

/// An index into [`RANGES`].
pub fn range_of(reference: f32) -> usize {
    RANGES.iter().position(|range| reference <= range[1]).unwrap_or(RANGES.len() - 1)
}

/// Whether the answers of one drill are no better than guessing. False if they are too few to tell.
pub fn is_guessing(records: &[&Record]) -> bool {
    let guessing = records.first().and_then(|first| first.drill.about().guessing.as_ref());
    guessing.is_some_and(|guessing| (guessing.test)(records))
}

/// As [`is_guessing`], but None if the answers are too few to tell, or of a drill that is not judged.
pub fn judge_guessing(records: &[&Record]) -> Option<bool> {
    let guessing = records.first()?.drill.about().guessing.as_ref()?;
    (records.len() >= guessing.fewest).then(|| (guessing.test)(records))
}

/// What to say of a round that [`is_guessing`], after the words that name it.
pub fn guessing_advice(drill: Drill) -> &'static str {
    drill.about().guessing.as_ref().map_or("", |guessing| guessing.advice)
}

/// For references that cover the exercise's range.
pub(crate) fn guesses_in_range(records: &[&Record]) -> bool {
    records.first().is_some_and(|first| guesses_settings(records, first.range[1] - first.range[0]))
}

/// The references cover a span of `offered`.
pub(crate) fn guesses_settings(records: &[&Record], offered: f32) -> bool {
    let pairs = pairs(records);
    let error: Sample = pairs.iter().map(|[reference, answer]| (answer - reference).abs()).collect();
    pairs.len() >= FEWEST_SETTINGS
        && pairs.iter().any(|pair| pair[0] != pairs[0][0])
        && error.mean > LEAST_MISS * f64::from(offered)
        && !follows_references(&pairs)
}

/// The one of [`RANGES`] with the largest mean error, if that is more than chance or guessing explains.
pub fn weak_range(records: &[&Record]) -> Option<[f32; 2]> {
    let pairs = pairs(records);
    let places: Vec<_> = pairs.iter().map(|pair| range_of(pair[0] as f32)).collect();
    let errors: Vec<_> = pairs.iter().map(|[reference, answer]| (answer - reference).abs()).collect();
    let mut ranges = [Sample::default(); RANGES.len()];
    places.iter().zip(&errors).for_each(|(&place, &error)| ranges[place].add(error));
    let judged = || (0..RANGES.len()).filter(|&place| ranges[place].count >= FEWEST_IN_RANGE);
    let weakest = judged().max_by(|&a, &b| ranges[a].mean.total_cmp(&ranges[b].mean))?;
    let others: Sample =
        places.iter().zip(&errors).filter(|own| *own.0 != weakest).map(|own| *own.1).collect();
    if judged().count() < 2
        || ranges[weakest].mean < LEAST_EXCESS * others.mean
        || !follows_references(&pairs)
    {
        return None;
    }

    // Guesses miss by more at the ends, so the range also has to be weak as a share of what they would give.
    let shares = errors.iter().zip(chance_errors(&pairs, 0)).map(|(error, chance)| error / chance);
    if excesses(&places, &standardised(shares))[weakest] <= BEYOND_CHANCE {
        return None;
    }
    let (mut scores, mut rng) = (standardised(errors.into_iter()), fastrand::Rng::with_seed(0));
    let found = excesses(&places, &scores)[weakest] - 1e-9;
    let is_as_uneven = |_: &usize| {
        random::shuffle(&mut scores, &mut rng);
        let shuffled = excesses(&places, &scores);
        judged().any(|place| shuffled[place] >= found)
    };
    (0..SHUFFLES).filter(is_as_uneven).nth(MAX_AS_UNEVEN).is_none().then_some(RANGES[weakest])
}

/// Reference and answer.
fn pairs(records: &[&Record]) -> Vec<[f64; 2]> {
    let pair = |record: &&Record| Some([record.reference, record.answer?].map(f64::from));
    records.iter().rev().filter_map(pair).take(MAX_JUDGED).collect()
}

/// The mean distance from each reference (`side` 0) to all answers, or from each answer (1) to all references.
fn chance_errors(pairs: &[[f64; 2]], side: usize) -> Vec<f64> {
    let distance = |own: f64| pairs.iter().map(|other| (other[1 - side] - own).abs()).sum::<f64>();
    pairs.iter().map(|pair| distance(pair[side]) / pairs.len() as f64).collect()
}

/// Whether the error is clearly less than that of the same answers in a random order. The variance
/// over all orders is Hoeffding's, for a sum of one entry from each row and column of a table.
fn follows_references(pairs: &[[f64; 2]]) -> bool {
    let (count, [rows, columns]) = (pairs.len() as f64, [0, 1].map(|side| chance_errors(pairs, side)));
    let chance = rows.iter().sum::<f64>() / count;
    let mut squares = 0.0;
    for ([reference, _], row) in pairs.iter().zip(&rows) {
        for ([_, answer], column) in pairs.iter().zip(&columns) {
            squares += ((answer - reference).abs() - row - column + chance).powi(2);
        }
    }
    let gain: f64 = pairs.iter().map(|[reference, answer]| chance - (answer - reference).abs()).sum();
    gain > BEYOND_CHANCE * (squares / (count - 1.0)).sqrt() + 1e-6
}

/// Square roots, so that one wild answer counts for less, with a mean of 0 and a deviation of 1.
fn standardised(errors: impl Iterator<Item = f64>) -> Vec<f64> {
    let roots: Vec<_> = errors.map(f64::sqrt).collect();
    let all: Sample = roots.iter().copied().collect();
    let deviation = (all.squares / (all.count as f64 - 1.0)).sqrt().max(1e-6);
    roots.iter().map(|root| (root - all.mean) / deviation).collect()
}

/// By how many standard errors each range's scores lie above the others'.
fn excesses(places: &[usize], scores: &[f64]) -> [f64; RANGES.len()] {
    let mut ranges = [(0.0, 0.0f64); RANGES.len()];
    for (&place, score) in places.iter().zip(scores) {
        ranges[place] = (ranges[place].0 + score, ranges[place].1 + 1.0);
    }
    ranges.map(|(sum, count)| sum / (count * (1.0 - count / places.len() as f64)).sqrt().max(1e-6))
}

/// The staircase keeps a listener who hears anything at about 70% right, and settles on a threshold.
pub(crate) fn guesses_choices(records: &[&Record]) -> bool {
    let trial =
        |record: &&Record| Some(((record.widths.first()? - record.widths.get(1)?).abs(), record.is_right()));
    let trials: Vec<_> = records.iter().filter_map(trial).collect();
    let (count, right) = (trials.len() as f64, trials.iter().filter(|trial| trial.1).count() as f64);
    trials.len() >= FEWEST_CHOICES
        && 2.0 * right - count <= BEYOND_CHANCE * count.sqrt()
        && threshold::estimate(&trials).is_none()
}
