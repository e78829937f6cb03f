//! Corrections to clap-wrapper's Audio Unit, which are made in a copy of its source.

use crate::{files, process};
use anyhow::{Context, Result, ensure};
use cargo_metadata::{CargoOpt, MetadataCommand};
use std::fs;
use std::path::Path;
use std::process::Command;

const CRATE: &str = "clap-wrapper";
const SOURCE: &str = "external/clap-wrapper/src";
const UNIT: &str = "wrapasauv2.cpp";

/// The file, its text, how often that is in it, and what replaces it.
const CORRECTIONS: [(&str, &str, usize, &str); 5] = [
    // Logic restores a project before it initialises the unit, and ignores the error.
    (UNIT, "  if (!IsInitialized()) return kAudioUnitErr_Uninitialized;\n", 2, ""),
    // A block with any render flag would abort the host, or stay unrendered.
    (UNIT, "  assert(inFlags == 0);\n  if (_initialized && (inFlags == 0))", 1, "  if (_initialized)"),
    // A change of sample rate would close the editor, and perhaps on the wrong thread.
    (UNIT, "AlwaysMainThread();\n  if (this->_uiIsOpened)", 1, "AlwaysMainThread();\n  if (false)"),
    // It offers a bypass that does nothing. Without the offer, a host bypasses the unit itself.
    (UNIT, "      case kAudioUnitProperty_BypassEffect:\n", 3, ""),
    // It resizes the frame, and then reports a refusal.
    ("detail/auv2/auv2_shared.mm", "w, h)];\n\n  return false;", 1, "w, h)];\n\n  return true;"),
];

fn write_corrected(folder: &Path) -> Result<()> {
    let metadata = MetadataCommand::new().features(CargoOpt::AllFeatures).exec()?;
    let package =
        metadata.packages.iter().find(|package| package.name == CRATE).context("there is no wrapper")?;
    files::copy(package.manifest_path.parent().context("a crate has no folder")?.as_ref(), folder)?;
    for (file, old, count, new) in CORRECTIONS {
        let path = folder.join(SOURCE).join(file);
        let text = fs::read_to_string(&path)?.replace("\r\n", "\n");
        ensure!(
            text.matches(old).count() == count,
            "{CRATE} has changed: see if {file} still needs `{old}` corrected"
        );
        fs::write(path, text.replace(old, new))?;
    }
    Ok(())
}

/// Runs `cargo` with the corrected copy in place of the crate.
pub fn run(cargo: &mut Command) -> Result<()> {
    let (folder, lock) = (tempfile::tempdir()?, fs::read("Cargo.lock")?);
    write_corrected(folder.path())?;
    cargo.arg("--config").arg(format!("patch.crates-io.{CRATE}.path='{}'", folder.path().display()));
    // Its build script leaves the asserts and the debug log on.
    let result = process::run(cargo.env("CXXFLAGS", "-DNDEBUG"));
    // Cargo has noted the copy there.
    fs::write("Cargo.lock", lock)?;
    result
}

#[test]
fn every_correction_finds_its_text() {
    let folder = tempfile::tempdir().unwrap();
    write_corrected(folder.path()).unwrap();
    let unit = fs::read_to_string(folder.path().join(SOURCE).join(UNIT)).unwrap();
    assert!(unit.contains("::RestoreState") && !unit.contains("kAudioUnitErr_Uninitialized"));
}
