//! Listening rooms: what reaches the ears after the direct sound.

mod diffuse;
mod reflections;

use super::{Direction, EarPair, HrirInterpolator};
use crate::dsp::convolver::Responses;
use crate::dsp::decay::reverberation_times;
use crate::dsp::fade_curve;
use crate::dsp::pan::SPEED_OF_SOUND;
pub use diffuse::DiffuseField;

const SPEAKER_METRES: f32 = 2.0;
/// Noise decays unevenly. Of this many tails, the first that decays true is taken, or the truest.
const TRIES: u64 = 24;
const TRUE_ENOUGH: f32 = 0.04;

pub struct Shape {
    /// Metres across, along and up.
    size: [f32; 3],
    /// The reverberation time at 1 kHz.
    pub seconds: f32,
    /// Direct over reverberant energy, as monitors that face the listener give it.
    direct_db: f32,
    /// Seconds after the direct sound by which the tail has taken over from the reflections.
    mixing: f32,
}

/// The times of `DRY` and `LIVE` are those of paper 001's two rooms.
pub const DRY: Shape = Shape { size: [5.1, 6.2, 2.7], seconds: 0.14, direct_db: 7.0, mixing: 0.016 };
pub const STUDIO: Shape = Shape { size: [5.8, 7.3, 3.1], seconds: 0.3, direct_db: 5.0, mixing: 0.026 };
pub const LIVE: Shape = Shape { size: [7.9, 10.4, 4.3], seconds: 1.03, direct_db: 2.0, mixing: 0.045 };

impl Shape {
    /// Air and soft surfaces take the highs sooner.
    fn seconds_at(&self, hz: f32) -> f32 {
        self.seconds * 1.04 / (1.0 + 0.04 * (hz / 1000.0).powf(1.5)).min(4.0)
    }

    /// Of reverberant energy against the direct sound's, per second, at the start.
    fn density(&self) -> f32 {
        10f32.powf(-self.direct_db / 10.0) * 6.0 * std::f32::consts::LN_10 / self.seconds
    }

    /// The tail's share of the amplitude, `time` after the direct sound. Reflections have the rest of the power.
    fn tail_share(&self, time: f32) -> f32 {
        fade_curve((time / self.mixing - 0.2) / 0.8)
    }

    /// The reverberation of each loudspeaker, given its `direct` sound.
    pub fn reverberation(
        &self,
        head: &HrirInterpolator,
        field: &DiffuseField,
        direct: &Responses,
    ) -> Responses {
        let len = head.taps + (1.1 * self.seconds * head.rate) as usize;
        std::array::from_fn(|speaker| {
            let early = reflections::render(self, head, Direction::speakers()[speaker], len);
            let mut best = (f32::MAX, EarPair::default());
            for attempt in 0..TRIES {
                let mut pair = field.tail(self, len, speaker as u64 * TRIES + attempt);
                pair.iter_mut().zip(&early).for_each(|(tail, early)| add(tail, early, 1.0));
                let miss = pair
                    .iter()
                    .zip(&direct[speaker])
                    .map(|(room, direct)| self.miss(room, direct, head.rate))
                    .fold(0.0, f32::max);
                if attempt == 0 || miss < best.0 {
                    best = (miss, pair);
                }
                if best.0 < TRUE_ENOUGH {
                    break;
                }
            }
            best.1
        })
    }

    /// How far the 1 kHz reverberation time is from its aim, as a share.
    fn miss(&self, room: &[f32], direct: &[f32], rate: f32) -> f32 {
        let mut whole = room.to_vec();
        add(&mut whole, direct, 1.0);
        reverberation_times(&whole, rate, 1000.0)
            .iter()
            .map(|seconds| (seconds / self.seconds - 1.0).abs())
            .fold(0.0, f32::max)
    }
}

/// Adds as much of `part` as fits.
pub fn add(sum: &mut [f32], part: &[f32], gain: f32) {
    sum.iter_mut().zip(part).for_each(|(sum, part)| *sum += gain * part);
}
