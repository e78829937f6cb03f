//! A scale of perceived width, which can make equal steps of the pot equal steps of width.

use serde::{Deserialize, Serialize};

const WIDTHS: [f32; 10] = [1.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0];
/// 1 − IACC of five independent pink noises through the KEMAR head.
const PREDICTED: [f32; 10] = [0.0, 0.04, 0.16, 0.31, 0.47, 0.58, 0.68, 0.84, 0.88, 0.92];
/// A share of the mean slope. A flat stretch would make the pot jump.
const LEAST_SLOPE: f32 = 0.1;

/// The place on the pot of each of [`WIDTHS`]. It rises from 1 to 60.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "[f32; 10]")]
pub struct Curve([f32; 10]);

/// Straight lines through the points, and level beyond them. `from` rises.
fn follow(from: &[f32], to: &[f32], value: f32) -> f32 {
    let upper = from.partition_point(|&point| point < value).clamp(1, from.len() - 1);
    let share = ((value - from[upper - 1]) / (from[upper] - from[upper - 1])).clamp(0.0, 1.0);
    to[upper - 1] * (1.0 - share) + to[upper] * share
}

impl Curve {
    pub const STRAIGHT: Self = Self(WIDTHS);

    pub fn predicted() -> Self {
        Self::through(&WIDTHS, &PREDICTED).unwrap_or(Self::STRAIGHT)
    }

    /// From perceived `sizes` on any scale. None unless the widths span the pot and the size grows.
    pub fn through(widths: &[f32], sizes: &[f32]) -> Option<Self> {
        (widths.first() == Some(&1.0) && widths.last() == Some(&60.0)).then_some(())?;
        let sizes = WIDTHS.map(|width| follow(widths, sizes, width) - sizes[0]);
        let whole = Some(sizes[9]).filter(|&whole| whole > 0.0)?;
        let mut places = [0.0; 10];
        for index in 1..10 {
            let least = places[index - 1] + LEAST_SLOPE * (WIDTHS[index] - WIDTHS[index - 1]) / 59.0;
            places[index] = (sizes[index] / whole).max(least);
        }
        // Rounded, so that a preset shows what it holds.
        places.map(|place| (100.0 + 5900.0 * place / places[9]).round() / 100.0).try_into().ok()
    }

    pub fn degrees(&self, place: f32) -> f32 {
        if *self == Self::STRAIGHT { place } else { follow(&self.0, &WIDTHS, place) }
    }

    pub fn place(&self, degrees: f32) -> f32 {
        if *self == Self::STRAIGHT { degrees } else { follow(&WIDTHS, &self.0, degrees) }
    }
}

impl TryFrom<[f32; 10]> for Curve {
    type Error = &'static str;

    fn try_from(places: [f32; 10]) -> Result<Self, Self::Error> {
        let rises = places[0] == 1.0 && places[9] == 60.0 && places.is_sorted_by(|a, b| a < b);
        rises.then_some(Self(places)).ok_or("it must be ten numbers that rise from 1 to 60")
    }
}

#[test]
fn a_scale_that_dips_still_gives_a_rising_pot_with_fixed_ends() {
    let curve = Curve::through(&[1.0, 10.0, 30.0, 50.0, 60.0], &[0.0, -0.2, 3.0, 4.2, 4.0]).unwrap();
    let degrees: Vec<_> = (1..=60).map(|place| curve.degrees(place as f32)).collect();
    assert!(degrees.is_sorted_by(|a, b| a < b) && degrees[0] == 1.0 && degrees[59] == 60.0);
    assert!((curve.place(degrees[20]) - 21.0).abs() < 1e-3);
    assert_eq!(Curve::through(&[1.0, 60.0], &[0.0, -1.0]), None);
}
