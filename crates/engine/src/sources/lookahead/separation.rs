//! The `sources` Mode: splits a stereo track into five sources by direction, as it plays.
//!
//! Each bin's main direction is shared between the two sources on either side of it, and what is left stays in
//! LL and RR. Panned back to where they were, the five give the track again. This is primary and ambient
//! decomposition, as in Goodwin and Jot (ICASSP 2007), taken bin by bin.

use super::frames::{Frames, Transform};
use crate::block::Channel;
use crate::dsp::spectrum::Complex32;
use crate::dsp::vector::{is_silent, vectorized};
use crate::panning::pan::SOURCES;
use crate::settings::Settings;
use crate::sources::side_bands::Bands;
use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_8};

const MAX_LATENCY_SECONDS: f32 = 0.1;
const HOPS: usize = 4;
/// Squared Hann windows add up to this.
const OVERLAP: f32 = 1.5;
/// Loudness Match forgets this share of the bands' effect with each frame.
const FORGOTTEN: f32 = 0.03;
/// In power: its most gain, and how far it may be over what the present frame needs.
const MAX_GAIN: f32 = 16.0;
const MAX_EXCESS: f32 = 1.4;

/// It is also the latency.
pub fn frame_size(rate: f32) -> usize {
    1 << ((MAX_LATENCY_SECONDS * rate) as usize).ilog2()
}

/// Makes LL, L, C, R and RR, with the bands and the added side in them. It lives on the audio thread.
pub struct Separator {
    frames: Frames<SOURCES>,
    spectra: Spectra,
}

struct Spectra {
    rate: f32,
    bands: Bands,
    added_gain: f32,
    is_matched: bool,
    /// The side's gain in each bin, and the bands that it is for.
    gains: (Bands, Vec<f32>),
    /// The recent K-weighted power of the track, and of the track with the bands and the added side.
    powers: [f32; 2],
    transform: Transform,
    mid_and_side: [Vec<Complex32>; 2],
    sources: [Vec<Complex32>; SOURCES],
}

impl Separator {
    pub fn new(rate: f32) -> Self {
        let size = frame_size(rate);
        let transform = Transform::new(rate, size);
        let spectra = Spectra {
            rate,
            bands: Bands::FLAT,
            added_gain: 0.0,
            is_matched: false,
            gains: (Bands::FLAT, vec![1.0; size / 2 + 1]),
            powers: [0.0; 2],
            mid_and_side: [(); 2].map(|()| transform.spectrum()),
            sources: [(); SOURCES].map(|()| transform.spectrum()),
            transform,
        };
        Self { frames: Frames::new(size, size / HOPS, size), spectra }
    }

    pub fn set_target(&mut self, settings: &Settings) {
        let own = &mut self.spectra;
        (own.bands, own.added_gain, own.is_matched) =
            (settings.bands(), settings.added_gain(), settings.is_matched());
    }

    pub fn process(&mut self, pair: [&[f32]; 2], made: &mut [Channel], starts_afresh: bool) {
        if starts_afresh {
            self.frames.reset();
            self.spectra.powers = [0.0; 2];
        }
        self.frames.process(pair, made, |frames| self.spectra.add_frame(frames));
    }
}

