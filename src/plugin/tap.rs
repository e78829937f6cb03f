//! Carries the mix's signals from the audio thread to the editor's analysis.

use crate::engine::Block;
use atomic_float::AtomicF32;
use std::sync::atomic::{AtomicUsize, Ordering::*};

/// The input's left and right, the output's left and right, and the five loudspeaker feeds.
const CHANNELS: usize = 9;

/// A wait-free ring of one second. The audio thread writes, and one other thread reads. A reader
/// that falls behind loses the oldest frames.
pub struct Tap {
    pub rate: f32,
    rings: [Box<[AtomicF32]>; CHANNELS],
    written: AtomicUsize,
}

/// Frames that have been read from a [`Tap`].
#[derive(Default)]
pub struct Tapped {
    pub input: [Vec<f32>; 2],
    pub output: [Vec<f32>; 2],
    pub feeds: [Vec<f32>; 5],
}

impl Tap {
    pub fn new(rate: f32) -> Self {
        let ring = |_| (0..(rate as usize).max(1)).map(|_| AtomicF32::new(0.0)).collect();
        Self { rate, rings: std::array::from_fn(ring), written: AtomicUsize::new(0) }
    }

    pub fn write<const LEN: usize>(
        &self,
        input: &Block,
        is_mono: bool,
        output: &Block,
        feeds: &[[f32; LEN]; 5],
    ) {
        let start = self.written.load(Relaxed);
        let pairs = [
            &input.channels[0],
            &input.channels[usize::from(!is_mono)],
            &output.channels[0],
            &output.channels[1],
        ];
        let channels = pairs.into_iter().map(|pair| &pair[..]).chain(feeds.iter().map(|feed| &feed[..]));
        for (ring, samples) in self.rings.iter().zip(channels) {
            let (late, early) = ring.split_at(start % ring.len());
            for (slot, &sample) in early.iter().chain(late).zip(samples).take(output.frames) {
                slot.store(sample, Relaxed);
            }
        }
        self.written.store(start + output.frames, Release);
    }

    /// Gives what has come since frame `position`, and moves that on.
    pub fn read(&self, position: &mut usize) -> Tapped {
        let (end, len) = (self.written.load(Acquire), self.rings[0].len());
        // The last quarter is room for the audio thread to write on meanwhile.
        let span = std::mem::replace(position, end).max(end.saturating_sub(len - len / 4))..end;
        let channel =
            |index: usize| span.clone().map(|at| self.rings[index][at % len].load(Relaxed)).collect();
        Tapped {
            input: [0, 1].map(channel),
            output: [2, 3].map(channel),
            feeds: [4, 5, 6, 7, 8].map(channel),
        }
    }
}
