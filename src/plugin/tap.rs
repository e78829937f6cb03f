//! Carries the mix's signals from the audio thread to the editor's analysis.

use super::ring::SampleRing;
use crate::engine::{Block, MAX_CHANNELS};

/// The input's left and right, the output's left and right, and the loudspeaker feeds.
const CHANNELS: usize = PAIRS + MAX_CHANNELS;
const PAIRS: usize = 4;

/// A wait-free ring of one second. The audio thread writes, and one other thread reads. A reader
/// that falls behind loses the oldest frames.
pub struct Tap {
    pub rate: f32,
    ring: SampleRing,
}

/// Frames that have been read from a [`Tap`].
#[derive(Default)]
pub struct Tapped {
    pub input: [Vec<f32>; 2],
    pub output: [Vec<f32>; 2],
    pub feeds: Vec<Vec<f32>>,
}

impl Tap {
    pub fn new(rate: f32) -> Self {
        Self { rate, ring: SampleRing::new(CHANNELS, rate as usize) }
    }

    pub fn write<const LEN: usize>(
        &self,
        input: &Block,
        is_mono: bool,
        output: &Block,
        feeds: &[[f32; LEN]],
    ) {
        let pairs = [
            &input.channels[0],
            &input.channels[usize::from(!is_mono)],
            &output.channels[0],
            &output.channels[1],
        ];
        let channels = pairs.into_iter().map(|pair| &pair[..]).chain(feeds.iter().map(|feed| &feed[..]));
        self.ring.write(self.ring.end(), output.frames, channels.map(|samples| samples.iter().copied()));
    }

    /// Gives what has come since frame `position`, with so many of the feeds, and moves that on.
    pub fn read(&self, position: &mut usize, feeds: usize) -> Tapped {
        let end = self.ring.end();
        // The last quarter is room for the audio thread to write on meanwhile.
        let start =
            (std::mem::replace(position, end as usize) as i64).clamp(end - (0.75 * self.rate) as i64, end);
        let channel = |index: usize| self.ring.read(index, start..end).collect();
        Tapped {
            input: [0, 1].map(channel),
            output: [2, 3].map(channel),
            feeds: (PAIRS..PAIRS + feeds).map(channel).collect(),
        }
    }
}
