//! WAV in RIFF, RIFX, RF64, BW64 and Wave64, of which symphonia reads only the first.

use super::Stream;
use super::chunks::{CUT_OFF, Container};
use super::compressed::Track;
use super::pcm::{Kind, Pcm};
use super::section::{self, Section};
use super::stream::unsupported;
use anyhow::{Context, Result, ensure};

pub const WAVE64: Container = Container {
    first_chunk: 40,
    name_bytes: 16,
    size_bytes: 8,
    big_endian: false,
    counts_header: true,
    alignment: 8,
};

pub fn open(file: Section, is_wave64: bool) -> Result<Stream> {
    let big_endian = file.bytes(0, 4)? == b"RIFX";
    let container = if is_wave64 { WAVE64 } else { Container::riff(big_endian) };
    let number = |bytes: &[u8]| section::number(bytes, big_endian);
    let (mut description, mut data, mut long_size) = (None, None, None);
    container.walk(&file, |mut chunk| {
        match chunk.name {
            b"ds64" => long_size = chunk.body.get(8..16).map(number),
            b"fmt " => description = Some(chunk.body.to_vec()),
            b"data" => {
                chunk.size = long_size.filter(|_| chunk.size == u64::from(u32::MAX)).unwrap_or(chunk.size);
                data = Some((chunk.at, chunk.size));
            }
            _ => {}
        }
        (description.is_none() || data.is_none()).then_some(chunk.size)
    })?;
    let (description, (start, size)) =
        description.filter(|bytes| bytes.len() >= 16).zip(data).context(CUT_OFF)?;
    let (tag, mask) = match number(&description[..2]) {
        0xFFFE => {
            let extension = description.get(20..28).context("its format description is cut off")?;
            // In big-endian files, sox gives the tag two bytes and libsndfile four.
            let tag = number(&extension[4..]);
            (if big_endian && tag > 0xFFFF { tag >> 16 } else { tag }, number(&extension[..4]))
        }
        tag => (tag, 0),
    };
    let [channels, frame_bytes] = [2, 12].map(|at| number(&description[at..at + 2]) as usize);
    let kind = match tag {
        1 if frame_bytes == channels => Kind::Unsigned,
        1 => Kind::Signed,
        3 => Kind::Float,
        6 => Kind::ALaw,
        7 => Kind::MuLaw,
        2 | 0x11 if !is_wave64 && !big_endian => {
            ensure!(size == u64::from(u32::MAX) || start + size <= file.len(), "it is cut off");
            return Track::open(Box::new(file))?.stream();
        }
        2 | 0x11 | 0x38 | 0x40 | 0x45 => return Err(unsupported("an unusual kind of ADPCM")),
        0x31 => return Err(unsupported("GSM")),
        0x55 => return Err(unsupported("MP3 inside WAV")),
        _ => return Err(unsupported(&format!("WAV format {tag}"))),
    };
    ensure!(channels > 0 && frame_bytes.is_multiple_of(channels), "its format description is damaged");
    let (pcm, rate) =
        (Pcm { kind, bytes: frame_bytes / channels, big_endian }, number(&description[4..8]) as u32);
    Ok(pcm.stream(&file, container.samples(&file, start, size)?, rate, channels)?.labelled(mask))
}
