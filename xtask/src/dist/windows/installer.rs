//! Making the installer from a package, with NSIS.

use super::{CLAP, COMMAND_LINE, TRAINER, VST3};
use crate::dist::icon;
use crate::dist::package::{self, Package};
use crate::{files, process, system_packages};
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(PartialEq)]
pub enum Compression {
    Lzma,
    None,
}

pub fn write(package: &Package, compression: Compression) -> Result<PathBuf> {
    system_packages::ensure_debian(&["nsis"])?;
    let work = tempfile::tempdir()?;
    fs::write(work.path().join("installer.nsi"), include_str!("installer.nsi"))?;
    fs::write(work.path().join("documents.nsh"), document_macros(&package.folder)?)?;
    fs::write(work.path().join("icon.ico"), icon::ico()?)?;
    let (version, output) = (&package.version, super::installer_path(package));
    // An interrupted run must not leave a broken installer under the real name.
    let partial = output.with_added_extension("partial");
    let mut makensis = Command::new("makensis");
    makensis.current_dir(work.path()).args(["-V2", "-WX", "-INPUTCHARSET", "UTF8"]).args([
        format!("-DVERSION={version}"),
        format!("-DNUMBER={}.{}.{}.0", version.major, version.minor, version.patch),
        format!("-DCOPYRIGHT={}", package::copyright()),
        format!("-DPACKAGE={}", package.folder.display()),
        format!("-DOUTPUT={}", partial.display()),
    ]);
    if compression == Compression::Lzma {
        makensis.arg("-DCOMPRESS");
    }
    process::run(makensis.arg("installer.nsi"))?;
    fs::rename(partial, &output)?;
    Ok(output)
}

/// Names every file but the binaries, so that the uninstaller removes nothing that the user has added.
fn document_macros(package: &Path) -> Result<String> {
    let installed = |path: &Path| format!(r"$INSTDIR\{}", path.display()).replace('/', r"\");
    let (mut install, mut remove, mut folders) = (String::new(), String::new(), BTreeSet::new());
    for file in files::under(package)? {
        let name = file.strip_prefix(package)?;
        if [VST3, CLAP, COMMAND_LINE, TRAINER].map(Path::new).contains(&name) {
            continue;
        }
        let folder = name.parent().context("a file is in no folder")?;
        writeln!(install, "SetOutPath \"{}\"\nFile \"{}\"", installed(folder), file.display())?;
        writeln!(remove, "Delete \"{}\"", installed(name))?;
        folders.extend(folder.ancestors().map(installed));
    }
    for folder in folders.iter().rev() {
        writeln!(remove, "RMDir \"{folder}\"")?;
    }
    Ok(format!("!macro InstallDocuments\n{install}!macroend\n!macro RemoveDocuments\n{remove}!macroend\n"))
}
