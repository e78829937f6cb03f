//! M4A, MP4 and MOV. symphonia's reader takes big-endian samples for little-endian ones, refuses a whole file for one track
//! that it does not know, and says nothing of edit lists, the default track or a fragment that is cut off.

mod boxes;
mod description;
mod packets;

use super::compressed::Track;
use super::section::{Section, number};
use super::{Stream, channel_layout, tracks};
use anyhow::{Context, Result, ensure};
use boxes::{Index, field, find, named};
use description::{Coding, Description};
use packets::Packets;

/// The ticks in a second and the duration, from a movie's or a medium's header.
fn timing(header: &[u8]) -> Option<(f64, u64)> {
    let (at, width) = if *header.first()? == 1 { (20, 8) } else { (12, 4) };
    let ticks = field(header, at, 4)?;
    (ticks > 0).then_some((ticks as f64, field(header, at + 4, width)?))
}

/// In seconds.
struct Times {
    /// Of the track, in a second.
    ticks: f64,
    /// The length of all the packets. A fragmented file does not say.
    whole: Option<f64>,
    /// Where the audio begins, and how long it is if that is less than the rest.
    edit: Option<(f64, Option<f64>)>,
    has_more_edits: bool,
}

fn times(movie: &[u8], track: &[u8]) -> Option<Times> {
    let ((movie_ticks, _), (ticks, duration)) =
        (timing(find(movie, &[b"mvhd"])?)?, timing(find(track, &[b"mdia", b"mdhd"])?)?);
    let is_fragmented = find(movie, &[b"mvex"]).is_some();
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
    Some(Times { ticks, whole, edit: edits.next(), has_more_edits: edits.next().is_some() })
}

/// Apple's programs give the delay, the padding and the length in a tag, in hexadecimal.
fn itunes_trim(movie: &[u8]) -> Option<(u64, Option<u64>)> {
    let tags = find(find(movie, &[b"udta", b"meta"])?.get(4..)?, &[b"ilst"])?;
    let tag = named(tags, b"----")
        .find(|tag| find(tag, &[b"name"]).is_some_and(|name| name.ends_with(b"iTunSMPB")))?;
    let text = str::from_utf8(find(tag, &[b"data"])?.get(8..)?).ok()?;
    let field = |index| u64::from_str_radix(text.split_whitespace().nth(index)?, 16).ok();
    Some((field(1)?, Some(field(3)?).filter(|&frames| frames > 0)))
}

fn kind_of(track: &[u8]) -> &[u8] {
    find(track, &[b"mdia", b"hdlr"]).and_then(|handler| handler.get(8..12)).unwrap_or_default()
}

/// What it holds besides audio and tags, in words.
#[cfg(not(target_family = "wasm"))]
pub fn other_parts(file: &Section) -> Result<Vec<&'static str>> {
    let movie = Index::read(file)?.movie.unwrap_or_default();
    let has = |kind: &[u8]| named(&movie, b"trak").any(|track| kind_of(track) == kind);
    let has_chapters = has(b"text") || find(&movie, &[b"udta", b"chpl"]).is_some();
    let parts = [(has(b"vide"), "its video"), (has(b"tmcd"), "its timecode"), (has_chapters, "its chapters")];
    Ok(parts.into_iter().filter_map(|(is_there, words)| is_there.then_some(words)).collect())
}

/// `wanted` counts its audio tracks from 1.
pub fn open(file: Section, wanted: Option<usize>) -> Result<Stream> {
    const DAMAGED: &str = "the index of its audio is damaged";
    let index = Index::read(&file)?;
    let movie = index
        .movie
        .as_ref()
        .context("it is cut off or was never finished: the index of its audio is missing")?;
    let all = Vec::from_iter(named(movie, b"trak").filter(|track| kind_of(track) == b"soun"));
    // Of a group of alternatives, only the default is enabled.
    let is_enabled = |track: &&[u8]| {
        find(track, &[b"tkhd"]).and_then(|header| header.get(3)).is_some_and(|flags| flags & 1 != 0)
    };
    let (chosen, note) = tracks::choose(all.len(), all.iter().position(is_enabled), wanted)?;
    let (track, times) = (all[chosen], times(movie, all[chosen]).context(DAMAGED)?);
    let list = find(track, &[b"mdia", b"minf", b"stbl", b"stsd"]).context(DAMAGED)?;
    let Description { coding, rate, channels, layout } = Description::read(list, times.ticks as u32)?;
    let frame_bytes =
        if let Coding::Plain(pcm) = coding { Some((pcm.bytes * channels) as u64) } else { None };
    let mut ranges = Packets::read(&index, movie, track, frame_bytes).context(DAMAGED)?.ranges;

    let (is_fragmented, present) = (
        find(movie, &[b"mvex"]).is_some(),
        ranges.iter().take_while(|range| range.end <= file.len()).count(),
    );
    let is_cut_off = present < ranges.len() || (is_fragmented && index.is_cut_off);
    let share = || 100 * file.len() / ranges.iter().fold(1, |end, range| range.end.max(end));
    ensure!(is_fragmented || !is_cut_off, "it is cut off: {} % of it is there", share());
    // Plain samples can be read up to the cut.
    let part = ranges
        .get(present)
        .filter(|cut| frame_bytes.is_some() && cut.start < file.len())
        .map(|cut| cut.start..file.len());
    ranges.splice(present.., part);
    ensure!(!ranges.is_empty(), if is_cut_off { super::chunks::CUT_OFF } else { "it holds no audio" });

    let trim = |rate: u32, own: (u64, Option<u64>)| {
        let frames = |seconds: f64| (seconds * f64::from(rate)).round() as u64;
        let edit = times
            .edit
            .filter(|_| !times.has_more_edits)
            .map(|(start, length)| (frames(start), length.map(frames)));
        let trim = edit.filter(|(delay, _)| *delay > 0).or(itunes_trim(movie));
        (trim.or(edit.filter(|_| own.0 == 0)).unwrap_or(own), times.whole.map(frames))
    };
    let mut stream = match coding {
        Coding::Plain(pcm) => {
            let ((delay, frames), _) = trim(rate, (0, None));
            let is_by_ffmpeg = movie.windows(4).any(|bytes| bytes == b"Lavf");
            channel_layout::apply(
                pcm.stream_of_runs(&file, ranges, rate, channels)?.trimmed(delay, frames),
                &layout,
                is_by_ffmpeg,
            )
        }
        Coding::Compressed(codec) => {
            let mut track = Track::of_packets(&codec, file, ranges)?;
            let whole;
            (track.trim, whole) = trim(track.rate()?, track.trim);
            track.of_length(whole).stream()?
        }
    };
    stream.warnings.extend(note);
    stream.warnings.extend(is_cut_off.then(|| "it is cut off, so its end is missing".into()));
    stream.warnings.extend(
        times.has_more_edits.then(|| "its cuts are not followed, so all of its audio is read".into()),
    );
    Ok(stream)
}
