//! With Steady, a stereo stem keeps its own image around its place.
//!
//! Its mid is its source. Its side goes to the sources on either side of that, in opposite phase, so it needs
//! no panners of its own and reaches every output.

use crate::panning::pan::SOURCES;
use crate::settings::{Output, Rendition, Settings};

/// Below this width the stems narrow too, so that width 1 is still a point.
const NARROWEST: f32 = 10.0;
/// Neighbours that have both stopped at one loudspeaker can carry no side.
const MAX_GAIN: f32 = 16.0;

/// What the side of each stem gives each source, for it to keep its level at the loudspeakers.
pub fn side_gains(settings: &Rendition) -> [[f32; SOURCES]; SOURCES] {
    let wide = settings.with(Settings { width: settings.width.max(NARROWEST), ..**settings });
    let speakers = match settings.output {
        Output::Stereo => wide.pair_gains().map(|[left, right]| [left, right, 0.0, 0.0, 0.0]),
        _ => wide.row_gains(),
    };
    std::array::from_fn(|stem| {
        let (left, right) = (stem.saturating_sub(1), (stem + 1).min(SOURCES - 1));
        let power: f32 = speakers[left].iter().zip(speakers[right]).map(|(a, b)| (a - b).powi(2)).sum();
        let (gain, mut gains) = (power.sqrt().recip().min(MAX_GAIN), [0.0; SOURCES]);
        (gains[left], gains[right]) = (gain, -gain);
        gains
    })
}
