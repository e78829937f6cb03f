//! FLAC, without what symphonia stumbles on: tags at the end, and a minimum block size of 0.

use super::compressed::Track;
use super::section::{Section, number};
use super::{Stream, tags};
use crate::engine::Surround;
use anyhow::Result;

/// The tag that names the channels, where they are not in the format's usual order.
pub const MASK_TAG: &str = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";
/// Where the smallest and then the largest block size are.
const BLOCK_SIZES: u64 = 8;
const LEAST_BLOCK: u16 = 16;

pub fn open(file: Section) -> Result<Stream> {
    let mut file = tags::drop_trailing(file)?;
    if let [a, b, c, d] = file.bytes(BLOCK_SIZES, 4)?[..]
        && u16::from_be_bytes([a, b]) < LEAST_BLOCK
    {
        // symphonia expects the two to be equal just if the frames say that their size is fixed.
        let least = if has_fixed_blocks(&file)? { [c, d] } else { LEAST_BLOCK.to_be_bytes() };
        file = file.patched(BLOCK_SIZES, least);
    }
    let track = Track::open(Box::new(file))?;
    let mask = track.tag(MASK_TAG).and_then(|mask| u64::from_str_radix(mask.get(2..)?, 16).ok());
    let mut stream = track.stream()?;
    let usual = if stream.format.channels == Surround::SevenOne.channels() {
        Surround::SevenOne.mask()
    } else {
        stream.mask
    };
    stream.mask = mask.unwrap_or(usual);
    Ok(stream)
}

fn has_fixed_blocks(file: &Section) -> Result<bool> {
    let mut at = 4;
    while let [kind, ref size @ ..] = file.bytes(at, 4)?[..] {
        at += 4 + number(size, true);
        // The last block of metadata says that it is, and only the first has the kind 0.
        if kind & 0x80 != 0 || (kind == 0 && at != 42) {
            break;
        }
    }
    Ok(file.bytes(at, 2)? != [0xFF, 0xF9])
}
