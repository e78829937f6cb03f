//! Filters, transforms and gains that any stage can use.

pub mod biquad;
pub mod convolver;
pub mod cross_spectra;
pub mod delay;
pub mod graphic_eq;
pub mod loudness;
pub mod noise;
pub mod router;
pub mod sinc;
pub mod smoother;
pub mod solo;
pub mod spectrum;
pub mod svf;
pub mod vector;

pub use smoother::Transition;

/// So small (−360 dB) that arithmetic on less could turn subnormal and slow.
pub(crate) const TINY: f32 = 1e-18;
/// 60 dB over full scale.
const LOUDEST: f32 = 1000.0;

#[inline(always)]
pub fn flush_tiny(sample: f32) -> f32 {
    if sample.abs() > TINY { sample } else { 0.0 }
}

/// Keeps a faulty input from poisoning filters: silence for non-numbers, and a ceiling of +60 dBFS.
#[inline(always)]
pub fn sanitize(sample: f32) -> f32 {
    // Without a branch, so that it vectorises.
    let kept = if (sample.abs() > TINY) & (sample.abs() <= f32::MAX) { sample } else { 0.0 };
    within(kept, LOUDEST)
}

/// Unlike `clamp`, it has no branch and cannot panic.
#[inline(always)]
pub fn within(value: f32, limit: f32) -> f32 {
    let value = if value < limit { value } else { limit };
    if value > -limit { value } else { -limit }
}

pub fn db_to_gain(db: f32) -> f32 {
    10f32.powf(db / 20.0)
}

/// A half cosine from 0 to 1, for `progress` from 0 to 1.
pub fn fade_curve(progress: f32) -> f32 {
    0.5 - 0.5 * (std::f32::consts::PI * progress.clamp(0.0, 1.0)).cos()
}
