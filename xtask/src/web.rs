//! Building, serving and testing the web trainer.

use crate::dist::{icon, notices};
use crate::workspace::Workspace;
use crate::{cross, files, manual, process, system_packages};
use anyhow::{Result, bail};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PACKAGE: &str = "widthpot-web";
/// A Cargo profile.
const PROFILE: &str = "web";
const PORT: &str = "8060";
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

pub fn run(workspace: &Workspace, words: &[&str]) -> Result<()> {
    match words {
        [] => {
            let site = build(workspace, true)?;
            process::run(Command::new("node").arg("web/serve.js").arg(site).arg(PORT))
        }
        ["build"] => build(workspace, true).map(|site| println!("Wrote {}", site.display())),
        ["test", options @ ..] => {
            install_packages()?;
            process::run(Command::new(NPM).current_dir("web").args(["run", "lint"]))?;
            playwright(workspace, false, &[&["--project=phone", "--project=desktop"], options].concat())
        }
        _ => bail!("`web` takes `build`, `test` or nothing"),
    }
}

pub fn bench(workspace: &Workspace) -> Result<()> {
    playwright(workspace, true, &["--project=bench"])
}

fn folder(workspace: &Workspace) -> PathBuf {
    workspace.target.join("web")
}

fn install_packages() -> Result<()> {
    if process::probe(Command::new(NPM).arg("--version")).is_none() {
        system_packages::ensure(&[system_packages::NODE, system_packages::NPM])?;
    }
    // Written last, so that an interrupted install is done again.
    let (installed, wanted) = ("web/node_modules/installed-lock.json", fs::read("web/package-lock.json")?);
    if !fs::read(installed).is_ok_and(|found| found == wanted) {
        process::run(Command::new(NPM).current_dir("web").args(["ci", "--ignore-scripts"]))?;
        fs::write(installed, wanted)?;
    }
    Ok(())
}

/// Gives the site's folder. Tests do without the crates' licences, whose tool takes minutes to install.
fn build(workspace: &Workspace, is_to_publish: bool) -> Result<PathBuf> {
    install_packages()?;
    let mut cargo = cross::cargo(workspace, "rustc", cross::WASM)?;
    process::run(cargo.args([
        "--package",
        PACKAGE,
        "--lib",
        "--crate-type",
        "cdylib",
        "--profile",
        PROFILE,
    ]))?;
    let module = cross::folder(workspace, cross::WASM, PROFILE).join(PACKAGE.replace('-', "_") + ".wasm");

    let temporary = tempfile::tempdir()?;
    let parts = temporary.path();
    files::copy(&module, &parts.join("widthpot.wasm"))?;
    for assets in ["crates/engine/assets", "crates/files/assets"].map(Path::new) {
        for file in files::under(assets)?
            .iter()
            .filter(|file| file.extension().is_some_and(|own| own == "ogg" || own == "hrir"))
        {
            files::copy(file, &parts.join(file.strip_prefix(assets)?))?;
        }
    }
    for size in [192, 512] {
        fs::write(parts.join(format!("icon-{size}.png")), icon::png(size, 1.0)?)?;
    }
    let licences =
        if is_to_publish { notices::of_site(workspace)? } else { "This build is for tests.".into() };
    // The mark tells a browser the encoding where the host does not.
    fs::write(parts.join("licences.txt"), format!("\u{feff}{licences}"))?;
    let site = folder(workspace).join("site");
    process::run(Command::new("node").current_dir("web").arg("build.js").arg(parts).arg(&site))?;
    manual::publish(Path::new("README.md"), &site)?;
    Ok(site)
}

fn playwright(workspace: &Workspace, is_release: bool, options: &[&str]) -> Result<()> {
    if std::env::var_os("WIDTHPOT_CHROMIUM").is_none() {
        system_packages::ensure_debian(&["chromium"])?;
    }
    system_packages::ensure(&[system_packages::BUILD])?;
    build(workspace, false)?;
    // The tests take the same targets as `xtask test`, so that nothing is compiled twice.
    let targets: &[_] = if is_release {
        &["--release", "--package", PACKAGE, "--examples"]
    } else {
        &["--bins", "--tests", "--examples"]
    };
    process::run(Command::new("cargo").arg("build").args(targets))?;
    let program = workspace.program(if is_release { "release" } else { "debug" });
    process::run(
        Command::new(program.with_file_name("examples").join("fixtures"))
            .arg(folder(workspace).join("fixtures")),
    )?;
    let mut test = Command::new(NPM);
    test.current_dir("web").args(["exec", "--", "playwright", "test"]).args(options);
    process::run(test.env("WIDTHPOT_WEB", folder(workspace)).env("WIDTHPOT_PROGRAM", program))
}
