//! The broadcast extension (EBU Tech 3285) and iXML.

use super::{Change, Chunk};
use crate::audio::section::number;
use std::ops::Range;

const TIME_REFERENCE: Range<usize> = 338..346;
const VERSION: usize = 346;
/// It identifies the very samples.
const UMID: Range<usize> = 348..412;
const LOUDNESS: Range<usize> = 412..422;
const BEXT_BYTES: usize = 602;

/// Frames since midnight.
pub fn time_reference(chunks: &[Chunk]) -> Option<u64> {
    Some(number(chunks.iter().find(|chunk| &chunk.name == b"bext")?.body.get(TIME_REFERENCE)?, false))
}

pub fn bext_at(time_reference: u64) -> Chunk {
    let mut body = vec![0; BEXT_BYTES];
    body[TIME_REFERENCE].copy_from_slice(&time_reference.to_le_bytes());
    Chunk { name: *b"bext", body }
}

pub fn make_true(Chunk { name, body }: &mut Chunk, change: &Change) {
    if name == b"bext" && body.len() >= BEXT_BYTES {
        body[UMID.start..LOUDNESS.end].fill(0);
        // Loudness came with version 2, where a zero would be a value.
        body[VERSION] = body[VERSION].min(1);
    } else if name == b"iXML" {
        let of_loudness = [
            "LOUDNESS_VALUE",
            "LOUDNESS_RANGE",
            "MAX_TRUE_PEAK_LEVEL",
            "MAX_MOMENTARY_LOUDNESS",
            "MAX_SHORT_TERM_LOUDNESS",
        ];
        let of_bext = of_loudness.map(|name| format!("BWF_{name}"));
        let of_channels = (!change.keeps_channels).then_some("TRACK_LIST");
        let untrue = ["LOUDNESS", "FILE_UID", "BWF_UMID", "AUDIO_BIT_DEPTH"].into_iter().chain(of_channels);
        untrue.chain(of_bext.iter().map(String::as_str)).for_each(|element| remove_element(body, element));
    }
}

/// iXML's elements have no attributes, and all else stays byte for byte.
fn remove_element(xml: &mut Vec<u8>, name: &str) {
    let find = |text: &str, from: usize| {
        xml[from..].windows(text.len()).position(|own| own == text.as_bytes()).map(|at| from + at)
    };
    let end_tag = format!("</{name}>");
    if let Some((start, end)) =
        find(&format!("<{name}>"), 0).and_then(|start| Some((start, find(&end_tag, start)?)))
    {
        xml.drain(start..end + end_tag.len());
    }
}
