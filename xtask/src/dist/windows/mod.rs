//! The Windows archive and installer, which are made on Linux.

pub mod check;
mod installer;
mod resources;

use super::package::Package;
use crate::bundle::PACKAGE;
use crate::workspace::Workspace;
use crate::{cross, process};
use anyhow::{Result, ensure};
use resources::Kind;
use std::path::PathBuf;

const VST3: &str = "Widthpot.vst3/Contents/x86_64-win/Widthpot.vst3";
const CLAP: &str = "Widthpot.clap";
const COMMAND_LINE: &str = "widthpot.exe";
const TRAINER: &str = "Widthpot Trainer.exe";

pub fn build(workspace: &Workspace) -> Result<()> {
    ensure!(
        cfg!(target_os = "linux"),
        "the Windows packages are made on Linux; here, use `cargo xtask install`"
    );
    process::run(cross::cargo(workspace, "build", cross::WINDOWS)?.args(["--release", "--package", PACKAGE]))
}

pub fn pack(workspace: &Workspace) -> Result<()> {
    let package = Package::new(workspace, "windows-x86_64", &[cross::WINDOWS])?;
    // MinGW-w64's start-up code is linked in.
    package.add("/usr/share/doc/mingw-w64-common/copyright".as_ref(), "COPYRIGHT-mingw-w64.txt")?;
    add_binaries(workspace, &package)?;
    package.write_archive()?;
    println!("Wrote {}", installer::write(&package, installer::Compression::Lzma)?.display());
    Ok(())
}

fn add_binaries(workspace: &Workspace, package: &Package) -> Result<()> {
    let built = cross::folder(workspace, cross::WINDOWS, "release");
    for (source, name, kind) in [
        ("widthpot.dll", VST3, Kind::Plugin),
        ("widthpot.dll", CLAP, Kind::Plugin),
        ("widthpot.exe", COMMAND_LINE, Kind::CommandLine),
        ("widthpot.exe", TRAINER, Kind::Trainer),
    ] {
        package.add(&built.join(source), name)?;
        resources::stamp(&package.folder.join(name), kind, &package.version)?;
    }
    Ok(())
}

fn installer_path(package: &Package) -> PathBuf {
    let mut path = package.folder.clone().into_os_string();
    path.push("-setup.exe");
    path.into()
}
