//! Compiling for Windows, macOS and WebAssembly on Linux.

use crate::workspace::Workspace;
use crate::{process, system_packages};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::process::Command;

pub const WINDOWS: &str = "x86_64-pc-windows-gnu";
pub const WASM: &str = "wasm32-unknown-unknown";
const LINTED: [&str; 2] = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin"];
const PREBUILT: [&str; 3] = [LINTED[0], LINTED[1], WASM];
const CONDA_RUST: &str = "1.96.0";

/// `cargo SUBCOMMAND --target TARGET`, with a toolchain that has that target.
pub fn cargo(workspace: &Workspace, subcommand: &str, target: &str) -> Result<Command> {
    if target == WINDOWS && subcommand != "clippy" {
        system_packages::ensure_debian(&["gcc-mingw-w64-x86-64"])?;
    }
    let installed = process::probe(Command::new("rustup").args(["target", "list", "--installed"]));
    let is_installed = installed.is_some_and(|targets| targets.lines().any(|line| line == target));
    let mut command = if !is_installed && has_micromamba() {
        conda_cargo(subcommand, target)?
    } else {
        if !is_installed {
            process::run(Command::new("rustup").args(["target", "add", target]))?;
        }
        let mut command = Command::new("cargo");
        command.arg(subcommand);
        command
    };
    command.args(["--target", target]).env("CARGO_TARGET_DIR", workspace.target.join("cross"));
    Ok(command)
}

/// Where [`cargo`] leaves a `debug` or `release` build.
pub fn folder(workspace: &Workspace, target: &str, profile: &str) -> PathBuf {
    workspace.target.join("cross").join(target).join(profile)
}

pub fn has_micromamba() -> bool {
    process::probe(Command::new("micromamba").arg("--version")).is_some()
}

/// A folder of conda-forge's `packages` in the user's cache, which is made when it is first needed.
pub fn conda(name: &str, platform: Option<&str>, packages: &[String]) -> Result<PathBuf> {
    let home = || std::env::home_dir().map(|home| home.join(".cache"));
    let cache = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or_else(home);
    let prefix = cache.context("there is no home folder")?.join("widthpot").join(name);
    // Written last, so that an interrupted install is done again.
    let (marker, wanted) = (prefix.join("installed.txt"), packages.join("\n"));
    if !std::fs::read_to_string(&marker).is_ok_and(|found| found == wanted) {
        let mut create = Command::new("micromamba");
        create.args(["create", "--yes", "--quiet", "--channel", "conda-forge", "--prefix"]).arg(&prefix);
        create.args(platform.iter().flat_map(|platform| ["--platform", platform])).args(packages);
        process::run(&mut create).context("this needs micromamba, which installs from conda-forge")?;
        std::fs::write(marker, wanted)?;
    }
    Ok(prefix)
}

/// For a computer on which rustup cannot add a target.
fn conda_cargo(subcommand: &str, target: &str) -> Result<Command> {
    let libraries = PREBUILT.into_iter().map(|own| format!("rust-std-{own}"));
    let names = ["rust".into(), "rust-src".into()].into_iter().chain(libraries);
    let packages: Vec<_> = names.map(|name: String| format!("{name}={CONDA_RUST}")).collect();
    let bin = conda("rust", None, &packages)?.join("bin");
    let path = std::env::var_os("PATH").unwrap_or_default();
    let mut command = Command::new(bin.join("cargo"));
    command.env("PATH", std::env::join_paths([bin.clone()].into_iter().chain(std::env::split_paths(&path)))?);
    command.env("RUSTC", bin.join("rustc")).env("CARGO", bin.join("cargo"));
    // Cargo would look for its sub-commands among rustup's first.
    command.env_remove("RUSTUP_TOOLCHAIN");
    if subcommand == "clippy" {
        let mut clippy = Command::new(bin.join("cargo-clippy"));
        clippy.envs(command.get_envs().filter_map(|(key, value)| Some((key, value?))));
        command = clippy;
    }
    command.arg(subcommand);
    if !PREBUILT.contains(&target) {
        // conda-forge has no standard library of this version for the target, so it is built from its source.
        command.env("RUSTC_BOOTSTRAP", "1").arg("-Zbuild-std=std,panic_unwind");
    }
    Ok(command)
}

/// Runs clippy for Windows and macOS, on the plugin and the libraries.
pub fn lint(workspace: &Workspace) -> Result<()> {
    for target in LINTED {
        process::run(cargo(workspace, "clippy", target)?.args(["--all-targets", "--", "-D", "warnings"]))?;
    }
    Ok(())
}
