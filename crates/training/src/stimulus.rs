//! What a drill asks to have played, as plain data.

use super::restore::Fault;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stimulus {
    pub width: f32,
    pub placing: Placing,
    pub rove_db: f32,
    pub disguise: Disguise,
    /// Restore: the width is then a place on the pot, which works against this.
    pub fault: Option<Fault>,
}

/// What Strict does to one side of a question, so that little but its width can be matched.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Disguise {
    pub is_mirrored: bool,
    /// In dB, an octave apart from 100 Hz.
    pub spectral_rove: [f32; 8],
}

/// Where a sound is put, besides its width.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Placing {
    #[default]
    Usual,
    /// Right over left in dB.
    Balance(f32),
    /// Upper over lower in dB.
    Rows(f32),
    /// One real source, so many metres above the ears.
    Source(f32),
    /// Degrees up.
    Elevation(f32),
}
