//! The cross-spectra of five signals or responses.

use super::convolver::Responses;
use super::spectrum::{Complex32, Fourier};
use super::vector::vectors;
use crate::panning::pan::SOURCES;
use fearless_simd::{Simd, f32x16};

/// Long against the delay between the ears.
const FRAME_SECONDS: f32 = 0.02;
pub const PAIRS: usize = SOURCES * (SOURCES + 1) / 2;

pub fn frame_size(rate: f32) -> usize {
    ((FRAME_SECONDS * rate) as usize).next_power_of_two().max(64)
}

/// Where the pair of `a` and `b` is kept, if `a <= b`.
#[inline(always)]
pub fn pair(a: usize, b: usize) -> usize {
    b * (b + 1) / 2 + a
}

pub fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..SOURCES).flat_map(|b| (0..=b).map(move |a| (a, b)))
}

/// For each of five responses, and each ear.
pub type Spectra = [[Vec<Complex32>; 2]; SOURCES];

/// The real parts and the imaginary ones, apart, as vectors want them. The highest bin is left out.
pub type Planar = [Vec<f32>; 2];

pub fn planar_zeros(rate: f32) -> Planar {
    [(); 2].map(|()| vec![0.0; frame_size(rate) / 2])
}

/// The real and the imaginary parts of sixteen bins at a time.
#[inline(always)]
pub(crate) fn bins<S: Simd>(simd: S, [res, ims]: &Planar) -> impl Iterator<Item = (f32x16<S>, f32x16<S>)> {
    vectors(simd, res).zip(vectors(simd, ims))
}

/// `a · conj(b)` by bin, for each pair.
#[derive(Clone)]
pub struct CrossSpectra(pub(crate) [Planar; PAIRS]);

impl CrossSpectra {
    pub fn zero(rate: f32) -> Self {
        Self(std::array::from_fn(|_| planar_zeros(rate)))
    }

    /// From spectra of [`frame_size`], summed over the ears. It does not allocate.
    #[inline(always)]
    pub fn set(&mut self, spectra: &Spectra) {
        for ((a, b), [res, ims]) in pairs().zip(&mut self.0) {
            let [a, b] = [a, b].map(|source| spectra[source][0].iter().zip(&spectra[source][1]));
            for ((re, im), (a, b)) in res.iter_mut().zip(ims).zip(a.zip(b)) {
                Complex32 { re: *re, im: *im } = a.0 * b.0.conj() + a.1 * b.1.conj();
            }
        }
    }

    /// Summed over the ears.
    pub fn of_responses(responses: &Responses, rate: f32) -> Self {
        Self::with_means(responses, rate).0
    }

    /// Splits long responses into the mean of each bin, which can add to or cancel another sound,
    /// and the rest, which only adds its power.
    pub fn split(responses: &Responses, rate: f32) -> (Spectra, Self) {
        let ((mut rest, means), mut coherent) = (Self::with_means(responses, rate), Self::zero(rate));
        coherent.set(&means);
        rest.0
            .iter_mut()
            .flatten()
            .flatten()
            .zip(coherent.0.iter().flatten().flatten())
            .for_each(|(rest, part)| *rest -= part);
        (means, rest)
    }

    fn with_means(responses: &Responses, rate: f32) -> (Self, Spectra) {
        let fourier = Fourier::covering(responses[0][0].len().max(4 * frame_size(rate)));
        let spectra = responses.each_ref().map(|ears| ears.each_ref().map(|ear| fourier.forward(ear)));
        let per_bin = fourier.size() / frame_size(rate);
        let mut cross = Self::zero(rate);
        let span = |bin: usize| (bin * per_bin).saturating_sub(per_bin / 2)..bin * per_bin + per_bin / 2;
        for ((a, b), [res, ims]) in pairs().zip(&mut cross.0) {
            for (bin, (re, im)) in res.iter_mut().zip(ims).enumerate() {
                let ear = |ear: usize| spectra[a][ear][span(bin)].iter().zip(&spectra[b][ear][span(bin)]);
                let sum: Complex32 = (0..2).flat_map(ear).map(|(a, b)| a * b.conj()).sum();
                Complex32 { re: *re, im: *im } = sum / per_bin as f32;
            }
        }
        let means = |fine: Vec<Complex32>| {
            let mut means = vec![Complex32::ZERO; frame_size(rate) / 2 + 1];
            (per_bin / 2..).zip(fine).for_each(|(place, bin)| means[place / per_bin] += bin / per_bin as f32);
            means
        };
        (cross, spectra.map(|ears| ears.map(means)))
    }
}
