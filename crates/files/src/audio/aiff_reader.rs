//! AIFF and AIFF-C. symphonia refuses a whole file for a flaw in any chunk, and such flaws are common.

use super::chunks::{CUT_OFF, Container};
use super::pcm::{Kind, Pcm};
use super::section::{self, Section};
use super::stream::unsupported;
use super::{Stream, channel_layout};
use anyhow::{Context, Result};

pub fn open(file: Section) -> Result<Stream> {
    let (container, names_encoding) = (Container::riff(true), file.bytes(8, 4)? == b"AIFC");
    let number = |bytes: &[u8]| section::number(bytes, true);
    let (mut common, mut sound, mut layout, mut is_by_ffmpeg) = (None, None, Vec::new(), false);
    container.walk(&file, |chunk| {
        match chunk.name {
            b"COMM" if common.is_none() => common = Some(chunk.body.to_vec()),
            // ffmpeg leaves no name, but it alone puts this first.
            b"CHAN" => (layout, is_by_ffmpeg) = (chunk.body.to_vec(), common.is_none()),
            b"SSND" => sound = sound.or(Some((chunk.at, chunk.size))),
            _ => {}
        }
        Some(chunk.size)
    })?;
    let (common, (sound, sound_size)) =
        common.filter(|bytes| bytes.len() >= 18).zip(sound).context(CUT_OFF)?;
    let stated = number(&common[6..8]).div_ceil(8) as usize;
    let name = common.get(18..22).filter(|_| names_encoding).unwrap_or(b"none").to_ascii_lowercase();
    let (kind, bytes) = match &name[..] {
        b"none" | b"twos" | b"sowt" | b"in24" | b"in32" | b"42ni" | b"23ni" | b"42n1" => {
            (Kind::Signed, stated)
        }
        b"raw " => (Kind::Unsigned, stated),
        b"fl32" => (Kind::Float, 4),
        b"fl64" => (Kind::Float, 8),
        b"alaw" => (Kind::ALaw, 1),
        b"ulaw" => (Kind::MuLaw, 1),
        _ => return Err(unsupported(&format!("\"{}\"", name.escape_ascii()))),
    };
    // The rate is an 80-bit float.
    let rate = number(&common[10..18]) as f64 * (number(&common[8..10]) as f64 - 16_446.0).exp2();
    let (channels, frames) = (number(&common[..2]), number(&common[2..6]));
    let (start, size) =
        (sound + 8 + number(&file.bytes(sound, 4)?), (frames * channels).saturating_mul(bytes as u64));
    // The chunk may be longer than its frames, as when they are aligned in blocks.
    let samples = match frames > 0
        && start.saturating_add(size) < sound + sound_size
        && sound + sound_size <= file.len()
    {
        true => (start..start + size, None),
        false => container.samples(&file, start, size)?,
    };
    let pcm = Pcm { kind, bytes, big_endian: !matches!(&name[..], b"sowt" | b"42ni" | b"23ni" | b"42n1") };
    let stream = pcm.stream(&file, samples, rate.round() as u32, channels as usize)?;
    Ok(channel_layout::apply(stream, &layout, is_by_ffmpeg))
}
