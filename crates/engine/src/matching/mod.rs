//! The second stage: holds the loudness and the tone colour of the sources at those of width 30.

pub mod covariance;
mod k_weighting;
mod limiter;
pub mod loudness;
mod mix_powers;
pub mod tone;
