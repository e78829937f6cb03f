//! M4A and MP4. symphonia reads the packets, but not the edit list that removes the coder's delay.

use super::Stream;
use super::compressed::Track;
use super::section::{Section, number};
use anyhow::{Result, bail, ensure};

const MAX_INDEX_BYTES: u64 = 100_000_000;
const MAX_BOXES: usize = 1_000_000;

/// The name, the length of the header and the whole size of the box that begins with `bytes`.
fn box_start(bytes: &[u8], rest: u64) -> Option<(&[u8], u64, u64)> {
    let name = bytes.get(4..8)?;
    let (header, size) = match number(&bytes[..4], true) {
        0 => (8, rest),
        1 => (16, number(bytes.get(8..16)?, true)),
        size => (8, size),
    };
    (size >= header).then_some((name, header, size))
}

/// The bodies of the boxes of this name in `bytes`.
fn boxes<'a>(mut bytes: &'a [u8], wanted: &[u8]) -> Vec<&'a [u8]> {
    let mut found = Vec::new();
    while let Some((name, header, size)) = box_start(bytes, bytes.len() as u64)
        && let Some((whole, rest)) = bytes.split_at_checked(size as usize)
    {
        found.extend((name == wanted).then(|| &whole[header as usize..]));
        bytes = rest;
    }
    found
}

fn find<'a>(bytes: &'a [u8], path: &[&[u8; 4]]) -> Option<&'a [u8]> {
    path.iter().try_fold(bytes, |bytes, name| boxes(bytes, *name).first().copied())
}

/// The ticks in a second and the duration, from a movie's or a medium's header.
fn timing(header: &[u8]) -> Option<(f64, u64)> {
    let (at, width) = if *header.first()? == 1 { (20, 8) } else { (12, 4) };
    let ticks = number(header.get(at..at + 4)?, true);
    (ticks > 0).then_some((ticks as f64, number(header.get(at + 4..at + 4 + width)?, true)))
}

/// In seconds.
struct Times {
    /// The length of all the packets. A fragmented file does not say.
    whole: Option<f64>,
    /// Where the audio begins, and how long it is if that is less than the rest.
    edit: Option<(f64, Option<f64>)>,
    has_more_edits: bool,
}

fn times(index: &[u8]) -> Option<Times> {
    let is_sound = |track: &&[u8]| {
        find(track, &[b"mdia", b"hdlr"]).and_then(|handler| handler.get(8..12)) == Some(b"soun")
    };
    let track = boxes(index, b"trak").into_iter().find(is_sound)?;
    let ((movie_ticks, _), (ticks, duration)) =
        (timing(find(index, &[b"mvhd"])?)?, timing(find(track, &[b"mdia", b"mdhd"])?)?);
    let is_fragmented = find(index, &[b"mvex"]).is_some();
    let whole = (duration > 0 && !is_fragmented).then(|| duration as f64 / ticks);
    let list = find(track, &[b"edts", b"elst"]).unwrap_or_default();
    let width = if list.first() == Some(&1) { 8 } else { 4 };
    // A start of −1 is a pause before the track, for the sake of a picture.
    let entries = list.get(8..).unwrap_or_default().chunks_exact(2 * width + 4);
    let mut edits = entries.filter(|entry| entry[width] < 0x80).map(|entry| {
        let (length, start) =
            (number(&entry[..width], true) as f64, number(&entry[width..2 * width], true) as f64 / ticks);
        // The movie's ticks are often milliseconds, so the medium's own end is the finer one.
        let rest = whole.map(|whole| whole - start).filter(|rest| (rest * movie_ticks - length).abs() < 1.0);
        (start, rest.or((length > 0.0 && !is_fragmented).then_some(length / movie_ticks)))
    });
    Some(Times { whole, edit: edits.next(), has_more_edits: edits.next().is_some() })
}

fn read_index(file: &Section) -> Result<Vec<u8>> {
    let mut at = 0u64;
    for _ in 0..MAX_BOXES {
        let bytes = file.bytes(at, 16)?;
        let Some((name, header, size)) = box_start(&bytes, file.len().saturating_sub(at)) else { break };
        if name == b"moov" && size <= file.len() - at {
            ensure!(size <= MAX_INDEX_BYTES, "its index is larger than the limit of 100 MB");
            return Ok(file.bytes(at + header, (size - header) as usize)?);
        }
        at = at.saturating_add(size);
    }
    bail!("it is cut off or was never finished: the index of its audio is missing")
}

/// Apple's programs give the delay, the padding and the length in a tag, in hexadecimal.
fn itunes_trim(tag: &str) -> Option<(u64, Option<u64>)> {
    let field = |index| u64::from_str_radix(tag.split_whitespace().nth(index)?, 16).ok();
    Some((field(1)?, Some(field(3)?).filter(|&frames| frames > 0)))
}

pub fn open(file: Section) -> Result<Stream> {
    let index = read_index(&file)?;
    let Some(times) = times(&index) else { bail!("it holds no audio") };
    let track = Track::open(Box::new(file))?;
    let rate = f64::from(track.rate()?);
    let frames = |seconds: f64| (seconds * rate).round() as u64;
    let mut track = track.of_length(times.whole.map(frames));
    let edit = times
        .edit
        .filter(|_| !times.has_more_edits)
        .map(|(start, length)| (frames(start), length.map(frames)));
    let tagged = track.tag("iTunSMPB").and_then(|tag| itunes_trim(&tag));
    track.trim = edit.filter(|(delay, _)| *delay > 0).or(tagged).or(edit).unwrap_or(track.trim);
    let mut stream = track.stream()?;
    stream.warnings.extend(
        times.has_more_edits.then(|| "its cuts are not followed, so all of its audio is read".into()),
    );
    Ok(stream)
}
