//! How a report writes its figures.

use crate::statistics::Estimate;
use chrono::NaiveDateTime;

pub const NO_FIGURE: &str = "–";

pub fn degrees(value: f64) -> String {
    format!("{value:.1}°")
}

/// With a true minus, and no sign on what rounds to zero.
pub fn with_sign(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.chars().all(|digit| "0.".contains(digit));
    let sign = if value < 0.0 { "−" } else { "+" };
    format!("{}{digits}", if is_zero { "" } else { sign })
}

pub fn signed(value: f64, unit: &str) -> String {
    with_sign(value, usize::from(unit != "%")) + unit
}

pub fn signed_interval(estimate: Estimate, unit: &str) -> String {
    format!("{} to {}", signed(estimate.low, unit), signed(estimate.high, unit))
}

pub fn date(time: Option<NaiveDateTime>) -> String {
    time.map_or(NO_FIGURE.into(), |time| time.date().to_string())
}
