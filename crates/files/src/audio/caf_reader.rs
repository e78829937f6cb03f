//! Apple's CAF. symphonia refuses one of open length, or with a byte of padding after its samples.

use super::Stream;
use super::chunks::{CUT_OFF, Container};
use super::compressed::Track;
use super::pcm::{Kind, Pcm};
use super::section::{Section, number};
use super::stream::is_surround_mask;
use anyhow::{Context, Result, ensure};

const CAF: Container = Container {
    first_chunk: 8,
    name_bytes: 4,
    size_bytes: 8,
    big_endian: true,
    counts_header: false,
    alignment: 1,
};

/// Whether a Core Audio channel layout is L R C (LFE) Ls Rs.
pub fn is_surround_layout(layout: &[u8], channels: usize) -> bool {
    const BY_MASK: u64 = 1 << 16;
    const MPEG_5_0_A: u64 = 117 << 16 | 5;
    const MPEG_5_1_A: u64 = 121 << 16 | 6;
    layout.get(..8).is_some_and(|layout| match number(&layout[..4], true) {
        BY_MASK => is_surround_mask(number(&layout[4..], true), channels),
        tag => matches!((tag, channels), (MPEG_5_0_A, 5) | (MPEG_5_1_A, 6)),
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
    stream.is_surround = is_surround_layout(&layout, channels);
    Ok(stream)
}
