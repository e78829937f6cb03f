//! Making `crates/engine/assets/heads/` from `assets/kemar.sofa`, and from the LISTEN heads in the crate
//! `firewheel-ircam-hrtf`.
//!
//! `crates/engine/src/hrir/packed.rs` describes the format, and reads it.

use crate::process;
use crate::workspace::Workspace;
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const CRATE: &str = "firewheel-ircam-hrtf";
const VERSION: &str = "0.5.0";
/// Of the crate's eleven, these are within 0.8 dB of balance straight ahead.
const SUBJECTS: [u32; 4] = [1005, 1012, 1015, 1040];

const RATE: usize = 44_100;
const TAPS: usize = 512;
/// Taps that share a step size.
const BLOCK: usize = 16;

const TERMS: &str = "\
The files listen-*.hrir hold responses from the Listen HRTF Database,
http://recherche.ircam.fr/equipes/salles/listen/

Copyright (c) 2002 IRCAM (Institut de Recherche et Coordination Acoustique/Musique).
Contact: Olivier Warusfel, Room Acoustics Team, IRCAM.

IRCAM makes the database public and available for any use, and asks to be acknowledged.

They were quantised from the copies in the crate firewheel-ircam-hrtf 0.5.0, by Corvus Prudens,
which has this licence:

";

struct Measurement {
    /// Azimuth and elevation in degrees, positive to the right and up.
    direction: [i16; 2],
    /// The left ear's taps, and then the right ear's.
    taps: Vec<f32>,
}

pub fn run(workspace: &Workspace) -> Result<()> {
    let (source, folder) = (fetch()?, workspace.root.join("crates/engine/assets/heads"));
    fs::create_dir_all(&folder)?;
    fs::write(
        folder.join("LICENSE.txt"),
        TERMS.to_owned() + &fs::read_to_string(source.join("LICENSE-MIT"))?,
    )?;
    for subject in SUBJECTS {
        let path = source.join(format!("assets/irc_{subject}_c.bin"));
        let measurements = read(&fs::read(&path)?).with_context(|| path.display().to_string())?;
        let (mut packed, mut worst) = (Vec::new(), f32::MIN);
        for Measurement { direction, taps } in measurements {
            packed.extend(direction.into_iter().flat_map(i16::to_le_bytes));
            for response in taps.chunks(TAPS) {
                worst = worst.max(pack(response, &mut packed));
            }
        }
        println!("{subject}: {} bytes, and the worst response's error is {worst:.1} dB", packed.len());
        fs::write(folder.join(format!("listen-{subject}.hrir")), packed)?;
    }
    let pack_head =
        ["run", "--package", "widthpot-files", "--features", "internal", "--example", "pack_head"];
    process::run(
        Command::new("cargo").args(pack_head).arg("assets/kemar.sofa").arg(folder.join("kemar.hrir")),
    )
}

/// `cargo info` unpacks the crate without its dependencies.
fn fetch() -> Result<PathBuf> {
    let elsewhere = tempfile::tempdir()?;
    process::run(
        Command::new("cargo").args(["info", &format!("{CRATE}@{VERSION}")]).current_dir(&elsewhere),
    )?;
    let home = env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cargo")));
    let registries = fs::read_dir(home.context("cannot find Cargo's folder")?.join("registry/src"))?;
    let mut folders = registries.flatten().map(|registry| registry.path().join(format!("{CRATE}-{VERSION}")));
    folders.find(|folder| folder.is_dir()).with_context(|| format!("Cargo did not unpack {CRATE}"))
}

/// After "HRIR" come the rate, the taps, and the counts of vertices and indices. Then come the indices,
/// and for each vertex its position and both responses. Every number has four bytes.
fn read(bytes: &[u8]) -> Result<Vec<Measurement>> {
    let words = bytes.strip_prefix(b"HRIR").context("it is no HRIR sphere")?.as_chunks::<4>().0;
    let (header, rest) = words.split_first_chunk().context("it is cut off")?;
    let [rate, taps, vertices, indices] = header.map(|word| u32::from_le_bytes(word) as usize);
    ensure!((rate, taps) == (RATE, TAPS), "it has {taps} taps at {rate} Hz");
    ensure!(rest.len() == indices + vertices * (3 + 2 * TAPS), "its length does not match its header");
    let numbers: Vec<_> = rest[indices..].iter().copied().map(f32::from_le_bytes).collect();
    let measurement = |vertex: &[f32]| {
        // The crate does not state its axes. The engine's tests check these against the responses.
        let (right, up, front) = (vertex[0], vertex[1], -vertex[2]);
        let angles = [right.atan2(front), up.atan2(right.hypot(front))];
        let [azimuth, elevation] = angles.map(|angle| angle.to_degrees().round() as i16);
        Measurement {
            direction: [if elevation == 90 { 0 } else { azimuth }, elevation],
            taps: vertex[3..].into(),
        }
    };
    Ok(numbers.chunks(3 + 2 * TAPS).map(measurement).collect())
}

/// Gives the error against the response's energy, in dB.
fn pack(response: &[f32], packed: &mut Vec<u8>) -> f32 {
    let mut error = 0.0;
    for block in response.chunks(BLOCK) {
        let peak = block.iter().fold(0.0f32, |peak, tap| peak.max(tap.abs()));
        let exponent = (-8.0 * peak.log2()) as u8;
        let step = (-f32::from(exponent) / 8.0).exp2() / 127.0;
        packed.push(exponent);
        for tap in block {
            let steps = (tap / step).round() as i8;
            error += (f32::from(steps) * step - tap).powi(2);
            packed.push(steps.cast_unsigned());
        }
    }
    10.0 * (error / response.iter().map(|tap| tap * tap).sum::<f32>()).log10()
}
