//! The two compact formats of the built-in heads, which `cargo xtask heads` writes. Numbers are little-endian.
//!
//! Each measurement is its azimuth and elevation in degrees, and then the left response and the right. A
//! response is 32 blocks of 16 taps.
//!
//! For a human head, the angles are i16, and a block is one byte `e` and 16 signed bytes, which count steps
//! of 2^(−e/8) / 127. KEMAR was recorded with 16 bits, and is kept exactly: the angles are f32, and a block
//! is a byte `n` and then `n` u16, each of which holds one bit of every tap, the sign first.

use super::set::{Direction, HrirSet, Measurement};

const RATE: f32 = 44_100.0;
const BLOCK_TAPS: usize = 16;
const BLOCKS: usize = 32;
const BLOCK_BYTES: usize = 1 + BLOCK_TAPS;
const RESPONSE_BYTES: usize = BLOCKS * BLOCK_BYTES;
const FULL_SCALE: f32 = 32_768.0;

pub fn unpack(bytes: &[u8], name: &str) -> HrirSet {
    let measurement = |row: &[u8]| {
        let degrees = |at: usize| f32::from(i16::from_le_bytes([row[at], row[at + 1]]));
        let (left, right) = row[4..].split_at(RESPONSE_BYTES);
        Measurement {
            direction: Direction { azimuth: degrees(0), elevation: degrees(2) },
            ears: [left, right].map(response),
            delays: [0.0; 2],
        }
    };
    let measurements = bytes.chunks(4 + 2 * RESPONSE_BYTES).map(measurement).collect();
    HrirSet { name: name.into(), rate: RATE, measurements }
}

fn response(bytes: &[u8]) -> Vec<f32> {
    let blocks = bytes.chunks(BLOCK_BYTES).flat_map(|block| {
        let step = (-f32::from(block[0]) / 8.0).exp2() / 127.0;
        block[1..].iter().map(move |steps| f32::from(steps.cast_signed()) * step)
    });
    blocks.collect()
}

pub fn unpack_exact(mut bytes: &[u8], name: &str) -> HrirSet {
    let mut measurements = Vec::new();
    while !bytes.is_empty() {
        let [azimuth, elevation] = [(); 2].map(|()| f32::from_le_bytes(take(&mut bytes)));
        let ears = [(); 2].map(|()| (0..BLOCKS).flat_map(|_| exact_block(&mut bytes)).collect());
        measurements.push(Measurement {
            direction: Direction { azimuth, elevation },
            ears,
            delays: [0.0; 2],
        });
    }
    HrirSet { name: name.into(), rate: RATE, measurements }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> [u8; N] {
    std::array::from_fn(|_| bytes.split_off_first().copied().unwrap_or(0))
}

fn exact_block(bytes: &mut &[u8]) -> [f32; BLOCK_TAPS] {
    let mut taps = [0i32; BLOCK_TAPS];
    for plane in 0..take::<1>(bytes)[0] {
        let (bits, weight) = (u16::from_le_bytes(take(bytes)), if plane == 0 { -1 } else { 1 });
        for (index, tap) in taps.iter_mut().enumerate() {
            *tap = 2 * *tap + weight * i32::from(bits >> index & 1);
        }
    }
    taps.map(|tap| tap as f32 / FULL_SCALE)
}

/// What [`unpack_exact`] reads, for a set of 16-bit responses with 512 taps.
pub fn pack_exact(set: &HrirSet) -> Vec<u8> {
    let mut bytes = Vec::new();
    for Measurement { direction, ears, .. } in &set.measurements {
        bytes.extend([direction.azimuth, direction.elevation].into_iter().flat_map(f32::to_le_bytes));
        for block in ears.iter().flat_map(|ear| ear.as_chunks::<BLOCK_TAPS>().0) {
            let taps = block.map(|tap| (tap * FULL_SCALE) as i32);
            let planes = 33 - taps.iter().fold(0, |all, tap| all | (tap ^ tap >> 31)).leading_zeros();
            bytes.push(planes as u8);
            for plane in (0..planes).rev() {
                let bits = taps.iter().rev().fold(0, |bits, tap| bits << 1 | (tap >> plane & 1) as u16);
                bytes.extend(bits.to_le_bytes());
            }
        }
    }
    bytes
}
