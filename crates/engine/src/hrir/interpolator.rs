//! A set made ready for one sample rate: a response for any direction.

use super::equalizer::Equalizer;
use super::interpolate::{self, FURTHEST_LAG, Interpolation, MODEL_ITD};
use super::neighbours::neighbours;
use super::set::{Direction, MAX_TAPS, nearest};
use super::{EarPair, HrirSet, ONSET, SILENT_START, arrival};
use crate::dsp::convolver::Responses;
use crate::dsp::sinc::{self, Resampler};
use crate::dsp::spectrum::{Complex32, Fourier};
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

/// Samples that a resampled response needs before its onset, for the ringing of the kernel.
const RUN_UP: f32 = 16.0;

/// Beyond this, a resampler's weights would take too much memory.
const MAX_PLANNED_WEIGHTS: f64 = 2e6;

/// Gives the pair of responses for any direction, at one sample rate. It allocates, so it stays off the audio thread.
pub struct HrirInterpolator<'a> {
    pub set: &'a HrirSet,
    pub rate: f32,
    pub taps: usize,
    method: Interpolation,
    directions: Vec<Direction>,
    units: Vec<[f64; 3]>,
    equalizer: Option<Equalizer>,
    /// The delay, in the set's samples, that all directions share and lose.
    advance: f32,
    fourier: Fourier,
    /// All responses have one delay, so they can share a resampler.
    shares_delay: bool,
    resampler: OnceCell<Resampler>,
    onset: OnceCell<usize>,
    measured: Vec<OnceCell<EarPair>>,
    spectra: Vec<OnceCell<[Vec<Complex32>; 2]>>,
    lags: RefCell<HashMap<(usize, usize, usize), f64>>,
}

fn fourier_for(taps: usize, rate: f32) -> Fourier {
    Fourier::covering(taps + (2.0 * FURTHEST_LAG * rate) as usize)
}

impl<'a> HrirInterpolator<'a> {
    pub fn new(set: &'a HrirSet, rate: f32, eq: bool, method: Interpolation) -> Self {
        let fractional = set.ears().any(|(_, delay)| delay.fract() != 0.0);
        let run_up = if fractional || rate != set.rate { RUN_UP * (set.rate / rate).max(1.0) } else { 0.0 };
        let advance = set.earliest(SILENT_START).min(set.earliest(ONSET) - run_up).floor();
        let equalizer = eq.then(|| Equalizer::new(set));
        let stored = set.taps() + equalizer.as_ref().map_or(0, Equalizer::ring);
        let len = stored as f32 + set.delay_range().1 - advance + if fractional { RUN_UP } else { 0.0 };
        let taps = (f64::from(len) * f64::from(rate) / f64::from(set.rate)).ceil() as usize;
        // A host may change its rate under a head that was loaded, and the sound has to go on.
        let taps = taps.min(MAX_TAPS);
        Self {
            set,
            rate,
            taps,
            // A room has no minimum-phase part worth hearing.
            method: if method == Interpolation::MinimumPhase && set.has_room() {
                Interpolation::Fine
            } else {
                method
            },
            directions: set.measurements.iter().map(|measurement| measurement.direction).collect(),
            units: set.units(),
            equalizer,
            advance,
            fourier: fourier_for(taps, rate),
            measured: vec![OnceCell::new(); set.measurements.len()],
            spectra: vec![OnceCell::new(); set.measurements.len()],
            lags: RefCell::default(),
            onset: OnceCell::new(),
            resampler: OnceCell::new(),
            shares_delay: set.delay_range().0 == set.delay_range().1,
        }
    }

    /// The same head, with no more than the first `taps` of each response.
    pub fn shortened(mut self, taps: usize) -> Self {
        if taps < self.taps {
            (self.taps, self.fourier) = (taps, fourier_for(taps, self.rate));
            self.measured.fill(OnceCell::new());
            self.spectra.fill(OnceCell::new());
            self.lags.take();
            self.resampler.take();
        }
        self
    }

    /// The sample at which a sound from the front arrives.
    pub fn onset(&self) -> usize {
        *self.onset.get_or_init(|| arrival(&self.measured(self.nearest(Direction::level(0.0)))[0], ONSET))
    }

    /// The index of the measurement.
    pub fn nearest(&self, direction: Direction) -> usize {
        nearest(&self.units, direction).0
    }

