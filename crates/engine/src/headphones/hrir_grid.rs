//! Responses for every direction, and the mix of them that some settings ask for.

use crate::dsp::convolver::{Blend, Responses, Table};
use crate::dsp::fade_curve;
use crate::hrir::{EarPair, HrirInterpolator, RINGS, Rings, gain_to_match_speakers, room};
use crate::panning::balance::{self, Law};
use crate::panning::pan::{SOURCES, SPEAKER_ANGLES};
use crate::settings::{Choice, Output, Rendition, Rows, Settings};
use std::sync::Arc;

/// Only this many seconds of a longer response move. What follows is a room, which stays put.
const MOVING_SECONDS: f32 = 0.025;
const FADE_SECONDS: f32 = 0.004;

/// Where five sounds are, seen from the nose.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Bearings {
    pub azimuths: [f32; SOURCES],
    pub rings: [f32; RINGS],
    /// By equaliser setting.
    pub pages: [f32; 2],
}

/// The responses with one equaliser setting.
pub struct Page {
    responses: Vec<EarPair>,
    /// Makes two rows as loud as one. They add up at the ears.
    rows_gain: f32,
}

/// Responses on a grid of directions, for moving sources. It is built off the audio thread and only read there.
pub struct HrirGrid {
    pub table: Arc<Table>,
    rings: Rings,
    /// One for each page.
    rows_gains: Vec<f32>,
}

/// The taps that move.
pub fn moving_taps(head: &HrirInterpolator) -> usize {
    head.taps.min(head.onset() + (MOVING_SECONDS * head.rate) as usize)
}

/// How much of a tap moves, if responses are cut to `taps`.
pub fn moving_share(tap: usize, taps: usize, rate: f32) -> f32 {
    fade_curve(taps.saturating_sub(tap) as f32 / (FADE_SECONDS * rate))
}

impl Page {
    /// `gain` is that of the fixed loudspeakers.
    pub fn new(head: HrirInterpolator, rings: &Rings, gain: f32) -> Self {
        let (taps, rate) = (moving_taps(&head), head.rate);
        let share = |tap| if taps < head.taps { moving_share(tap, taps, rate) } else { 1.0 };
        let gains: Vec<_> = (0..taps).map(|tap| gain * share(tap)).collect();
        let head = head.shortened(taps);
        let finish = |mut response: Vec<f32>| {
            response.iter_mut().zip(&gains).for_each(|(tap, gain)| *tap *= gain);
            head.pass_ultrasound(&mut response);
            response
        };
        let responses: Vec<_> = rings.directions.iter().map(|&to| head.towards(to).map(finish)).collect();
        let gain_of = |weights: [f32; RINGS]| {
            let speakers: Responses = SPEAKER_ANGLES.map(|angle| {
                let mut sums = [vec![0.0; taps], vec![0.0; taps]];
                for (ring, weight) in weights.into_iter().enumerate() {
                    for (entry, share) in rings.about(ring, angle) {
                        (0..2).for_each(|ear| {
                            room::add(&mut sums[ear], &responses[entry][ear], weight * share)
                        });
                    }
                }
                sums
            });
            gain_to_match_speakers(&speakers, rate)
        };
        let middle = Rings::of_rows(balance::shares(Law::HEIGHT.level_difference(0.0)));
        Self { rows_gain: gain_of(middle) / gain_of(Rings::at(0.0)), responses }
    }
}

impl HrirGrid {
    pub fn new(rings: Rings, pages: Vec<Page>) -> Self {
        let rows_gains = pages.iter().map(|page| page.rows_gain).collect();
        let responses: Vec<_> = pages.into_iter().flat_map(|page| page.responses).collect();
        Self { table: Arc::new(Table::new(&responses)), rings, rows_gains }
    }

    /// The bearings of the sources for [`Output::Direct`], and otherwise of the virtual loudspeakers.
    pub fn bearings(&self, settings: &Rendition) -> Bearings {
        let page = self.page(settings);
        let is_direct = settings.output == Output::Direct;
        let angles = if is_direct { settings.source_angles() } else { SPEAKER_ANGLES };
        let rings = match settings.rows {
            Rows::One => Rings::at(0.0),
            Rows::Two if is_direct => Rings::at(balance::elevation(settings.height)),
            Rows::Two => Rings::of_rows(settings.row_shares().map(|share| share * self.rows_gains[page])),
        };
        self.bearings_of(angles, rings, settings)
    }

    /// For sounds that the sweet spot sees at these `angles`.
    pub fn bearings_of(&self, angles: [f32; SOURCES], rings: [f32; RINGS], settings: &Settings) -> Bearings {
        let (pose, page) = (settings.seat(), self.page(settings));
        let azimuths = angles.map(|angle| pose.hears(angle, settings.radius));
        Bearings { azimuths, rings, pages: [0, 1].map(|own| f32::from(own == page)) }
    }

    fn page(&self, settings: &Settings) -> usize {
        settings.eq.index().min(self.rows_gains.len() - 1)
    }

    pub fn blend(&self, bearings: &Bearings, blends: &mut [Blend; SOURCES]) {
        for (blend, azimuth) in blends.iter_mut().zip(bearings.azimuths) {
            blend.clear();
            for (ring, weight) in bearings.rings.into_iter().enumerate().filter(|ring| ring.1 != 0.0) {
                for (entry, share) in self.rings.about(ring, azimuth) {
                    for (page, gain) in bearings.pages.into_iter().enumerate() {
                        blend.add(page * self.rings.directions.len() + entry, weight * share * gain);
                    }
                }
            }
        }
    }
}
