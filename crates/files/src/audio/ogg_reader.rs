//! Ogg, which may be a chain of streams (RFC 3533). symphonia reads each link.

use super::compressed::Track;
use super::joined::{MAX_PARTS, joined};
use super::section::Section;
use super::stream::unsupported;
use super::{Stream, tags};
use anyhow::Result;

const PAGE_HEADER: usize = 27;
const FIRST_PAGE: u8 = 2;
const LAST_PAGE: u8 = 4;

/// `wanted` counts its audio tracks from 1.
pub fn open(file: Section, wanted: Option<usize>) -> Result<Stream> {
    if file.bytes(PAGE_HEADER as u64 + 1, 5)? == b"Speex" {
        return Err(unsupported("Speex"));
    }
    let (mut starts, mut at, mut flags, mut are_ended) = (vec![0], 0, FIRST_PAGE, true);
    while at < file.len() && starts.len() <= MAX_PARTS {
        let page = file.bytes(at, PAGE_HEADER + 255)?;
        let lengths = page
            .get(PAGE_HEADER - 1)
            .and_then(|&count| page.get(PAGE_HEADER..PAGE_HEADER + usize::from(count)));
        let Some(lengths) = lengths.filter(|_| page.starts_with(b"OggS")) else {
            // Tags between the links, or damage, which symphonia then reports as missing frames.
            let next = page.windows(4).skip(1).position(|bytes| bytes == b"OggS").unwrap_or(255);
            at += tags::len_from_start(&page).unwrap_or(next as u64 + 1);
            continue;
        };
        let end = at
            + (PAGE_HEADER + lengths.len() + lengths.iter().map(|&len| usize::from(len)).sum::<usize>())
                as u64;
        if end > file.len() {
            break;
        }
        if page[5] & FIRST_PAGE != 0 && flags & FIRST_PAGE == 0 {
            starts.push(at);
            are_ended &= flags & LAST_PAGE != 0;
        }
        (at, flags) = (end, page[5]);
    }
    starts.push(at);
    let links = starts.windows(2).map(|ends| (file.part(ends[0]..ends[1]), wanted)).collect();
    let mut stream =
        joined(links, |(link, wanted)| Track::open_numbered(Box::new(link.clone()), *wanted)?.stream())?;
    if !are_ended || flags & LAST_PAGE == 0 {
        stream.warnings.push("it may be cut off, as it has no closing mark".into());
    }
    Ok(stream)
}
