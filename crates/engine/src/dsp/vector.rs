//! Plain loops in the widest vector instructions that the processor has.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};

/// Runs `work` compiled for `level`. Whatever it calls has to be `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<R>(level: Level, work: impl FnOnce() -> R) -> R {
    dispatch!(level, _ => work())
}

/// Sixteen values at a time. Any that are left over are left out.
#[inline(always)]
pub fn vectors<S: Simd>(simd: S, values: &[f32]) -> impl Iterator<Item = f32x16<S>> {
    values.as_chunks().0.iter().map(
        #[inline(always)]
        move |chunk| f32x16::load_array_ref(simd, chunk),
    )
}

#[inline(always)]
pub fn add_scaled(sums: &mut [f32], input: &[f32], gain: f32) {
    for (sum, sample) in sums.iter_mut().zip(input) {
        *sum += gain * sample;
    }
}

#[inline(always)]
pub fn write_scaled(output: &mut [f32], input: &[f32], gain: f32) {
    for (output, sample) in output.iter_mut().zip(input) {
        *output = gain * sample;
    }
}

/// Magnitudes are in the order of their bits, and a maximum of integers vectorises.
#[inline(always)]
pub fn peak(samples: &[f32]) -> f32 {
    let mut bits = 0;
    for sample in samples {
        bits = bits.max(sample.abs().to_bits() as i32);
    }
    f32::from_bits(bits as u32)
}

/// Sound is found at the first sample, and silence in vectors.
#[inline(always)]
pub fn is_silent(samples: &[f32]) -> bool {
    samples.first().is_none_or(|&first| {
        first == 0.0 && samples.iter().fold(0, |bits, sample| bits | sample.abs().to_bits()) == 0
    })
}
