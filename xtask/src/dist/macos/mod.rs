//! The universal package for macOS. On Linux it is linked without Apple's SDK, and lacks the Audio Unit.

mod bundles;
mod check;
pub mod linker;
mod signing;
mod symbols;
mod wrapper;

pub use bundles::identify;

use super::package::Package;
use crate::bundle::PACKAGE;
use crate::workspace::Workspace;
use crate::{cross, files, process, tools};
use anyhow::Result;
use bundles::{APP, AUDIO_UNIT, BUNDLES, Bundle};
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGETS: [&str; 2] = ["aarch64-apple-darwin", "x86_64-apple-darwin"];
/// The first for Apple silicon.
const OLDEST_SYSTEM: &str = "11.0";
/// cpal names functions of macOS 14.2 for recording, which Widthpot never calls. Linked weakly, they
/// do not keep an older system from loading it.
const WEAKLY_LINKED: &str = "CoreAudio";
const IS_ON_MAC: bool = cfg!(target_os = "macos");
const LIBRARY: &str = "libwidthpot.dylib";
const PROGRAM: &str = "widthpot";

fn cargo(workspace: &Workspace, target: &str) -> Result<Command> {
    let mut cargo = if IS_ON_MAC {
        let mut cargo = cross::cargo(workspace, "build", target)?;
        cargo.env("MACOSX_DEPLOYMENT_TARGET", OLDEST_SYSTEM);
        cargo.env("RUSTFLAGS", format!("-Clink-arg=-Wl,-weak_framework,{WEAKLY_LINKED}"));
        cargo
    } else {
        linker::cargo(workspace, target)?
    };
    cargo.args(["--package", PACKAGE]);
    Ok(cargo)
}

pub fn build(workspace: &Workspace) -> Result<()> {
    for target in TARGETS {
        if IS_ON_MAC {
            // A build of its own, so that the VST3 and the CLAP hold none of the wrapper's code.
            wrapper::run(cargo(workspace, target)?.args(["--release", "--lib", "--features", "audio-unit"]))?;
            let built = cross::folder(workspace, target, "release");
            files::copy(&built.join(LIBRARY), &built.join(AUDIO_UNIT.binary))?;
        }
        process::run(cargo(workspace, target)?.arg("--release"))?;
    }
    Ok(())
}

/// Links for Apple silicon without optimising, and checks the result.
pub fn link(workspace: &Workspace) -> Result<()> {
    let [target, _] = TARGETS;
    process::run(cargo(workspace, target)?.args(["--profile", "unoptimized"]))?;
    let owners = symbols::Owners::of_dependencies(target)?;
    for bundle in BUNDLES.iter().filter(|bundle| bundle.name != AUDIO_UNIT.name) {
        let binary = cross::folder(workspace, target, "unoptimized").join(bundle.binary);
        check::binary(&binary, bundle, "arm64", &owners)?;
    }
    Ok(())
}

pub fn pack(workspace: &Workspace) -> Result<()> {
    let package = Package::new(workspace, "macos-universal", &TARGETS, IS_ON_MAC)?;
    let signer = signing::Signer::from_environment(workspace)?;
    let owners = symbols::Owners::of_dependencies(TARGETS[0])?;
    let packed = Vec::from_iter(BUNDLES.iter().filter(|bundle| IS_ON_MAC || bundle.name != AUDIO_UNIT.name));
    for bundle in &packed {
        let path = package.folder.join(bundle.name);
        join(workspace, bundle, &path.join(bundles::EXECUTABLE))?;
        bundle.describe(&path, &package.version)?;
        signer.sign(&path)?;
        check::bundle(&path, bundle, &package.version, &owners)?;
    }
    // Outside its bundle the program needs a signature of its own.
    join(workspace, &APP, &package.folder.join(PROGRAM))?;
    signer.sign(&package.folder.join(PROGRAM))?;
    signer.notarise(&package.folder, packed.iter().map(|bundle| bundle.name))?;
    package.write_archive()
}

/// Writes one binary for both processors.
fn join(workspace: &Workspace, bundle: &Bundle, output: &Path) -> Result<()> {
    let parts: [PathBuf; 2] =
        TARGETS.map(|target| cross::folder(workspace, target, "release").join(bundle.binary));
    // The copy makes the folders, and a file that may be run.
    files::copy(&parts[0], output)?;
    match IS_ON_MAC {
        true => process::run(Command::new("lipo").arg("-create").args(parts).arg("-output").arg(output)),
        false => process::run(
            tools::RCODESIGN
                .command(workspace)?
                .args(["macho-universal-create", "--output"])
                .arg(output)
                .args(parts),
        ),
    }
}

/// Puts the Audio Unit of an unpacked package where macOS looks for it, and has Apple's `auval` judge it.
pub fn validate_audio_unit(package: &Path) -> Result<()> {
    let components = std::env::home_dir().unwrap_or_default().join("Library/Audio/Plug-Ins/Components");
    files::copy(&package.join(AUDIO_UNIT.name), &components.join(AUDIO_UNIT.name))?;
    // It keeps the list of components, and starts again by itself.
    process::probe(Command::new("killall").args(["-9", "AudioComponentRegistrar"]));
    process::run(Command::new("auval").args(["-strict", "-v"]).args(bundles::AUDIO_UNIT_CODES))
}
