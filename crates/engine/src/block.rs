//! The fixed buffer that the engine takes in and gives out.

use crate::layout::Layout;

/// The most frames in a [`Block`]. Callers cut longer buffers up.
pub const BLOCK: usize = 256;
pub const MAX_CHANNELS: usize = 10;

pub type Channel = [f32; BLOCK];
pub const SILENCE: Channel = [0.0; BLOCK];

/// What the channels of an input are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feed {
    /// A bus, in the Channel Order.
    Bus(Layout),
    /// Material: LL, L, C, R, RR whatever the Channel Order.
    Material(Layout),
}

impl Feed {
    pub fn layout(self) -> Layout {
        let (Self::Bus(layout) | Self::Material(layout)) = self;
        layout
    }
}

/// Up to [`BLOCK`] frames of every channel. It needs no heap, so any thread can make one.
#[derive(Clone)]
pub struct Block {
    pub channels: [Channel; MAX_CHANNELS],
    pub frames: usize,
    /// The gains of a fade that the channels have been through. Spread's echoes have to follow it.
    pub fade: Option<Channel>,
}

impl Default for Block {
    fn default() -> Self {
        Self { channels: [SILENCE; MAX_CHANNELS], frames: 0, fade: None }
    }
}

impl Block {
    pub fn silence(&mut self) {
        clear(&mut self.channels, self.frames);
    }

    /// Takes the start of each channel, as much as fits.
    pub fn load<'a>(&mut self, channels: impl IntoIterator<Item = &'a [f32]>) {
        for (own, samples) in self.channels.iter_mut().zip(channels) {
            self.frames = samples.len().min(BLOCK);
            own[..self.frames].copy_from_slice(&samples[..self.frames]);
        }
    }
}

/// Zeroes the part of some channels that is in use.
pub fn clear(channels: &mut [Channel], frames: usize) {
    channels.iter_mut().for_each(|channel| channel[..frames].fill(0.0));
}
