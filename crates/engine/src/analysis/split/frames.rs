//! The short-time spectra of a stereo signal that arrives in pieces, for the split. It allocates.

use crate::dsp::sanitize;
use crate::dsp::spectrum::{Complex32, Fourier};
use std::f32::consts::PI;

/// Rounded up to a power of two of samples: 4096 at 44.1 and 48 kHz. That parts the harmonics of
/// neighbouring notes, and a longer frame would smear attacks.
const SHORTEST_SECONDS: f32 = 0.065;

/// Frames that overlap by half. The first begins half a frame before the signal.
pub struct Frames {
    pub fourier: Fourier,
    /// A sine, whose squares add up to 1 at this overlap. So it serves for the way back too.
    pub window: Vec<f32>,
    held: [Vec<f32>; 2],
}

impl Frames {
    pub fn new(rate: f32) -> Self {
        let fourier = Fourier::covering((SHORTEST_SECONDS * rate) as usize);
        let size = fourier.size();
        let window = (0..size).map(|at| (PI * (at as f32 + 0.5) / size as f32).sin()).collect();
        Self { fourier, window, held: [(); 2].map(|()| vec![0.0; size / 2]) }
    }

    pub fn hop(&self) -> usize {
        self.window.len() / 2
    }

    pub fn push(&mut self, stereo: [&[f32]; 2]) {
        for (held, new) in self.held.iter_mut().zip(stereo) {
            held.extend(new.iter().copied().map(sanitize));
        }
    }

    /// Adds the silence that lets the last sample be in two frames, like every other.
    pub fn end(&mut self) {
        let len = self.held[0].len().next_multiple_of(self.hop()) + self.hop();
        self.held.iter_mut().for_each(|held| held.resize(len, 0.0));
    }

    /// The left and right spectra of the next frame, and the mid signal of its first half.
    pub fn pop(&mut self) -> Option<([Vec<Complex32>; 2], Vec<f32>)> {
        if self.held[0].len() < self.window.len() {
            return None;
        }
        let spectra = self.held.each_ref().map(|held| {
            self.fourier.forward(&Vec::from_iter(held.iter().zip(&self.window).map(|(x, gain)| x * gain)))
        });
        let hop = self.hop();
        let [left, right] = self.held.each_mut().map(|held| held.drain(..hop));
        Some((spectra, left.zip(right).map(|(left, right)| 0.5 * (left + right)).collect()))
    }
}

/// Where a bin is panned, from −1 at the left to 1. For one source alone, it is (R − L)/(R + L).
pub fn position(left: Complex32, right: Complex32) -> f32 {
    let [left, right] = [left, right].map(|bin| bin.norm_sqr().sqrt());
    (right - left) / (right + left + f32::MIN_POSITIVE)
}
