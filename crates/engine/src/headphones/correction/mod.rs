//! An equaliser for the listener's own headphones. Every source becomes a curve of gain against frequency, and every
//! curve a minimum-phase filter, so that it has no latency and is the same at any rate.

mod corrector;
mod curve;
mod design;

pub use corrector::Corrector;
pub use curve::{Band, Curve, DESIGN_RATE, Shape};

use crate::dsp::convolver::Filters;
use crate::dsp::loudness::k_weight;
use serde::{Deserialize, Serialize};

/// A filter that is further from its curve than this, in dB, is of no use.
const TOLERANCE: f32 = 0.2;

/// For the left ear and the right. It allocates, so it stays off the audio thread.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Correction(pub [Curve; 2]);

/// A correction at some amount, and at the level at which it plays.
pub struct Applied<'a> {
    correction: &'a Correction,
    amount: f32,
    offset_db: f32,
}

impl Correction {
    /// `amount` runs from 0, which is flat, to 1. Every amount is as loud as the whole on pink noise, and none lifts any
    /// frequency above 0 dB.
    pub fn at(&self, amount: f32) -> Applied<'_> {
        let points =
            Vec::from_iter(self.0.iter().flat_map(|ear| curve::frequencies().map(|hz| (hz, ear.db(hz)))));
        let peak = points.iter().fold(f32::MIN, |peak, point| peak.max(point.1));
        let loudness = |amount: f32| {
            let heard = points.iter().filter(|point| (20.0..20_000.0).contains(&point.0));
            10.0 * heard
                .map(|&(hz, db)| k_weight(hz) * 10f32.powf(0.1 * amount * (db - peak)))
                .sum::<f32>()
                .log10()
        };
        let highest = (peak.min(0.0) + loudness(1.0) - loudness(amount)).min(0.0);
        Applied { correction: self, amount, offset_db: highest - amount * peak }
    }

    /// A frequency at which the curve turns too sharply for a filter to follow, if there is one.
    pub fn too_sharp_at(&self) -> Option<f32> {
        let worst = self.at(1.0).designs(DESIGN_RATE).map(|design| design.worst);
        worst.into_iter().find(|(_, db)| *db > TOLERANCE).map(|(hz, _)| hz)
    }

    /// Whether it cuts as deeply round 3 kHz as an open ear lifts there. It then aims at a flat response at the eardrum.
    pub fn removes_ear_resonance(&self) -> bool {
        let mean = |band: std::ops::Range<f32>| {
            let gains = Vec::from_iter(
                curve::frequencies().filter(|hz| band.contains(hz)).map(|hz| self.0[0].db(hz)),
            );
            gains.iter().sum::<f32>() / gains.len() as f32
        };
        mean(2200.0..4000.0) < mean(300.0..800.0) - 8.0
    }
}

impl Applied<'_> {
    pub fn db(&self, ear: usize, hz: f32) -> f32 {
        self.amount * self.correction.0[ear].db(hz) + self.offset_db
    }

    fn designs(&self, rate: f32) -> [design::Design; 2] {
        let [left, right] = &self.correction.0;
        let design = |ear| design::minimum_phase(|hz| self.db(ear, hz), rate);
        let first = design(0);
        [first.clone(), if left == right { first } else { design(1) }]
    }

    /// For the left ear and the right.
    pub fn responses(&self, rate: f32) -> [Vec<f32>; 2] {
        self.designs(rate).map(|design| design.taps)
    }
}

/// For a [`Corrector`]'s convolver: each ear's response, and nothing across.
pub fn filters([left, right]: [Vec<f32>; 2]) -> std::sync::Arc<Filters> {
    let mut responses = crate::dsp::convolver::Responses::default();
    (responses[0][0], responses[1][1]) = (left, right);
    Filters::new(&responses).into()
}
