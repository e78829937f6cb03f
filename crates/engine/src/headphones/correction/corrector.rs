//! Plays a correction, and goes from one to another without a click.

use crate::block::BLOCK;
use crate::dsp::convolver::Convolver;
use crate::dsp::smoother::Smoother;
use crate::dsp::{Transition, sanitize};

/// In seconds: how slowly the ceiling falls after an input above full scale, and how the gain returns after a peak.
const HOLD: f32 = 1.0;
const RELEASE: f32 = 0.1;

struct Slot {
    convolver: Option<Box<Convolver>>,
    /// Its share of the input. Fading that, and not the output, lets a filter start from silence and ring out.
    share: Smoother,
}

impl Slot {
    fn is_idle(&self) -> bool {
        self.share.is_silent() && self.convolver.as_ref().is_none_or(|convolver| !convolver.is_ringing())
    }
}

/// Holds two filters, and plays either or neither. [`Self::swap`] one in, name it in [`Self::set_target`], and
/// [`Self::process`]. It never allocates or frees.
pub struct Corrector {
    slots: [Slot; 2],
    rate: f32,
    /// No frequency is lifted, but a turn of phase can still raise a peak. These hold it at full scale, or at the input's
    /// own peak if that is higher.
    ceiling: f32,
    gain: f64,
}

impl Corrector {
    pub fn new(rate: f32) -> Self {
        let slots = [(); 2].map(|()| Slot { convolver: None, share: Smoother::new(rate) });
        Self { slots, rate, ceiling: 1.0, gain: 1.0 }
    }

    /// One that plays these responses from its first sample.
    pub fn playing(responses: [Vec<f32>; 2], rate: f32) -> Self {
        let mut corrector = Self::new(rate);
        corrector.swap(0, &mut Some(Box::new(Convolver::new(super::filters(responses)))));
        corrector.set_target(Some(0), Transition::Jump);
        corrector
    }

    /// Whether nothing of that slot's filter is heard, so that it can be swapped.
    pub fn is_free(&self, slot: usize) -> bool {
        self.slots[slot].is_idle()
    }

    pub fn swap(&mut self, slot: usize, convolver: &mut Option<Box<Convolver>>) {
        std::mem::swap(&mut self.slots[slot].convolver, convolver);
    }

    /// With None, or an empty slot, the sound passes bit for bit. A jump cuts off what the other filter still rings with.
    pub fn set_target(&mut self, chosen: Option<usize>, transition: Transition) {
        for (index, Slot { convolver, share }) in self.slots.iter_mut().enumerate() {
            let is_chosen = chosen == Some(index) && convolver.is_some();
            share.set_target(f32::from(is_chosen), transition);
            if transition == Transition::Jump && !is_chosen {
                convolver.iter_mut().for_each(|convolver| convolver.reset());
            }
        }
        if transition == Transition::Jump && self.slots.iter().all(Slot::is_idle) {
            self.gain = 1.0;
        }
    }

    /// Forgets all input.
    pub fn reset(&mut self) {
        self.slots.iter_mut().flat_map(|slot| &mut slot.convolver).for_each(|convolver| convolver.reset());
        (self.ceiling, self.gain) = (1.0, 1.0);
    }

    /// The frames for which that slot's filter rings.
    pub fn tail(&self, slot: usize) -> usize {
        self.slots[slot].convolver.as_ref().map_or(0, |convolver| convolver.taps())
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.gain == 1.0 && self.slots.iter().all(Slot::is_idle) {
            return;
        }
        let (fall, release) = (1.0 - 1.0 / (HOLD * self.rate), f64::from(1.0 / (RELEASE * self.rate)));
        for (left, right) in left.chunks_mut(BLOCK).zip(right.chunks_mut(BLOCK)) {
            let frames = left.len().min(right.len());
            left.iter_mut().chain(right.iter_mut()).for_each(|sample| *sample = sanitize(*sample));
            let (mut dry, mut sum) = ([1.0f32; BLOCK], [[0.0f32; BLOCK]; 2]);
            for Slot { convolver, share } in self.slots.iter_mut().filter(|slot| !slot.is_idle()) {
                let [mut input, mut output] = [[[0.0; BLOCK]; 2]; 2];
                for frame in 0..frames {
                    let share = share.step();
                    dry[frame] -= share;
                    (input[0][frame], input[1][frame]) = (share * left[frame], share * right[frame]);
                }
                let inputs = [&input[0], &input[1], &[0.0; BLOCK], &[0.0; BLOCK], &[0.0; BLOCK]];
                if let Some(convolver) = convolver {
                    convolver
                        .process(inputs.map(|own| &own[..frames]), output.each_mut().map(|own| &mut own[..]));
                }
                crate::dsp::vector::add_scaled(sum.as_flattened_mut(), output.as_flattened(), 1.0);
            }
            for (frame, (left, right)) in left.iter_mut().zip(right).enumerate() {
                self.ceiling = (self.ceiling * fall).max(1.0).max(left.abs()).max(right.abs());
                let ears = [sum[0][frame] + dry[frame] * *left, sum[1][frame] + dry[frame] * *right];
                let allowed = f64::from(self.ceiling) / f64::from(ears[0].abs().max(ears[1].abs()));
                let released =
                    if self.gain > 0.999_99 { 1.0 } else { self.gain + release * (1.0 - self.gain) };
                self.gain = released.min(allowed);
                [*left, *right] = ears.map(|ear| (self.gain * f64::from(ear)) as f32);
            }
        }
    }
}
