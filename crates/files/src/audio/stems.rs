//! Joins files side by side.

use super::stream::Chunk;
use super::{Format, Stream, resampled};
use anyhow::Result;

/// The mean of left and right, as a stem on a stereo track is taken in a host.
fn mono(mut chunk: Chunk) -> Vec<f32> {
    match &chunk[..] {
        [left, right] => left.iter().zip(right).map(|(left, right)| 0.5 * (left + right)).collect(),
        _ => chunk.swap_remove(0),
    }
}

/// One channel at `rate` for each of the mono or stereo `parts`. Those that end early go on as silence.
pub fn stems(parts: Vec<Stream>, rate: u32) -> Result<Stream> {
    let mut parts = parts.into_iter().map(|part| resampled(part, rate)).collect::<Result<Vec<_>>>()?;
    let warnings = parts.iter().flat_map(|part| part.warnings.clone()).collect();
    let frames = parts.iter().filter_map(|part| part.format.frames).max();
    let mut stream = Stream::new(Format { rate, channels: parts.len(), frames }, move || {
        let mut chunk = parts.iter_mut().map(|part| part.read(8192).map(mono)).collect::<Result<Chunk>>()?;
        let frames = chunk.iter().map(Vec::len).max().unwrap_or(0);
        chunk.iter_mut().for_each(|channel| channel.resize(frames, 0.0));
        Ok((frames > 0).then_some(chunk))
    });
    stream.warnings = warnings;
    Ok(stream)
}
