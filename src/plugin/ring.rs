//! The one way by which samples leave an audio thread.

use crate::engine::dsp::sanitize;
use atomic_float::AtomicF32;
use std::ops::Range;
use std::sync::atomic::{AtomicI64, Ordering::*};

/// The latest frames of some channels, by their place on a time line. One audio thread writes, and any
/// thread reads without waiting. A reader that falls behind by the ring's length gets newer frames.
pub struct SampleRing {
    channels: Vec<Box<[AtomicF32]>>,
    frames: usize,
    end: AtomicI64,
}

impl SampleRing {
    pub fn new(channels: usize, frames: usize) -> Self {
        let frames = frames.max(1);
        let channel = |_| (0..frames).map(|_| AtomicF32::new(0.0)).collect();
        Self { channels: (0..channels).map(channel).collect(), frames, end: AtomicI64::new(0) }
    }

    pub fn channels(&self) -> usize {
        self.channels.len()
    }

    /// The place after the last frame that was written.
    pub fn end(&self) -> i64 {
        self.end.load(Acquire)
    }

    fn slots(&self, channel: usize, start: i64) -> impl Iterator<Item = &AtomicF32> {
        let (late, early) = self.channels[channel].split_at(start.rem_euclid(self.frames as i64) as usize);
        early.iter().chain(late)
    }

    pub fn write(
        &self,
        start: i64,
        frames: usize,
        channels: impl IntoIterator<Item = impl Iterator<Item = f32>>,
    ) {
        for (channel, samples) in (0..self.channels()).zip(channels) {
            let slots = self.slots(channel, start).zip(samples).take(frames);
            slots.for_each(|(slot, sample)| slot.store(sanitize(sample), Relaxed));
        }
        self.end.store(start + frames as i64, Release);
    }

    pub fn read(&self, channel: usize, span: Range<i64>) -> impl Iterator<Item = f32> {
        self.slots(channel, span.start).take((span.end - span.start) as usize).map(|slot| slot.load(Relaxed))
    }
}
