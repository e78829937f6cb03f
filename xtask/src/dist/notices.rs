//! The text of the third-party notices.

use crate::bundle::PACKAGE;
use crate::workspace::Workspace;
use crate::{cross, files, process, tools, web};
use anyhow::{Context, Result, ensure};
use cargo_metadata::{CargoOpt, MetadataCommand};
use regex::Regex;
use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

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
        credit: "The face detector and face landmark models of Google's MediaPipe, which the camera uses",
        licence_file: "crates/camera/assets/LICENSE.txt",
    },
    Asset {
        credit: "The Inter typeface, by the Inter Project Authors",
        licence_file: "assets/Inter-LICENSE.txt",
    },
];

/// For a package whose binaries are built for the triples in `targets`.
pub fn text(workspace: &Workspace, targets: &[&str], has_audio_unit: bool) -> Result<String> {
    let features: &[_] = if has_audio_unit { &["--features", "audio-unit"] } else { &[] };
    let head = format!(
        "Widthpot holds the following work of others.\n\
        Rust's standard library has its notice in {STANDARD_LIBRARY}.\n\
        VST is a trademark of Steinberg Media Technologies GmbH.\n"
    );
    Ok(head
        + &assets(&workspace.root)?
        + &crates(workspace, targets, features)?
        + &carried(PACKAGE, targets, features)?)
}

/// For the web trainer, whose npm packages have to be installed.
pub fn of_site(workspace: &Workspace) -> Result<String> {
    let mut out = fs::read_to_string("LICENSE")?;
    out +=
        "\nWidthpot holds Rust's standard library (MIT or Apache-2.0), and the following work of others.\n";
    out += &assets(&workspace.root)?;
    let manifest: serde_json::Value = serde_json::from_slice(&fs::read("web/package.json")?)?;
    for name in manifest["dependencies"].as_object().context("package.json has no dependencies")?.keys() {
        let folder = Path::new("web/node_modules").join(name);
        let licence =
            ["LICENSE", "LICENCE"].iter().find_map(|file| fs::read_to_string(folder.join(file)).ok());
        heading(&mut out, name)?;
        out += &licence.with_context(|| format!("{name} has no licence file"))?;
    }
    out += &crates(workspace, &[cross::WASM], &["--manifest-path", "web/binding/Cargo.toml"])?;
    Ok(out + &carried(web::PACKAGE, &[cross::WASM], &[])?)
}

fn assets(root: &Path) -> Result<String> {
    let mut out = String::new();
    for asset in ASSETS {
        heading(&mut out, asset.credit)?;
        let file = asset.licence_file;
        out += &fs::read_to_string(root.join(file)).with_context(|| format!("cannot read {file}"))?;
    }
    Ok(out)
}

/// The offer of MPL source, and the licence texts of the crates that any of `targets` uses.
fn crates(workspace: &Workspace, targets: &[&str], options: &[&str]) -> Result<String> {
    let (folder, output) = (workspace.root.join("xtask/src/dist"), tempfile::tempdir()?);
    let output = output.path().join("crates.txt");
    let mut about = tools::CARGO_ABOUT.command(workspace)?;
    about.args(["generate", "--locked", "--fail", "--config"]).arg(folder.join("about.toml")).args(options);
    for target in targets {
        about.args(["--target", target]);
    }
    process::run(about.arg("--output-file").arg(&output).arg(folder.join("about.hbs")))?;
    let text = fs::read_to_string(&output).context("cannot read what cargo-about wrote")?;
    ensure!(text.contains("crates.io/crates/symphonia/"), "the notices lack the offer of MPL source");
    Ok(text)
}

/// cargo-about gives the licence that a crate names. These are the further ones that it carries, for code of others in it.
fn carried(root: &str, targets: &[&str], features: &[&str]) -> Result<String> {
    // The terms that crates offer as their own, which cargo-about has chosen among.
    let own = Regex::new(r"(?i)^(un)?licen[sc]e([-_.](mit|apache.*|zlib|0?bsd|boost|gplv2|md|txt))*$")?;
    let is_notice = Regex::new(r"(?i)^((un)?licen[sc]e|notice|third-?party)[^.]*(\.(md|txt))?$")?;
    let mut tree = Command::new("cargo");
    tree.args(["tree", "--locked", "--package", root, "--edges", "normal,no-proc-macro", "--prefix", "none"]);
    tree.args(features).args(targets.iter().flat_map(|target| ["--target", target]));
    let linked = process::probe(&mut tree).context("cannot list the linked crates")?;
    let linked = BTreeSet::from_iter(linked.lines().map(|line| line.split(" (").next().unwrap_or(line)));
    let (mut out, mut packages) =
        (String::new(), MetadataCommand::new().features(CargoOpt::AllFeatures).exec()?.packages);
    packages
        .retain(|own| own.source.is_some() && linked.contains(&*format!("{} v{}", own.name, own.version)));
    for package in packages {
        let folder = package.manifest_path.parent().context("a crate has no folder")?.as_std_path();
        for file in files::under(folder)? {
            let (path, name) =
                (file.strip_prefix(folder)?, file.file_name().unwrap_or_default().to_string_lossy());
            if is_notice.is_match(&name) && !own.is_match(&path.to_string_lossy()) {
                heading(
                    &mut out,
                    &format!("{}, which {} {} carries", path.display(), package.name, package.version),
                )?;
                out += &String::from_utf8_lossy(&fs::read(&file)?);
            }
        }
    }
    Ok(out)
}

fn heading(out: &mut String, title: &str) -> std::fmt::Result {
    writeln!(out, "\n{rule}\n{title}\n{rule}", rule = "=".repeat(80))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_licences_that_crates_carry_for_others_are_passed_on() {
        let [without, with] = [&[][..], &["--features", "audio-unit"]]
            .map(|features| carried(PACKAGE, &["aarch64-apple-darwin"], features).unwrap());
        assert!(without.contains("The HDF Group") && without.contains("LICENSE-WHATWG, which encoding_rs"));
        assert!(!without.contains("LICENSE-MIT, which") && !without.contains("AudioUnitSDK"));
        assert!(with.contains("AudioUnitSDK"));
    }

    #[test]
    fn each_asset_is_credited_with_its_licence() {
        let text = assets(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap();
        assert!(ASSETS.iter().all(|asset| text.contains(asset.credit)));
        assert!(text.contains("The goals of the Open Font License"));
        assert!(text.contains("Copyright (c) 2002 IRCAM") && text.contains("Copyright 1994 MIT Media"));
    }
}
