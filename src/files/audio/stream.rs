//! Audio as a sequence of chunks.

use anyhow::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub rate: u32,
    pub channels: usize,
    /// Not every file says.
    pub frames: Option<u64>,
}

/// Samples by channel.
pub type Chunk = Vec<Vec<f32>>;

/// Audio that arrives a chunk at a time, so that its length does not matter.
pub struct Stream {
    pub format: Format,
    pub(super) chunks: Box<dyn FnMut() -> Result<Option<Chunk>> + Send>,
    held: Chunk,
    ended: bool,
}

impl Stream {
    pub fn new(format: Format, chunks: impl FnMut() -> Result<Option<Chunk>> + Send + 'static) -> Self {
        Self { format, chunks: Box::new(chunks), held: vec![Vec::new(); format.channels], ended: false }
    }

    /// The next `frames` frames, or fewer at the end.
    pub fn read(&mut self, frames: usize) -> Result<Chunk> {
        while !self.ended && self.held[0].len() < frames {
            match (self.chunks)()? {
                Some(chunk) => self.held.iter_mut().zip(chunk).for_each(|(held, new)| held.extend(new)),
                None => self.ended = true,
            }
        }
        Ok(self.held.iter_mut().map(|held| held.drain(..frames.min(held.len())).collect()).collect())
    }
}
