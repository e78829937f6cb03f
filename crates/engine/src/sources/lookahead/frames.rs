//! Cuts a track's mid and side into overlapping frames, and transforms them.

use crate::block::Channel;
use crate::dsp::loudness::k_weight;
use crate::dsp::spectrum::Complex32;
use crate::dsp::svf::warp;
use crate::sources::decorrelator::HIGH_PASS_HZ;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use std::f32::consts::TAU;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The added side is the mid so many seconds ahead, less the mid so many ago. That is in quadrature with the
/// mid at every frequency, so a held note cannot swing. With more, attacks do; under 1 ms, the ears take it for a
/// direction.
const ADDED_SECONDS: f32 = 0.0018;

/// A sine with a flattened top and a mean square near 1. Its narrow zeros leave fewer notes without a side.
fn comb(phase: f32) -> f32 {
    1.35 * (phase.sin() + (3.0 * phase).sin() / 6.0)
}

/// The added side's imaginary gain.
pub fn added_gain(hz: f32, rate: f32) -> f32 {
    let high_pass = 1.0 - (1.0 + (hz / HIGH_PASS_HZ as f32).powi(4)).recip();
    comb(TAU * (hz * ((ADDED_SECONDS * rate).round() / rate)).fract()) * high_pass
}

/// All that depends only on the rate and the size. Instances share it.
pub struct Tables {
    rate: f32,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    pub hann: Vec<f32>,
    /// For each bin: its frequency as [`warp`] gives it, the added side's imaginary gain, and its K-weight.
    pub warped: Vec<f32>,
    pub added: Vec<f32>,
    pub weights: Vec<f32>,
}

impl Tables {
    fn shared(rate: f32, size: usize) -> Arc<Self> {
        static ALL: Mutex<Vec<Weak<Tables>>> = Mutex::new(Vec::new());
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|tables| tables.strong_count() > 0);
        let found =
            all.iter().filter_map(Weak::upgrade).find(|own| (own.rate, own.hann.len()) == (rate, size));
        found.unwrap_or_else(|| {
            let mut planner = RealFftPlanner::new();
            let by_bin = |of: &dyn Fn(f32) -> f32| {
                (0..=size / 2).map(|bin| of(bin as f32 * rate / size as f32)).collect()
            };
            let tables = Arc::new(Self {
                rate,
                forward: planner.plan_fft_forward(size),
                inverse: planner.plan_fft_inverse(size),
                hann: (0..size).map(|index| 0.5 - 0.5 * (TAU * index as f32 / size as f32).cos()).collect(),
                warped: by_bin(&|hz| warp(hz, rate)),
                added: by_bin(&|hz| added_gain(hz, rate)),
                weights: by_bin(&k_weight),
            });
            all.push(Arc::downgrade(&tables));
            tables
        })
    }
}

/// A real transform and its buffers. Neither direction scales.
pub struct Transform {
    pub tables: Arc<Tables>,
    pub samples: Vec<f32>,
    scratch: Vec<Complex32>,
}

impl Transform {
    pub fn new(rate: f32, size: usize) -> Self {
        let tables = Tables::shared(rate, size);
        let scratch =
            vec![Complex32::ZERO; tables.forward.get_scratch_len().max(tables.inverse.get_scratch_len())];
        Self { tables, samples: vec![0.0; size], scratch }
    }

    pub fn spectrum(&self) -> Vec<Complex32> {
        self.tables.forward.make_output_vec()
    }

    /// From [`Self::samples`], which it spoils.
    pub fn forward(&mut self, bins: &mut [Complex32]) {
        // The sizes are the plan's own, so this cannot fail.
        let _ = self.tables.forward.process_with_scratch(&mut self.samples, bins, &mut self.scratch);
    }

    /// To [`Self::samples`]. It spoils `bins`.
    pub fn inverse(&mut self, bins: &mut [Complex32]) {
        (bins[0].im, bins[bins.len() - 1].im) = (0.0, 0.0);
        let _ = self.tables.inverse.process_with_scratch(bins, &mut self.samples, &mut self.scratch);
    }
}

/// The latest frame of mid and side, and the `N` signals that are to come out next.
pub struct Frames<const N: usize> {
    pub mid_and_side: [Vec<f32>; 2],
    /// The first `hop` samples come out while the next `hop` go in.
    pub outputs: [Vec<f32>; N],
    pub hop: usize,
    filled: usize,
    /// Frames since the last sound.
    silent: usize,
}

impl<const N: usize> Frames<N> {
    pub fn new(size: usize, hop: usize, output_size: usize) -> Self {
        let outputs = std::array::from_fn(|_| vec![0.0; output_size]);
        Self { mid_and_side: [(); 2].map(|()| vec![0.0; size]), outputs, hop, filled: 0, silent: usize::MAX }
    }

    pub fn reset(&mut self) {
        self.mid_and_side.iter_mut().chain(&mut self.outputs).for_each(|samples| samples.fill(0.0));
        (self.filled, self.silent) = (0, usize::MAX);
    }

    /// Calls `work` each time that a frame is full.
    pub fn process(
        &mut self,
        [left, right]: [&[f32]; 2],
        made: &mut [Channel],
        mut work: impl FnMut(&mut Self),
    ) {
        let (mut done, mut sounds) = (0, left.iter().zip(right).map(|pair| pair != (&0.0, &0.0)));
        // Frames start with the sound, so that a host's pre-roll does not change a bounce.
        if self.silent > 2 * self.mid_and_side[0].len() {
            (done, self.filled) = (sounds.clone().position(|is_sound| is_sound).unwrap_or(left.len()), 0);
            made.iter_mut().for_each(|channel| channel[..done].fill(0.0));
        }
        let last = sounds.rposition(|is_sound| is_sound);
        self.silent = last.map_or(self.silent.saturating_add(left.len()), |last| left.len() - 1 - last);
        while done < left.len() {
            let count = (left.len() - done).min(self.hop - self.filled);
            let start = self.mid_and_side[0].len() - self.hop + self.filled;
            for (frame, sign) in self.mid_and_side.iter_mut().zip([1.0, -1.0]) {
                for ((sample, left), right) in
                    frame[start..][..count].iter_mut().zip(&left[done..]).zip(&right[done..])
                {
                    *sample = 0.5 * (left + sign * right);
                }
            }
            for (made, output) in made.iter_mut().zip(&self.outputs) {
                made[done..][..count].copy_from_slice(&output[self.filled..][..count]);
            }
            (done, self.filled) = (done + count, (self.filled + count) % self.hop);
            if self.filled == 0 {
                work(self);
                self.mid_and_side.iter_mut().for_each(|frame| frame.copy_within(self.hop.., 0));
            }
        }
    }
}
