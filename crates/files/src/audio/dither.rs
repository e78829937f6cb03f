//! From floats to whole numbers, with triangular dither (Lipshitz, Wannamaker and Vanderkooy 1992).

/// Its noise is seeded, so the same render gives the same file.
pub struct Dither {
    full_scale: f64,
    rng: fastrand::Rng,
}

impl Dither {
    pub fn new(bits: u32) -> Self {
        Self { full_scale: f64::from(1 << (bits - 1)), rng: fastrand::Rng::with_seed(1) }
    }

    /// What is beyond full scale is clipped.
    pub fn quantize(&mut self, sample: f32) -> i32 {
        let random = self.rng.u64(..);
        let noise = (f64::from(random as u32) - f64::from((random >> 32) as u32)) / f64::from(u32::MAX);
        // Above zero, a cast rounds down, and is much quicker than `floor`.
        let raised = (f64::from(sample) + 1.0) * self.full_scale + noise + 0.5;
        raised.clamp(0.0, 2.0 * self.full_scale - 1.0) as i32 - self.full_scale as i32
    }
}
