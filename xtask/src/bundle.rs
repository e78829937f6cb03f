//! Building the VST3 and CLAP bundles.

use crate::workspace::Workspace;
use crate::{dist, process, source_list, system_packages};
use anyhow::{Context, Result};
use std::fs;
use std::process::Command;

pub const PACKAGE: &str = "widthpot";
const NOTICE_FILE: &str = "NOT-A-RELEASE-BUILD.txt";
const NOTICE: &str = "These bundles are development builds: slower, and with debug checks. \
    For real work, replace them with `cargo xtask bundle widthpot --release`.";

/// Forwards a whole `bundle ...` command line to nice-plug's bundler.
pub fn run(workspace: &Workspace, args: &[String]) -> Result<()> {
    system_packages::ensure(&[system_packages::BUILD])?;
    nice_plug_xtask::main_with_args("cargo xtask", args.to_vec())?;
    finish(workspace, asks_for_release(args))?;
    // Other options can move Cargo's output. The last list then stays, and goes out of date as usual.
    match &args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bundle", PACKAGE] => list_sources(workspace, "debug"),
        ["bundle", PACKAGE, "--release"] => list_sources(workspace, "release"),
        _ => Ok(()),
    }
}

/// Builds the release bundles and, with them, the release binary.
pub fn release(workspace: &Workspace) -> Result<()> {
    run(workspace, &["bundle", PACKAGE, "--release"].map(String::from))
}

/// Builds the tests too, so that Cargo picks the same dependency features as `cargo test` will
/// and compiles everything once.
pub fn for_tests(workspace: &Workspace) -> Result<()> {
    process::run(Command::new("cargo").args(["build", "--lib", "--bins", "--tests"]))?;
    nice_plug_xtask::bundle(&workspace.target, PACKAGE, &[], false)?;
    finish(workspace, false)?;
    list_sources(workspace, "debug")
}

fn list_sources(workspace: &Workspace, profile: &str) -> Result<()> {
    source_list::write(&workspace.root, &workspace.target.join(profile), &workspace.bundles())
}

fn finish(workspace: &Workspace, is_release: bool) -> Result<()> {
    if cfg!(target_os = "macos") {
        dist::macos::identify(&workspace.bundles())?;
    }
    update_notice(workspace, is_release)
}

fn asks_for_release(args: &[String]) -> bool {
    args.iter().any(|arg| arg == "--release" || arg == "--profile=release")
        || args.windows(2).any(|pair| pair == ["--profile", "release"])
}

/// Every profile writes to the same folder, so a file there says when it is not a release.
fn update_notice(workspace: &Workspace, is_release: bool) -> Result<()> {
    let path = workspace.bundles().join(NOTICE_FILE);
    let updated = if !is_release {
        eprintln!("{NOTICE}");
        fs::write(&path, format!("{NOTICE}\n"))
    } else if path.exists() {
        fs::remove_file(&path)
    } else {
        Ok(())
    };
    updated.with_context(|| format!("cannot update {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_release_profile_counts_as_a_release() {
        let asks = |line: &str| asks_for_release(&line.split(' ').map(String::from).collect::<Vec<_>>());
        assert!(asks("bundle widthpot --release"));
        assert!(asks("bundle widthpot --profile release"));
        assert!(asks("bundle widthpot --profile=release"));
        assert!(!asks("bundle widthpot"));
        assert!(!asks("bundle widthpot --profile profiling"));
    }

    #[test]
    fn the_notice_stays_until_a_release_replaces_the_bundles() {
        let folder = tempfile::tempdir().unwrap();
        let workspace = Workspace { root: folder.path().into(), target: folder.path().into() };
        fs::create_dir(workspace.bundles()).unwrap();
        for is_release in [true, false, true] {
            update_notice(&workspace, is_release).unwrap();
            assert_eq!(workspace.bundles().join(NOTICE_FILE).exists(), !is_release);
        }
    }
}
