//! The host's bypass switch.

use crate::engine::Block;
use crate::engine::dsp::Transition;
use crate::engine::dsp::sanitize;
use crate::engine::dsp::smoother::Smoother;
use std::ops::Range;

/// Cross-fades between the processed signal and the input, on the audio thread.
pub struct Bypass {
    /// The input's share of the output.
    dry: Smoother,
}

impl Bypass {
    pub fn new(rate: f32) -> Self {
        Self { dry: Smoother::new(rate) }
    }

    pub fn fade_to(&mut self, bypassed: bool) {
        self.dry.set_target(f32::from(bypassed), Transition::Glide);
    }

    pub fn jump_to(&mut self, bypassed: bool) {
        self.dry.reset(f32::from(bypassed));
    }

    pub fn is_off(&self) -> bool {
        self.dry.is_silent()
    }

    /// `channels` hold the input, and get the output within `span`.
    pub fn mix(&mut self, processed: &Block, channels: &mut [&mut [f32]], span: Range<usize>) {
        let start = self.dry;
        for (channel, wet) in channels.iter_mut().zip(&processed.channels) {
            let channel = &mut channel[span.clone()];
            self.dry = start;
            if self.dry.is_silent() {
                channel.copy_from_slice(&wet[..span.len()]);
                continue;
            }
            if self.dry.steady().is_some() {
                channel.iter_mut().for_each(|sample| *sample = sanitize(*sample));
                continue;
            }
            for (sample, wet) in channel.iter_mut().zip(wet) {
                let dry = self.dry.step();
                *sample = dry * sanitize(*sample) + (1.0 - dry) * wet;
            }
        }
    }
}
