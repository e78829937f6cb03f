//! The Windows archive and installer, which are made on Linux.

pub mod check;
mod installer;
mod resources;

use super::package::Package;
use super::secrets;
use crate::bundle::PACKAGE;
use crate::workspace::Workspace;
use crate::{cross, files, process, system_packages};
use anyhow::{Result, ensure};
use resources::Kind;
use std::path::{Path, PathBuf};
use std::process::Command;

const VST3: &str = "Widthpot.vst3/Contents/x86_64-win/Widthpot.vst3";
const CLAP: &str = "Widthpot.clap";
const COMMAND_LINE: &str = "widthpot.exe";
const TRAINER: &str = "Widthpot Trainer.exe";

pub fn build(workspace: &Workspace) -> Result<()> {
    process::run(cross::cargo(workspace, "build", cross::WINDOWS)?.args(["--release", "--package", PACKAGE]))
}

pub fn pack(workspace: &Workspace) -> Result<()> {
    let package = Package::new(workspace, "windows-x86_64", &[cross::WINDOWS], false)?;
    // MinGW-w64's start-up code is linked in.
    package.add("/usr/share/doc/mingw-w64-common/copyright".as_ref(), "COPYRIGHT-mingw-w64.txt")?;
    add_binaries(workspace, &package)?;
    sign(&[VST3, CLAP, COMMAND_LINE, TRAINER].map(|name| package.folder.join(name)))?;
    package.write_archive()?;
    let installer = installer::write(&package, installer::Compression::Lzma)?;
    println!("Wrote {}", installer.display());
    sign(&[installer])
}

/// With Authenticode, if there is a certificate.
fn sign(binaries: &[PathBuf]) -> Result<()> {
    let work = tempfile::tempdir()?;
    let Some(certificate) = secrets::file("WINDOWS_CERTIFICATE", &work.path().join("certificate.p12"))?
    else {
        return Ok(());
    };
    system_packages::ensure_debian(&["osslsigncode"])?;
    let (password, signed) = (secrets::text("WINDOWS_CERTIFICATE_PASSWORD")?, work.path().join("signed"));
    for binary in binaries {
        let mut sign = Command::new("osslsigncode");
        sign.args(["sign", "-h", "sha256", "-n", "Widthpot", "-pass", &password, "-pkcs12"])
            .arg(&certificate);
        // Without a time stamp, the signature ends with the certificate.
        sign.args(secrets::text("WINDOWS_TIMESTAMP_URL").into_iter().flat_map(|url| ["-ts".into(), url]));
        secrets::run(sign.arg("-in").arg(binary).arg("-out").arg(&signed))?;
        files::copy(&signed, binary)?;
        std::fs::remove_file(&signed)?;
    }
    Ok(())
}

/// On Windows itself, as an administrator. It removes any Widthpot that was installed.
pub fn install_and_uninstall(installer: &Path) -> Result<()> {
    let [common, programs] = ["CommonProgramFiles", "ProgramFiles"]
        .map(|name| PathBuf::from(std::env::var_os(name).unwrap_or_default()));
    let plugins = [common.join("VST3").join(VST3), common.join("CLAP").join(CLAP)];
    process::run(Command::new(installer).arg("/S"))?;
    ensure!(plugins.iter().all(|plugin| plugin.exists()), "a plugin was not installed");
    // It starts a copy of itself, and returns at once.
    process::run(Command::new(programs.join("Widthpot/Uninstall.exe")).arg("/S"))?;
    let are_gone = |_| {
        std::thread::sleep(std::time::Duration::from_secs(1));
        !plugins.iter().any(|plugin| plugin.exists())
    };
    ensure!((0..60).any(are_gone), "a plugin was not removed");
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
