//! The header of a WAV file that is written here. It becomes RF64 past 4 GB.

use crate::engine::Layout;

/// Always of one length: a short file has a JUNK chunk where a long one has its sizes. `chunks` come
/// before the samples.
pub fn header(rate: u32, layout: Layout, bytes: u16, is_float: bool, frames: u64, chunks: &[u8]) -> Vec<u8> {
    const GUID_AFTER_TAG: [u8; 15] = [0, 0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];
    const AFTER_SIZE: u64 = 108;
    let channels = layout.channels();
    let frame_bytes = bytes * channels as u16;
    let data = frames * u64::from(frame_bytes);
    let whole = data.next_multiple_of(2) + AFTER_SIZE + chunks.len() as u64;
    let long = whole >= u64::from(u32::MAX);
    let short = |size: u64| if long { u32::MAX } else { size as u32 }.to_le_bytes();
    let parts: [&[u8]; 27] = [
        if long { b"RF64" } else { b"RIFF" },
        &short(whole),
        b"WAVE",
        if long { b"ds64" } else { b"JUNK" },
        &28u32.to_le_bytes(),
        &whole.to_le_bytes(),
        &data.to_le_bytes(),
        &frames.to_le_bytes(),
        &[0; 4],
        b"fmt ",
        &40u32.to_le_bytes(),
        &0xFFFEu16.to_le_bytes(),
        &(channels as u16).to_le_bytes(),
        &rate.to_le_bytes(),
        &(rate * u32::from(frame_bytes)).to_le_bytes(),
        &frame_bytes.to_le_bytes(),
        &(8 * bytes).to_le_bytes(),
        &[22, 0, 8 * bytes as u8, 0],
        &layout.channel_mask().to_le_bytes(),
        &[if is_float { 3 } else { 1 }],
        &GUID_AFTER_TAG,
        b"fact",
        &4u32.to_le_bytes(),
        &short(frames),
        chunks,
        b"data",
        &short(data),
    ];
    parts.concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::Stream;
    use std::io::Write;
    use tempfile::NamedTempFile;

    #[test]
    fn past_four_gigabytes_it_is_rf64() {
        let frames = 300_000_000;
        let mut file = NamedTempFile::new().unwrap();
        let header = header(48_000, Layout::ROW, 4, true, frames, &[]);
        file.write_all(&header).unwrap();
        // Sparse, so nothing is really written.
        file.as_file().set_len(header.len() as u64 + 20 * frames).unwrap();
        assert_eq!(&header[..4], b"RF64");
        assert_eq!(header[20..28], (header.len() as u64 - 8 + 20 * frames).to_le_bytes());
        assert_eq!(Stream::open(file.path()).unwrap().format.frames, Some(frames));
    }
}
