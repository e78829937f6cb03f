//! Building the engine and training as WebAssembly, and running them under Node.js.

use crate::workspace::Workspace;
use crate::{cross, process, system_packages, test};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::process::Command;

/// It uses both libraries, and nothing else.
const PACKAGE: &str = "widthpot-wasm-check";

/// The crates that the two may link. Add one only if it needs no window, host, thread, clock or file.
const ALLOWED: &str = "anyhow approx bytemuck chrono fastrand fearless_simd itoa libm memchr num-complex \
    num-integer num-traits primal-check realfft rustfft serde serde_core serde_json statrs strength_reduce \
    thiserror transpose widthpot-engine widthpot-training zmij";
/// The feature that brings chrono's clock.
const CLOCK: (&str, &str) = ("chrono", "now");

pub fn run(workspace: &Workspace) -> Result<()> {
    let mut tree = Command::new("cargo");
    tree.args(["tree", "--package", PACKAGE, "--target", cross::WASM, "--edges", "normal,no-proc-macro"]);
    let tree = process::probe(tree.args(["--prefix", "none", "--format", "{f} {p}"]));
    let refused = refused(&tree.context("`cargo tree` failed")?);
    ensure!(refused.is_empty(), "the engine or training links {refused:?}: see `ALLOWED` in {}", file!());

    system_packages::ensure(&[system_packages::BUILD, system_packages::NODE])?;
    // The development profile, whose frames take more of the stack.
    let mut build = cross::cargo(workspace, "rustc", cross::WASM)?;
    process::run(build.args(["--package", PACKAGE, "--lib", "--crate-type", "cdylib"]))?;
    let module = cross::folder(workspace, cross::WASM, "debug").join(PACKAGE.replace('-', "_") + ".wasm");
    test::run_ignored(&["--test", "wasm"], "natively", &[("WIDTHPOT_WASM", module.as_os_str())])
}

/// Each line of `tree` has a crate's features, its name and its version.
fn refused(tree: &str) -> BTreeSet<String> {
    let refused = |line: &str| {
        let mut words = line.split(' ');
        let (features, name) = (words.next()?, words.next()?);
        if name == CLOCK.0 && features.split(',').any(|feature| feature == CLOCK.1) {
            return Some(format!("{name}/{}", CLOCK.1));
        }
        (name != PACKAGE && !ALLOWED.split(' ').any(|allowed| allowed == name)).then(|| name.into())
    };
    tree.lines().filter_map(refused).collect()
}

#[test]
fn a_new_crate_or_a_clock_is_refused() {
    assert!(
        refused(" widthpot-wasm-check v0.2.0 (/a b)\nalloc,std chrono v0.4.46\n itoa v1.0.19 (*)\n")
            .is_empty()
    );
    let found = refused("alloc,clock,now chrono v0.4.46\ndefault hdf5-pure v0.47.0\n rayon v1.0.0\n");
    assert_eq!(Vec::from_iter(found), ["chrono/now", "hdf5-pure", "rayon"]);
}
