//! What the Width Pot does to the mid and side of a stereo track under natural widening.

use std::f32::consts::PI;

/// The place of the pot that leaves the track as it is.
pub const NEUTRAL_WIDTH: f32 = 30.0;

/// On a stereo pair. The sine-cosine law gives this for a side that is panned to ±`width`.
pub fn side_gain(width: f32) -> f32 {
    (PI / 240.0 * width).sin() / (PI / 240.0 * NEUTRAL_WIDTH).sin()
}

/// The inverse of [`side_gain`], as far as the pot goes.
pub fn width_of_side_gain(gain: f32) -> f32 {
    (gain.min(side_gain(60.0)) * (PI / 240.0 * NEUTRAL_WIDTH).sin()).asin() * 240.0 / PI
}

/// The width whose side fits between the loudspeakers, around a middle that is panned to `centre`, from −60 to 60.
/// A part that was hard-panned then stops at a loudspeaker.
pub fn width_around(width: f32, centre: f32) -> f32 {
    let (gain, most) = (side_gain(width), (PI / 240.0 * (60.0 - centre.abs())).tan());
    width_of_side_gain(gain.min(most * gain.max(1.0)))
}

/// The share of Added Width that is heard: none up to 30, and all at 60.
pub fn added_share(width: f32) -> f32 {
    if is_neutral(width) { 0.0 } else { (width / NEUTRAL_WIDTH - 1.0).clamp(0.0, 1.0) }
}

/// Hosts hand the pot's value back with a little rounding.
pub fn is_neutral(width: f32) -> bool {
    (width - NEUTRAL_WIDTH).abs() < 1e-4
}
