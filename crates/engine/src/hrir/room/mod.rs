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
    /// The reverberation of up to five loudspeakers, given their `direct` sound. Each has a tail of its own, by its number
    /// from `first` on.
    pub fn reverberation(
        &self,
        head: &HrirInterpolator,
        field: &DiffuseField,
        direct: &Responses,
        (speakers, first): (&[Direction], usize),
    ) -> Responses {
        let len = head.taps + (1.1 * self.seconds * head.rate) as usize;
        let (early, rate) = (self.reflections(head, speakers, 0.0), head.rate);
        let mut pairs = map_in_parallel(&Vec::from_iter(0..speakers.len()), |speaker| {
            let mut best = (f32::MAX, EarPair::default());
            for attempt in 0..TRIES {
                let mut pair = field.tail(self, len, (first + speaker) as u64 * TRIES + attempt);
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
        std::array::from_fn(|speaker| pairs.get_mut(speaker).map(std::mem::take).unwrap_or_default())
    }

    /// The early reflections, for a head that is turned `yaw` degrees to the right. The tail comes from
    /// all sides, so it does not change.
    pub fn reflections(&self, head: &HrirInterpolator, speakers: &[Direction], yaw: f32) -> Responses {
        let len = head.taps + (self.mixing * head.rate).ceil() as usize;
        let render = |&speaker| reflections::render(self, head, speaker, yaw, len);
        std::array::from_fn(|index| speakers.get(index).map(render).unwrap_or_default())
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
