//! SOFA files on disk, and heads that are named on the command line.

use crate::engine::hrir::{BuiltInHead, HrirSet};
use crate::sofa;
use anyhow::{Context, Result, bail};
use std::path::Path;
use std::sync::Arc;

const MAX_BYTES: u64 = 600_000_000;

/// A file, or else the built-in head of that name.
pub fn find(name: &Path) -> Result<Arc<HrirSet>> {
    let is_missing = matches!(name.try_exists(), Ok(false));
    match name.to_str().and_then(BuiltInHead::find) {
        Some(head) if is_missing || name.is_dir() => Ok(head.set()),
        None if is_missing => {
            let ids = BuiltInHead::ALL.map(BuiltInHead::id).join(", ");
            bail!("{}: no such file or head; the built-in heads are {ids}", name.display())
        }
        _ => load(name).map(Arc::new),
    }
}

pub fn load(path: &Path) -> Result<HrirSet> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    super::read_at_most(path, MAX_BYTES)
        .and_then(|bytes| sofa::from_bytes(bytes, &name))
        .with_context(|| path.display().to_string())
}

#[test]
fn the_built_in_kemar_is_its_sofa_file_bit_for_bit() {
    let (read, built_in) = (load(widthpot_testkit::KEMAR_PATH.as_ref()).unwrap(), HrirSet::built_in());
    assert!(read.measurements.len() == 710 && HrirSet { name: built_in.name.clone(), ..read } == *built_in);
}
