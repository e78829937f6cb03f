//! Noises, tones and recorded music.

use crate::Audio;
use std::sync::LazyLock;
use widthpot_engine::internal::dsp::noise;
use widthpot_engine::internal::dsp::spectrum::Fourier;
use widthpot_files::internal::audio::{Stream, resampled};

pub fn pink_noises(count: usize, frames: usize, rate: f32) -> Audio {
    let fourier = Fourier::covering(frames);
    (0..count as u64).map(|seed| noise::pink(&fourier, rate, 0.05, seed)).collect()
}

pub fn tone(hz: f64, rate: f32, frames: usize) -> Vec<f32> {
    (0..frames)
        .map(|frame| 0.5 * (std::f64::consts::TAU * hz * frame as f64 / f64::from(rate)).sin() as f32)
        .collect()
}

pub fn impulse(channel: usize, channels: usize, frames: usize) -> Audio {
    let mut audio = vec![vec![0.0; frames]; channels];
    audio[channel][0] = 1.0;
    audio
}

/// The start of the built-in stereo song.
pub fn song(rate: f32, seconds: f32) -> Audio {
    static SONG: LazyLock<Vec<u8>> = LazyLock::new(|| {
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../files/assets/song.ogg")).unwrap()
    });
    let stream = Stream::from_bytes(SONG.as_slice().into()).unwrap();
    resampled(stream, rate as u32).unwrap().read((seconds * rate) as usize).unwrap()
}

/// The start of the five parts of a built-in piece, each a recorded instrument in mono.
pub fn stems(piece: &str, rate: f32, seconds: f32) -> Audio {
    let material = widthpot_files::internal::built_in::BuiltIn::find(piece).unwrap().load(rate).unwrap();
    material
        .channels
        .iter()
        .map(|stem| stem[material.extent.start..][..(seconds * rate) as usize].to_vec())
        .collect()
}
