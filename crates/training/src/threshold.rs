//! The just-noticeable difference, from the trials of a staircase.
//!
//! A mean of reversals has no honest interval, as each reversal depends on the last. So every trial
//! goes into the posterior of a Weibull curve, whose unknown slope is averaged out.

use super::statistics::Estimate;
use std::f64::consts::FRAC_1_SQRT_2;

pub const FEWEST_TRIALS: usize = 12;
const SLOPES: [f64; 7] = [0.7, 1.0, 1.4, 2.0, 2.8, 4.0, 5.6];
/// The share of easy trials that are missed all the same.
const LAPSES: f64 = 0.005;
const CANDIDATES: usize = 120;
/// How far the candidates reach beyond the differences that were heard.
const REACH: f64 = 3.0;

/// The difference that is judged rightly 70.7% of the time. Each trial is a difference and whether
/// the answer was right. None with too few trials, or if the point lies outside what was heard.
pub fn estimate(trials: &[(f32, bool)]) -> Option<Estimate> {
    let mut trials: Vec<_> = trials.iter().filter(|trial| trial.0.is_normal() && trial.0 > 0.0).collect();
    if trials.len() < FEWEST_TRIALS {
        return None;
    }
    trials.sort_by(|a, b| a.0.total_cmp(&b.0));
    let levels: Vec<_> = trials
        .chunk_by(|a, b| b.0 < 1.001 * a.0)
        .map(|same| {
            let right = same.iter().filter(|trial| trial.1).count() as f64;
            Level { log: f64::from(same[0].0).ln(), right, wrong: same.len() as f64 - right }
        })
        .collect();
    let heard = levels.first()?.log..=levels.last()?.log;
    let from = heard.start() - REACH.ln();
    let step = (heard.end() + REACH.ln() - from) / CANDIDATES as f64;
    let likelihoods: Vec<_> = (0..CANDIDATES)
        .map(|index| SLOPES.map(|slope| log_likelihood(&levels, from + step * (index as f64 + 0.5), slope)))
        .collect();
    let best = likelihoods.as_flattened().iter().copied().fold(f64::MIN, f64::max);
    let posterior: Vec<f64> =
        likelihoods.iter().map(|slopes| slopes.iter().map(|log| (log - best).exp()).sum()).collect();
    let [low, high] = [0.025, 0.975].map(|share| from + step * quantile(&posterior, share));
    let moment: f64 = posterior.iter().enumerate().map(|(index, weight)| (index as f64 + 0.5) * weight).sum();
    let value = from + step * moment / posterior.iter().sum::<f64>();
    heard.contains(&value).then(|| Estimate { value: value.exp(), low: low.exp(), high: high.exp() })
}

/// The answers at one difference.
struct Level {
    log: f64,
    right: f64,
    wrong: f64,
}

fn log_likelihood(levels: &[Level], log_threshold: f64, slope: f64) -> f64 {
    let at_threshold = ((1.0 - FRAC_1_SQRT_2 - LAPSES) / (0.5 - LAPSES)).ln();
    let of_level = |level: &Level| {
        let unheard = (at_threshold * (slope * (level.log - log_threshold)).exp()).exp();
        let miss = LAPSES + (0.5 - LAPSES) * unheard;
        level.right * (1.0 - miss).ln() + level.wrong * miss.ln()
    };
    levels.iter().map(of_level).sum()
}

/// In bins from the start of a histogram.
fn quantile(weights: &[f64], share: f64) -> f64 {
    let mut left = share * weights.iter().sum::<f64>();
    for (index, weight) in weights.iter().enumerate() {
        if left < *weight {
            return index as f64 + left / weight;
        }
        left -= weight;
    }
    weights.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::statistics::normal_cdf;
    use fastrand::Rng;

    /// Fifty trials of two-down, one-up, with `chance` of a right answer at each difference.
    fn staircase(chance: impl Fn(f64) -> f64, rng: &mut Rng) -> Vec<(f32, bool)> {
        let (mut difference, mut run, mut reversals, mut was_falling) = (20.0, 0, 0, true);
        let trial = |_| {
            let trial = (difference as f32, rng.f64() < chance(difference));
            run = if trial.1 { run + 1 } else { 0 };
            if run % 2 == 0 {
                reversals += u32::from(std::mem::replace(&mut was_falling, trial.1) != trial.1);
                let factor = if reversals < 2 { 0.5 } else { FRAC_1_SQRT_2 };
                difference =
                    (if trial.1 { difference * factor } else { difference / factor }).clamp(0.25, 40.0);
            }
            trial
        };
        (0..50).map(trial).collect()
    }

    #[test]
    fn simulated_listeners_are_measured_truly() {
        fn weibull(ratio: f64, slope: f64) -> f64 {
            1.0 - 0.5 * (2.0 - 2f64.sqrt()).powf(ratio.powf(slope))
        }
        let shapes: [fn(f64) -> f64; 4] = [
            |ratio| normal_cdf(0.545 * ratio),
            |ratio| weibull(ratio, 1.5),
            |ratio| weibull(ratio, 2.0),
            |ratio| weibull(ratio, 3.5),
        ];
        let mut rng = Rng::with_seed(1);
        for (index, shape) in shapes.into_iter().enumerate() {
            for truth in [1.5, 6.0] {
                let found: Vec<_> = (0..300)
                    .filter_map(|_| estimate(&staircase(|difference| shape(difference / truth), &mut rng)))
                    .collect();
                let count = found.len() as f64;
                let ratio = found.iter().map(|found| found.value / truth).sum::<f64>() / count;
                let covered = found.iter().filter(|found| found.contains(truth)).count() as f64 / count;
                println!("shape {index}, {truth}°: {count} found, ratio {ratio:.3}, covered {covered:.3}");
                assert!(count > 285.0 && (ratio - 1.0).abs() < 0.1 && (0.9..1.0).contains(&covered));
            }
        }
    }

    #[test]
    fn no_threshold_is_made_up() {
        assert_eq!(estimate(&[(4.0, true), (2.0, false), (4.0, true)]), None);
        for chance in [0.0, 1.0] {
            assert_eq!(estimate(&staircase(|_| chance, &mut Rng::with_seed(1))), None);
        }
    }
}
