//! The header of an AIFF file that is written here. Floats need AIFF-C.

use anyhow::{Result, ensure};

/// `chunks` come before the samples.
pub fn header(
    rate: u32,
    channels: usize,
    bytes: usize,
    is_float: bool,
    frames: u64,
    chunks: &[u8],
) -> Result<Vec<u8>> {
    let data = frames * (channels * bytes) as u64;
    // An 80-bit float.
    let shift = u64::from(rate).leading_zeros();
    let rate =
        [&(16_446 - shift as u16).to_be_bytes()[..], &(u64::from(rate) << shift).to_be_bytes()].concat();
    let (form, coding): (&[u8], &[u8]) =
        if is_float { (b"AIFCFVER\0\0\0\x04\xA2\x80\x51\x40", b"fl32\0\0") } else { (b"AIFF", b"") };
    let parts: [&[u8]; 12] = [
        form,
        b"COMM",
        &(18 + coding.len() as u32).to_be_bytes(),
        &(channels as u16).to_be_bytes(),
        &(frames as u32).to_be_bytes(),
        &(8 * bytes as u16).to_be_bytes(),
        &rate,
        coding,
        chunks,
        b"SSND",
        &((data + 8) as u32).to_be_bytes(),
        &[0; 8],
    ];
    let size = parts.concat().len() as u64 + data.next_multiple_of(2);
    ensure!(size <= i32::MAX as u64, "AIFF holds at most 2 GB; write a WAV file");
    Ok([b"FORM", &(size as u32).to_be_bytes()[..], &parts.concat()].concat())
}
