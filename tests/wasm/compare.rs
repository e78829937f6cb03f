//! The WebAssembly module under Node.js, against the same code built for this computer.

use std::process::{Command, Stdio};
use widthpot_testkit::error_db;
use widthpot_wasm_check::{MODES, input, play_rounds, widen};

fn in_node(index: usize) -> Vec<u8> {
    let module = std::env::var_os("WIDTHPOT_WASM").expect("WIDTHPOT_WASM is set");
    let mut node = Command::new("node");
    node.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/run.js")).arg(module).arg(index.to_string());
    let output = node.stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success(), "the module failed");
    output.stdout
}

#[test]
#[ignore = "needs the module in WIDTHPOT_WASM: `cargo xtask wasm` runs it"]
fn the_engine_sounds_as_it_does_natively() {
    for (index, mode) in MODES.into_iter().enumerate() {
        let native = widen(mode);
        assert!(error_db(&native, &input().concat()) > -10.0, "{mode} has to change the sound");
        let samples = Vec::from_iter(in_node(index).as_chunks().0.iter().copied().map(f32::from_le_bytes));
        let error = error_db(&samples, &native);
        println!("{mode}: {error:.1} dB");
        // The two have other maths libraries, and the last bit of a delay shows in white noise.
        assert!(error < -90.0, "{mode}: {error:.1} dB");
    }
}

#[test]
#[ignore = "needs the module in WIDTHPOT_WASM: `cargo xtask wasm` runs it"]
fn a_seed_gives_the_same_rounds_as_it_does_natively() {
    let (native, text) = (play_rounds(), String::from_utf8(in_node(MODES.len())).unwrap());
    text.lines().zip(native.lines()).for_each(|(line, native)| assert_eq!(line, native));
    assert!(text == native && native.lines().count() > 100 && native.contains("Mean error"));
}
