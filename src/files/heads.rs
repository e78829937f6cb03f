//! SOFA files on disk.

use crate::hrir::{HrirSet, sofa};
use anyhow::{Context, Result};
use std::path::Path;

const MAX_BYTES: u64 = 600_000_000;

pub fn load(path: &Path) -> Result<HrirSet> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    super::read_at_most(path, MAX_BYTES)
        .and_then(|bytes| sofa::from_bytes(bytes, &name))
        .with_context(|| path.display().to_string())
}
