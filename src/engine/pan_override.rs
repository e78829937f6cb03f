//! Routings that bypass the pan law.

/// Takes the place of a pan law, for a check or a listening test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PanOverride {
    /// Everything goes to this loudspeaker. The lower row counts from 5.
    Speaker(usize),
    /// Everything goes to the pair, or to the loudspeakers at ±30°, with right over left in dB.
    Balance(f32),
    /// Upper over lower in dB.
    Rows(f32),
}
