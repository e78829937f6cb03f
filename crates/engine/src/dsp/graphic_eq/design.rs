//! From the gains of the bands to the weights of the resonators, by least squares.
//!
//! This is the fixed-pole parallel equaliser of Rämö, Välimäki and Bank (2014). The minimum phase comes
//! from the same resonators: the exponential of a causal response is minimum-phase, so they are first
//! fitted to the logarithm of the gains.

use super::weights::{BANDS, Resonators, Weights};
use crate::dsp::spectrum::Complex32;
use crate::dsp::vector::{add_scaled, vectorized};
use fearless_simd::Level;
use realfft::num_complex::Complex64;
use std::f64::consts::TAU;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The input itself, and two parts of each resonator.
const TERMS: usize = 1 + 2 * BANDS;
/// Enough for 768 kHz.
const MAX_POINTS: usize = 80;
/// The bandwidth of a resonator, as a share of its frequency. They overlap, so that the response between them is smooth.
const BANDWIDTH: f64 = 0.32;
/// Bands above this share of the rate are left out.
const HIGHEST: f32 = 0.47;

/// In Hz.
pub fn centre(band: usize) -> f32 {
    1000.0 * ((band as f32 - 10.0) / 3.0).exp2()
}

/// The response is known at so many frequencies in each band.
pub const PER_BAND: usize = 4;
pub const SLICES: usize = PER_BAND * BANDS;

/// In Hz.
pub fn slice_centre(slice: f32) -> f32 {
    centre(0) * (((slice + 0.5) / PER_BAND as f32 - 0.5) / 3.0).exp2()
}

/// All that depends on the rate alone. It is built off the audio thread and only read there.
pub struct Design {
    rate: f32,
    pub(super) poles: Resonators,
    /// What each band's logarithmic gain adds to the logarithm of the target, at each frequency of the fit:
    /// the real and the imaginary part in turn.
    log_targets: [Vec<f32>; BANDS],
    /// What each of those parts of the target adds to the weights.
    fit: Vec<Weights>,
    /// The real and the imaginary part of each resonator's two terms, in each slice.
    responses: Vec<[[f32; SLICES]; 2]>,
}

impl Design {
    pub fn shared(rate: f32) -> Arc<Self> {
        static DESIGNS: Mutex<Vec<Weak<Design>>> = Mutex::new(Vec::new());
        let mut designs = DESIGNS.lock().unwrap_or_else(PoisonError::into_inner);
        designs.retain(|design| design.strong_count() > 0);
        let found = designs.iter().filter_map(Weak::upgrade).find(|design| design.rate == rate);
        found.unwrap_or_else(|| {
            let design = Arc::new(Self::new(rate));
            designs.push(Arc::downgrade(&design));
            design
        })
    }

