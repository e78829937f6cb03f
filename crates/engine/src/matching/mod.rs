//! The second stage: holds the loudness and the tone colour of the sources at those of width 30.

pub mod covariance;
mod limiter;
pub mod loudness;
pub mod tone;
