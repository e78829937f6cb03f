//! A loaded set of responses as a project keeps it, so that it sounds the same without the file.

use crate::engine::hrir::{Direction, HrirSet, Measurement};
use anyhow::{Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The user's own set of responses. The audio thread only gets the filters that are made from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Packed", try_from = "Packed")]
pub struct CustomHrirSet {
    /// As it is heard, after any swap.
    pub set: Arc<HrirSet>,
    pub swapped: bool,
}

#[derive(Serialize, Deserialize)]
struct Packed {
    name: String,
    rate: f32,
    taps: usize,
    swapped: bool,
    /// Little-endian f32 in Base64. For each measurement: azimuth, elevation, the two delays, the
    /// left response and the right.
    data: String,
}

impl From<CustomHrirSet> for Packed {
    fn from(CustomHrirSet { set, swapped }: CustomHrirSet) -> Self {
        let numbers = set.measurements.iter().flat_map(|Measurement { direction, ears, delays }| {
            [direction.azimuth, direction.elevation]
                .into_iter()
                .chain(*delays)
                .chain(ears.iter().flatten().copied())
        });
        let data = BASE64_STANDARD.encode(numbers.flat_map(f32::to_le_bytes).collect::<Vec<_>>());
        Self { name: set.name.clone(), rate: set.rate, taps: set.taps(), swapped, data }
    }
}

impl TryFrom<Packed> for CustomHrirSet {
    type Error = anyhow::Error;

    fn try_from(Packed { name, rate, taps, swapped, data }: Packed) -> Result<Self> {
        let numbers: Vec<_> =
            BASE64_STANDARD.decode(data)?.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        ensure!(
            taps < numbers.len() && numbers.len().is_multiple_of(4 + 2 * taps),
            "the responses are cut off"
        );
        let measurement = |row: &[f32]| Measurement {
            direction: Direction { azimuth: row[0], elevation: row[1] },
            delays: [row[2], row[3]],
            ears: [row[4..4 + taps].into(), row[4 + taps..].into()],
        };
        let set =
            HrirSet { name, rate, measurements: numbers.chunks(4 + 2 * taps).map(measurement).collect() };
        Ok(Self { set: Arc::new(set.checked()?), swapped })
    }
}

#[test]
fn a_saved_head_with_a_flood_of_directions_is_refused() {
    let saved = |count| {
        let click = |direction| Measurement { direction, ears: [vec![1.0], vec![1.0]], delays: [0.0; 2] };
        let measurements = Direction::sphere(count).map(click).collect();
        let set = Arc::new(HrirSet { name: String::new(), rate: 48_000.0, measurements });
        CustomHrirSet::try_from(Packed::from(CustomHrirSet { set, swapped: false }))
    };
    assert!(saved(2000).is_ok());
    assert!(saved(5000).unwrap_err().to_string().contains("5000 directions"));
}
