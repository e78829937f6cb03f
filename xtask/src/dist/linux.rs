//! The Linux archive, which is linked against an old glibc so that it runs on old distributions.

use super::package::Package;
use crate::bundle::PACKAGE;
use crate::workspace::Workspace;
use crate::{cross, process, system_packages};
use anyhow::{Context, Result, ensure};
use goblin::elf::Elf;
use std::env::consts::ARCH;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// That of Debian 10 and Red Hat Enterprise Linux 8.
const GLIBC: &str = "2.28";

/// A folder of its own, as Cargo cannot tell which glibc a library was last linked against.
fn target_folder(workspace: &Workspace) -> PathBuf {
    workspace.target.join(format!("glibc-{GLIBC}"))
}

pub fn build(workspace: &Workspace) -> Result<()> {
    system_packages::ensure(&[system_packages::BUILD])?;
    let platform = if ARCH == "x86_64" { "64" } else { ARCH };
    let prefix = cross::conda("glibc", None, &[format!("sysroot_linux-{platform}={GLIBC}")])?;
    process::run(
        Command::new("cargo")
            .args(["build", "--release", "--package", PACKAGE])
            .env("CARGO_TARGET_DIR", target_folder(workspace))
            .env("RUSTC_WORKSPACE_WRAPPER", workspace.root.join("xtask/src/dist/rustc-wrapper.sh"))
            .env("WIDTHPOT_SYSROOT", prefix.join(format!("{ARCH}-conda-linux-gnu/sysroot"))),
    )
}

pub fn pack(workspace: &Workspace) -> Result<()> {
    let built = target_folder(workspace).join("release");
    let (library, program) = (built.join("libwidthpot.so"), built.join("widthpot"));
    for binary in [&library, &program] {
        check_glibc(binary, GLIBC)?;
    }
    let package =
        Package::new(workspace, &format!("linux-{ARCH}"), &[&format!("{ARCH}-unknown-linux-gnu")], false)?;
    package.add(&library, &format!("Widthpot.vst3/Contents/{ARCH}-linux/Widthpot.so"))?;
    package.add(&library, "Widthpot.clap")?;
    package.add(&program, "widthpot")?;
    package.write_archive()
}

fn check_glibc(binary: &Path, oldest: &str) -> Result<()> {
    let bytes = fs::read(binary).with_context(|| format!("cannot read {}", binary.display()))?;
    let elf = Elf::parse(&bytes)?;
    for library in elf.verneed.iter().flatten() {
        for need in &library {
            let name = elf.dynstrtab.get_at(need.vna_name).context("a symbol version has no name")?;
            ensure!(is_met(name, oldest), "{} needs {name}, which glibc {oldest} lacks", binary.display());
        }
    }
    Ok(())
}

/// A version without a number, such as `GLIBC_ABI_DT_RELR`, is newer than any that we link against.
fn is_met(symbol_version: &str, glibc: &str) -> bool {
    let numbers = |text: &str| text.split('.').map(|part| part.parse().ok()).collect::<Option<Vec<u32>>>();
    match symbol_version.strip_prefix("GLIBC_") {
        Some(version) => numbers(version).is_some_and(|needed| Some(needed) <= numbers(glibc)),
        None => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_compare_as_numbers() {
        for name in ["GLIBC_2.2.5", "GLIBC_2.9", "GLIBC_2.28", "GCC_4.2.0", "ALSA_0.9.0rc4"] {
            assert!(is_met(name, "2.28"), "{name}");
        }
        for name in ["GLIBC_2.29", "GLIBC_2.100", "GLIBC_ABI_DT_RELR"] {
            assert!(!is_met(name, "2.28"), "{name}");
        }
    }

    #[test]
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    fn a_program_that_needs_a_newer_glibc_is_refused() {
        let program = std::env::current_exe().unwrap();
        assert!(check_glibc(&program, "2.3").unwrap_err().to_string().contains("needs GLIBC_2."));
        check_glibc(&program, "9.0").unwrap();
    }
}
