//! The text of the third-party notices.

use super::crates::Crate;
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// Rust's own notice for what it links into every program.
pub const STANDARD_LIBRARY: &str = "COPYRIGHT-library.html";

pub struct Asset {
    credit: &'static str,
    pub licence_file: Option<&'static str>,
}

pub const ASSETS: &[Asset] = &[
    Asset {
        credit: "The KEMAR head-related impulse responses, by Bill Gardner and Keith Martin, MIT Media Lab.\n\
            Copyright 1994 MIT Media Laboratory. Free for any use, provided that the authors are cited.",
        licence_file: None,
    },
    Asset {
        credit: "The FluidR3 GM soundfont, by Frank Wen and contributors, which plays the built-in music",
        licence_file: Some("assets/FluidR3-LICENSE.txt"),
    },
    Asset {
        credit: "An excerpt of the song \"Feelings\", composed and performed by Sectoid (Carlos Viola Iborra)",
        licence_file: Some("assets/Sectoid-LICENSE.txt"),
    },
    Asset {
        credit: "The Inter typeface, by the Inter Project Authors",
        licence_file: Some("assets/Inter-LICENSE.txt"),
    },
];

pub fn text(root: &Path, crates: &[Crate]) -> Result<String> {
    let mut out = format!(
        "Widthpot holds the following work of others.\n\
        Rust's standard library has its notice in {STANDARD_LIBRARY}.\n\
        VST is a trademark of Steinberg Media Technologies GmbH.\n"
    );
    for asset in ASSETS {
        heading(&mut out, asset.credit)?;
        if let Some(file) = asset.licence_file {
            out += &fs::read_to_string(root.join(file)).with_context(|| format!("cannot read {file}"))?;
        }
    }

    heading(&mut out, "Source code under the Mozilla Public License 2.0")?;
    out += "These crates are used unchanged. Their source is free of charge, under that licence, at:\n";
    for Crate { name, version, .. } in crates.iter().filter(|found| found.licence.contains("MPL-2.0")) {
        writeln!(out, "  https://crates.io/crates/{name}/{version}")?;
    }

    heading(&mut out, "Crates")?;
    let mut users = BTreeMap::<String, Vec<&str>>::new();
    for Crate { name, version, licence, texts } in crates {
        writeln!(out, "{name} {version}: {licence}")?;
        for text in texts {
            users.entry(text.trim_end().replace('\r', "")).or_default().push(name);
        }
    }
    let mut texts: Vec<_> = users.into_iter().map(|(text, names)| (names, text)).collect();
    texts.sort();
    for (mut names, text) in texts {
        names.dedup();
        heading(&mut out, &names.join(", "))?;
        writeln!(out, "{text}")?;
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
    fn a_shared_text_stands_once_and_only_mpl_source_is_offered() {
        let new = |name: &str, licence: &str, text: &str| Crate {
            name: name.into(),
            version: "1.0.0".into(),
            licence: licence.into(),
            texts: vec![text.into()],
        };
        let crates = [new("a", "MIT", "Same\n"), new("b", "MIT", "Same\r\n"), new("c", "MPL-2.0", "Other")];
        let text = text(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), &crates).unwrap();
        assert_eq!(text.matches("\nSame\n").count(), 1);
        assert!(text.contains("\na, b\n") && text.contains("\nOther\n"));
        assert!(text.contains("crates/c/1.0.0") && !text.contains("crates/a/"));
        assert!(text.contains("The goals of the Open Font License"));
    }
}
