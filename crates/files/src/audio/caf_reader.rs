//! Apple's CAF. symphonia refuses one of open length, with a byte of padding after its samples, or with ALAC as libsndfile
//! writes it.

use super::chunks::{CUT_OFF, Container};
use super::compressed::{Track, parameters};
use super::pcm::{Kind, Pcm};
use super::section::{Section, number};
use super::{Stream, channel_layout};
use anyhow::{Context, Result, ensure};
use std::ops::Range;
use symphonia::core::codecs::audio::well_known::CODEC_ID_ALAC;

pub const CAF: Container = Container {
    first_chunk: 8,
    name_bytes: 4,
    size_bytes: 8,
    big_endian: true,
    counts_header: false,
    alignment: 1,
};
const MAX_TABLE_BYTES: u64 = 20_000_000;

pub fn open(file: Section) -> Result<Stream> {
    let (mut description, mut data, mut table, mut end) = (None, None, None, 0);
    let (mut layout, mut cookie, mut is_by_ffmpeg) = (Vec::new(), Vec::new(), false);
    CAF.walk(&file, |chunk| {
        match chunk.name {
            b"desc" => description = description.take().or(Some(chunk.body.to_vec())),
            b"chan" if layout.is_empty() => layout = chunk.body.to_vec(),
            b"kuki" => cookie = chunk.body.to_vec(),
            b"pakt" => table = table.or(Some((chunk.at, chunk.size))),
            b"info" => is_by_ffmpeg |= chunk.body.windows(4).any(|bytes| bytes == b"Lavf"),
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
    let rate = f64::from_bits(number(&description[..8], true)).round() as u32;
    let kind = match &description[8..12] {
        b"lpcm" if flags & 1 == 0 => Kind::Signed,
        b"lpcm" => Kind::Float,
        b"alaw" => Kind::ALaw,
        b"ulaw" => Kind::MuLaw,
        b"alac" => {
            let (at, size) =
                table.context("it is cut off or was never finished: the index of its audio is missing")?;
            ensure!(size <= MAX_TABLE_BYTES, "its index is larger than the limit of 20 MB");
            let ranges = packets(&file.bytes(at, size as usize)?, start)
                .context("it is cut off within the index of its audio")?;
            let whole = ranges.last().context("it holds no audio")?.end;
            ensure!(whole <= file.len(), "it is cut off: {} % of it is there", 100 * file.len() / whole);
            // Each packet states its own length, which the table's counts of frames often miss.
            return Track::of_packets(&parameters(CODEC_ID_ALAC, rate, &cookie), file, ranges)?.stream();
        }
        // ffmpeg states the length in whole packets.
        _ => {
            ensure!(end <= file.len() || size > file.len() << 8, "it is cut off");
            return Track::open(Box::new(file.part(0..end)))?
                .shorter_by(number(&description[20..24], true))
                .stream();
        }
    };
    ensure!(channels > 0 && frame_bytes.is_multiple_of(channels), "its format description is damaged");
    let pcm = Pcm { kind, bytes: frame_bytes / channels, big_endian: flags & 2 == 0 };
    let stream = pcm.stream(&file, CAF.samples(&file, start, size)?, rate, channels)?;
    Ok(channel_layout::apply(stream, &layout, is_by_ffmpeg))
}

/// After four counts come the packets' sizes, in seven bits to a byte.
fn packets(table: &[u8], mut at: u64) -> Option<Vec<Range<u64>>> {
    let (counts, sizes) = table.split_first_chunk::<24>()?;
    let mut sizes = sizes
        .split_inclusive(|byte| byte & 0x80 == 0)
        .filter(|size| size.len() <= 4 && size[size.len() - 1] < 0x80);
    let mut next = |_| {
        let size = sizes.next()?.iter().fold(0, |size, byte| size << 7 | u64::from(byte & 0x7F));
        at += size;
        Some(at - size..at)
    };
    (0..number(&counts[..8], true)).map(&mut next).collect()
}
