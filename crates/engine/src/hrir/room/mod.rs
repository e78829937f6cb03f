//! Listening rooms: what reaches the ears after the direct sound.

mod diffuse;
mod reflections;
mod shape;
mod sum;

use super::parallel::map_in_parallel;
use super::{Direction, EarPair, HrirInterpolator};
use crate::analysis::decay::reverberation_times;
use crate::dsp::convolver::Responses;
pub use diffuse::DiffuseField;
pub use shape::{DRY, LIVE, STUDIO, Shape};
pub use sum::add;

/// Noise decays unevenly. Of this many tails, the first that decays true is taken, or the truest.
const TRIES: u64 = 24;
const TRUE_ENOUGH: f32 = 0.04;

impl Shape {
    /// The reverberation of each loudspeaker, given its `direct` sound.
    pub fn reverberation(
        &self,
        head: &HrirInterpolator,
        field: &DiffuseField,
        direct: &Responses,
    ) -> Responses {
        let len = head.taps + (1.1 * self.seconds * head.rate) as usize;
        let (early, rate) = (self.reflections(head, 0.0), head.rate);
        let mut pairs = map_in_parallel(&[0, 1, 2, 3, 4], |speaker| {
            let mut best = (f32::MAX, EarPair::default());
            for attempt in 0..TRIES {
                let mut pair = field.tail(self, len, speaker as u64 * TRIES + attempt);
                pair.iter_mut().zip(&early[speaker]).for_each(|(tail, early)| add(tail, early, 1.0));
                let miss = pair
                    .iter()
                    .zip(&direct[speaker])
                    .map(|(room, direct)| self.miss(room, direct, rate))
                    .fold(0.0, f32::max);
                if attempt == 0 || miss < best.0 {
                    best = (miss, pair);
                }
                if best.0 < TRUE_ENOUGH {
                    break;
                }
            }
            best.1
        });
        std::array::from_fn(|speaker| std::mem::take(&mut pairs[speaker]))
    }

    /// The early reflections, for a head that is turned `yaw` degrees to the right. The tail comes from
    /// all sides, so it does not change.
    pub fn reflections(&self, head: &HrirInterpolator, yaw: f32) -> Responses {
        let len = head.taps + (self.mixing * head.rate).ceil() as usize;
        Direction::speakers().map(|speaker| reflections::render(self, head, speaker, yaw, len))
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
