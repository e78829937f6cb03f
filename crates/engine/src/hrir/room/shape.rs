//! The size and decay of each room.

use crate::dsp::fade_curve;

pub const SPEAKER_METRES: f32 = 2.0;

/// A listening room, from which responses are made off the audio thread.
pub struct Shape {
    /// Metres across, along and up.
    pub(super) size: [f32; 3],
    /// The reverberation time at 1 kHz.
    pub seconds: f32,
    /// Direct over reverberant energy, as monitors that face the listener give it.
    pub(super) direct_db: f32,
    /// Seconds after the direct sound by which the tail has taken over from the reflections.
    pub(super) mixing: f32,
}

/// The times of `DRY` and `LIVE` are those of paper 001's two rooms.
pub const DRY: Shape = Shape { size: [5.1, 6.2, 2.7], seconds: 0.14, direct_db: 7.0, mixing: 0.016 };
pub const STUDIO: Shape = Shape { size: [5.8, 7.3, 3.1], seconds: 0.3, direct_db: 5.0, mixing: 0.026 };
pub const LIVE: Shape = Shape { size: [7.9, 10.4, 4.3], seconds: 1.03, direct_db: 2.0, mixing: 0.045 };

impl Shape {
    /// Air and soft surfaces take the highs sooner.
    pub(super) fn seconds_at(&self, hz: f32) -> f32 {
        self.seconds * 1.04 / (1.0 + 0.04 * (hz / 1000.0).powf(1.5)).min(4.0)
    }

    /// The ratio of reverberant energy to the direct sound's, per second, at the start.
    pub(super) fn density(&self) -> f32 {
        10f32.powf(-self.direct_db / 10.0) * 6.0 * std::f32::consts::LN_10 / self.seconds
    }

    /// The tail's share of the amplitude, `time` after the direct sound. Reflections have the rest of the power.
    pub(super) fn tail_share(&self, time: f32) -> f32 {
        fade_curve((time / self.mixing - 0.2) / 0.8)
    }
}
