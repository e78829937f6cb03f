//! AIFF and AIFF-C. symphonia refuses a whole file for a flaw in any chunk, and such flaws are common.

use super::Stream;
use super::caf_reader::mask_of_layout;
use super::chunks::{CUT_OFF, Container};
use super::pcm::{Kind, Pcm};
use super::section::{self, Section};
use super::stream::unsupported;
use anyhow::{Context, Result};

pub fn open(file: Section) -> Result<Stream> {
    let (container, names_encoding) = (Container::riff(true), file.bytes(8, 4)? == b"AIFC");
    let number = |bytes: &[u8]| section::number(bytes, true);
    let (mut common, mut sound, mut layout) = (None, None, Vec::new());
    container.walk(&file, |chunk| {
        match chunk.name {
            b"COMM" => common = Some(chunk.body.to_vec()),
            b"CHAN" => layout = chunk.body.to_vec(),
            b"SSND" => sound = Some((chunk.at, chunk.size)),
            _ => {}
        }
        (common.is_none() || sound.is_none()).then_some(chunk.size)
    })?;
    let (common, (sound, sound_size)) =
        common.filter(|bytes| bytes.len() >= 18).zip(sound).context(CUT_OFF)?;
    let stated = number(&common[6..8]).div_ceil(8) as usize;
    let name = common.get(18..22).filter(|_| names_encoding).unwrap_or(b"none").to_ascii_lowercase();
    let (kind, bytes) = match &name[..] {
        b"none" | b"twos" | b"sowt" | b"in24" | b"in32" => (Kind::Signed, stated),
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
    let pcm = Pcm { kind, bytes, big_endian: name != b"sowt" };
    let mut stream = pcm.stream(&file, samples, rate.round() as u32, channels as usize)?;
    stream.mask = mask_of_layout(&layout);
    Ok(stream)
}
