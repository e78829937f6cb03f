//! A matrix of gains that changes without clicks. Every switch in the engine is one of these.

use super::Transition;
use super::smoother::{Decay, Smoother};
use super::vector::{add_scaled, vectorized};
use crate::block::{BLOCK, Channel, SILENCE};
use fearless_simd::Level;

/// Mixes inputs to outputs through smoothed gains. It lives on the audio thread.
pub struct Router<const IN: usize, const OUT: usize> {
    gains: [[Smoother; OUT]; IN],
    /// For each input, a bit for each output that it may reach.
    reached: [u16; IN],
    decay: Decay<BLOCK>,
    level: Level,
    /// A gain on its way, and an input at constant power.
    moving: Channel,
    scaled: Channel,
}

/// The places of the bits that are set.
#[inline(always)]
fn places(mut bits: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

impl<const IN: usize, const OUT: usize> Router<IN, OUT> {
    pub fn new(rate: f32) -> Self {
        let (gains, decay) = ([[Smoother::new(rate); OUT]; IN], Decay::new(rate));
        Self { gains, reached: [0; IN], decay, level: Level::new(), moving: SILENCE, scaled: SILENCE }
    }

    /// The gains are by input and then output.
    pub fn set_target(&mut self, targets: &[[f32; OUT]; IN], transition: Transition) {
        for ((gains, targets), reached) in self.gains.iter_mut().zip(targets).zip(&mut self.reached) {
            for (output, (gain, &target)) in gains.iter_mut().zip(targets).enumerate() {
                gain.set_target(target, transition);
                *reached |= u16::from(target != 0.0) << output;
            }
        }
    }

    /// Ends all glides at once.
    pub fn arrive(&mut self) {
        for (gains, reached) in self.gains.iter_mut().zip(self.reached) {
            places(reached).for_each(|output| gains[output].reset(gains[output].target()));
        }
    }

    pub fn targets(&self) -> [[f32; OUT]; IN] {
        self.gains.each_ref().map(|gains| gains.each_ref().map(Smoother::target))
    }

    pub fn is_at_rest(&self) -> bool {
        self.gains.as_flattened().iter().all(|gain| gain.steady().is_some())
    }

    /// Whether anything may be added to this output.
    pub fn reaches(&self, output: usize) -> bool {
        self.reached.iter().any(|bits| bits >> output & 1 != 0)
    }

    /// Inputs that are missing count as silent.
    pub fn add(&mut self, inputs: &[Channel], outputs: &mut [Channel; OUT], frames: usize) {
        vectorized(
            self.level,
            #[inline(always)]
            || self.mix(inputs, outputs, frames, false),
        );
    }

    /// As [`Self::add`], for gains whose squares sum to one: each input keeps its power while it moves.
    pub fn add_at_constant_power(
        &mut self,
        inputs: &[Channel; IN],
        outputs: &mut [Channel; OUT],
        frames: usize,
    ) {
        vectorized(
            self.level,
            #[inline(always)]
            || self.mix(inputs, outputs, frames, true),
        );
    }

    #[inline(always)]
    fn mix(&mut self, inputs: &[Channel], outputs: &mut [Channel; OUT], frames: usize, keeps_power: bool) {
        let (moving, scaled) = (&mut self.moving[..frames], &mut self.scaled[..frames]);
        for ((gains, reached), input) in self.gains.iter_mut().zip(&mut self.reached).zip(inputs) {
            let mut input = &input[..frames];
            if keeps_power && places(*reached).any(|output| gains[output].steady().is_none()) {
                scaled.fill(0.0);
                for output in places(*reached) {
                    { gains[output] }.steps(&self.decay, moving);
                    for (power, gain) in scaled.iter_mut().zip(&*moving) {
                        *power += gain * gain;
                    }
                }
                for (power, sample) in scaled.iter_mut().zip(input) {
                    *power = sample / power.max(1e-6).sqrt();
                }
                input = scaled;
            }
            for output in places(*reached) {
                match gains[output].steady() {
                    Some(0.0) => *reached &= !(1 << output),
                    Some(gain) => add_scaled(&mut outputs[output], input, gain),
                    None => {
                        gains[output].steps(&self.decay, moving);
                        for ((sum, gain), sample) in outputs[output].iter_mut().zip(&*moving).zip(input) {
                            *sum += gain * sample;
                        }
                    }
                }
            }
        }
    }
}
