//! Plain samples in a file of chunks: what WAV and AIFF have in common.

use super::{Format, Stream};
use anyhow::{Context, Result, ensure};
use std::io::{Read, Seek, SeekFrom};

pub const CUT_OFF: &str = "it is cut off before its audio begins";
const MAX_CHUNKS: usize = 10_000;
const BYTES_PER_READ: usize = 1 << 16;

pub fn number(bytes: &[u8], big_endian: bool) -> u64 {
    let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
}

pub struct ChunkStart<'a> {
    pub name: &'a [u8],
    /// Where its body begins in the file.
    pub at: u64,
    pub size: u64,
    /// Up to 40 bytes of its body.
    pub body: &'a [u8],
}

/// Shows each chunk to `visit`, which gives its true size, or None once it has seen enough. Damage
/// in the chunks after that does no harm.
pub fn walk(
    file: &mut (impl Read + Seek),
    big_endian: bool,
    mut visit: impl FnMut(ChunkStart) -> Option<u64>,
) -> Result<()> {
    let (end, mut at) = (file.seek(SeekFrom::End(0))?, 12u64);
    for _ in 0..MAX_CHUNKS {
        let mut bytes = Vec::new();
        file.seek(SeekFrom::Start(at.min(end)))?;
        file.take(48).read_to_end(&mut bytes)?;
        let Some((header, body)) = bytes.split_at_checked(8) else { break };
        let size = number(&header[4..], big_endian);
        let body = &body[..body.len().min(size as usize)];
        let Some(size) = visit(ChunkStart { name: &header[..4], at: at + 8, size, body }) else { break };
        at = (at + 8 + size % 2).saturating_add(size);
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Signed,
    Unsigned,
    Float,
    ALaw,
    MuLaw,
}

#[derive(Clone, Copy)]
pub struct Encoding {
    pub kind: Kind,
    pub bytes: usize,
    pub big_endian: bool,
}

impl Encoding {
    fn decode(self, sample: &[u8]) -> f32 {
        let bits = number(sample, self.big_endian);
        // G.711: a sign, three bits of exponent and four of mantissa.
        let parts = |code: u64| (if bits & 0x80 == 0 { -1.0 } else { 1.0 }, code >> 4 & 7, code & 15);
        match self.kind {
            Kind::Float if self.bytes == 4 => f32::from_bits(bits as u32),
            Kind::Float => f64::from_bits(bits) as f32,
            Kind::Unsigned => (bits as f32 - 128.0) / 128.0,
            Kind::Signed => (bits << (64 - 8 * self.bytes)) as i64 as f32 / -(i64::MIN as f32),
            Kind::MuLaw => {
                let (sign, exponent, mantissa) = parts(!bits);
                sign * (((8 * mantissa + 132) << exponent) - 132) as f32 / 32_768.0
            }
            Kind::ALaw => {
                let (sign, exponent, mantissa) = parts(bits ^ 0x55);
                let size = if exponent == 0 { 16 * mantissa + 8 } else { (8 * mantissa + 132) << exponent };
                sign * size as f32 / 32_768.0
            }
        }
    }

    /// The samples in `size` bytes from `start`.
    pub fn stream(
        self,
        mut file: impl Read + Seek + Send + 'static,
        [start, size]: [u64; 2],
        rate: u32,
        channels: usize,
    ) -> Result<Stream> {
        let known = matches!((self.kind, self.bytes), (Kind::Float, 4 | 8) | (Kind::Signed, 1..=8));
        ensure!(
            known || (self.bytes == 1 && self.kind != Kind::Float),
            "samples of {} bits are not supported",
            8 * self.bytes
        );
        let frame_bytes = self.bytes * channels;
        let present = file.seek(SeekFrom::End(0))?.checked_sub(start).context(CUT_OFF)?;
        let present = present.checked_div(frame_bytes as u64).context("it has no channels")?;
        let mut left = size / frame_bytes as u64;
        ensure!(present >= left, "it is cut off: {present} of {left} frames are there");
        file.seek(SeekFrom::Start(start))?;
        Ok(Stream::new(Format { rate, channels, frames: Some(left) }, move || {
            let frames = left.min(BYTES_PER_READ.div_ceil(frame_bytes) as u64);
            left -= frames;
            let mut bytes = vec![0; frames as usize * frame_bytes];
            file.read_exact(&mut bytes)?;
            let channel = |channel: usize| {
                let samples = bytes.chunks_exact(self.bytes).skip(channel).step_by(channels);
                samples.map(|sample| self.decode(sample)).collect()
            };
            Ok((frames > 0).then(|| (0..channels).map(channel).collect()))
        }))
    }
}
