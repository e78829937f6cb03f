//! Sums responses.

/// Adds as much of `part` as fits.
pub fn add(sum: &mut [f32], part: &[f32], gain: f32) {
    sum.iter_mut().zip(part).for_each(|(sum, part)| *sum += gain * part);
}
