//! Apple's CAF. symphonia refuses one of open length, or with a byte of padding after its samples.

use super::Stream;
use super::chunks::{CUT_OFF, Container};
use super::compressed::Track;
use super::pcm::{Kind, Pcm};
use super::section::{Section, number};
use crate::engine::Surround;
use anyhow::{Context, Result, ensure};

const CAF: Container = Container {
    first_chunk: 8,
    name_bytes: 4,
    size_bytes: 8,
    big_endian: true,
    counts_header: false,
    alignment: 1,
};

/// WAV's channel mask for a Core Audio channel layout. Zero unless that is in WAV's order.
pub fn mask_of_layout(layout: &[u8]) -> u64 {
    const BY_MASK: u64 = 1 << 16;
    const MPEG_5_0_A: u64 = 117 << 16 | 5;
    const MPEG_5_1_A: u64 = 121 << 16 | 6;
    layout.get(..8).map_or(0, |layout| match number(&layout[..4], true) {
        BY_MASK => number(&layout[4..], true),
        MPEG_5_0_A => Surround::FiveZero.mask(),
        MPEG_5_1_A => Surround::FiveOne.mask(),
        _ => 0,
    })
}

pub fn open(file: Section) -> Result<Stream> {
    let (mut description, mut data, mut layout, mut end) = (None, None, Vec::new(), 0);
    CAF.walk(&file, |chunk| {
        match chunk.name {
            b"desc" => description = description.take().or(Some(chunk.body.to_vec())),
            b"chan" if layout.is_empty() => layout = chunk.body.to_vec(),
            // The samples follow a count of edits.
            b"data" => data = data.or(Some((chunk.at + 4, chunk.size.saturating_sub(4)))),
            _ => {}
        }
        end = chunk.at.saturating_add(chunk.size);
        Some(chunk.size)
    })?;
    let (description, (start, size)) =
        description.filter(|bytes| bytes.len() >= 32).zip(data).context(CUT_OFF)?;
    let [flags, frame_bytes, channels] =
        [12, 16, 24].map(|at| number(&description[at..at + 4], true) as usize);
    let kind = match &description[8..12] {
        b"lpcm" if flags & 1 == 0 => Kind::Signed,
        b"lpcm" => Kind::Float,
        b"alaw" => Kind::ALaw,
        b"ulaw" => Kind::MuLaw,
        // ffmpeg states the length in whole packets.
        _ => {
            return Track::open(Box::new(file.part(0..end)))?
                .shorter_by(number(&description[20..24], true))
                .stream();
        }
    };
    ensure!(channels > 0 && frame_bytes.is_multiple_of(channels), "its format description is damaged");
    let pcm = Pcm { kind, bytes: frame_bytes / channels, big_endian: flags & 2 == 0 };
    let rate = f64::from_bits(number(&description[..8], true)).round() as u32;
    let mut stream = pcm.stream(&file, CAF.samples(&file, start, size)?, rate, channels)?;
    stream.mask = mask_of_layout(&layout);
    Ok(stream)
}
