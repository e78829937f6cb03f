//! Programs from crates.io that the packages need.

use crate::process;
use crate::workspace::Workspace;
use anyhow::Result;
use std::path::Path;
use std::process::Command;

pub struct Tool {
    program: &'static str,
    version: &'static str,
    /// For `cargo install`.
    install: &'static [&'static str],
}

pub const CARGO_ABOUT: Tool = Tool {
    program: "cargo-about",
    version: "0.9.3",
    // Without optimisation, it takes over ten minutes to read the licences of one package.
    install: &[
        "cargo-about",
        "--features=cli",
        "--config=profile.release.lto=false",
        "--config=profile.release.opt-level=1",
    ],
};
pub const RCODESIGN: Tool = Tool {
    program: "rcodesign",
    version: "0.29.0",
    // Optimising it would take longer than all its work.
    install: &["apple-codesign", "--no-default-features", "--debug"],
};

impl Tool {
    /// The one on the path if it is the right version, or else one that is built in `target/tools`.
    pub fn command(&self, workspace: &Workspace) -> Result<Command> {
        let tools = workspace.target.join("tools");
        let own = tools.join("bin").join(self.program);
        for program in [Path::new(self.program), own.as_path()] {
            let version = process::probe(Command::new(program).arg("--version"));
            if version.is_some_and(|version| version.trim().ends_with(self.version)) {
                return Ok(Command::new(program));
            }
        }
        let options = ["install", "--locked", "--version", self.version];
        process::run(Command::new("cargo").args(options).args(self.install).arg("--root").arg(tools))?;
        Ok(Command::new(own))
    }
}
