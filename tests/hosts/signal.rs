//! Test signals.

use widthpot_testkit::Audio;

/// Independent white noises, the same on every call.
pub fn noise(channels: usize, frames: usize) -> Audio {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..channels).map(|_| (0..frames).map(|_| rng.f32() - 0.5).collect()).collect()
}

/// `samples` on one channel, and silence on the rest.
pub fn solo(channel: usize, channels: usize, samples: Vec<f32>) -> Audio {
    let mut audio = vec![vec![0.0; samples.len()]; channels];
    audio[channel] = samples;
    audio
}

pub fn first_difference(a: &Audio, b: &Audio) -> Option<usize> {
    (0..a[0].len()).find(|&frame| a.iter().zip(b).any(|(a, b)| a[frame] != b[frame]))
}
