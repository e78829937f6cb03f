//! A transform for convolution only.
//!
//! A block of N samples is a polynomial, and the product of two has 2N coefficients. Modulo
//! x^N − i the first N of them are the real parts and the rest the imaginary parts, so one complex
//! transform of size N does the work of a real one of size 2N, with no pass to untangle it. The
//! transform splits x^n − c into x^(n/2) ∓ √c until n is 1. Products do not care about the order
//! of the bins, so they are never sorted.

use super::lanes::{Bins, Complex, LANES, shuffled_from};
use fearless_simd::{f32x16, prelude::*};
use std::f64::consts::{FRAC_PI_2, PI};

const STAGES_WITHIN_VECTOR: usize = LANES.ilog2() as usize;

pub struct Transform {
    /// √c of each modulus longer than a vector. Node k splits into 2k and 2k + 1.
    roots: Vec<[f32; 2]>,
    /// For each pair of vectors, √c lane by lane for the stages that remain.
    lane_roots: Vec<[Bins; STAGES_WITHIN_VECTOR]>,
}

impl Transform {
    /// `size` is 64 times a power of four.
    pub fn new(size: usize) -> Self {
        let mut angles = vec![FRAC_PI_2; size];
        for node in 2..size {
            angles[node] = angles[node / 2] / 2.0 + (node % 2) as f64 * PI;
        }
        let root = |node: usize| {
            let (sin, cos) = (angles[node] / 2.0).sin_cos();
            [cos as f32, sin as f32]
        };
        let vectors = size / LANES;
        let lane_roots = (vectors..2 * vectors).step_by(2).map(|first| {
            let mut nodes = [[first; LANES], [first + 1; LANES]];
            std::array::from_fn(|stage| {
                let zipped: [usize; LANES] = std::array::from_fn(|lane| {
                    let (vector, lane) = shuffled_from(stage + 1, lane);
                    nodes[vector][lane]
                });
                nodes = [zipped.map(|node| 2 * node), zipped.map(|node| 2 * node + 1)];
                let mut bins = Bins::default();
                bins.re.0 = zipped.map(|node| root(node)[0]);
                bins.im.0 = zipped.map(|node| root(node)[1]);
                bins
            })
        });
        Self { lane_roots: lane_roots.collect(), roots: (0..vectors).map(root).collect() }
    }

    #[inline(always)]
    fn roots_of<S: Simd>(&self, simd: S, node: usize) -> [Complex<S>; 3] {
        [
            Complex::splat(simd, self.roots[node]),
            Complex::splat(simd, self.roots[2 * node]),
            Complex::splat(simd, self.roots[2 * node + 1]),
        ]
    }

    /// One pass of two stages, over `groups` equal parts of `data`.
    #[inline(always)]
    fn pass<S: Simd, const FORWARD: bool>(&self, simd: S, data: &mut [Bins], groups: usize) {
        let quarter = data.len() / groups / 4;
        for (group, part) in data.chunks_exact_mut(4 * quarter).enumerate() {
            let roots = self.roots_of(simd, groups + group);
            let (a, rest) = part.split_at_mut(quarter);
            let (b, rest) = rest.split_at_mut(quarter);
            let (c, d) = rest.split_at_mut(quarter);
            for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                let four = [a.load(simd), b.load(simd), c.load(simd), d.load(simd)];
                let four = if FORWARD { split_four(simd, four, roots) } else { join_four(four, roots) };
                a.store(four[0]);
                b.store(four[1]);
                c.store(four[2]);
                d.store(four[3]);
            }
        }
    }

    /// The last two stages between vectors and the four within them, all in registers. For a
    /// transform of size 64, leaf 0 is the whole of it.
    #[inline(always)]
    pub fn leaf<S: Simd, const FORWARD: bool>(
        &self,
        simd: S,
        index: usize,
        four: [Complex<S>; 4],
    ) -> [Complex<S>; 4] {
        let roots = self.roots_of(simd, self.roots.len() / 4 + index);
        let [low, high] = &self.lane_roots.as_chunks().0[index];
        if FORWARD {
            let [a, b, c, d] = split_four(simd, four, roots);
            let ((a, b), (c, d)) = (split_lanes(simd, (a, b), low), split_lanes(simd, (c, d), high));
            [a, b, c, d]
        } else {
            let [a, b, c, d] = four;
            let ((a, b), (c, d)) = (join_lanes(simd, (a, b), low), join_lanes(simd, (c, d), high));
            join_four([a, b, c, d], roots)
        }
    }

    #[inline(always)]
    fn leaves<S: Simd, const FORWARD: bool>(&self, simd: S, data: &mut [Bins]) {
        for (index, leaf) in data.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let four = [leaf[0].load(simd), leaf[1].load(simd), leaf[2].load(simd), leaf[3].load(simd)];
            let [a, b, c, d] = self.leaf::<S, FORWARD>(simd, index, four);
            leaf[0].store(a);
            leaf[1].store(b);
            leaf[2].store(c);
            leaf[3].store(d);
        }
    }

    #[inline(always)]
    pub fn forward<S: Simd>(&self, simd: S, data: &mut [Bins]) {
        let mut groups = 1;
        while 4 * groups < data.len() {
            self.pass::<S, true>(simd, data, groups);
            groups *= 4;
        }
        self.leaves::<S, true>(simd, data);
    }

    /// The first pass of [`Self::forward`] for 256 real samples, which saves most of its products. Only the
    /// leaves are left to do.
    #[inline(always)]
    pub fn begin_real<S: Simd>(&self, simd: S, sample: impl Fn(usize) -> f32x16<S>, data: &mut [Bins; 16]) {
        let [root, low, high] = self.roots_of(simd, 1);
        for vector in 0..4 {
            let (a, b, c, d) = (sample(vector), sample(vector + 4), sample(vector + 8), sample(vector + 12));
            let ((a, c), (b, d)) = (split_real(a, c, root), split_real(b, d, root));
            let ((a, b), (c, d)) = (split(simd, (a, b), low), split(simd, (c, d), high));
            data[vector].store(a);
            data[vector + 4].store(b);
            data[vector + 8].store(c);
            data[vector + 12].store(d);
        }
    }

    /// Undoes [`Self::forward`], but for a factor of the size.
    #[inline(always)]
    pub fn inverse<S: Simd>(&self, simd: S, data: &mut [Bins]) {
        self.leaves::<S, false>(simd, data);
        let mut groups = data.len() / 16;
        while groups > 0 {
            self.pass::<S, false>(simd, data, groups);
            groups /= 4;
        }
    }
}

