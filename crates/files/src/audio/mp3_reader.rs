//! MP3, whose frames are counted here. symphonia goes by an estimate or by the first header, and drops the rest.

use super::compressed::Decoder;
use super::joined::{MAX_PARTS, joined};
use super::section::{Section, number};
use super::{Format, Stream, tags};
use anyhow::{Result, anyhow};
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

/// After anything that is not a frame, this many have to follow each other, or they may be chance.
const RUN: usize = 3;
/// Enough for a run of the longest frames.
const AHEAD: usize = 8192;
/// A file with no frame in so many bytes is something else.
const MAX_SEARCH: u64 = 1 << 20;
/// Fewer stray bytes between frames than this hold no audio.
const LEAST_GAP: u64 = 96;
/// The decoder's own delay, which the LAME tag leaves out.
const DECODER_DELAY: u64 = 529;

/// The header of a Layer III frame (ISO 11172-3 and 13818-3).
#[derive(Clone, Copy)]
struct Header {
    rate: u32,
    channels: usize,
    bytes: usize,
}

impl Header {
    fn read(bytes: &[u8]) -> Option<Self> {
        const KILOBITS: [[usize; 14]; 2] = [
            [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
            [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
        ];
        let &[0xFF, kind, rates, mode] = bytes.first_chunk()? else { return None };
        let divisor =
            [Some(4), None, Some(2), Some(1)][usize::from(kind >> 3 & 3)].filter(|_| kind & 0xE6 == 0xE2)?;
        let rate = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))? / divisor;
        let kilobits = KILOBITS[usize::from(divisor == 1)].get(usize::from(rates >> 4).checked_sub(1)?)?;
        let header = Self { rate, channels: if mode >> 6 == 3 { 1 } else { 2 }, bytes: 0 };
        Some(Self {
            bytes: 125 * kilobits * header.frames() as usize / rate as usize + usize::from(rates >> 1 & 1),
            ..header
        })
    }

    fn frames(self) -> u64 {
        if self.rate >= 32_000 { 1152 } else { 576 }
    }

    fn is_like(self, other: Self) -> bool {
        (self.rate, self.channels) == (other.rate, other.channels)
    }
}

/// What a Xing, Info or VBRI frame says. Such a frame holds no audio.
#[derive(Clone, Copy, Default)]
struct Index {
    count: Option<u64>,
    delay: u64,
    padding: u64,
}

impl Index {
    fn read(frame: &[u8], header: Header) -> Option<Self> {
        if frame.get(36..40) == Some(b"VBRI") {
            return Some(Self {
                count: frame.get(50..54).map(|count| number(count, true)),
                ..Self::default()
            });
        }
        let side_information = [[9, 17], [17, 32]][usize::from(header.frames() == 1152)][header.channels - 1];
        let tag = frame
            .get(4 + side_information..)
            .filter(|tag| tag.starts_with(b"Xing") || tag.starts_with(b"Info"))?;
        let flags = *tag.get(7)?;
        let count = tag.get(8..12).filter(|_| flags & 1 != 0).map(|count| number(count, true));
        let fields: usize = [4, 4, 100, 4]
            .iter()
            .enumerate()
            .filter(|(bit, _)| flags >> bit & 1 != 0)
            .map(|field| field.1)
            .sum();
        let lame = tag
            .get(8 + fields..8 + fields + 24)
            .filter(|lame| matches!(&lame[..4], b"LAME" | b"Lavf" | b"Lavc"));
        let trim = lame.map(|lame| number(&lame[21..], true));
        let (delay, padding) = trim.map_or((0, 0), |trim| {
            ((trim >> 12) + DECODER_DELAY, (trim & 0xFFF).saturating_sub(DECODER_DELAY))
        });
        Some(Self { count, delay, padding })
    }
}

/// Whether frames follow each other from the start of `bytes`, for a whole run or to their end.
fn is_run(mut bytes: &[u8]) -> bool {
    let Some(first) = Header::read(bytes) else { return false };
    (0..RUN).all(|_| match Header::read(bytes).filter(|header| header.is_like(first)) {
        Some(header) => bytes.get(header.bytes..).map(|rest| bytes = rest).is_some(),
        None => bytes.is_empty(),
    })
}

pub fn starts_with_frames(file: &Section) -> std::io::Result<bool> {
    Ok(is_run(&file.bytes(0, AHEAD)?))
}

