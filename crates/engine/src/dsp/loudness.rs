//! The frequency weighting of ITU-R BS.1770.

use super::biquad::Biquad;

pub const SHELF_HZ: f32 = 1681.974;
/// The shelf's gain at its corner, and above it.
pub const SHELF_GAINS: [f32; 2] = [1.258_721, 1.584_865];
pub const HIGH_PASS_HZ: f32 = 38.135_47;
const SHELF_Q: f32 = 0.707_175_2;
const HIGH_PASS_Q: f32 = 0.500_327;

/// The power gain of the K-weighting at `hz`, from the analogue form of its two filters.
pub fn k_weight(hz: f32) -> f32 {
    let shelf = (hz / SHELF_HZ).powi(2);
    let ([middle, high], q) = (SHELF_GAINS, SHELF_Q);
    let boost = ((1.0 - high * shelf).powi(2) + shelf * (middle / q).powi(2))
        / ((1.0 - shelf).powi(2) + shelf / (q * q));
    let cut = (hz / HIGH_PASS_HZ).powi(2);
    boost * cut * cut / ((1.0 - cut).powi(2) + cut / HIGH_PASS_Q.powi(2))
}

/// The shelf and the high-pass.
pub fn k_filters(rate: f32) -> [Biquad; 2] {
    let ([middle, high], q) = (SHELF_GAINS.map(f64::from), f64::from(SHELF_Q));
    [
        Biquad::new([high, middle / q, 1.0], SHELF_HZ.into(), q, rate),
        Biquad::new([1.0, 0.0, 0.0], HIGH_PASS_HZ.into(), HIGH_PASS_Q.into(), rate),
    ]
}
