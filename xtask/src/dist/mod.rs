//! The packages that users download.

mod archive;
mod icon;
mod linux;
pub mod macos;
mod notices;
mod package;
pub mod windows;

use crate::workspace::Workspace;
use anyhow::{Result, bail};
use std::env::consts::OS;

/// Packs what an earlier run has built.
const NO_BUILD: &str = "--no-build";

pub fn run(workspace: &Workspace, args: &[&str]) -> Result<()> {
    let (system, builds) = match args {
        [] => (OS, true),
        [NO_BUILD] => (OS, false),
        ["windows"] => ("windows", true),
        ["windows", NO_BUILD] => ("windows", false),
        _ => bail!("usage: cargo xtask dist [windows] [{NO_BUILD}]"),
    };
    type Step = fn(&Workspace) -> Result<()>;
    let (build, pack): (Step, Step) = match system {
        "linux" => (linux::build, linux::pack),
        "macos" => (macos::build, macos::pack),
        "windows" => (windows::build, windows::pack),
        _ => bail!("there is no package for {system}"),
    };
    if builds {
        build(workspace)?;
    }
    pack(workspace)
}
