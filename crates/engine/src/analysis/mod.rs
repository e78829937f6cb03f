//! Measures and predicts width. All of it allocates, so it stays off the audio thread.

pub mod decay;
pub mod directions;
pub mod iacc;
mod image;
pub mod levels;
pub mod prediction;
pub mod split;
pub mod width_match;
pub mod width_spectrum;
