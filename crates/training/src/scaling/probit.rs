//! Probit regression on the levels of a scale, by Fisher scoring.

use crate::statistics::normal_cdf;

type Matrix = Vec<Vec<f64>>;

/// The second pair's difference less the first pair's.
const SIGNS: [f64; 4] = [1.0, -1.0, -1.0, 1.0];
const MAX_STEPS: usize = 40;

/// Four levels, by their place on the scale, and whether the second pair was picked.
pub type Trial = ([usize; 4], bool);

/// The first level is held at 0.
pub struct Solution {
    pub values: Vec<f64>,
    pub covariance: Matrix,
    pub log_likelihood: f64,
}

/// `restraint` is the precision of a normal prior on each step between levels, and 0 for plain
/// maximum likelihood. None if the trials leave a level open, or push it without end.
pub fn solve(trials: &[Trial], levels: usize, restraint: f64) -> Option<Solution> {
    let mut values = vec![0.0; levels];
    for _ in 0..MAX_STEPS {
        let (mut score, mut information) = (vec![0.0; levels], vec![vec![0.0; levels]; levels]);
        let mut add = |places: &[usize], slope: f64, weight: f64| {
            for (&row, sign) in places.iter().zip(SIGNS) {
                score[row] += sign * slope;
                for (&column, other_sign) in places.iter().zip(SIGNS) {
                    information[row][column] += sign * other_sign * weight;
                }
            }
        };
        let mut log_likelihood = 0.0;
        for (places, second) in trials {
            let side = if *second { 1.0 } else { -1.0 };
            let lead: f64 = places.iter().zip(SIGNS).map(|(&place, sign)| sign * values[place]).sum();
            // Further out, the tails underflow.
            let lead = (side * lead).clamp(-25.0, 25.0);
            let tail = normal_cdf(-lead.abs());
            let chance = if lead > 0.0 { 1.0 - tail } else { tail };
            let density = (-0.5 * lead * lead).exp() / std::f64::consts::TAU.sqrt();
            log_likelihood += chance.ln();
            add(places, side * density / chance, density / tail * density / (1.0 - tail));
        }
        for upper in 1..levels {
            add(&[upper, upper - 1], -restraint * (values[upper] - values[upper - 1]), restraint);
        }
        let covariance = invert_without_first(information)?;
        let steps: Vec<f64> =
            covariance.iter().map(|row| row.iter().zip(&score).map(|(a, b)| a * b).sum()).collect();
        if steps.iter().all(|step| step.abs() < 1e-4) {
            return Some(Solution { values, covariance, log_likelihood });
        }
        values.iter_mut().zip(steps).for_each(|(value, step)| *value += step);
    }
    None
}

/// Gauss–Jordan in place, which needs no pivoting on a positive definite matrix. The first row and
/// column come back as zeros.
fn invert_without_first(mut matrix: Matrix) -> Option<Matrix> {
    matrix[0].fill(0.0);
    matrix.iter_mut().for_each(|row| row[0] = 0.0);
    for index in 1..matrix.len() {
        let mut pivot_row = std::mem::take(&mut matrix[index]);
        let pivot = Some(std::mem::replace(&mut pivot_row[index], 1.0)).filter(|&pivot| pivot > 1e-7)?;
        pivot_row.iter_mut().for_each(|cell| *cell /= pivot);
        for row in matrix.iter_mut().filter(|row| !row.is_empty()) {
            let factor = std::mem::take(&mut row[index]);
            row.iter_mut().zip(&pivot_row).for_each(|(cell, pivot_cell)| *cell -= factor * pivot_cell);
        }
        matrix[index] = pivot_row;
    }
    Some(matrix)
}
