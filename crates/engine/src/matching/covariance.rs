//! How the five sources go together, by frequency. From that, the loudness of any mix of them
//! follows at once, before a sample of it has been heard.

use crate::dsp::cross_spectra::{CrossSpectra, PAIRS, Planar, bins, frame_size, pair, pairs, planar_zeros};
use crate::dsp::loudness::k_weight;
use crate::dsp::spectrum::Complex32;
use crate::dsp::vector::peak;
use crate::panning::pan::SOURCES;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use realfft::{RealFftPlanner, RealToComplex};
use std::sync::Arc;

/// Slow enough that a gain that follows it does not pump.
const MEMORY_SECONDS: f32 = 4.0;
/// When the material stays this much quieter, the louder part is forgotten.
const QUIETER: f32 = 100.0;
/// A frame with a sample this large is a fault, and teaches nothing.
pub(super) const FAULTY: f32 = 16.0;

/// A running estimate of the cross-spectra of five signals. It is built off the audio thread and runs on it.
pub struct Covariance {
    level: Level,
    cross: CrossSpectra,
    /// The real part of each pair, summed over frequency.
    totals: [f32; PAIRS],
    /// The power of the last few frames, on the scale of the totals.
    recent: f32,
    /// The level has dropped far, and is still falling.
    forgetting: bool,
    /// It has taken frames since the last reset.
    is_used: bool,
    keep: f32,
    frames: [Vec<f32>; SOURCES],
    filled: usize,
    transform: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    weights: Vec<f32>,
    windowed: Vec<f32>,
    bins: Vec<Complex32>,
    spectra: [Planar; SOURCES],
    scratch: Vec<Complex32>,
}

impl Covariance {
    pub fn new(rate: f32) -> Self {
        let size = frame_size(rate);
        let transform = RealFftPlanner::new().plan_fft_forward(size);
        let mut covariance = Self {
            level: Level::new(),
            cross: CrossSpectra::zero(rate),
            totals: [0.0; PAIRS],
            recent: 0.0,
            forgetting: false,
            is_used: true,
            keep: (-(size as f32) / 2.0 / (MEMORY_SECONDS * rate)).exp(),
            frames: std::array::from_fn(|_| vec![0.0; size]),
            filled: 0,
            window: (0..size)
                .map(|index| (std::f32::consts::PI * index as f32 / size as f32).sin().powi(2))
                .collect(),
            weights: (0..=size / 2).map(|bin| k_weight(bin as f32 * rate / size as f32).sqrt()).collect(),
            windowed: vec![0.0; size],
            bins: transform.make_output_vec(),
            spectra: std::array::from_fn(|_| planar_zeros(rate)),
            scratch: transform.make_scratch_vec(),
            transform,
        };
        covariance.reset();
        covariance
    }

    /// Until it has heard something, it assumes very faint, unlike, pink sources.
    pub fn reset(&mut self) {
        if !std::mem::take(&mut self.is_used) {
            return;
        }
        for (((a, b), [res, ims]), total) in pairs().zip(&mut self.cross.0).zip(&mut self.totals) {
            for ((index, re), weight) in (1..).zip(res.iter_mut()).zip(&self.weights) {
                *re = f32::from(a == b) * 1e-12 * weight * weight / index as f32;
            }
            ims.fill(0.0);
            *total = res.iter().sum();
        }
        self.frames.iter_mut().for_each(|frame| frame.fill(0.0));
        (self.filled, self.recent) = (self.window.len() / 2, 0.0);
    }

    /// Frames that [`Self::push`] takes before the estimate next changes.
    pub fn frames_until_update(&self) -> usize {
        self.window.len() - self.filled
    }

    /// Takes at most [`Self::frames_until_update`] frames. True if the estimate has changed.
    pub fn push(&mut self, sources: [&[f32]; SOURCES]) -> bool {
        let count = sources[0].len().min(self.frames_until_update());
        for (frame, source) in self.frames.iter_mut().zip(sources) {
            frame[self.filled..][..count].copy_from_slice(&source[..count]);
        }
        (self.filled, self.is_used) = (self.filled + count, true);
        if self.frames_until_update() > 0 {
            return false;
        }
        let telling = dispatch!(self.level, simd => self.learn(simd));
        self.filled /= 2;
        self.frames.iter_mut().for_each(|frame| frame.copy_within(self.filled.., 0));
        telling
    }

