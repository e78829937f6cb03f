//! A finished mix on a bus: what the pot does to it, and how it folds down.

use super::ambisonics::Overlaps;
use super::layouts::UPPER_LAYER;
use super::{Gains, Matrix, only, through};
use crate::block::MAX_CHANNELS;
use crate::settings::{FoldDown, Settings, Surround};
use crate::sources::side_law::{NEUTRAL_WIDTH, is_neutral, side_gain};
use std::f32::consts::FRAC_1_SQRT_2;

impl Settings {
    /// From the bus, in its own order, to the engine's channels. Those beyond the layout stay as they are.
    pub fn bed_matrix(&self, overlaps: &Overlaps) -> Matrix {
        let (mut matrix, channels): (Matrix, _) = (std::array::from_fn(only), self.layout.channels());
        if self.layout.is_ambisonic() && !(is_neutral(self.width) && self.position == 0.0) {
            matrix[..channels]
                .copy_from_slice(&overlaps.warp(self.width, self.position, channels)[..channels]);
        }
        for (left, width) in self.pair_widths().filter(|(_, width)| !is_neutral(*width)) {
            let (side, right) = (side_gain(width), left + 1);
            (matrix[left][left], matrix[right][right]) = (0.5 + 0.5 * side, 0.5 + 0.5 * side);
            (matrix[left][right], matrix[right][left]) = (0.5 - 0.5 * side, 0.5 - 0.5 * side);
        }
        let mut ordered = matrix;
        self.layout
            .places(self.bus_order)
            .into_iter()
            .zip(matrix)
            .for_each(|(place, gains)| ordered[place] = gains);
        ordered
    }

    /// The left channel of each pair, and the width that its amount leaves of the pot's.
    fn pair_widths(&self) -> impl Iterator<Item = (usize, f32)> {
        self.layout.speakers().iter().enumerate().filter_map(|(channel, speaker)| {
            let direction = speaker.direction.filter(|own| own.azimuth < 0.0)?;
            let amount = match direction.is_on_ring(UPPER_LAYER) {
                true => self.top,
                false if direction.azimuth < -NEUTRAL_WIDTH => self.surround,
                false => self.front,
            };
            Some((channel, self.width_by(amount)))
        })
    }

    /// For a pair of a bed with this amount, in per cent.
    pub fn width_by(&self, amount: f32) -> f32 {
        NEUTRAL_WIDTH + amount / 100.0 * (self.width - NEUTRAL_WIDTH)
    }
}

impl Surround {
    /// What each channel gives left and right, by ITU-R BS.775: all but the front pair is 3 dB down, and the LFE is left
    /// out. An Ambisonic scene is heard by two cardioids that face the sides.
    pub fn fold_down(self) -> [[f32; 2]; MAX_CHANNELS] {
        let mut gains = [[0.0; 2]; MAX_CHANNELS];
        if self.is_ambisonic() {
            (gains[0], gains[1]) = ([FRAC_1_SQRT_2; 2], [FRAC_1_SQRT_2, -FRAC_1_SQRT_2]);
        }
        for (channel, (gains, speaker)) in gains.iter_mut().zip(self.speakers()).enumerate() {
            let gain = if channel < 2 { 1.0 } else { FRAC_1_SQRT_2 };
            let sides = speaker.direction.map(|own| [own.azimuth <= 0.0, own.azimuth >= 0.0]);
            *gains = sides.unwrap_or_default().map(|is_heard| gain * f32::from(is_heard));
        }
        gains
    }

    /// Where a stereo signal plays.
    pub fn front_pair(self) -> [Gains; 2] {
        [-NEUTRAL_WIDTH, NEUTRAL_WIDTH].map(|azimuth| self.towards(azimuth))
    }

    /// From the bus to itself. Stereo plays from the front pair, and mono from the centre.
    pub fn solo_matrix(self, fold_down: FoldDown) -> Matrix {
        let places = match fold_down {
            FoldDown::Stereo => self.front_pair(),
            FoldDown::Mono => [self.towards(0.0).map(|gain| gain * FRAC_1_SQRT_2); 2],
        };
        self.fold_down().map(|sides| through(&sides, &places))
    }
}
