//! Joins streams: one after another, as in chained Ogg and MP3 files, or side by side as stems.

use super::stream::{Chunk, RATES};
use super::{Format, Stream, resampled};
use anyhow::{Result, ensure};

/// Each has to be opened to learn its format.
pub const MAX_PARTS: usize = 1000;

/// At the highest of their rates. Mono goes to both sides of stereo. Only one part is open at a time.
pub fn joined<P: Send + 'static>(parts: Vec<P>, open: fn(&P) -> Result<Stream>) -> Result<Stream> {
    if let [only] = &parts[..] {
        return open(only);
    }
    ensure!(parts.len() <= MAX_PARTS, "it is a chain of more than the limit of {MAX_PARTS} streams");
    let (mut formats, mut warnings, mut mask) = (Vec::new(), Vec::new(), u64::MAX);
    for part in &parts {
        let stream = open(part)?;
        ensure!(
            RATES.contains(&stream.format.rate),
            "one of its parts has a sample rate of {} Hz",
            stream.format.rate
        );
        formats.push(stream.format);
        warnings.extend(stream.warnings);
        mask &= stream.mask;
    }
    let rate = formats.iter().map(|format| format.rate).max().unwrap_or_default();
    let channels = formats.iter().map(|format| format.channels).max().unwrap_or_default();
    ensure!(
        channels <= 2 || formats.iter().all(|format| format.channels == channels),
        "its channel count changes part-way"
    );
    let scaled = |format: &Format| Some(format.frames? as f64 * f64::from(rate) / f64::from(format.rate));
    let frames = formats.iter().map(scaled).sum::<Option<f64>>().map(|frames| frames as u64);
    let (mut parts, mut present) = (parts.into_iter(), None::<Stream>);
    let mut stream = Stream::new(Format { rate, channels, frames }, move || {
        loop {
            if let Some(stream) = &mut present
                && let Some(mut chunk) = (stream.chunks)()?
            {
                chunk.resize(channels, if chunk.len() < channels { chunk[0].clone() } else { Vec::new() });
                return Ok(Some(chunk));
            }
            let Some(part) = parts.next() else { return Ok(None) };
            present = Some(resampled(open(&part)?, rate)?);
        }
    });
    warnings.dedup();
    (stream.warnings, stream.mask) = (warnings, mask);
    Ok(stream)
}

/// (L + R)/2 and (L − R)/2, as a stem on a stereo track is taken in a host.
fn mid_and_side(mut chunk: Chunk) -> (Vec<f32>, Vec<f32>) {
    match &chunk[..] {
        [left, right] => {
            left.iter().zip(right).map(|(left, right)| (0.5 * (left + right), 0.5 * (left - right))).unzip()
        }
        _ => (chunk.swap_remove(0), Vec::new()),
    }
}

/// The mid of each of the mono or stereo `parts` at `rate`, and then each one's side if that is asked for.
/// Those that end early go on as silence.
pub fn stems(parts: Vec<Stream>, rate: u32, with_sides: bool) -> Result<Stream> {
    let mut parts = parts.into_iter().map(|part| resampled(part, rate)).collect::<Result<Vec<_>>>()?;
    let warnings = parts.iter().flat_map(|part| part.warnings.clone()).collect();
    let frames = parts.iter().filter_map(|part| part.format.frames).max();
    let channels = if with_sides { 2 * parts.len() } else { parts.len() };
    let mut stream = Stream::new(Format { rate, channels, frames }, move || {
        let (mut chunk, sides): (Chunk, Chunk) =
            parts.iter_mut().map(|part| part.read(8192).map(mid_and_side)).collect::<Result<_>>()?;
        chunk.extend(sides);
        chunk.truncate(channels);
        let frames = chunk.iter().map(Vec::len).max().unwrap_or(0);
        chunk.iter_mut().for_each(|channel| channel.resize(frames, 0.0));
        Ok((frames > 0).then_some(chunk))
    });
    stream.warnings = warnings;
    Ok(stream)
}