    fn new(rate: f32) -> Self {
        let used = (1..BANDS).take_while(|&band| centre(band) < HIGHEST * rate).count() + 1;
        let angle = |hz: f32| TAU * f64::from(hz / rate);
        let poles: [Complex64; BANDS] = std::array::from_fn(|band| {
            let angle = angle(centre(band));
            Complex64::from_polar(f64::from(band < used) * (-0.5 * BANDWIDTH * angle).exp(), angle)
        });
        // Scaled to peaks of about one, which keeps the equations well conditioned.
        let scales = poles.map(|pole| if pole.norm() > 0.0 { 1.0 - pole.norm() } else { 0.0 });
        let terms = |hz: f32| -> [Complex64; TERMS] {
            let delay = Complex64::cis(-angle(hz));
            std::array::from_fn(|term| {
                let Some(part) = term.checked_sub(1) else { return Complex64::ONE };
                let (pole, scale) = (poles[part % BANDS], scales[part % BANDS]);
                let [up, down] = [pole, pole.conj()].map(|pole| 0.5 * scale / (1.0 - pole * delay));
                if part < BANDS { up + down } else { (up - down) / Complex64::I }
            })
        };
        let grid = |per_band: usize| {
            let step = move |step: usize| centre(0) * (step as f32 / (3 * per_band) as f32).exp2();
            let below = (0..2 * per_band).map(move |step| centre(0) * step as f32 / (2 * per_band) as f32);
            below.chain((0..).map(step).take_while(move |&hz| hz < 0.5 * rate)).chain([0.5 * rate])
        };

        // Straight lines between the centres, and level beyond them.
        let share = |band: usize, hz: f32| {
            let place = (3.0 * (hz / centre(0)).log2()).clamp(0.0, (used - 1) as f32);
            f64::from((1.0 - (place - band as f32).abs()).max(0.0))
        };
        let fit = pseudo_inverse(grid(4).map(|hz| terms(hz).map(|term| term.re)).collect());
        let log_weights: [[f64; TERMS]; BANDS] = std::array::from_fn(|band| {
            std::array::from_fn(|term| grid(4).zip(&fit).map(|(hz, row)| share(band, hz) * row[term]).sum())
        });

        let points = Vec::from_iter(grid(2).map(terms).take(MAX_POINTS));
        let parts = |terms: &[Complex64; TERMS]| [terms.map(|term| term.re), terms.map(|term| term.im)];
        let fit = pseudo_inverse(points.iter().flat_map(parts).collect());
        let weights = |row: &[f64; TERMS]| Weights {
            direct: row[0] as f32,
            resonators: [1, 1 + BANDS]
                .map(|first| std::array::from_fn(|band| (row[first + band] * scales[band]) as f32)),
        };
        let log_target = |weights: [f64; TERMS]| {
            let at = |terms: &[Complex64; TERMS]| {
                terms.iter().zip(weights).map(|(term, weight)| term * weight).sum()
            };
            points.iter().map(at).flat_map(|sum: Complex64| [sum.re as f32, sum.im as f32]).collect()
        };
        let in_slices =
            Vec::from_iter((0..SLICES).map(|slice| terms(slice_centre(slice as f32).min(0.5 * rate))));
        let response = |term: usize| {
            let value = |slice: usize| in_slices[slice][term] / scales[(term - 1) % BANDS].max(1e-30);
            [
                std::array::from_fn(|slice| value(slice).re as f32),
                std::array::from_fn(|slice| value(slice).im as f32),
            ]
        };
        Self {
            rate,
            responses: (1..TERMS).map(response).collect(),
            poles: [poles.map(|pole| pole.re as f32), poles.map(|pole| pole.im as f32)],
            log_targets: log_weights.map(log_target),
            fit: fit.iter().map(weights).collect(),
        }
    }

    /// The power gain of a filter in each slice.
    pub fn powers(&self, weights: &Weights) -> [f32; SLICES] {
        let mut sum = [[1.0 + weights.direct; SLICES], [0.0; SLICES]];
        vectorized(
            Level::new(),
            #[inline(always)]
            || {
                for (weight, response) in weights.resonators.as_flattened().iter().zip(&self.responses) {
                    add_scaled(sum.as_flattened_mut(), response.as_flattened(), *weight);
                }
            },
        );
        std::array::from_fn(|slice| sum[0][slice].powi(2) + sum[1][slice].powi(2))
    }

    /// For these gains at the bands' centres. It does not allocate.
    pub fn weights(&self, gains: &[f32; BANDS]) -> Weights {
        vectorized(
            Level::new(),
            #[inline(always)]
            || {
                let (mut logs, mut sum) = ([[0.0; 2]; MAX_POINTS], Weights::default());
                for (gain, log_target) in gains.iter().zip(&self.log_targets) {
                    add_scaled(logs.as_flattened_mut(), log_target, gain.ln());
                }
                for ([re, im], [for_re, for_im]) in logs.into_iter().zip(self.fit.as_chunks().0) {
                    let target = Complex32::from_polar(re.exp(), im);
                    sum = sum.plus(for_re, target.re - 1.0).plus(for_im, target.im);
                }
                sum
            },
        )
    }
}

/// For each row, what its target adds to the least-squares solution. By Cholesky's method.
fn pseudo_inverse(mut rows: Vec<[f64; TERMS]>) -> Vec<[f64; TERMS]> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut lower = [[0.0; TERMS]; TERMS];
    for i in 0..TERMS {
        for j in 0..=i {
            let product: f64 = rows.iter().map(|row| row[i] * row[j]).sum();
            let rest = product - dot(&lower[i][..j], &lower[j][..j]);
            // The offset leaves the weights of unused bands at zero.
            lower[i][j] = if i == j { (rest + 1e-6).sqrt() } else { rest / lower[j][j] };
        }
    }
    for row in &mut rows {
        for i in 0..TERMS {
            row[i] = (row[i] - dot(&lower[i][..i], row)) / lower[i][i];
        }
        for i in (0..TERMS).rev() {
            row[i] = (row[i] - (i + 1..TERMS).map(|j| lower[j][i] * row[j]).sum::<f64>()) / lower[i][i];
        }
    }
    rows
}
