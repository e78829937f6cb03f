//! A fractional delay that glides, with no latency of its own.

use super::Transition;
use super::smoother::Smoother;
use std::sync::LazyLock;

/// A delay of this many samples or more keeps the highs. So does a whole number of samples.
pub const CLEAN_FROM: f32 = (TAPS / 2) as f32;
const TAPS: usize = 16;
const PHASES: usize = 64;
/// Slow enough to join up the steps of a camera that tracks at 30 Hz.
const TIME_CONSTANT: f32 = 0.025;

/// For each fraction of a sample, a windowed sinc from the oldest sample to the newest.
static KERNELS: LazyLock<Vec<[f32; TAPS]>> = LazyLock::new(|| {
    let kernel = |phase: usize| {
        let taps: [f64; TAPS] = std::array::from_fn(|tap| {
            super::sinc::windowed(tap as f64 - (TAPS / 2) as f64 + phase as f64 / PHASES as f64, TAPS / 2)
        });
        taps.map(|tap| (tap / taps.iter().sum::<f64>()) as f32)
    };
    (0..=PHASES).map(kernel).collect()
});

/// Delays one channel by a time that can change smoothly. It is built off the audio thread and runs on it.
pub struct Delay {
    kernels: &'static [[f32; TAPS]],
    /// A ring whose start is repeated after its end, so that any taps lie in a row.
    past: Vec<f32>,
    now: usize,
    samples: Smoother,
}

impl Delay {
    pub fn new(rate: f32, longest_seconds: f32) -> Self {
        let ring = ((longest_seconds * rate) as usize + 4 * TAPS).next_power_of_two();
        Self {
            kernels: &KERNELS,
            past: vec![0.0; ring + TAPS],
            now: 0,
            samples: Smoother::slow(rate, TIME_CONSTANT),
        }
    }

    fn ring(&self) -> usize {
        self.past.len() - TAPS
    }

    pub fn reset(&mut self) {
        self.past.fill(0.0);
    }

    pub fn set_target(&mut self, samples: f32, transition: Transition) {
        self.samples.set_target(samples.max(0.0).min((self.ring() - 2 * TAPS) as f32), transition);
    }

    /// Frames for which it sounds on.
    pub fn tail(samples: f32) -> usize {
        if samples > 0.0 { samples as usize + TAPS / 2 } else { 0 }
    }

    pub fn process(&mut self, signal: &mut [f32]) {
        if self.samples.is_silent() {
            return self.record(signal);
        }
        let ring = self.ring();
        for sample in signal {
            self.now = (self.now + 1) & (ring - 1);
            self.past[self.now] = *sample;
            if self.now < TAPS {
                self.past[ring + self.now] = *sample;
            }
            let samples = self.samples.step().max(0.0);
            *sample = self.read(samples);
        }
    }

    /// With no delay it only keeps the past, for when one begins.
    fn record(&mut self, mut signal: &[f32]) {
        let ring = self.ring();
        while !signal.is_empty() {
            let start = (self.now + 1) & (ring - 1);
            let (part, rest) = signal.split_at(signal.len().min(ring - start));
            self.past[start..][..part.len()].copy_from_slice(part);
            if start < TAPS {
                self.past.copy_within(..TAPS, ring);
            }
            (self.now, signal) = (start + part.len() - 1, rest);
        }
    }

    fn read(&self, samples: f32) -> f32 {
        let (whole, fraction) = (samples as usize, samples.fract());
        let back = |samples: usize| self.now.wrapping_sub(samples) & (self.ring() - 1);
        // A short delay has too few newer samples for the kernel, and is only passed through.
        let straight = self.past[back(whole)] * (1.0 - fraction) + self.past[back(whole + 1)] * fraction;
        let share = (samples - (CLEAN_FROM - 1.0)).clamp(0.0, 1.0);
        if share == 0.0 || fraction == 0.0 {
            return straight;
        }
        let (phase, taps) = (fraction * PHASES as f32, &self.past[back(whole + TAPS / 2)..][..TAPS]);
        let [low, high] = [0, 1].map(|next| {
            self.kernels[phase as usize + next].iter().zip(taps).map(|(a, b)| a * b).sum::<f32>()
        });
        straight + share * (low + (high - low) * phase.fract() - straight)
    }
}
