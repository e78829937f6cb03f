//! Maximum-likelihood difference scaling: a trainee's own scale, from "which pair differs more?".

mod probit;
#[cfg(test)]
mod tests;

use super::chart::{Axis, Chart, Mark, Series, Tone};
use super::statistics::{Estimate, NORMAL_95};
use super::{Drill, Record};
use probit::Solution;
use statrs::distribution::{ChiSquared, ContinuousCDF};

const ANSWERS_PER_LEVEL: usize = 4;
const MAX_LEVELS: usize = 60;
/// A prior of three noise deviations on each step, for answers with no finite best fit.
const RESTRAINT: f64 = 1.0 / 9.0;

/// Two pairs of widths, and whether the second was picked as differing more.
pub type Judgement = ([f32; 4], bool);

#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    /// The widths that were heard, ascending.
    pub levels: Vec<f32>,
    /// In standard deviations of the judgement's noise, from 0 at the first level.
    pub values: Vec<Estimate>,
    /// The same, from 0 at the first level to 1 at the last.
    pub shares: Vec<Estimate>,
    /// The answers were too consistent to show the noise, so only the shape of the scale is known.
    pub is_restrained: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unfit {
    TooFew,
    Contradictory,
    TooManyLevels,
}

impl std::fmt::Display for Unfit {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::TooFew => "There are too few answers for a scale yet. Play another round of Scale.",
            Self::Contradictory => {
                "The answers are too contradictory to give a scale. Play another round, or try other material."
            }
            Self::TooManyLevels => "The answers cover too many different widths to give one scale.",
        })
    }
}

/// The answers to the Scale drill among `records`.
pub fn judgements<'a>(records: impl Iterator<Item = &'a Record>) -> Vec<Judgement> {
    let judgement = |record: &Record| Some((record.widths[..].try_into().ok()?, record.choice? == 2));
    records.filter(|record| record.drill == Drill::Scale).filter_map(judgement).collect()
}

pub fn fit(judgements: &[Judgement]) -> Result<Fit, Unfit> {
    let mut levels: Vec<f32> = judgements.iter().flat_map(|judgement| judgement.0).collect();
    levels.sort_unstable_by(f32::total_cmp);
    levels.dedup();
    if levels.len() > MAX_LEVELS {
        return Err(Unfit::TooManyLevels);
    }
    if levels.len() < 3 || judgements.len() < ANSWERS_PER_LEVEL * levels.len() {
        return Err(Unfit::TooFew);
    }
    let trial = |&(widths, second): &Judgement| {
        let [a, b, c, d] = widths.map(|width| levels.partition_point(|&level| level < width));
        ([a.min(b), a.max(b), c.min(d), c.max(d)], second)
    };
    let trials: Vec<_> = judgements.iter().map(trial).collect();
    let (solution, is_restrained) = match probit::solve(&trials, levels.len(), 0.0) {
        Some(solution) => (solution, false),
        None => {
            // With every answer given both ways, only the choice of questions can leave a level open.
            let both_ways: Vec<_> =
                trials.iter().flat_map(|trial| [(trial.0, false), (trial.0, true)]).collect();
            probit::solve(&both_ways, levels.len(), 0.0).ok_or(Unfit::TooFew)?;
            (probit::solve(&trials, levels.len(), RESTRAINT).ok_or(Unfit::Contradictory)?, true)
        }
    };
    if !beats_guessing(&solution, trials.len()) || solution.values[levels.len() - 1] <= 0.0 {
        return Err(Unfit::Contradictory);
    }
    let value = |level: usize| {
        Estimate::around(solution.values[level], NORMAL_95 * solution.covariance[level][level].sqrt())
    };
    Ok(Fit {
        values: (0..levels.len()).map(value).collect(),
        shares: (0..levels.len()).map(|level| share(&solution, level)).collect(),
        levels,
        is_restrained,
    })
}

/// A likelihood-ratio test at 1%.
fn beats_guessing(solution: &Solution, trials: usize) -> bool {
    let gain = 2.0 * (solution.log_likelihood - trials as f64 * 0.5f64.ln());
    ChiSquared::new(solution.values.len() as f64 - 1.0).is_ok_and(|chance| chance.cdf(gain.max(0.0)) > 0.99)
}

/// By the delta method, as the last level is uncertain too.
fn share(Solution { values, covariance, .. }: &Solution, level: usize) -> Estimate {
    let last = values.len() - 1;
    let share = values[level] / values[last];
    let variance = covariance[level][level] - 2.0 * share * covariance[level][last]
        + share * share * covariance[last][last];
    Estimate::around(share, NORMAL_95 * variance.max(0.0).sqrt() / values[last])
}

impl Fit {
    pub fn chart(&self) -> Chart {
        let points = self.levels.iter().zip(&self.shares).map(|(&level, &share)| (f64::from(level), share));
        let own = Series::estimates("Heard", Mark::Joined, Tone::Own, points);
        let ends = [own.points.first(), own.points.last()].into_iter().flatten().copied();
        let series = vec![Series::new("Even in degrees", Mark::Dashes, Tone::Reference, ends), own];
        let lowest = self.shares.iter().fold(0.0, |lowest, share| share.value.min(lowest));
        let highest = self.shares.iter().fold(1.0, |highest, share| share.value.max(highest));
        Chart {
            title: "Personal scale".into(),
            x: Axis::width("Width Pot"),
            y: Axis::covering("Heard width", "", [lowest, highest]),
            series,
        }
    }
}
