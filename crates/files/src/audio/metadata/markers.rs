//! AIFF's markers and loops, as WAV keeps them.

use super::Chunk;
use crate::audio::section::number;

struct Marker<'a> {
    id: u32,
    frame: u32,
    name: &'a [u8],
}

pub fn is_converted(chunk: &Chunk) -> bool {
    [b"MARK", b"INST"].contains(&&chunk.name)
}

fn markers(mut rest: &[u8]) -> Vec<Marker<'_>> {
    let next = || {
        let (start, after) = rest.split_first_chunk::<7>()?;
        let length = usize::from(start[6]);
        // The name and the byte of its length are padded to an even size.
        rest = after.get(length | 1..).unwrap_or_default();
        Some(Marker {
            id: number(&start[..2], true) as u32,
            frame: number(&start[2..6], true) as u32,
            name: after.get(..length)?,
        })
    };
    std::iter::from_fn(next).collect()
}

fn words(numbers: impl IntoIterator<Item = u32>) -> Vec<u8> {
    numbers.into_iter().flat_map(u32::to_le_bytes).collect()
}

pub fn from_aiff(chunks: &[Chunk], rate: u32) -> Vec<Chunk> {
    let body = |name| chunks.iter().find(|chunk| &chunk.name == name).map_or(&[][..], |chunk| &chunk.body);
    let (markers, mut converted) = (markers(body(b"MARK").get(2..).unwrap_or_default()), Vec::new());
    if !markers.is_empty() {
        let points =
            markers.iter().flat_map(|own| [own.id, own.frame, u32::from_le_bytes(*b"data"), 0, 0, own.frame]);
        converted
            .push(Chunk { name: *b"cue ", body: words([markers.len() as u32].into_iter().chain(points)) });
        let label = |own: &Marker| {
            Chunk { name: *b"labl", body: [&own.id.to_le_bytes(), own.name, &[0]].concat() }.to_bytes(false)
        };
        converted.push(Chunk {
            name: *b"LIST",
            body: b"adtl".iter().copied().chain(markers.iter().flat_map(label)).collect(),
        });
    }
    if let Some(instrument) = body(b"INST").first_chunk::<20>() {
        let frame =
            |id: &[u8]| markers.iter().find(|own| u64::from(own.id) == number(id, true)).map(|own| own.frame);
        // Each has a mode and two markers. WAV names a loop's last frame, and AIFF the one after it.
        let of_loop = |(id, own): (u32, &[u8; 6])| {
            Some([
                id,
                u32::from(own[1].checked_sub(1)?),
                frame(&own[2..4])?,
                frame(&own[4..])?.checked_sub(1)?,
                0,
                0,
            ])
        };
        let loops = Vec::from_iter((0..).zip(instrument[8..].as_chunks().0).filter_map(of_loop));
        let start = [0, 0, 1_000_000_000 / rate, instrument[0].into(), 0, 0, 0, loops.len() as u32, 0];
        converted.push(Chunk {
            name: *b"smpl",
            body: words(start.into_iter().chain(loops.into_iter().flatten())),
        });
    }
    converted
}
