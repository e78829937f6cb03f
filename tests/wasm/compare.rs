//! The WebAssembly module under Node.js, against the same code built for this computer.

use std::process::{Command, Stdio};
use widthpot_testkit::error_db;
use widthpot_wasm_check::{MODES, input, play_round, widen};

fn in_node(index: usize) -> Vec<f32> {
    let module = std::env::var_os("WIDTHPOT_WASM").expect("WIDTHPOT_WASM is set");
    let mut node = Command::new("node");
    node.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/run.js")).arg(module).arg(index.to_string());
    let output = node.stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success(), "the module failed");
    output.stdout.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
}

#[test]
#[ignore = "needs the module in WIDTHPOT_WASM: `cargo xtask wasm` runs it"]
fn the_engine_sounds_as_it_does_natively() {
    for (index, mode) in MODES.into_iter().enumerate() {
        let native = widen(mode);
        assert!(error_db(&native, &input().concat()) > -10.0, "{mode} has to change the sound");
        let error = error_db(&in_node(index), &native);
        println!("{mode}: {error:.1} dB");
        assert!(error < -100.0, "{mode}: {error:.1} dB");
    }
}

#[test]
#[ignore = "needs the module in WIDTHPOT_WASM: `cargo xtask wasm` runs it"]
fn a_seed_gives_the_same_round_as_it_does_natively() {
    let native = play_round();
    assert_eq!(native.len(), 2 * 20);
    assert_eq!(in_node(MODES.len()), native);
}