impl Spectra {
    fn add_frame(&mut self, frames: &mut Frames<SOURCES>) {
        for output in &mut frames.outputs {
            let kept = output.len() - frames.hop;
            output.copy_within(frames.hop.., 0);
            output[kept..].fill(0.0);
        }
        if frames.mid_and_side.iter().all(|frame| is_silent(frame)) {
            return;
        }
        for (frame, spectrum) in frames.mid_and_side.iter().zip(&mut self.mid_and_side) {
            let Transform { samples, tables, .. } = &mut self.transform;
            samples
                .iter_mut()
                .zip(frame)
                .zip(&tables.hann)
                .for_each(|((to, sample), window)| *to = sample * window);
            self.transform.forward(spectrum);
        }
        if std::mem::replace(&mut self.gains.0, self.bands) != self.bands {
            let gain = self.bands.steady_gain(self.rate);
            self.gains
                .1
                .iter_mut()
                .zip(&self.transform.tables.warped)
                .for_each(|(own, &warped)| *own = gain(warped));
        }
        vectorized(
            fearless_simd::Level::new(),
            #[inline(always)]
            || self.separate(),
        );
        let gain = if self.is_matched { self.matching_gain() } else { 1.0 };
        let scale = gain / (OVERLAP * self.transform.samples.len() as f32);
        for (spectrum, output) in self.sources.iter_mut().zip(&mut frames.outputs) {
            self.transform.inverse(spectrum);
            let Transform { samples, tables, .. } = &self.transform;
            for ((sum, sample), window) in output.iter_mut().zip(samples).zip(&tables.hann) {
                *sum += scale * sample * window;
            }
        }
    }

    #[inline(always)]
    fn separate(&mut self) {
        let bins = self.gains.1.len();
        let ([mid, side], gains) =
            (self.mid_and_side.each_ref().map(|own| &own[..bins]), &self.gains.1[..bins]);
        let (added, added_gain) = (&self.transform.tables.added[..bins], FRAC_1_SQRT_2 * self.added_gain);
        let [ll, l, c, r, rr] = self.sources.each_mut().map(|own| &mut own[..bins]);
        // The sine and cosine of each source's pan angle, and of one more beyond either end.
        let places: [_; SOURCES + 2] =
            std::array::from_fn(|place| ((place as f32 - 1.0) * FRAC_PI_8).sin_cos());
        let to_share = FRAC_PI_8.sin().recip();
        for bin in 0..bins {
            let (left, right) = (mid[bin] + side[bin] * gains[bin], mid[bin] - side[bin] * gains[bin]);
            // What is out of phase has no direction between the loudspeakers, and stays where it is.
            let (difference, shared) =
                (left.norm_sqr() - right.norm_sqr(), 2.0 * (left * right.conj()).re.max(0.0));
            let tilt = difference / (difference * difference + shared * shared + 1e-36).sqrt();
            let (cos, sin) = ((0.5 + 0.5 * tilt).max(0.0).sqrt(), (0.5 - 0.5 * tilt).max(0.0).sqrt());
            let main = left * cos + right * sin;
            let past = |place: usize| sin * places[place].1 - cos * places[place].0;
            let part = |source: usize| main * (to_share * past(source).min(-past(source + 2)).max(0.0));
            let centre = part(2);
            let added = Complex32::new(-centre.im, centre.re) * (added_gain * added[bin] * gains[bin]);
            (l[bin], c[bin], r[bin]) = (part(1), centre, part(3));
            ll[bin] = part(0) + (left - main * cos) + added;
            rr[bin] = part(4) + (right - main * sin) - added;
        }
    }

    /// Loudness Match learns the five sources, and so knows only what the pot does. This makes up for the rest.
    fn matching_gain(&mut self) -> f32 {
        let ([mid, side], tables, mut frame) = (&self.mid_and_side, &self.transform.tables, [0.0; 2]);
        for (bin, (weight, gain)) in tables.weights.iter().zip(&self.gains.1).enumerate() {
            let added = 0.5 * (self.added_gain * tables.added[bin]).powi(2) * self.sources[2][bin].norm_sqr();
            frame[0] += weight * (mid[bin].norm_sqr() + side[bin].norm_sqr());
            frame[1] += weight * (mid[bin].norm_sqr() + gain * gain * (side[bin].norm_sqr() + added));
        }
        self.powers = [0, 1].map(|own| self.powers[own] + FORGOTTEN * (frame[own] - self.powers[own]));
        let ratio = |[track, changed]: [f32; 2]| (track + 1e-20) / (changed + 1e-20);
        ratio(self.powers).min(MAX_EXCESS * ratio(frame)).min(MAX_GAIN).sqrt()
    }
}
