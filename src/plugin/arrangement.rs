//! How the material is laid out: its loop region, and which channel is which source.

use crate::engine::panning::pan::SOURCES;
use crate::engine::{Feed, Layout, Loop, MAX_CHANNELS, Material, Order};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Stem {
    pub channel: usize,
    pub muted: bool,
    pub solo: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Arrangement {
    /// LL, L, C, R, RR.
    pub stems: [Stem; SOURCES],
    /// In seconds. None is all of it.
    pub region: Option<[f32; 2]>,
    /// Five stems are mixed to mono and spread, for when they are too alike.
    pub spread: bool,
    /// A stereo song is split by its panning, and not spread.
    pub split: bool,
    /// A stereo file whose channels oppose each other has its right one turned over.
    pub fixes_polarity: bool,
}

impl Default for Arrangement {
    fn default() -> Self {
        Self::in_order(Order::LeftToRight, SOURCES)
    }
}

impl Arrangement {
    pub fn in_order(order: Order, channels: usize) -> Self {
        let stems = std::array::from_fn(|source| Stem {
            channel: Layout::of_count(channels).source_channels(order)[source],
            ..Stem::default()
        });
        Self { stems, region: None, spread: false, split: false, fixes_polarity: false }
    }

    /// A source that had the channel gets this one's in exchange.
    pub fn assign(&mut self, source: usize, channel: usize) {
        let old = self.stems[source].channel;
        self.stems.iter_mut().filter(|stem| stem.channel == channel).for_each(|stem| stem.channel = old);
        self.stems[source].channel = channel;
    }

    /// Mixing down undoes a split.
    pub fn splits(&self) -> bool {
        self.split && !self.spread
    }

    /// The parts are always made from left to right, whatever the order of a bus.
    pub fn set_split(&mut self, on: bool) {
        (self.split, self.spread) = (on, false);
        self.stems.iter_mut().enumerate().for_each(|(source, stem)| stem.channel = source);
    }

    /// A solo is for checking a stem, and would leave a round with no width.
    pub fn without_solos(&self) -> Self {
        Self { stems: self.stems.map(|stem| Stem { solo: false, ..stem }), ..self.clone() }
    }

    pub fn is_heard(&self, source: usize) -> bool {
        if self.stems.iter().any(|stem| stem.solo) {
            self.stems[source].solo
        } else {
            !self.stems[source].muted
        }
    }

    pub fn looping(&self, material: &Arc<Material>) -> Loop {
        let mut looped = Loop::whole(material.clone()).within(self.region);
        if material.channels.len() >= SOURCES {
            (looped.routes, looped.feed) = (
                [(0, 0.0); MAX_CHANNELS],
                Feed::Material(if self.spread { Layout::MONO } else { Layout::ROW }),
            );
            for (source, stem) in self.stems.iter().enumerate().filter(|&(source, _)| self.is_heard(source)) {
                looped.routes[stem.channel.min(MAX_CHANNELS - 1)] =
                    if self.spread { (0, (SOURCES as f32).sqrt().recip()) } else { (source, 1.0) };
            }
        }
        looped
    }
}
