//! The Width Pot and its sine-cosine pan law (paper 000).

pub const SOURCES: usize = 5;
pub const SOURCE_NAMES: [&str; SOURCES] = ["LL", "L", "C", "R", "RR"];
pub const SPEED_OF_SOUND: f32 = 343.0;
pub const SPEAKER_ANGLES: [f32; 5] = [-60.0, -30.0, 0.0, 30.0, 60.0];

/// Where LL, L, C, R and RR stand for a value of the pot.
pub fn source_angles(width: f32) -> [f32; SOURCES] {
    [-1.0, -0.5, 0.0, 0.5, 1.0].map(|share| share * width)
}

/// Gains of `N` loudspeakers that share −60° to 60° evenly, for a source at `angle`.
pub fn gains<const N: usize>(angle: f32) -> [f32; N] {
    let place = (f64::from(angle).clamp(-60.0, 60.0) + 60.0) / 120.0 * (N - 1) as f64;
    std::array::from_fn(|speaker| {
        let distance = (place - speaker as f64).abs();
        if distance < 1.0 { (distance * std::f64::consts::FRAC_PI_2).cos() as f32 } else { 0.0 }
    })
}

/// The gains of every source, for a value of the pot.
pub fn matrix<const N: usize>(width: f32) -> [[f32; N]; SOURCES] {
    source_angles(width).map(gains)
}

/// Degrees from `from` to `to`, the short way round.
pub fn turn(from: f32, to: f32) -> f32 {
    let shifted = to - from + 180.0;
    // The remainder is slow, and seldom needed.
    (if (0.0..360.0).contains(&shifted) { shifted } else { shifted.rem_euclid(360.0) }) - 180.0
}
