//! Sixteen floats at a time. The width is fixed, so that filters suit every vector path.

use fearless_simd::{f32x8, f32x16, prelude::*};

pub const LANES: usize = 16;

/// One cache line of samples.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Lanes(pub [f32; LANES]);

#[inline(always)]
pub fn samples(vectors: &mut [Lanes]) -> &mut [f32] {
    bytemuck::cast_slice_mut(vectors)
}

impl Lanes {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, value: f32x16<S>) {
        value.store_array(&mut self.0);
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, value: f32x16<S>) {
        self.store(self.load(simd) + value);
    }
}

/// Sixteen complex values in memory.
#[derive(Clone, Copy, Default)]
pub struct Bins {
    pub re: Lanes,
    pub im: Lanes,
}

impl Bins {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Complex<S> {
        Complex { re: self.re.load(simd), im: self.im.load(simd) }
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, value: Complex<S>) {
        self.re.store(value.re);
        self.im.store(value.im);
    }
}

/// Sixteen complex values in registers.
#[derive(Clone, Copy)]
pub struct Complex<S: Simd> {
    pub re: f32x16<S>,
    pub im: f32x16<S>,
}

impl<S: Simd> Complex<S> {
    #[inline(always)]
    pub fn splat(simd: S, [re, im]: [f32; 2]) -> Self {
        Self { re: f32x16::splat(simd, re), im: f32x16::splat(simd, im) }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self {
            re: self.re.mul_sub(other.re, self.im * other.im),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }

    #[inline(always)]
    pub fn times_conjugate(self, other: Self) -> Self {
        Self {
            re: self.re.mul_add(other.re, self.im * other.im),
            im: self.im.mul_sub(other.re, self.re * other.im),
        }
    }

    #[inline(always)]
    pub fn plus_scaled(self, other: Self, gain: f32) -> Self {
        Self { re: other.re.mul_add(gain, self.re), im: other.im.mul_add(gain, self.im) }
    }

    /// `self + a·b`
    #[inline(always)]
    pub fn plus_product(self, a: Self, b: Self) -> Self {
        Self {
            re: a.re.mul_add(b.re, (-a.im).mul_add(b.im, self.re)),
            im: a.re.mul_add(b.im, a.im.mul_add(b.re, self.im)),
        }
    }

    /// Brings the values that a stage of the transform pairs, 1 to 4, into the same lane of two vectors.
    /// Whole registers or blocks of four move, or lanes within a block: cheap on every processor.
    #[inline(always)]
    pub fn shuffle<const STAGE: usize, const FORWARD: bool>(self, other: Self) -> (Self, Self) {
        let re = shuffle::<S, STAGE, FORWARD>(self.re, other.re);
        let im = shuffle::<S, STAGE, FORWARD>(self.im, other.im);
        (Self { re: re.0, im: im.0 }, Self { re: re.1, im: im.1 })
    }
}

#[inline(always)]
fn shuffle<S: Simd, const STAGE: usize, const FORWARD: bool>(
    a: f32x16<S>,
    b: f32x16<S>,
) -> (f32x16<S>, f32x16<S>) {
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    if STAGE == 1 {
        return (a_low.combine(b_low), a_high.combine(b_high));
    }
    let low = shuffle_half::<S, STAGE, FORWARD>(a_low, b_low);
    let high = shuffle_half::<S, STAGE, FORWARD>(a_high, b_high);
    (low.0.combine(high.0), low.1.combine(high.1))
}

#[inline(always)]
fn shuffle_half<S: Simd, const STAGE: usize, const FORWARD: bool>(
    a: f32x8<S>,
    b: f32x8<S>,
) -> (f32x8<S>, f32x8<S>) {
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    let (low, high) = match (STAGE, FORWARD) {
        (2, _) => ((a_low, a_high), (b_low, b_high)),
        (_, true) => (a_low.interleave(b_low), a_high.interleave(b_high)),
        (_, false) => (a_low.deinterleave(b_low), a_high.deinterleave(b_high)),
    };
    (low.0.combine(high.0), low.1.combine(high.1))
}

/// Where [`Complex::shuffle`] takes a lane of its first result from: the vector, and the lane.
pub fn shuffled_from(stage: usize, lane: usize) -> (usize, usize) {
    match stage {
        1 => (lane / 8, lane % 8),
        2 => (lane / 4 % 2, lane / 8 * 8 + lane % 4),
        _ => (lane % 2, lane / 4 * 4 + lane % 4 / 2),
    }
}
