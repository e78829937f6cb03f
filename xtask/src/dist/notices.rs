//! The text of the third-party notices.

use crate::process;
use crate::workspace::Workspace;
use anyhow::{Context, Result, ensure};
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

const CARGO_ABOUT: &str = "0.9.3";

/// Rust's own notice for what it links into every program.
pub const STANDARD_LIBRARY: &str = "COPYRIGHT-library.html";

pub struct Asset {
    credit: &'static str,
    pub licence_file: &'static str,
}

pub const ASSETS: &[Asset] = &[
    Asset {
        credit: "The KEMAR head-related impulse responses, by Bill Gardner and Keith Martin, MIT Media Lab",
        licence_file: "crates/engine/assets/heads/KEMAR-LICENSE.txt",
    },
    Asset {
        credit: "Four people's head-related impulse responses, from IRCAM's Listen HRTF Database",
        licence_file: "crates/engine/assets/heads/LICENSE.txt",
    },
    Asset {
        credit: "The FluidR3 GM soundfont, by Frank Wen and contributors, which plays the built-in music",
        licence_file: "crates/files/assets/FluidR3-LICENSE.txt",
    },
    Asset {
        credit: "An excerpt of the song \"Feelings\", composed and performed by Sectoid (Carlos Viola Iborra)",
        licence_file: "crates/files/assets/Sectoid-LICENSE.txt",
    },
    Asset {
        credit: "The Inter typeface, by the Inter Project Authors",
        licence_file: "assets/Inter-LICENSE.txt",
    },
];

/// For a package whose binaries are built for the triples in `targets`.
pub fn text(workspace: &Workspace, targets: &[&str]) -> Result<String> {
    Ok(assets(&workspace.root)? + &crates(workspace, targets)?)
}

fn assets(root: &Path) -> Result<String> {
    let mut out = format!(
        "Widthpot holds the following work of others.\n\
        Rust's standard library has its notice in {STANDARD_LIBRARY}.\n\
        VST is a trademark of Steinberg Media Technologies GmbH.\n"
    );
    for asset in ASSETS {
        heading(&mut out, asset.credit)?;
        let file = asset.licence_file;
        out += &fs::read_to_string(root.join(file)).with_context(|| format!("cannot read {file}"))?;
    }
    Ok(out)
}

/// The offer of MPL source, and the licence texts of the crates that any of `targets` uses.
fn crates(workspace: &Workspace, targets: &[&str]) -> Result<String> {
    let (folder, output) = (workspace.root.join("xtask/src/dist"), tempfile::tempdir()?);
    let output = output.path().join("crates.txt");
    let mut about = cargo_about(workspace)?;
    about.args(["generate", "--locked", "--fail", "--config"]).arg(folder.join("about.toml"));
    for target in targets {
        about.args(["--target", target]);
    }
    process::run(about.arg("--output-file").arg(&output).arg(folder.join("about.hbs")))?;
    let text = fs::read_to_string(&output).context("cannot read what cargo-about wrote")?;
    ensure!(text.contains("crates.io/crates/symphonia/"), "the notices lack the offer of MPL source");
    Ok(text)
}

/// The one on the path if it is the right version, or else one that is built in `target/tools`.
fn cargo_about(workspace: &Workspace) -> Result<Command> {
    let tools = workspace.target.join("tools");
    let own = tools.join("bin/cargo-about");
    for program in [Path::new("cargo-about"), own.as_path()] {
        let version = process::probe(Command::new(program).arg("--version"));
        if version.is_some_and(|version| version.trim().ends_with(CARGO_ABOUT)) {
            return Ok(Command::new(program));
        }
    }
    let install = ["install", "cargo-about", "--locked", "--features", "cli", "--version", CARGO_ABOUT];
    process::run(Command::new("cargo").args(install).arg("--root").arg(tools))?;
    Ok(Command::new(own))
}

fn heading(out: &mut String, title: &str) -> std::fmt::Result {
    writeln!(out, "\n{rule}\n{title}\n{rule}", rule = "=".repeat(80))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_asset_is_credited_with_its_licence() {
        let text = assets(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap();
        assert!(ASSETS.iter().all(|asset| text.contains(asset.credit)));
        assert!(text.contains("The goals of the Open Font License"));
        assert!(text.contains("Copyright (c) 2002 IRCAM") && text.contains("Copyright 1994 MIT Media"));
    }
}
