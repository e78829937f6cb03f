//! Running every test.
//!
//! No command here names a package of the product. Cargo then takes the workspace's default members, merges
//! their features in the same way each time, and so compiles each dependency once.

use crate::workspace::Workspace;
use crate::{bundle, face_models, process, python, soak, system_packages};
use anyhow::{Result, ensure};
use std::ffi::OsStr;
use std::process::Command;

/// Arguments for a test program that run those ignored tests whose needs are met. Such a test has
/// `with_python` or `with_corpus` in its name. The caller sets `WIDTHPOT_PYTHON`.
pub fn optional_tests() -> Vec<&'static str> {
    let mut args = vec!["--ignored", "with_python"];
    if std::env::var_os("WIDTHPOT_CORPUS").is_some_and(|corpus| !corpus.is_empty()) {
        args.push("with_corpus");
    } else {
        eprintln!("skipped: the tests that need the corpus, as WIDTHPOT_CORPUS is not set");
    }
    args
}

/// Runs the ignored tests of these targets that have `name` in theirs. Cargo would pass if there were none.
pub fn run_ignored(targets: &[&str], name: &str, variables: &[(&str, &OsStr)]) -> Result<()> {
    let cargo = || {
        let mut cargo = Command::new("cargo");
        cargo.arg("test").args(targets).args(["--", "--ignored", name]);
        cargo
    };
    process::run(cargo().arg("--nocapture").envs(variables.iter().copied()))?;
    let list = process::probe(cargo().arg("--list")).unwrap_or_default();
    ensure!(list.lines().any(|line| line.ends_with(": test")), "there is no ignored test named `{name}`");
    Ok(())
}

pub fn run(workspace: &Workspace) -> Result<()> {
    system_packages::ensure(&[
        system_packages::BUILD,
        system_packages::WINDOW,
        system_packages::PYTHON,
        system_packages::SCREEN_READER,
        system_packages::AUDIO_TOOLS,
        system_packages::FONTS,
    ])?;
    bundle::for_tests(workspace)?;
    let python = python::interpreter(workspace)?;
    let head_scan = face_models::head_scan(workspace)?;
    let run_tests = |command: &mut Command| {
        command.env("WIDTHPOT_HEAD_SCAN", &head_scan);
        process::run(command.env("WIDTHPOT_BUNDLES", workspace.bundles()).env("WIDTHPOT_PYTHON", &python))
    };

    run_tests(Command::new("cargo").args(["test", "--no-fail-fast"]))?;
    run_tests(Command::new("cargo").args(["test", "--tests", "--"]).args(optional_tests()))?;
    // Apart, as its dependencies' features would be merged with the product's.
    run_tests(Command::new("cargo").args(["test", "--package", "xtask"]))?;
    soak::run(&["60", "1"])?;
    let ear = python::with_ear(workspace)
        .inspect_err(|error| eprintln!("skipped: the EBU's renderer, as {error:#}"));
    run_tests(
        Command::new(&python)
            .args(["-m", "pytest", "tests/python"])
            .envs(ear.map(|ear| ("WIDTHPOT_EAR_PYTHON", ear))),
    )
}
