//! The list of the files that the bundles were built from.
//!
//! The host tests refuse the bundles if one of those files is newer than the list. They go by the
//! list's time because a copy of the library keeps its old time on some systems.

use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

const NAME: &str = "sources.txt";

/// Call it after bundling the library that Cargo has just built in `build_folder`.
pub fn write(root: &Path, build_folder: &Path, bundles: &Path) -> Result<()> {
    let path = build_folder.join("libwidthpot.d");
    let dep_info = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let sources = sources(root, &dep_info);
    ensure!(!sources.is_empty(), "{} names no file in {}", path.display(), root.display());
    let list = [manifests(root, &sources), sources, vec!["Cargo.lock".into()]].concat();
    let path = bundles.join(NAME);
    fs::write(&path, list.join("\n") + "\n").with_context(|| format!("cannot write {}", path.display()))
}

/// Relative to `root`, so that they hold under Wine too. Cargo writes a Makefile rule.
fn sources(root: &Path, dep_info: &str) -> Vec<String> {
    let rule = dep_info.lines().next().unwrap_or_default().replace("\\ ", "\0");
    let relative = |word: &str| {
        let path = word.replace('\0', " ");
        Some(Path::new(&path).strip_prefix(root).ok()?.to_str()?.to_owned())
    };
    rule.split(' ').skip(1).filter_map(relative).collect()
}

/// Those in any folder above a source. Cargo's rule names none.
fn manifests(root: &Path, sources: &[String]) -> Vec<String> {
    let folders =
        BTreeSet::from_iter(sources.iter().flat_map(|source| Path::new(source).ancestors().skip(1)));
    let manifests = folders.into_iter().map(|folder| folder.join("Cargo.toml"));
    manifests.filter(|path| root.join(path).is_file()).map(|path| path.to_string_lossy().into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_checkouts_sources_are_listed_and_spaces_are_kept() {
        let rule = "/a\\ b/target/lib.rlib: /a\\ b/assets/c\\ d.ogg /rust/core.rs /a\\ b/src/lib.rs\n";
        assert_eq!(sources(Path::new("/a b"), rule), ["assets/c d.ogg", "src/lib.rs"]);
    }

    #[test]
    fn the_manifest_of_each_crate_that_has_a_source_is_listed() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let found = manifests(&root, &["crates/engine/src/dsp/mod.rs".into(), "src/lib.rs".into()]);
        let expected = ["Cargo.toml", "crates/engine/Cargo.toml"];
        assert!(found.iter().map(Path::new).eq(expected.map(Path::new)), "{found:?}");
    }
}
