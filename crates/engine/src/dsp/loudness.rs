//! The frequency weighting of ITU-R BS.1770.

/// The power gain of the K-weighting at `hz`, from the analogue form of its two filters.
pub fn k_weight(hz: f32) -> f32 {
    let shelf = (hz / 1681.974).powi(2);
    let (high, middle, q) = (1.584_865, 1.258_721f32, 0.707_175_2f32);
    let boost = ((1.0 - high * shelf).powi(2) + shelf * (middle / q).powi(2))
        / ((1.0 - shelf).powi(2) + shelf / (q * q));
    let cut = (hz / 38.135_47).powi(2);
    boost * cut * cut / ((1.0 - cut).powi(2) + cut / 0.500_327f32.powi(2))
}
