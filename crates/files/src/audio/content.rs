//! Tells a file's format by its first bytes.

use super::section::Section;
use super::tags;
use std::io;
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Wav,
    Wave64,
    Aiff,
    Caf,
    Flac,
    Ogg,
    Mp4,
    Adts,
    /// A format that is known, and not read.
    Other(&'static str),
    /// HEIC and its kin, which look like MP4.
    Picture,
    /// An MP3 file has no sure mark at its start.
    Unknown,
}

const PICTURES: [&[u8]; 8] = [b"hei", b"hev", b"mif", b"msf", b"avif", b"avis", b"crx ", b"jp2"];

const OTHERS: [(&[u8], &str); 15] = [
    (b"\x30\x26\xB2\x75\x8E\x66\xCF\x11", "WMA"),
    (b"\x1A\x45\xDF\xA3", "Matroska or WebM"),
    (b"wvpk", "WavPack"),
    (b"MAC ", "Monkey's Audio"),
    (b"TTA1", "True Audio"),
    (b"MPCK", "Musepack"),
    (b"MP+", "Musepack"),
    (b"DSD ", "DSD"),
    (b"FRM8", "DSD"),
    (b".snd", "Sun AU"),
    (b"#!AMR", "AMR"),
    (b"\x0B\x77", "Dolby Digital"),
    (b"\x7F\xFE\x80\x01", "DTS"),
    (b"FLV\x01", "Flash video"),
    (b"MThd", "MIDI"),
];

pub fn of(file: &Section) -> io::Result<Content> {
    let start = file.bytes(0, 16)?;
    let has = |at: usize, mark: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(mark));
    Ok(match start[..] {
        _ if has(8, b"WAVE") => Content::Wav,
        _ if has(8, b"AVI ") => Content::Other("AVI"),
        _ if has(8, b"AIFF") || has(8, b"AIFC") => Content::Aiff,
        _ if has(0, b"riff\x2E\x91\xCF\x11") => Content::Wave64,
        _ if has(0, b"caff") => Content::Caf,
        _ if has(0, b"fLaC") => Content::Flac,
        _ if has(0, b"OggS") => Content::Ogg,
        _ if has(4, b"ftyp") && PICTURES.iter().any(|brand| has(8, brand)) => Content::Picture,
        _ if [b"ftyp", b"moov", b"mdat", b"wide"].iter().any(|name| has(4, *name)) => Content::Mp4,
        [0xFF, second, ..] if second & 0xF6 == 0xF0 => Content::Adts,
        [0xFF, second, ..] if second & 0xE6 == 0xE4 => Content::Other("MP2"),
        _ => OTHERS
            .iter()
            .find(|(mark, _)| has(0, mark))
            .map_or(Content::Unknown, |other| Content::Other(other.1)),
    })
}

/// Behind any tags at its start.
pub(super) fn open(path: &Path) -> io::Result<(Section, Content)> {
    let file = tags::skip_leading(Section::whole(std::fs::File::open(path)?)?)?;
    of(&file).map(|content| (file, content))
}

pub fn content_of(path: &Path) -> Content {
    open(path).map_or(Content::Unknown, |opened| opened.1)
}

/// Whether the file is meant as audio, by its content or else by its name. It may still be unreadable.
pub fn is_audio(path: &Path) -> bool {
    let by_content = || {
        let whole = Section::whole(std::fs::File::open(path)?)?;
        let file = tags::skip_leading(whole.clone())?;
        let content = of(&file)?;
        let is_mp3 = file.len() < whole.len() || super::mp3_reader::starts_with_frames(&file)?;
        io::Result::Ok(
            is_mp3 || !matches!(content, Content::Unknown | Content::Picture | Content::Other("MIDI")),
        )
    };
    let is_known = |ending: &std::ffi::OsStr| {
        crate::material::EXTENSIONS.iter().any(|known| ending.eq_ignore_ascii_case(known))
    };
    path.is_file() && (path.extension().is_some_and(is_known) || by_content().unwrap_or(false))
}
