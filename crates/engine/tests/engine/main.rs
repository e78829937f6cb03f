//! Measures the engine from outside.

mod api;
mod headphones;
mod heads;
mod height;
mod interpolation;
mod listener;
mod matching;
mod moving;
mod natural;
mod panner;
mod prediction;
mod rooms;
mod side_law;
mod spread;
mod tone_match;

use std::sync::Arc;
use widthpot_engine::internal::dsp::spectrum::Fourier;
use widthpot_engine::internal::hrir::HrirSet;
use widthpot_engine::internal::*;
use widthpot_testkit::*;