type Pair<S> = (Complex<S>, Complex<S>);

/// `a ± root·b`
#[inline(always)]
fn split<S: Simd>(simd: S, (a, b): Pair<S>, root: Complex<S>) -> Pair<S> {
    let sum = a.plus_product(root, b);
    let two = f32x16::splat(simd, 2.0);
    (sum, Complex { re: a.re.mul_sub(two, sum.re), im: a.im.mul_sub(two, sum.im) })
}

#[inline(always)]
fn split_real<S: Simd>(a: f32x16<S>, b: f32x16<S>, root: Complex<S>) -> Pair<S> {
    let im = root.im * b;
    (Complex { re: root.re.mul_add(b, a), im }, Complex { re: (-root.re).mul_add(b, a), im: -im })
}

#[inline(always)]
fn join<S: Simd>((a, b): Pair<S>, root: Complex<S>) -> Pair<S> {
    (a.plus(b), a.minus(b).times_conjugate(root))
}

#[inline(always)]
fn split_four<S: Simd>(simd: S, [a, b, c, d]: [Complex<S>; 4], roots: [Complex<S>; 3]) -> [Complex<S>; 4] {
    let (a, c) = split(simd, (a, c), roots[0]);
    let (b, d) = split(simd, (b, d), roots[0]);
    let (a, b) = split(simd, (a, b), roots[1]);
    let (c, d) = split(simd, (c, d), roots[2]);
    [a, b, c, d]
}

#[inline(always)]
fn join_four<S: Simd>([a, b, c, d]: [Complex<S>; 4], roots: [Complex<S>; 3]) -> [Complex<S>; 4] {
    let (a, b) = join((a, b), roots[1]);
    let (c, d) = join((c, d), roots[2]);
    let (a, c) = join((a, c), roots[0]);
    let (b, d) = join((b, d), roots[0]);
    [a, b, c, d]
}

#[inline(always)]
fn split_lanes<S: Simd>(simd: S, (a, b): Pair<S>, roots: &[Bins; STAGES_WITHIN_VECTOR]) -> Pair<S> {
    let (a, b) = split(simd, a.shuffle::<1, true>(b), roots[0].load(simd));
    let (a, b) = split(simd, a.shuffle::<2, true>(b), roots[1].load(simd));
    let (a, b) = split(simd, a.shuffle::<3, true>(b), roots[2].load(simd));
    split(simd, a.shuffle::<4, true>(b), roots[3].load(simd))
}

#[inline(always)]
fn join_lanes<S: Simd>(simd: S, pair: Pair<S>, roots: &[Bins; STAGES_WITHIN_VECTOR]) -> Pair<S> {
    let (a, b) = join(pair, roots[3].load(simd));
    let (a, b) = join(a.shuffle::<4, false>(b), roots[2].load(simd));
    let (a, b) = join(a.shuffle::<3, false>(b), roots[1].load(simd));
    let (a, b) = join(a.shuffle::<2, false>(b), roots[0].load(simd));
    a.shuffle::<1, false>(b)
}
