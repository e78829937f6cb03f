//! Running every test.

use crate::workspace::Workspace;
use crate::{bundle, process, python, soak, system_packages};
use anyhow::Result;
use std::process::Command;

pub fn run(workspace: &Workspace) -> Result<()> {
    system_packages::ensure(&[
        system_packages::BUILD,
        system_packages::WINDOW,
        system_packages::PYTHON,
        system_packages::SCREEN_READER,
    ])?;
    bundle::for_tests(workspace)?;
    let python = python::interpreter(workspace)?;
    let run_tests = |command: &mut Command| {
        process::run(command.env("WIDTHPOT_BUNDLES", workspace.bundles()).env("WIDTHPOT_PYTHON", &python))
    };

    // `--workspace` would merge the two packages' dependency features and compile both again.
    for package in ["widthpot", "xtask"] {
        run_tests(Command::new("cargo").args(["test", "--package", package]))?;
    }
    soak::run(&["60", "1"])?;
    run_tests(Command::new(&python).args(["-m", "pytest", "tests/python"]))
}
