//! The packages that users download.

mod archive;
pub mod icon;
mod linux;
pub mod macos;
pub mod notices;
mod package;
mod secrets;
pub mod windows;

pub use package::version;

use crate::workspace::Workspace;
use anyhow::{Context, Result, ensure};
use std::env::consts::OS;

/// Packs what an earlier run has built.
const NO_BUILD: &str = "--no-build";

type Step = fn(&Workspace) -> Result<()>;
/// Each system, and how it is built and packed.
pub const SYSTEMS: [(&str, Step, Step); 3] = [
    ("linux", linux::build, linux::pack),
    ("windows", windows::build, windows::pack),
    ("macos", macos::build, macos::pack),
];

pub fn run(workspace: &Workspace, args: &[&str]) -> Result<()> {
    let mut named = Vec::from_iter(args.iter().copied().filter(|&arg| arg != NO_BUILD));
    if named.is_empty() {
        named = if OS == "linux" { SYSTEMS.map(|system| system.0).into() } else { vec![OS] };
    }
    let find = |name| SYSTEMS.iter().find(|system| system.0 == name);
    let systems: Option<Vec<_>> = named.into_iter().map(find).collect();
    for (name, build, pack) in
        systems.context("usage: cargo xtask dist [linux] [windows] [macos] [--no-build]")?
    {
        ensure!(
            OS == "linux" || (OS, *name) == ("macos", "macos"),
            "the package for {name} is made on Linux; here, use `cargo xtask install`"
        );
        if !args.contains(&NO_BUILD) {
            build(workspace)?;
        }
        pack(workspace)?;
    }
    Ok(())
}
