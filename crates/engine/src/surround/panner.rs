//! Sources on a bus: the papers' sine-cosine law between neighbouring loudspeakers, or plane waves.

use super::layouts::{CENTRE, LEFT, RIGHT, UPPER_LAYER};
use super::{Gains, NOTHING, ambisonics, only, through};
use crate::hrir::Direction;
use crate::panning::balance;
use crate::panning::pan::{self, SOURCES};
use crate::settings::{Mode, Output, PanOverride, Rendition, Surround, Widening};
use crate::sources::side_law::NEUTRAL_WIDTH;

/// The share of a source's power that each channel gets. A `ring` gives channels and their azimuths.
pub(super) fn ring_powers(ring: impl Iterator<Item = (usize, f32)> + Clone, azimuth: f32) -> Gains {
    let nearest = |way: f64, except: Option<usize>| {
        let others = ring.clone().filter(|(channel, _)| Some(*channel) != except);
        let degrees = |own: f32| (way * (f64::from(own) - f64::from(azimuth))).rem_euclid(360.0);
        others.map(|(channel, own)| (channel, degrees(own))).min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let mut powers = NOTHING;
    if let Some((left, past)) = nearest(-1.0, None)
        && let Some((right, ahead)) = nearest(1.0, Some(left))
    {
        let (sin, cos) = (past / (past + ahead) * std::f64::consts::FRAC_PI_2).sin_cos();
        (powers[left], powers[right]) = ((cos * cos) as f32, (sin * sin) as f32);
    }
    powers
}

impl Surround {
    /// For a source at the height of the ears, with the centre loudspeaker in use.
    pub fn towards(self, azimuth: f32) -> Gains {
        match self.is_ambisonic() {
            true => ambisonics::encode(Direction::level(azimuth), self.channels()),
            false => self.powers(0.0, true, azimuth).map(f32::sqrt),
        }
    }

    /// For one of [`Self::test_places`].
    pub fn test_gains(self, place: usize) -> Gains {
        match self.test_places().get(place).and_then(|place| place.direction) {
            Some(direction) if self.is_ambisonic() => ambisonics::encode(direction, self.channels()),
            _ => only(place),
        }
    }

    fn powers(self, layer: f32, has_centre: bool, azimuth: f32) -> Gains {
        let ring = self.speakers().iter().enumerate().filter(|(channel, _)| has_centre || *channel != CENTRE);
        let on_layer = ring.filter_map(|(channel, speaker)| {
            speaker.direction.filter(|own| own.is_on_ring(layer)).map(|own| (channel, own.azimuth))
        });
        ring_powers(on_layer, azimuth)
    }
}

impl Rendition {
    /// What each source gives each channel. On loudspeakers, the squares of a source's gains sum to one.
    pub fn bus_gains(&self) -> [Gains; SOURCES] {
        match self.presentation.pan_override {
            Some(PanOverride::Speaker(place)) => [self.layout.test_gains(place); SOURCES],
            Some(PanOverride::Balance(db)) => {
                let pair = [RIGHT, LEFT].map(|side| self.layout.front_pair()[side]);
                [through(&balance::shares(db.into()), &pair); SOURCES]
            }
            _ => self.source_angles().map(|azimuth| self.pan(azimuth, self.height)),
        }
    }

    fn pan(&self, azimuth: f32, height: f32) -> Gains {
        let layout = self.layout;
        if layout.is_ambisonic() {
            return ambisonics::encode(
                Direction { azimuth, elevation: UPPER_LAYER * height },
                layout.channels(),
            );
        }
        let raised = if layout.has_height() { self.calibration.height_line.upper_power(height) } else { 0.0 };
        let centre = self.centre / 100.0;
        let shares = [(1.0 - raised) * centre, (1.0 - raised) * (1.0 - centre), raised];
        let rings = [(0.0, true), (0.0, false), (UPPER_LAYER, false)];
        through(&shares, &rings.map(|(layer, has_centre)| layout.powers(layer, has_centre, azimuth)))
            .map(f32::sqrt)
    }

    /// A part of a song that plays from the centre and a side at once would fold down up to 3 dB too loud. So each
    /// separated source is turned down by what it gains in the fold-down, where the song had it.
    pub fn bus_trims(&self) -> [f32; SOURCES] {
        if (self.widening, self.mode) != (Widening::Natural, Mode::Sources) || self.layout.is_ambisonic() {
            return [1.0; SOURCES];
        }
        let fold_down = self.layout.fold_down();
        pan::source_angles(NEUTRAL_WIDTH).map(|azimuth| {
            let [left, right] = through(&self.pan(azimuth, 0.0), &fold_down);
            left.hypot(right).recip()
        })
    }

    /// With the trims, and folded down if a stereo pair plays them.
    pub(crate) fn heard_bus_gains(&self) -> [Gains; SOURCES] {
        let (gains, trims) = (self.bus_gains(), self.bus_trims());
        std::array::from_fn(|source| self.as_heard(&gains[source]).map(|gain| gain * trims[source]))
    }

    pub(crate) fn as_heard(&self, gains: &Gains) -> Gains {
        match self.output {
            Output::Stereo => through(&through(gains, &self.layout.fold_down()), &self.layout.front_pair()),
            _ => *gains,
        }
    }

    /// Gains to five loudspeakers, through which any mix of the sources has the power that it has on the real ones.
    pub(crate) fn power_gains(&self) -> [[f32; 5]; SOURCES] {
        let pair = |[left, right]: [f32; 2]| [left, right, 0.0, 0.0, 0.0];
        match (self.layout.is_set(), self.output) {
            (false, Output::Stereo) => self.pair_gains().map(pair),
            (false, _) => self.row_gains(),
            // Each Ambisonic order carries the whole power of a source.
            (true, _) => {
                let scale = (self.layout.ambisonic_order().unwrap_or(0) as f32 + 1.0).sqrt().recip();
                in_five_dimensions(self.heard_bus_gains().map(|gains| gains.map(|gain| gain * scale)))
            }
        }
    }
}

/// The same lengths and angles, by Gram and Schmidt.
fn in_five_dimensions(mut rows: [Gains; SOURCES]) -> [[f32; 5]; SOURCES] {
    let dot = |a: &Gains, b: &Gains| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    let mut parts = [[0.0; 5]; SOURCES];
    for axis in 0..SOURCES {
        let length = dot(&rows[axis], &rows[axis]).sqrt();
        let unit = if length > 1e-5 { rows[axis].map(|gain| gain / length) } else { NOTHING };
        for (row, parts) in rows.iter_mut().zip(&mut parts).skip(axis) {
            parts[axis] = dot(row, &unit);
            row.iter_mut().zip(unit).for_each(|(gain, unit)| *gain -= parts[axis] * unit);
        }
    }
    parts
}
