//! The HDF5 file that holds a SOFA set, with limits on what is read from it.

use anyhow::{Result, anyhow, ensure};
use hdf5_pure::{AttrValue, Dataset, File};
use std::collections::HashMap;

pub const MAX_PLACES: u64 = 200_000;

/// Deflate cannot pack tighter than this, so a header that claims more is lying.
const BEST_COMPRESSION: u64 = 1100;

pub fn damaged(error: hdf5_pure::Error) -> anyhow::Error {
    anyhow!("it is damaged or cut off ({error})")
}

pub fn text(attributes: &HashMap<String, AttrValue>, name: &str) -> String {
    let value = attributes.get(name).and_then(AttrValue::as_str).unwrap_or_default();
    value.replace(char::is_control, " ").trim().chars().take(60).collect()
}

pub struct Sofa {
    pub file: File,
    pub size: u64,
}

pub struct Array {
    pub dataset: Dataset,
    pub shape: Vec<usize>,
}

impl Sofa {
    /// Refuses a huge array by its header, before anything is allocated.
    pub fn array(&self, name: &str, most: u64) -> Result<Option<Array>> {
        let Ok(dataset) = self.file.dataset(name) else { return Ok(None) };
        let shape = dataset.shape().map_err(damaged)?;
        let count = |shape: &[u64]| shape.iter().fold(1u64, |count, &side| count.saturating_mul(side.max(1)));
        let values =
            count(&shape).max(dataset.chunk_shape().map_err(damaged)?.map_or(0, |chunk| count(&chunk)));
        ensure!(values <= most, "its {name} claims {values} values; the limit is {most}");
        ensure!(dataset.element_size().map_err(damaged)? <= 8, "its {name} does not hold numbers");
        ensure!(
            values <= self.size * BEST_COMPRESSION,
            "its {name} claims {values} values, which so small a file cannot hold"
        );
        Ok(Some(Array { dataset, shape: shape.into_iter().map(|side| side as usize).collect() }))
    }

    pub fn small_array(&self, name: &str) -> Result<Option<(Array, Vec<f64>)>> {
        let read = |array: Array| {
            Ok((array.dataset.read_f64().map_err(damaged)?, array)).map(|(values, array)| (array, values))
        };
        self.array(name, 16 * MAX_PLACES)?.map(read).transpose()
    }
}
