//! Linking for macOS without Apple's SDK. Cargo starts xtask as the linker. That links once to learn which symbols
//! are missing, writes a stub of each library with those that it holds, and links again.

use super::symbols::{OBJC, Owners, SYSTEM, install_name};
use super::{OLDEST_SYSTEM, WEAKLY_LINKED};
use crate::cross;
use crate::workspace::Workspace;
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Names the file with the [`Owners`].
const OWNERS: &str = "WIDTHPOT_SYMBOL_OWNERS";

/// lld calls it of its own accord.
const LAZY_BINDER: &str = "dyld_stub_binder";

/// `cargo build` for one of the Mac's targets.
pub fn cargo(workspace: &Workspace, target: &str) -> Result<Command> {
    // It stands in for the SDK, which rustc would look for.
    let folder = cross::folder(workspace, target, "stubs");
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("owners.json"), serde_json::to_vec(&Owners::of_dependencies(target)?.0)?)?;
    let setting = |key| format!("CARGO_TARGET_{}_{key}", target.to_uppercase().replace('-', "_"));
    let mut cargo = cross::cargo(workspace, "build", target)?;
    cargo
        .env(setting("LINKER"), std::env::current_exe()?)
        .env(setting("RUSTFLAGS"), "-Clinker-flavor=ld64.lld");
    cargo
        .env("MACOSX_DEPLOYMENT_TARGET", OLDEST_SYSTEM)
        .env(OWNERS, folder.join("owners.json"))
        .env("SDKROOT", folder);
    Ok(cargo)
}

/// `args` are what rustc gives ld64. rustc also puts rust-lld on the path.
pub fn run(args: &[&str]) -> Result<()> {
    let owners = std::env::var_os(OWNERS).context("only `cargo xtask` starts this linker")?;
    let owners = Owners(serde_json::from_slice(&fs::read(owners)?)?);
    // Objective-C's classes are found by name, so a framework is needed even if it gives no symbol.
    let mut libraries = BTreeMap::from([(SYSTEM, vec![LAZY_BINDER]), (OBJC, Vec::new())]);
    let (mut kept, mut rest) = (vec!["-adhoc_codesign"], args.iter().copied());
    while let Some(arg) = rest.next() {
        match arg {
            "-framework" => _ = libraries.insert(rest.next().context("no framework")?, Vec::new()),
            "-lSystem" | "-lc" | "-lm" | "-lobjc" | "-liconv" => {}
            // Or it would hold the path of this build.
            "-dylib" => kept.extend([arg, "-install_name", "@rpath/Widthpot"]),
            _ => kept.push(arg),
        }
    }
    let link = || {
        let mut lld = Command::new("rust-lld");
        lld.args(["-flavor", "darwin"]).args(&kept);
        lld
    };
    let output = args.windows(2).find(|pair| pair[0] == "-o").context("there is no output")?[1];
    ensure!(link().args(["-undefined", "dynamic_lookup"]).status()?.success(), "the first link failed");
    let missing = undefined(output.as_ref())?;
    for symbol in &missing {
        libraries.entry(owners.of(symbol)?).or_default().push(symbol.as_str());
    }
    let (folder, mut strict) = (tempfile::tempdir()?, link());
    for (library, symbols) in libraries {
        let path = folder.path().join(library).with_extension("tbd");
        fs::write(&path, stub(library, &symbols))?;
        strict.args((library == WEAKLY_LINKED).then_some("-weak_library")).arg(path);
    }
    ensure!(strict.status()?.success(), "the link against the stubs failed");
    Ok(())
}

fn undefined(binary: &Path) -> Result<Vec<String>> {
    let bytes = fs::read(binary)?;
    let binary = goblin::mach::MachO::parse(&bytes, 0)?;
    let symbols = binary.symbols().collect::<Result<Vec<_>, _>>()?;
    Ok(symbols
        .iter()
        .filter(|(_, entry)| entry.n_type == goblin::mach::symbols::N_EXT)
        .map(|(name, _)| name.to_string())
        .collect())
}

/// In the text format of LLVM's TextAPI.
fn stub(library: &str, symbols: &[&str]) -> String {
    let targets = "targets: [ arm64-macos, x86_64-macos ]";
    let symbols = Vec::from_iter(symbols.iter().map(|symbol| format!("'{symbol}'"))).join(", ");
    format!(
        "--- !tapi-tbd\ntbd-version: 4\n{targets}\ninstall-name: '{}'\nexports:\n  - {targets}\n    symbols: [ {symbols} ]\n...\n",
        install_name(library)
    )
}
