//! Gathers the caller's blocks into a tick.

use super::lanes::{LANES, samples};
use super::layout::{INPUTS, TICK, TickOf};
use crate::dsp::TINY;
use fearless_simd::{f32x16, prelude::*};

#[inline(always)]
pub fn without_tiny<S: Simd>(simd: S, samples: f32x16<S>) -> f32x16<S> {
    samples.abs().simd_gt(TINY).select(samples, f32x16::splat(simd, 0.0))
}

/// Writes `inputs` from frame `from` on, without tiny samples. Says whether the tick has any sound.
#[inline(always)]
pub fn gather<S: Simd>(simd: S, tick: &mut TickOf<INPUTS>, from: usize, inputs: [&[f32]; INPUTS]) -> bool {
    let zero = f32x16::splat(simd, 0.0);
    let mut peak = zero;
    for (kept, input) in tick.iter_mut().zip(inputs) {
        let is_whole = input.len() == TICK;
        if !is_whole {
            samples(kept)[from..from + input.len()].copy_from_slice(input);
        }
        for (vector, lanes) in kept.iter_mut().enumerate() {
            let raw = if is_whole {
                f32x16::from_slice(simd, &input[vector * LANES..][..LANES])
            } else {
                lanes.load(simd)
            };
            lanes.store(without_tiny(simd, raw));
            peak = peak.max(raw.abs());
        }
    }
    peak.simd_gt(TINY).any_true()
}
