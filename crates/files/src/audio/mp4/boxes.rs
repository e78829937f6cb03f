//! The nested boxes of which MP4 and MOV files are made (ISO/IEC 14496-12).

use crate::audio::section::{Section, number};
use anyhow::{Result, ensure};

const MAX_INDEX_BYTES: u64 = 100_000_000;
const MAX_BOXES: usize = 1_000_000;

/// The name, the length of the header and the whole size of the box that begins with `bytes`.
fn box_start(bytes: &[u8], rest: u64) -> Option<(&[u8], u64, u64)> {
    let name = bytes.get(4..8)?;
    let (header, size) = match number(&bytes[..4], true) {
        0 => (8, rest),
        1 => (16, number(bytes.get(8..16)?, true)),
        size => (8, size),
    };
    (size >= header).then_some((name, header, size))
}

/// The name and the body of each box in `bytes`.
pub fn all(mut bytes: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    std::iter::from_fn(move || {
        let (name, header, size) = box_start(bytes, bytes.len() as u64)?;
        let (whole, rest) = bytes.split_at_checked(usize::try_from(size).ok()?)?;
        bytes = rest;
        Some((name, &whole[header as usize..]))
    })
}

pub fn named<'a>(bytes: &'a [u8], wanted: &[u8; 4]) -> impl Iterator<Item = &'a [u8]> {
    all(bytes).filter(move |(name, _)| name == wanted).map(|(_, body)| body)
}

pub fn find<'a>(bytes: &'a [u8], path: &[&[u8; 4]]) -> Option<&'a [u8]> {
    path.iter().try_fold(bytes, |bytes, name| named(bytes, name).next())
}

/// A number of so many bytes.
pub fn field(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    bytes.get(at..at + width).map(|bytes| number(bytes, true))
}

/// The boxes at the top of a file that describe its audio.
#[derive(Default)]
pub struct Index {
    pub movie: Option<Vec<u8>>,
    /// Each with the place at which its box begins.
    pub fragments: Vec<(u64, Vec<u8>)>,
    /// The file ends within a box, or before the fragments that it lists.
    pub is_cut_off: bool,
}

impl Index {
    pub fn read(file: &Section) -> Result<Self> {
        let (mut index, mut at, mut held) = (Self::default(), 0, 0);
        for _ in 0..MAX_BOXES {
            let (bytes, rest) = (file.bytes(at, 16)?, file.len() - at);
            let Some((name, header, size)) = box_start(&bytes, rest) else {
                index.is_cut_off |= rest > 0;
                break;
            };
            if size > rest {
                // The last box of a fragmented file only helps to seek.
                index.is_cut_off |= name != b"mfra" && !bytes.starts_with(b"TAG");
                break;
            }
            if matches!(name, b"moov" | b"moof" | b"sidx") {
                held += size;
                ensure!(held <= MAX_INDEX_BYTES, "its index is larger than the limit of 100 MB");
                let body = file.bytes(at + header, (size - header) as usize)?;
                match name {
                    b"moov" => index.movie = index.movie.or(Some(body)),
                    b"moof" => index.fragments.push((at, body)),
                    _ => index.is_cut_off |= listed_bytes(&body) > rest - size,
                }
            }
            at += size;
        }
        Ok(index)
    }
}

/// Of the fragments that a segment index lists.
fn listed_bytes(list: &[u8]) -> u64 {
    let entries = list.get(if list.first() == Some(&0) { 24 } else { 32 }..).unwrap_or_default();
    entries.as_chunks::<12>().0.iter().map(|entry| number(&entry[..4], true) & 0x7FFF_FFFF).sum()
}
