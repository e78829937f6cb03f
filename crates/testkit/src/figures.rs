//! Sums up a list of figures. `f32::max` would pass over NaN, and a check of no figures would always hold.

use std::fmt::Debug;
use std::ops::Sub;

/// Infinity is let through, as an exact null is −∞ dB.
#[track_caller]
fn numbers<T: PartialOrd + Debug>(figures: impl IntoIterator<Item = T>) -> Vec<T> {
    let figures = Vec::from_iter(figures);
    assert!(!figures.is_empty(), "there are no figures");
    let fault = figures.iter().position(|figure| figure.partial_cmp(figure).is_none());
    assert!(fault.is_none(), "the figure at {fault:?} is not a number");
    figures
}

#[track_caller]
pub fn largest<T: PartialOrd + Debug>(figures: impl IntoIterator<Item = T>) -> T {
    numbers(figures).into_iter().reduce(|most, figure| if figure > most { figure } else { most }).unwrap()
}

#[track_caller]
pub fn smallest<T: PartialOrd + Debug>(figures: impl IntoIterator<Item = T>) -> T {
    numbers(figures).into_iter().reduce(|least, figure| if figure < least { figure } else { least }).unwrap()
}

/// The largest less the smallest.
#[track_caller]
pub fn span<T: PartialOrd + Debug + Copy + Sub<Output = T>>(figures: impl IntoIterator<Item = T>) -> T {
    let figures = Vec::from_iter(figures);
    numbers([largest(figures.iter().copied()) - smallest(figures)])[0]
}

#[track_caller]
pub fn mean(figures: &[f64]) -> f64 {
    let mean = figures.iter().sum::<f64>() / figures.len() as f64;
    assert!(mean.is_finite(), "{figures:?} have no mean");
    mean
}

/// A ratio of powers in dB. Silence against silence is refused.
#[track_caller]
pub fn db(power: f64) -> f64 {
    assert!(power >= 0.0, "{power} is no ratio of powers");
    10.0 * power.log10()
}
