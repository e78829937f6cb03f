//! A matrix of gains that changes without clicks. Every switch in the engine is one of these.

use super::block::{BLOCK, Channel, SILENCE};
use crate::dsp::smoother::{Decay, Smoother};

/// Mixes inputs to outputs through smoothed gains. It lives on the audio thread.
pub struct Router<const IN: usize, const OUT: usize> {
    gains: [[Smoother; OUT]; IN],
    decay: Decay<BLOCK>,
}

impl<const IN: usize, const OUT: usize> Router<IN, OUT> {
    pub fn new(rate: f32) -> Self {
        Self { gains: [[Smoother::new(rate); OUT]; IN], decay: Decay::new(rate) }
    }

    /// Sets new gains, by input and then output, and either glides to them or jumps.
    pub fn aim(&mut self, targets: &[[f32; OUT]; IN], jump: bool) {
        for (gain, &target) in self.gains.as_flattened_mut().iter_mut().zip(targets.as_flattened()) {
            gain.go(target, jump);
        }
    }

    /// Ends all glides at once.
    pub fn arrive(&mut self) {
        self.gains.as_flattened_mut().iter_mut().for_each(|gain| gain.go(gain.target(), true));
    }

    /// Inputs that are missing count as silent.
    pub fn add(&mut self, inputs: &[Channel], outputs: &mut [Channel; OUT], frames: usize) {
        for (gains, input) in self.gains.iter_mut().zip(inputs) {
            gains
                .iter_mut()
                .zip(outputs.iter_mut())
                .for_each(|(gain, output)| gain.add(&input[..frames], output));
        }
    }

    /// As [`Self::add`], for gains whose squares sum to one: each input keeps its power while it moves.
    pub fn add_at_constant_power(
        &mut self,
        inputs: &[Channel; IN],
        outputs: &mut [Channel; OUT],
        frames: usize,
    ) {
        for (gains, input) in self.gains.iter_mut().zip(inputs) {
            if gains.iter().all(|gain| gain.steady().is_some()) {
                gains
                    .iter_mut()
                    .zip(outputs.iter_mut())
                    .for_each(|(gain, output)| gain.add(&input[..frames], output));
                continue;
            }
            let (mut moving, mut scaled) = ([SILENCE; OUT], SILENCE);
            for (gain, moving) in gains.iter_mut().zip(&mut moving) {
                gain.steps(&self.decay, &mut moving[..frames]);
                scaled[..frames].iter_mut().zip(moving).for_each(|(power, gain)| *power += *gain * *gain);
            }
            scaled[..frames]
                .iter_mut()
                .zip(input)
                .for_each(|(power, sample)| *power = sample / power.max(1e-6).sqrt());
            for (output, moving) in outputs.iter_mut().zip(&moving) {
                for ((output, gain), sample) in output.iter_mut().zip(moving).zip(&scaled[..frames]) {
                    *output += gain * sample;
                }
            }
        }
    }
}
