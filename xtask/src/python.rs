//! The Python environment that holds the plugin hosts used in tests.

use crate::process;
use crate::workspace::Workspace;
use anyhow::{Context, Result};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub fn interpreter(workspace: &Workspace) -> Result<PathBuf> {
    environment(workspace.target.join("venv"), "tests/python/requirements.txt")
}

/// The EBU's renderer needs a numpy from before version 2, and so has an environment of its own.
pub fn with_ear(workspace: &Workspace) -> Result<PathBuf> {
    environment(workspace.target.join("venv-ear"), "tests/python/ear/requirements.txt")
}

/// Gives its interpreter. It is made anew when the requirements have changed.
pub fn environment(venv: PathBuf, requirements: &str) -> Result<PathBuf> {
    let (system_python, python) = if cfg!(windows) {
        ("python", venv.join("Scripts/python.exe"))
    } else {
        ("python3", venv.join("bin/python"))
    };
    let wanted = fs::read(requirements).with_context(|| format!("cannot read {requirements}"))?;
    // Written last, so that an interrupted install is done again.
    let installed = venv.join("installed-requirements.txt");
    if !python.exists() || !fs::read(&installed).is_ok_and(|found| found == wanted) {
        process::run(Command::new(system_python).args(["-m", "venv", "--clear"]).arg(&venv))
            .context("the host tests need Python 3 with its venv module")?;
        process::run(Command::new(&python).args(["-m", "pip", "install", "--quiet", "-r", requirements]))?;
        fs::write(&installed, wanted).with_context(|| format!("cannot write {}", installed.display()))?;
    }
    Ok(python)
}
