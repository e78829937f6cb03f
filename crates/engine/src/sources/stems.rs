//! With Steady, a stereo stem keeps its own image around its place.
//!
//! Its mid is its source. Its side goes to the sources on either side of that, in opposite phase, so it needs
//! no panners of its own and reaches every output.

use crate::block::{Block, Channel, Feed, SILENCE};
use crate::layout::Layout;
use crate::panning::pan::SOURCES;
use crate::settings::{Rendition, Settings};

/// Below this width the stems narrow too, so that width 1 is still a point.
const NARROWEST: f32 = 10.0;
/// Neighbours that have both stopped at one loudspeaker can carry no side.
const MAX_GAIN: f32 = 16.0;

impl Settings {
    /// Whether the input brings the side of one stem or of five. Only Steady plays them.
    pub fn has_stereo_stems(&self, feed: Feed) -> bool {
        feed.layout() == Layout::STEREO_STEMS
            || (feed.source(self.source).single().is_some() && self.reads_stereo(feed))
    }
}

/// The side of one stem, from an input that [`Settings::has_stereo_stems`].
pub fn side_of(stem: usize, settings: &Settings, feed: Feed, input: &Block) -> Channel {
    let [left, right, ..] = &input.channels;
    match feed.source(settings.source).single() {
        None => input.channels[SOURCES + stem],
        Some(own) if own == stem => std::array::from_fn(|frame| 0.5 * (left[frame] - right[frame])),
        Some(_) => SILENCE,
    }
}

/// What the side of each stem gives each source, for it to keep its level at the loudspeakers.
pub fn side_gains(settings: &Rendition) -> [[f32; SOURCES]; SOURCES] {
    let wide = settings.with(Settings { width: settings.width.max(NARROWEST), ..**settings });
    let speakers = wide.power_gains();
    std::array::from_fn(|stem| {
        let (left, right) = (stem.saturating_sub(1), (stem + 1).min(SOURCES - 1));
        let power: f32 = speakers[left].iter().zip(speakers[right]).map(|(a, b)| (a - b).powi(2)).sum();
        let (gain, mut gains) = (power.sqrt().recip().min(MAX_GAIN), [0.0; SOURCES]);
        (gains[left], gains[right]) = (gain, -gain);
        gains
    })
}
