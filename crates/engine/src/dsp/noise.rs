//! Seeded noise.

use super::spectrum::{Complex32, Fourier};

/// fastrand's streams from neighbouring seeds are correlated, so the seed is scrambled first.
pub fn generator(seed: u64) -> fastrand::Rng {
    fastrand::Rng::with_seed(seed).fork()
}

/// Pink noise from 20 Hz to 20 kHz that loops without a seam, `fourier.size()` samples long.
pub fn pink(fourier: &Fourier, rate: f32, rms: f32, seed: u64) -> Vec<f32> {
    let mut rng = generator(seed);
    let mut noise = fourier.inverse(fourier.frequencies(rate).map(|hz| {
        let magnitude = if (20.0..=20_000.0).contains(&hz) { hz.sqrt().recip() } else { 0.0 };
        Complex32::from_polar(magnitude, rng.f32() * std::f32::consts::TAU)
    }));
    let power = noise.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / noise.len() as f64;
    let gain = rms / power.sqrt() as f32;
    noise.iter_mut().for_each(|sample| *sample *= gain);
    noise
}

#[test]
fn neighbouring_seeds_give_unrelated_noises() {
    let noises = [0, 1, 2, 3, 4, 5].map(|seed| pink(&Fourier::covering(1 << 17), 48_000.0, 1.0, seed));
    // Differences weight the highs, where there are enough bins for a sharp test.
    let steps = noises.map(|noise| noise.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>());
    let dot = |a: usize, b: usize| steps[a].iter().zip(&steps[b]).map(|(a, b)| a * b).sum::<f32>();
    assert!((0..6).all(|a| (0..a).all(|b| dot(a, b).abs() < 0.015 * dot(a, a))));
}