    pub fn measured(&self, index: usize) -> &EarPair {
        self.measured[index].get_or_init(|| {
            let measurement = &self.set.measurements[index];
            std::array::from_fn(|ear| {
                let stored = &measurement.ears[ear];
                let equalized = self.equalizer.as_ref().map(|equalizer| equalizer.apply(stored));
                let (ratio, delay) =
                    (f64::from(self.rate) / f64::from(self.set.rate), measurement.delays[ear] - self.advance);
                let response = equalized.as_ref().unwrap_or(stored);
                let weights = (2 * sinc::REACH * self.taps) as f64 / ratio.min(1.0);
                if !self.shares_delay || weights > MAX_PLANNED_WEIGHTS {
                    return sinc::resample(response, ratio, delay.into(), self.taps);
                }
                self.resampler
                    .get_or_init(|| Resampler::new(response.len(), ratio, delay.into(), self.taps))
                    .apply(response)
            })
        })
    }

    fn spectrum(&self, index: usize, ear: usize) -> &[Complex32] {
        let spectrum = |response: &Vec<f32>| {
            if self.method != Interpolation::MinimumPhase {
                return self.fourier.forward(response);
            }
            // The cepstrum is much longer than the response.
            let long = Fourier::covering(4 * self.fourier.size());
            self.fourier.forward(&long.minimum_phase(long.forward(response).iter().map(|bin| bin.norm())))
        };
        &self.spectra[index].get_or_init(|| self.measured(index).each_ref().map(spectrum))[ear]
    }

    fn lag(&self, from: usize, to: usize, ear: usize) -> f64 {
        let find = if self.method == Interpolation::Aligned {
            interpolate::whole_lag
        } else {
            interpolate::fine_lag
        };
        let find = || find(&self.fourier, [from, to].map(|index| self.spectrum(index, ear)), self.rate);
        if from == to { 0.0 } else { *self.lags.borrow_mut().entry((from, to, ear)).or_insert_with(find) }
    }

    /// The samples by which each neighbour is delayed before they are mixed.
    fn delays(&self, neighbours: &[(usize, f32)], direction: Direction, ear: usize) -> Vec<f64> {
        if self.method == Interpolation::MinimumPhase {
            let half = MODEL_ITD / 2.0 * f64::from(self.rate);
            let middle = (self.onset() as f64).max(half.ceil() + f64::from(RUN_UP));
            return vec![middle + [half, -half][ear] * direction.unit()[0]; neighbours.len()];
        }
        let (mut previous, mut lag) = (neighbours[0].0, 0.0);
        let lag_of = |&(index, _): &(usize, f32)| {
            lag += self.lag(std::mem::replace(&mut previous, index), index, ear);
            lag
        };
        let lags: Vec<_> = neighbours.iter().map(lag_of).collect();
        let mean: f64 = neighbours.iter().zip(&lags).map(|(&(_, weight), lag)| f64::from(weight) * lag).sum();
        let mean = if self.method == Interpolation::Aligned { mean.round() } else { mean };
        lags.iter().map(|lag| mean - lag).collect()
    }

    /// The measured response, or one mixed from its neighbours.
    pub fn towards(&self, direction: Direction) -> EarPair {
        let neighbours =
            neighbours(&self.directions, &self.units, direction, self.method == Interpolation::Fine);
        if neighbours.len() == 1 && self.method != Interpolation::MinimumPhase {
            return self.measured(neighbours[0].0).clone();
        }
        std::array::from_fn(|ear| {
            let parts = neighbours.iter().zip(self.delays(&neighbours, direction, ear));
            let parts = parts.map(|(&(index, weight), delay)| (self.spectrum(index, ear), weight, delay));
            interpolate::mix(&self.fourier, &parts.collect::<Vec<_>>())[..self.taps].into()
        })
    }

    pub fn speakers(&self) -> Responses {
        self.responses(&Direction::speakers())
    }

    /// For up to five directions.
    pub fn responses(&self, speakers: &[Direction]) -> Responses {
        std::array::from_fn(|index| {
            speakers.get(index).map(|&speaker| self.towards(speaker)).unwrap_or_default()
        })
    }

    /// Loudness meters count ultrasound, and loudspeaker feeds keep it. So at high rates an
    /// equalised response passes the band that the set lacks, at half power to each ear, and
    /// switching outputs does not move a meter.
    pub fn pass_ultrasound(&self, response: &mut [f32]) {
        if self.equalizer.is_none() || self.set.rate < 44_100.0 || self.rate < 1.5 * self.set.rate {
            return;
        }
        let band = f64::from(self.set.rate / self.rate);
        let centre = arrival(response, 0.1);
        for (index, tap) in
            response.iter_mut().enumerate().take(centre + (sinc::REACH as f64 / band) as usize)
        {
            let low = band * sinc::kernel((index as f64 - centre as f64) * band);
            *tap += ((f64::from(index == centre) - low) * std::f64::consts::FRAC_1_SQRT_2) as f32;
        }
    }
}
