//! Bare AAC frames. Nothing states how many there are, so only a part of one shows that a file is cut off.

use super::compressed::Track;
use super::section::{Section, number};
use super::{Stream, tags};
use anyhow::Result;

const HEADER_BYTES: u64 = 7;

pub fn open(file: Section) -> Result<Stream> {
    let (file, mut at) = (tags::drop_trailing(file)?, 0);
    while let [0xFF, _, _, ref length @ ..] = file.bytes(at, 6)?[..] {
        at += (number(length, true) >> 5 & 0x1FFF).max(HEADER_BYTES);
    }
    let is_cut_off = at > file.len();
    let mut stream = Track::open(Box::new(file))?.of_unknown_length().stream()?;
    stream.warnings.extend(is_cut_off.then(|| "it is cut off, so its end is missing".into()));
    Ok(stream)
}
