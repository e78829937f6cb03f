//! The frequency weighting of ITU-R BS.1770.

pub const SHELF_HZ: f32 = 1681.974;
/// The shelf's gain at its corner, and above it.
pub const SHELF_GAINS: [f32; 2] = [1.258_721, 1.584_865];
pub const HIGH_PASS_HZ: f32 = 38.135_47;

/// The power gain of the K-weighting at `hz`, from the analogue form of its two filters.
pub fn k_weight(hz: f32) -> f32 {
    let shelf = (hz / SHELF_HZ).powi(2);
    let ([middle, high], q) = (SHELF_GAINS, 0.707_175_2f32);
    let boost = ((1.0 - high * shelf).powi(2) + shelf * (middle / q).powi(2))
        / ((1.0 - shelf).powi(2) + shelf / (q * q));
    let cut = (hz / HIGH_PASS_HZ).powi(2);
    boost * cut * cut / ((1.0 - cut).powi(2) + cut / 0.500_327f32.powi(2))
}
