//! Reads the macOS binaries with LLVM's tools, which is as near as Linux gets to loading them.

use super::bundles::{Bundle, EXECUTABLE};
use super::symbols::{Owners, install_name};
use super::{IS_ON_MAC, OLDEST_SYSTEM, WEAKLY_LINKED};
use crate::{process, system_packages};
use anyhow::{Context, Result, ensure};
use cargo_metadata::semver::Version;
use std::path::Path;
use std::process::Command;

/// Xcode's own are LLVM's.
fn llvm(tool: &str, args: &[&str], binary: &Path) -> Result<String> {
    if !IS_ON_MAC {
        system_packages::ensure_debian(&["llvm"])?;
    }
    let program = if IS_ON_MAC { tool.into() } else { format!("llvm-{tool}") };
    process::probe(Command::new(&program).args(args).arg(binary))
        .with_context(|| format!("`{program}` cannot read it"))
}

pub fn bundle(path: &Path, bundle: &Bundle, version: &Version, owners: &Owners) -> Result<()> {
    let info = plist::Value::from_file(path.join("Contents/Info.plist"))?;
    let text = |key| info.as_dictionary().and_then(|info| info.get(key)?.as_string()).unwrap_or_default();
    let executable = path.join("Contents/MacOS").join(text("CFBundleExecutable"));
    ensure!(
        executable == path.join(EXECUTABLE)
            && text("CFBundleIdentifier") == bundle.identifier
            && version.to_string().starts_with(text("CFBundleVersion"))
            && path.join("Contents/Resources").join(text("CFBundleIconFile")).is_file(),
        "{} has the wrong Info.plist",
        bundle.name
    );
    ensure!(path.join("Contents/_CodeSignature/CodeResources").is_file(), "{} is not sealed", bundle.name);
    ["arm64", "x86_64"].into_iter().try_for_each(|processor| binary(&executable, bundle, processor, owners))
}

pub fn binary(path: &Path, bundle: &Bundle, processor: &str, owners: &Owners) -> Result<()> {
    let arch = format!("--arch={processor}");
    let check = || {
        let headers = llvm("objdump", &["--macho", "--private-headers", &arch], path)?;
        let exports = llvm("objdump", &["--macho", "--exports-trie", &arch], path)?;
        headers_are_right(&headers, bundle.is_program())?;
        for export in bundle.exports {
            ensure!(exports.split_whitespace().any(|word| word == format!("_{export}")), "it lacks {export}");
        }
        // Apple's linker has the real libraries.
        if IS_ON_MAC {
            Ok(0)
        } else {
            imports_are_right(&llvm("nm", &["-m", "-u", &arch], path)?, &headers, owners)
        }
    };
    let imports = check().with_context(|| format!("{} is wrong for {processor}", bundle.name))?;
    println!(
        "ok: {} for {processor} and macOS {OLDEST_SYSTEM}, signed, with {imports} imports checked",
        bundle.name
    );
    Ok(())
}

fn headers_are_right(headers: &str, is_program: bool) -> Result<()> {
    let words = Vec::from_iter(headers.split_whitespace());
    for wanted in [
        &[if is_program { "EXECUTE" } else { "DYLIB" }][..],
        &["NOUNDEFS"],
        &["TWOLEVEL"],
        &["platform", "macos"],
        &["minos", OLDEST_SYSTEM],
        &["cmd", "LC_CODE_SIGNATURE"],
    ] {
        ensure!(
            words.windows(wanted.len()).any(|found| found == wanted),
            "its headers lack `{}`",
            wanted.join(" ")
        );
    }
    Ok(())
}

/// `listing` has lines such as `(undefined) weak external _name (from Library)`. Gives their number.
fn imports_are_right(listing: &str, headers: &str, owners: &Owners) -> Result<usize> {
    let imports = Vec::from_iter(listing.lines().filter_map(|line| line.split_once(" external ")));
    for (kind, import) in &imports {
        let (symbol, from) = import.split_once(' ').unwrap_or((import, ""));
        let owner = owners.of(symbol)?;
        ensure!(from == format!("(from {owner})"), "{symbol} is in {owner}, but is bound {from}");
        ensure!(headers.contains(&install_name(owner)), "it does not load {}", install_name(owner));
        ensure!(owner != WEAKLY_LINKED || kind.ends_with("weak"), "{symbol} is not linked weakly");
    }
    ensure!(!imports.is_empty(), "it imports nothing");
    Ok(imports.len())
}

#[test]
fn a_symbol_that_is_bound_elsewhere_or_nowhere_or_strongly_is_refused() {
    let owners = Owners([("AudioThing".into(), WEAKLY_LINKED.into())].into());
    let check = |line| {
        imports_are_right(line, &install_name(WEAKLY_LINKED), &owners).map_err(|error| error.to_string())
    };
    assert_eq!(check("(undefined) weak external _AudioThing (from CoreAudio)"), Ok(1));
    for (line, cause) in [
        ("(undefined) weak external _AudioThing (from AppKit)", "is bound (from AppKit)"),
        ("(undefined) weak external _AudioThing (dynamically looked up)", "is bound (dynamically"),
        ("(undefined) external _AudioThing (from CoreAudio)", "not linked weakly"),
        ("(undefined) external _close (from libSystem)", "does not load"),
    ] {
        assert!(check(line).unwrap_err().contains(cause), "{line}");
    }
}
