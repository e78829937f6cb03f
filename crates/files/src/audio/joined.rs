//! Streams one after another, as in chained Ogg and in MP3 files that were joined.

use super::stream::RATES;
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
    let (mut formats, mut warnings, mut is_surround) = (Vec::new(), Vec::new(), true);
    for part in &parts {
        let stream = open(part)?;
        ensure!(
            RATES.contains(&stream.format.rate),
            "one of its parts has a sample rate of {} Hz",
            stream.format.rate
        );
        formats.push(stream.format);
        warnings.extend(stream.warnings);
        is_surround &= stream.is_surround;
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
    (stream.warnings, stream.is_surround) = (warnings, is_surround);
    Ok(stream)
}
