//! The host's bypass switch.

use crate::engine::dsp::Transition;
use crate::engine::dsp::sanitize;
use crate::engine::dsp::smoother::Smoother;
use crate::engine::{Block, LatencyDelay, Mode};
use std::ops::Range;

/// Cross-fades between the processed signal and the input, on the audio thread.
pub struct Bypass {
    /// The input's share of the output.
    dry: Smoother,
    /// The host makes up for the latency while bypassed too.
    latency: LatencyDelay,
}

impl Bypass {
    pub fn new(rate: f32, channels: usize) -> Self {
        Self { dry: Smoother::new(rate), latency: LatencyDelay::new(rate, channels) }
    }

    pub fn set_target(&mut self, bypassed: bool, mode: Mode, transition: Transition) {
        self.dry.set_target(f32::from(bypassed), transition);
        self.latency.set_target(mode, transition);
    }

    pub fn is_off(&self) -> bool {
        self.dry.is_silent() && self.latency.is_idle()
    }

    /// `channels` hold the input, and get the output within `span`.
    pub fn mix(&mut self, processed: &Block, channels: &mut [&mut [f32]], span: Range<usize>) {
        let (start, fade) = (self.dry, self.latency.begin(span.len()));
        for (index, (channel, wet)) in channels.iter_mut().zip(&processed.channels).enumerate() {
            let channel = &mut channel[span.clone()];
            channel.iter_mut().zip(fade.iter().flatten()).for_each(|(sample, gain)| *sample *= gain);
            self.latency.delay(index, channel);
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
