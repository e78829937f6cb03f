//! The tags that music players put before and after a file of any format.

use super::section::{Section, number};
use std::io;

/// Enough to know any tag's length by its start.
pub const HEADER: usize = 32;
const MAX_TAGS: usize = 16;

fn id3v2_len(header: &[u8]) -> Option<u64> {
    let &[_, _, _, 2..=4, 0, flags, a, b, c, d] = header.get(..10)? else { return None };
    let size =
        [a, b, c, d].into_iter().try_fold(0, |size, part| (part < 128).then(|| size << 7 | u64::from(part)));
    Some(size? + if flags & 0x10 == 0 { 10 } else { 20 })
}

/// The length of the tag that begins with these bytes, if one does.
pub fn len_from_start(bytes: &[u8]) -> Option<u64> {
    match bytes {
        [b'I', b'D', b'3', ..] => id3v2_len(bytes),
        [b'T', b'A', b'G', ..] => Some(128),
        // An APE tag's header gives the length of the rest. Its footer looks alike, but for one flag.
        _ if bytes.starts_with(b"APETAGEX") && bytes.len() >= HEADER => {
            Some(32 + if bytes[23] & 0x20 == 0 { 0 } else { number(&bytes[12..16], false) })
        }
        _ => None,
    }
}

/// The length of the tag that ends with these bytes, if one does.
fn len_from_end(bytes: &[u8]) -> Option<u64> {
    let last = |count: usize, name: &[u8]| {
        Some(&bytes[bytes.len().checked_sub(count)?..]).filter(|last| last.starts_with(name))
    };
    let ape = |footer: &[u8]| number(&footer[12..16], false) + if footer[23] & 0x80 == 0 { 0 } else { 32 };
    let lyrics = || {
        let digits = bytes.strip_suffix(b"LYRICS200")?.last_chunk::<6>()?;
        Some(15 + str::from_utf8(digits).ok()?.parse::<u64>().ok()?)
    };
    let id3v2 = || id3v2_len(last(10, b"3DI")?);
    last(32, b"APETAGEX").map(ape).or_else(lyrics).or_else(id3v2).or(last(128, b"TAG").map(|_| 128))
}

pub fn skip_leading(mut file: Section) -> io::Result<Section> {
    for _ in 0..MAX_TAGS {
        let start = file.bytes(0, HEADER)?;
        let Some(len) = len_from_start(&start).filter(|_| start.starts_with(b"ID3")) else { break };
        file = file.part(len..u64::MAX);
    }
    Ok(file)
}

/// Samples can look like a tag by chance, so a length that the file states comes first.
pub fn drop_trailing(mut file: Section) -> io::Result<Section> {
    for _ in 0..MAX_TAGS {
        let end = file.bytes(file.len().saturating_sub(128), 128)?;
        let Some(rest) = len_from_end(&end).and_then(|len| file.len().checked_sub(len)) else { break };
        file = file.part(0..rest);
    }
    Ok(file)
}
