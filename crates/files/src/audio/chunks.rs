//! Files of named chunks: what WAV, Wave64, AIFF and CAF have in common.

use super::section::{Section, number};
use super::tags;
use anyhow::{Context, Result};
use std::ops::Range;

pub const CUT_OFF: &str = "it is cut off before its audio begins";
const MAX_CHUNKS: usize = 10_000;
/// Fewer unexplained bytes than this, after the stated end, are taken for litter.
const LEAST_EXCESS: u64 = 4096;

pub struct Container {
    pub first_chunk: u64,
    pub name_bytes: usize,
    pub size_bytes: usize,
    pub big_endian: bool,
    pub counts_header: bool,
    /// Chunks begin at multiples of this.
    pub alignment: u64,
}

pub struct ChunkStart<'a> {
    /// Its first four bytes.
    pub name: &'a [u8],
    /// Where its body begins in the file.
    pub at: u64,
    pub size: u64,
    /// The start of its body, as far as any reader needs it.
    pub body: &'a [u8],
}

/// Programs that write to a pipe cannot go back to fill a size in, so they put about the largest one
/// that fits, signed or not. sox uses 0x7F000000 in AIFF.
pub fn is_placeholder(size: u64) -> bool {
    matches!(size, 0x7EFF_0000..=0x7F00_0100 | 0x7FFE_0000..=0x8000_0100 | 0xFFFF_0000..=0xFFFF_FFFF)
        || size >= 1 << 62
}

impl Container {
    pub const fn riff(big_endian: bool) -> Self {
        Self { first_chunk: 12, name_bytes: 4, size_bytes: 4, big_endian, counts_header: false, alignment: 2 }
    }

    fn chunk<'a>(&self, bytes: &'a [u8], at: u64) -> Option<ChunkStart<'a>> {
        let (header, body) = bytes.split_at_checked(self.name_bytes + self.size_bytes)?;
        let counted = if self.counts_header { header.len() as u64 } else { 0 };
        let size = number(&header[self.name_bytes..], self.big_endian).saturating_sub(counted);
        let body = &body[..size.min(body.len() as u64) as usize];
        Some(ChunkStart { name: &header[..4], at: at + header.len() as u64, size, body })
    }

    /// Shows each chunk to `visit`, which gives its true size, or None once it has seen enough. Damage
    /// in the chunks after that does no harm.
    pub fn walk(&self, file: &Section, mut visit: impl FnMut(ChunkStart) -> Option<u64>) -> Result<()> {
        let mut at = self.first_chunk;
        for _ in 0..MAX_CHUNKS {
            let bytes = file.bytes(at, 512)?;
            let Some(chunk) = self.chunk(&bytes, at) else { break };
            let body = chunk.at;
            let Some(size) = visit(chunk) else { break };
            at = body.saturating_add(size).min(file.len()).next_multiple_of(self.alignment);
        }
        Ok(())
    }

    /// The name of the chunk or tag at `at`, or after its padding, if there is one.
    fn name_at(&self, file: &Section, at: u64) -> Result<Option<Vec<u8>>> {
        for at in [at, at.next_multiple_of(self.alignment), at + 1] {
            let bytes = file.bytes(at, tags::HEADER)?;
            let fits = |chunk: ChunkStart| {
                let is_known =
                    [b"LIST", b"id3 ", b"ID3 ", b"RIFF", b"FORM"].iter().any(|name| chunk.name == *name);
                is_known
                    || (chunk.name.iter().all(|byte| (b' '..=b'~').contains(byte))
                        && chunk.size <= file.len() - chunk.at)
            };
            if self.chunk(&bytes, at).is_some_and(fits) || tags::len_from_start(&bytes).is_some() {
                return Ok(Some(bytes[..3].to_vec()));
            }
        }
        Ok(None)
    }

    /// Where the samples really are, given their `start` and their `stated` size, and any warning.
    /// The range goes beyond the end of a file that is cut off.
    pub fn samples(
        &self,
        file: &Section,
        start: u64,
        stated: u64,
    ) -> Result<(Range<u64>, Option<&'static str>)> {
        let present = file.len().checked_sub(start).context(CUT_OFF)?;
        let (end, untagged) =
            (start.saturating_add(stated), tags::drop_trailing(file.clone())?.len().max(start));
        if stated > present {
            return Ok((start..if is_placeholder(stated) { untagged } else { end }, None));
        }
        let excess = untagged.saturating_sub(end);
        Ok(match self.name_at(file, end)?.as_deref() {
            Some(b"RIF" | b"FOR") => (start..end, Some("another file is joined to its end, and is not read")),
            Some(_) => (start..end, None),
            // Some programs fill a file up with zeros.
            None if stated > 0 && (excess < LEAST_EXCESS || is_blank(&file.part(end..untagged))?) => {
                (start..end, None)
            }
            None if is_placeholder(stated) => (start..untagged, None),
            None => (start..untagged, Some("its header was never finished, so its end may be missing")),
        })
    }
}

fn is_blank(part: &Section) -> Result<bool> {
    const STEP: usize = 1 << 16;
    for at in (0..part.len()).step_by(STEP) {
        if part.bytes(at, STEP)?.iter().any(|&byte| byte != 0) {
            return Ok(false);
        }
    }
    Ok(true)
}
