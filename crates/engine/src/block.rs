//! The fixed buffer that the engine takes in and gives out.

use crate::layout::Layout;
use crate::settings::{Content, Settings};

/// The most frames in a [`Block`]. Callers cut longer buffers up.
pub const BLOCK: usize = 256;
pub const MAX_CHANNELS: usize = 16;

pub type Channel = [f32; BLOCK];
pub const SILENCE: Channel = [0.0; BLOCK];

/// What the channels of an input are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feed {
    /// A bus, in the Channel Order.
    Bus(Layout),
    /// Material: LL, L, C, R, RR whatever the Channel Order.
    Material(Layout),
    /// A bus that [`Self::taken_by`] has found to hold a finished mix.
    Bed(Layout),
}

impl Feed {
    pub fn layout(self) -> Layout {
        let (Self::Bus(layout) | Self::Material(layout) | Self::Bed(layout)) = self;
        layout
    }

    /// A bus is a bed if the settings say so, and it has the channels. One whose layout nobody has named passes as it is.
    pub fn taken_by(self, settings: &Settings) -> Self {
        let Self::Bus(bus) = self else { return self };
        // A host's bus may have channels to spare.
        let fits = if bus.is_bus() {
            bus.channels() >= settings.layout.channels()
        } else {
            settings.layout.is_set() && bus.channels() == settings.layout.channels()
        };
        if fits && settings.content == Content::Bed && settings.source.single().is_none() {
            Self::Bed(bus)
        } else {
            self
        }
    }

    pub fn is_bed(self) -> bool {
        matches!(self, Self::Bed(_))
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
