//! Where the settings put the image, for pictures of it.

use crate::block::Feed;
use crate::layout::Layout;
use crate::panning::pan::{self, SOURCES};
use crate::settings::{Output, Rendition, Settings, Source};
use crate::sources::side_law::side_gain;
use std::f32::consts::FRAC_PI_4;

/// All of these need settings that are as heard, and [`Settings::as_fed`].
impl Settings {
    /// Degrees from straight ahead of the image's middle.
    pub fn image_centre(&self) -> f32 {
        self.position.clamp(-self.position_limit(), self.position_limit())
    }

    /// Degrees of the five sources. With natural widening, of five sounds from hard left to hard right in the track.
    pub fn image_angles(&self) -> [f32; SOURCES] {
        let angles = Rendition::from(*self).source_angles();
        if self.output != Output::Stereo || self.layout.is_set() {
            return angles;
        }
        if !self.scales_side() {
            return angles.map(|angle| angle * self.base / 60.0);
        }
        let mix = Self { source: Source::Spread, ..*self }.source_mix(Feed::Bus(Layout::STEREO));
        let [mid, side, ..] = mix.then(&angles.map(pan::gains::<2>));
        pan::source_angles(FRAC_PI_4).map(|panned| {
            let [left, right] = [0, 1].map(|speaker| mid[speaker] - panned.tan() * side[speaker]);
            (right - left).atan2(right + left) / FRAC_PI_4 * self.base
        })
    }

    /// What the pot does to the track's own side, if it does no more than scale it.
    pub fn pot_side_gain(&self) -> Option<f32> {
        let [left, .., right] = Rendition::from(*self).source_angles();
        self.scales_side().then(|| side_gain(0.5 * (right - left)))
    }

    fn scales_side(&self) -> bool {
        self.output == Output::Stereo
            && !self.layout.is_set()
            && Self { source: Source::Spread, ..*self }.is_mid_side(Feed::Bus(Layout::STEREO))
    }
}
