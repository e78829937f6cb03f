//! What the equaliser and its design share.

/// From 100 Hz to 20 kHz.
pub const BANDS: usize = 24;

/// The real and the imaginary part of a value for each band.
pub type Resonators = [[f32; BANDS]; 2];

/// What is added to the input: so much of itself, and of each resonator. Zero is flat.
#[derive(Clone, Copy, Default)]
pub struct Weights {
    pub(super) direct: f32,
    pub(super) resonators: Resonators,
}

impl Weights {
    #[inline(always)]
    pub(super) fn plus(mut self, other: &Self, gain: f32) -> Self {
        self.direct += gain * other.direct;
        let others = other.resonators.as_flattened();
        self.resonators
            .as_flattened_mut()
            .iter_mut()
            .zip(others)
            .for_each(|(own, other)| *own += gain * other);
        self
    }
}
