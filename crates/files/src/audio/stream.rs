//! Audio as a sequence of chunks.

use crate::engine::Surround;
use anyhow::Result;

pub const RATES: std::ops::RangeInclusive<u32> = 4000..=768_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub rate: u32,
    pub channels: usize,
    /// What the file states, if it does. Only reading it all gives the sure length.
    pub frames: Option<u64>,
}

/// Samples by channel.
pub type Chunk = Vec<Vec<f32>>;

type Next<'a> = dyn FnMut() -> Result<Option<Chunk>> + Send + 'a;

/// Audio that arrives a chunk at a time, so that its length does not matter.
pub struct Stream {
    pub format: Format,
    /// Sentences, without their full stop, on audio that may be missing.
    pub warnings: Vec<String>,
    /// The loudspeakers that the file names, as WAV's channel mask. Zero if it names none.
    pub mask: u64,
    /// The bits of a sample, unless they are floats or the coding is lossy.
    pub bits: Option<u32>,
    pub(super) chunks: Box<Next<'static>>,
    held: Chunk,
    /// Frames at the start of `held` that have been read.
    taken: usize,
    ended: bool,
}

impl Stream {
    pub fn new(format: Format, chunks: impl FnMut() -> Result<Option<Chunk>> + Send + 'static) -> Self {
        let (chunks, held) = (Box::new(chunks), vec![Vec::new(); format.channels]);
        Self { format, warnings: Vec::new(), mask: 0, bits: None, chunks, held, taken: 0, ended: false }
    }

    pub(super) fn labelled(self, mask: u64) -> Self {
        Self { mask, ..self }
    }

    /// The layout that the file is labelled with, if it has the channels for it.
    pub fn layout(&self) -> Option<Surround> {
        Surround::of_mask(self.mask).filter(|layout| layout.channels() == self.format.channels)
    }

    /// Puts a `step` after the source of chunks, before anything is read.
    pub fn through(self, mut step: impl FnMut(&mut Next) -> Result<Option<Chunk>> + Send + 'static) -> Self {
        let mut chunks = self.chunks;
        Self { chunks: Box::new(move || step(&mut *chunks)), ..self }
    }

    /// Without a coder's delay at the start, and its padding after so many `frames`.
    pub(super) fn trimmed(mut self, mut delay: u64, frames: Option<u64>) -> Self {
        let rest = self.format.frames.map(|all| all.saturating_sub(delay));
        self.format.frames = rest.into_iter().chain(frames).min();
        let mut left = frames.unwrap_or(u64::MAX);
        self.through(move |next| {
            let Some(mut chunk) = (if left > 0 { next()? } else { None }) else { return Ok(None) };
            let skipped = delay.min(chunk[0].len() as u64);
            let kept = left.min(chunk[0].len() as u64 - skipped);
            (delay, left) = (delay - skipped, left - kept);
            for channel in &mut chunk {
                channel.drain(..skipped as usize);
                channel.truncate(kept as usize);
            }
            Ok(Some(chunk))
        })
    }

    /// The next `frames` frames, or fewer at the end.
    pub fn read(&mut self, frames: usize) -> Result<Chunk> {
        while !self.ended && self.held[0].len() - self.taken < frames {
            let taken = std::mem::take(&mut self.taken);
            self.held.iter_mut().for_each(|held| drop(held.drain(..taken)));
            match (self.chunks)()? {
                Some(chunk) if self.held[0].is_empty() && chunk[0].len() == frames => return Ok(chunk),
                Some(chunk) => self.held.iter_mut().zip(chunk).for_each(|(held, new)| held.extend(new)),
                None => self.ended = true,
            }
        }
        let span = self.taken..self.held[0].len().min(self.taken.saturating_add(frames));
        self.taken = span.end;
        Ok(self.held.iter().map(|held| held[span.clone()].to_vec()).collect())
    }

    /// Reads it all, to learn how many frames there really are.
    pub fn count(mut self) -> Result<u64> {
        let mut frames = 0;
        while let Some(chunk) = (self.chunks)()? {
            frames += chunk[0].len() as u64;
        }
        Ok(frames)
    }
}

/// Where Vorbis and Opus keep what a WAV file has in this channel.
pub fn vorbis_channel(channel: usize, channels: usize) -> usize {
    match channels {
        5 => [0, 2, 1, 3, 4][channel],
        6 => [0, 2, 1, 5, 3, 4][channel],
        8 => [0, 2, 1, 7, 5, 6, 3, 4][channel],
        _ => channel,
    }
}

pub fn unsupported(encoding: &str) -> anyhow::Error {
    anyhow::anyhow!("its encoding is {encoding}, which Widthpot does not read; convert it to WAV or FLAC")
}