/// Finds one frame after another, past tags and damage.
struct Frames {
    file: Section,
    /// The positions in the file of the next byte, and of the first in `buffer`.
    at: u64,
    buffered: u64,
    buffer: Vec<u8>,
    last: Option<Header>,
    /// Bytes between frames that were no tag and not zero.
    skipped: u64,
}

impl Frames {
    fn new(file: Section) -> Self {
        Self { file, at: 0, buffered: 0, buffer: Vec::new(), last: None, skipped: 0 }
    }

    fn next(&mut self) -> Result<Option<(Header, &[u8])>> {
        let (start, mut stray) = (self.at, 0);
        while self.at < self.file.len() && (self.last.is_some() || self.at < MAX_SEARCH) {
            if (self.at + AHEAD as u64).min(self.file.len()) > self.buffered + self.buffer.len() as u64 {
                (self.buffered, self.buffer) = (self.at, self.file.bytes(self.at, 16 * AHEAD)?);
            }
            let from = (self.at - self.buffered) as usize;
            let bytes = &self.buffer[from..];
            let follows =
                |header: &Header| self.at == start && self.last.is_some_and(|last| header.is_like(last));
            if let Some(header) = Header::read(bytes)
                .filter(|header| header.bytes <= bytes.len() && (follows(header) || is_run(bytes)))
            {
                self.skipped += if self.last.replace(header).is_some() { stray } else { 0 };
                self.at += header.bytes as u64;
                return Ok(Some((header, &self.buffer[from..from + header.bytes])));
            }
            let tag = tags::len_from_start(bytes);
            stray += u64::from(tag.is_none() && bytes[0] != 0);
            self.at += tag.unwrap_or(1);
        }
        Ok(None)
    }
}

/// Frames of one rate and one count of channels.
struct Part {
    file: Section,
    header: Header,
    index: Index,
    count: u64,
}

impl Part {
    fn stream(&self) -> Result<Stream> {
        let (mut frames, Header { rate, channels, .. }) = (Frames::new(self.file.clone()), self.header);
        let (mut decoder, mut done) = (Decoder::new(AudioCodecParameters::new().for_codec(CODEC_ID_MP3))?, 0);
        frames.last = Some(self.header);
        let all = self.count * self.header.frames();
        let stream = Stream::new(Format { rate, channels, frames: Some(all) }, move || {
            while let Some((header, frame)) = frames.next()? {
                if Index::read(frame, header).is_none() {
                    let packet = Packet::new(0, Timestamp::ZERO, Duration::from(header.frames()), frame);
                    let chunk = decoder
                        .decode(&packet)
                        .map_err(|error| anyhow!("it is damaged after {done} frames ({error})"))?;
                    done += header.frames();
                    return Ok(Some(chunk));
                }
            }
            Ok(None)
        });
        // With any other count, the end is not the one that the padding belongs to.
        let Index { count, delay, padding } = self.index;
        let padding = if count == Some(self.count) { padding } else { 0 };
        let mut stream = stream.trimmed(delay, Some(all.saturating_sub(delay + padding)));
        if let Some(stated) = count.filter(|&stated| stated > self.count + 1) {
            let stated = stated * self.header.frames();
            stream
                .warnings
                .push(format!("it may be cut off: {all} of the {stated} frames that it states are there"));
        }
        Ok(stream)
    }
}

/// None if it is no MP3 file.
pub fn open(file: Section) -> Result<Option<Stream>> {
    let file = tags::drop_trailing(file)?;
    let (mut frames, mut parts, mut start, mut audio_bytes) =
        (Frames::new(file.clone()), Vec::<Part>::new(), 0, 0);
    while let Some((header, frame)) = frames.next()?.filter(|_| parts.len() <= MAX_PARTS) {
        let index = Index::read(frame, header);
        if parts.last().is_none_or(|part| !header.is_like(part.header)) {
            start = frames.at - header.bytes as u64;
            parts.push(Part { file: file.clone(), header, index: index.unwrap_or_default(), count: 0 });
        }
        if let Some(part) = parts.last_mut() {
            (part.file, part.count) = (file.part(start..frames.at), part.count + u64::from(index.is_none()));
        }
        audio_bytes += header.bytes as u64;
    }
    // Any large file has a few bytes that look like frames.
    if parts.is_empty() || (!starts_with_frames(&file)? && audio_bytes < file.len() / 2) {
        return Ok(None);
    }
    let mut stream = joined(parts, Part::stream)?;
    if frames.skipped >= LEAST_GAP {
        stream
            .warnings
            .push(format!("{} damaged bytes were passed over, so some audio may be missing", frames.skipped));
    }
    Ok(Some(stream))
}
