//! Measures the engine from outside.

mod api;
mod headphones;
mod heads;
mod height;
mod interpolation;
mod listener;
mod matching;
mod modes;
mod moving;
mod natural;
mod panner;
mod position;
mod prediction;
mod reference;
mod rooms;
mod side_law;
mod speaker_pair;
mod spread;
mod steady;
mod surround;
mod surround_heard;
mod tone_match;

use std::sync::Arc;
use widthpot_engine::internal::dsp::spectrum::Fourier;
use widthpot_engine::internal::hrir::HrirSet;
use widthpot_engine::internal::*;
use widthpot_testkit::*;

const RATES: [f32; 3] = [44_100.0, 96_000.0, 192_000.0];

/// Widthpot Stereo as it is inserted, with these changes.
fn insert(text: &str) -> Settings {
    settings(&format!("source=spread output=stereo widening=natural steady=on {text}"))
}

/// Widthpot Surround as it is inserted, on this layout.
fn on_bus(layout: Surround, text: &str) -> Settings {
    Settings { layout, ..insert(&format!("output=speakers {text}")) }
}

/// The output in step with the input, as a host that knows the latency has it.
fn aligned(rate: f32, settings: Settings, input: &[Vec<f32>]) -> Audio {
    let latency = settings.mode.latency(rate);
    let padded = Vec::from_iter(input.iter().map(|channel| [&channel[..], &vec![0.0; latency]].concat()));
    let bank = settings.needs_head().then(|| FilterBank::only(&HrirSet::built_in(), rate, &settings));
    let output =
        run_with(&mut Engine::with_head(rate, settings.output_layout(), bank), &padded, &[BLOCK], |_| {
            settings
        });
    output.into_iter().map(|channel| channel[latency..].to_vec()).collect()
}

/// Mono parts on a pair by the sine-cosine law, at places from −1 to 1.
fn panned(parts: &[Vec<f32>], places: &[f32]) -> Audio {
    let angles = || places.iter().map(|place| (place.clamp(-1.0, 1.0) + 1.0) * std::f32::consts::FRAC_PI_4);
    [f32::cos, f32::sin].map(|law| mix(parts, &Vec::from_iter(angles().map(law)))).into()
}
