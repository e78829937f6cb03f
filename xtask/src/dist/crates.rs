//! The crates that are linked into Widthpot, and their licence texts.

use crate::bundle::PACKAGE;
use crate::{files, process};
use anyhow::{Context, Result};
use cargo_metadata::{MetadataCommand, Package};
use std::fs;
use std::path::Path;
use std::process::Command;

/// For crates that name a licence but are published without its text. Apache-2.0 comes first, as it
/// needs no copyright line.
const STANDARD_TEXTS: &[(&str, &str)] = &[
    ("Apache-2.0", include_str!("../../licences/Apache-2.0.txt")),
    ("BSL-1.0", include_str!("../../licences/BSL-1.0.txt")),
    ("ISC", include_str!("../../licences/ISC.txt")),
    ("MIT", include_str!("../../licences/MIT.txt")),
];

pub struct Crate {
    pub name: String,
    pub version: String,
    /// An SPDX expression.
    pub licence: String,
    pub texts: Vec<String>,
}

/// What Widthpot links for any of these target triples.
pub fn linked(targets: &[&str]) -> Result<Vec<Crate>> {
    // The metadata alone would also count what only tests and other members switch on.
    let arguments = ["tree", "--package", PACKAGE, "--edges", "normal,no-proc-macro", "--prefix", "none"];
    let targets = targets.iter().flat_map(|target| ["--target", target]);
    let tree =
        process::probe(Command::new("cargo").args(arguments).args(targets)).context("`cargo tree` failed")?;
    let is_linked = |package: &&Package| {
        let version = format!("v{}", package.version);
        tree.lines().any(|line| line.split(' ').take(2).eq([package.name.as_str(), &version]))
    };
    let metadata = MetadataCommand::new().exec()?;
    let others = metadata.packages.iter().filter(is_linked).filter(|package| package.name != PACKAGE);
    others.map(describe).collect()
}

fn describe(package: &Package) -> Result<Crate> {
    let (name, licence) = (package.name.to_string(), package.license.clone().unwrap_or_default());
    let folder = package.manifest_path.parent().context("the manifest is in no folder")?.as_std_path();
    let found: Vec<_> = files::under(folder)?.into_iter().filter(|file| is_licence(file)).collect();
    let read = |file| Ok(String::from_utf8_lossy(&fs::read(file)?).into_owned());
    let mut texts = found.iter().map(read).collect::<Result<Vec<_>>>()?;
    // A licence deeper in the crate covers only a part that it has borrowed.
    if !found.iter().any(|file| file.parent() == Some(folder)) {
        let authors = match &package.authors[..] {
            [] => format!("the authors of {name}"),
            authors => authors.join(", "),
        };
        let missing = || format!("{name} has no licence text: add that of \"{licence}\" to xtask/licences");
        texts.push(standard_text(&licence, &authors).with_context(missing)?);
    }
    Ok(Crate { name, version: package.version.to_string(), licence, texts })
}

fn is_licence(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let starts = ["licen", "unlicen", "copying", "copyright", "notice"];
    starts.iter().any(|start| name.starts_with(start)) && !name.ends_with(".rs")
}

/// One text will do only where the expression offers a choice.
fn standard_text(licence: &str, authors: &str) -> Option<String> {
    let choices: Vec<_> = licence.split(" OR ").flat_map(|choice| choice.split('/')).map(str::trim).collect();
    let (_, text) = STANDARD_TEXTS.iter().find(|(id, _)| choices.contains(id))?;
    (!licence.contains(" AND ")).then(|| text.replace("<authors>", authors))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_standard_text_stands_in_only_where_it_is_enough() {
        assert!(standard_text("ISC", "the authors").unwrap().contains("Copyright (c) the authors"));
        assert!(standard_text("MIT/Apache-2.0", "").unwrap().contains("Apache License"));
        for licence in ["", "GPL-3.0-only", "MIT-0", "MIT OR ISC AND Unicode-3.0"] {
            assert_eq!(standard_text(licence, ""), None, "{licence}");
        }
    }

    #[test]
    fn each_system_has_its_own_crates() {
        let own = ["alsa", "windows-sys", "objc2"];
        let targets = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-gnu", "aarch64-apple-darwin"];
        for (target, expected) in targets.into_iter().zip(own) {
            let crates = linked(&[target]).unwrap();
            for name in own {
                assert_eq!(
                    crates.iter().any(|found| found.name == name),
                    name == expected,
                    "{name}, {target}"
                );
            }
        }
    }

    #[test]
    fn linked_crates_have_their_texts_and_tools_are_left_out() {
        let crates = linked(&["x86_64-unknown-linux-gnu"]).unwrap();
        let texts = |name| crates.iter().find(|found| found.name == name).map(|found| found.texts.concat());
        assert!(texts("symphonia").unwrap().contains("Mozilla Public License"));
        assert!(texts("nice-plug").unwrap().contains("Permission to use, copy, modify"));
        for tool in [PACKAGE, "clack-host", "rustysynth", "serde_derive"] {
            assert_eq!(texts(tool), None, "{tool}");
        }
    }
}