    /// False if the frame teaches nothing.
    #[inline(always)]
    fn learn<S: Simd>(&mut self, simd: S) -> bool {
        let mut peaks = [0.0; SOURCES];
        for (own, frame) in peaks.iter_mut().zip(&self.frames) {
            *own = peak(frame);
        }
        if !(1e-6..FAULTY).contains(&peak(&peaks)) {
            return false;
        }
        for ((frame, [res, ims]), peak) in self.frames.iter().zip(&mut self.spectra).zip(peaks) {
            if peak == 0.0 {
                res.fill(0.0);
                ims.fill(0.0);
                continue;
            }
            for ((out, sample), window) in self.windowed.iter_mut().zip(frame).zip(&self.window) {
                *out = sample * window;
            }
            // The sizes are the plan's own, so this cannot fail.
            let _ =
                self.transform.process_with_scratch(&mut self.windowed, &mut self.bins, &mut self.scratch);
            for (((re, im), bin), weight) in
                res.iter_mut().zip(ims.iter_mut()).zip(&self.bins).zip(&self.weights)
            {
                (*re, *im) = (bin.re * weight, bin.im * weight);
            }
        }
        let mut power = 0.0;
        for spectrum in &self.spectra {
            power += sum_products(simd, spectrum, spectrum, 1.0);
        }
        let (fallen, present) = (0.95 * self.recent, power / (1.0 - self.keep));
        self.recent = fallen.max(present);
        let held: f32 = (0..SOURCES).map(|source| self.totals[pair(source, source)]).sum();
        self.forgetting = present < fallen && (self.forgetting || held > QUIETER * self.recent);
        let keep =
            if self.forgetting { self.keep.min(self.recent / QUIETER / held.max(1e-30)) } else { self.keep };
        for (((a, b), [res, ims]), total) in pairs().zip(&mut self.cross.0).zip(&mut self.totals) {
            let kept = res.as_chunks_mut().0.iter_mut().zip(ims.as_chunks_mut().0);
            // The offset keeps the memory of a silent source from turning subnormal.
            let (offset, mut sum) = (f32x16::splat(simd, 1e-25), f32x16::splat(simd, 0.0));
            for ((re, im), (a, b)) in kept.zip(bins(simd, &self.spectra[a]).zip(bins(simd, &self.spectra[b])))
            {
                let (new_re, new_im) = (
                    a.0.mul_add(b.0, a.1.mul_add(b.1, offset)),
                    a.1.mul_add(b.0, (-a.0).mul_add(b.1, offset)),
                );
                f32x16::load_array_ref(simd, re).mul_add(keep, new_re).store_array(re);
                f32x16::load_array_ref(simd, im).mul_add(keep, new_im).store_array(im);
                sum += new_re;
            }
            *total = *total * keep + sum.reduce_sum();
        }
        true
    }

    /// K-weighted power, on an arbitrary scale, of the sources mixed by `gains` to loudspeakers.
    /// With `paths`, it is the power where those loudspeakers' responses meet.
    pub fn power<const N: usize>(&self, gains: &[[f32; N]; SOURCES], paths: Option<&CrossSpectra>) -> f32 {
        let mut power = 0.0;
        for_each_term(gains, |term| {
            power += term.gain
                * match paths {
                    Some(paths) => {
                        let (cross, path, sign) = self.factors(&term, paths);
                        dispatch!(self.level, simd => sum_products(simd, cross, path, sign))
                    }
                    None => f32::from(term.speakers[0] == term.speakers[1]) * self.totals[term.sources],
                };
        });
        power
    }

    /// Adds the same power bin by bin, for as many bins as `spectrum` has. That is a multiple of 16.
    pub fn add_spectrum(&self, gains: &[[f32; 5]; SOURCES], paths: &CrossSpectra, spectrum: &mut [f32]) {
        for_each_term(gains, |term| {
            let (cross, path, sign) = self.factors(&term, paths);
            dispatch!(self.level, simd => {
                for (power, (cross, path)) in spectrum.as_chunks_mut().0.iter_mut().zip(bins(simd, cross).zip(bins(simd, path))) {
                    let product = (cross.1 * sign).mul_add(path.1, cross.0 * path.0);
                    product.mul_add(term.gain, f32x16::load_array_ref(simd, power)).store_array(power);
                }
            });
        });
    }

    /// The sources' cross-spectrum, the paths', and the sign of the product of their imaginary parts.
    fn factors<'a>(&'a self, term: &Term, paths: &'a CrossSpectra) -> (&'a Planar, &'a Planar, f32) {
        let [a, b] = term.speakers;
        (&self.cross.0[term.sources], &paths.0[pair(a.min(b), a.max(b))], if a > b { 1.0 } else { -1.0 })
    }
}

/// The products of the real parts, plus `sign` times those of the imaginary parts.
#[inline(always)]
fn sum_products<S: Simd>(simd: S, a: &Planar, b: &Planar, sign: f32) -> f32 {
    let [mut res, mut ims] = [f32x16::splat(simd, 0.0); 2];
    for (a, b) in bins(simd, a).zip(bins(simd, b)) {
        (res, ims) = (a.0.mul_add(b.0, res), a.1.mul_add(b.1, ims));
    }
    ims.mul_add(sign, res).reduce_sum()
}

/// What one pair of sources adds to the power, through one pair of loudspeakers.
struct Term {
    sources: usize,
    speakers: [usize; 2],
    gain: f32,
}

fn for_each_term<const N: usize>(gains: &[[f32; N]; SOURCES], mut visit: impl FnMut(Term)) {
    let used = |source: usize| gains[source].into_iter().enumerate().filter(|(_, gain)| *gain != 0.0);
    for (sources, (k, l)) in pairs().enumerate() {
        for (a, gain_a) in used(k) {
            // Within one source, the loudspeakers b and a give the same as a and b.
            for (b, gain_b) in used(l).filter(|&(b, _)| k != l || b >= a) {
                let twice = if (k, a) == (l, b) { 1.0 } else { 2.0 };
                visit(Term { sources, speakers: [a, b], gain: gain_a * gain_b * twice });
            }
        }
    }
}
