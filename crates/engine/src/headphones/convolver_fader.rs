//! The fades before and after a convolver, by which it starts and stops without a click.

use crate::block::{Channel, SILENCE};
use crate::dsp::Transition;
use crate::dsp::smoother::Smoother;

/// Fades one convolver in and out. It lives on the audio thread.
pub struct ConvolverFader {
    input: Smoother,
    /// Cuts a tail short.
    output: Smoother,
    feeds: [Channel; 5],
    ears: [Channel; 2],
}

impl ConvolverFader {
    pub fn new(rate: f32) -> Self {
        Self {
            input: Smoother::new(rate),
            output: Smoother::new(rate),
            feeds: [SILENCE; 5],
            ears: [SILENCE; 2],
        }
    }

    pub fn is_idle(&self, is_ringing: bool) -> bool {
        self.output.is_silent() || (self.input.is_silent() && !is_ringing)
    }

    /// Whether it only rings out.
    pub fn is_leaving(&self) -> bool {
        self.input.target() == 0.0
    }

    /// For a convolver that has just been reset.
    pub fn open(&mut self) {
        self.input.reset(0.0);
        self.output.reset(1.0);
    }

    /// A gain of zero lets the tail ring.
    pub fn set_target(&mut self, gain: f32, transition: Transition) {
        self.input.set_target(gain, transition);
        if gain != 0.0 {
            self.output.set_target(1.0, Transition::Glide);
        }
    }

    /// Fades input and tail alike.
    pub fn mute(&mut self, transition: Transition) {
        self.input.set_target(0.0, transition);
        self.output.set_target(0.0, transition);
    }

    /// Adds to `sums` what `convolve` makes of `feeds`.
    pub fn pass(
        &mut self,
        feeds: &[Channel; 5],
        sums: &mut [Channel; 2],
        frames: usize,
        convolve: impl FnOnce([&[f32]; 5], [&mut [f32]; 2]),
    ) {
        let feeds = if self.input.steady() == Some(1.0) {
            feeds
        } else {
            self.feeds = *feeds;
            self.input.scale(&mut self.feeds, 0..frames);
            &self.feeds
        };
        convolve(
            feeds.each_ref().map(|feed| &feed[..frames]),
            self.ears.each_mut().map(|ear| &mut ear[..frames]),
        );
        self.output.scale(&mut self.ears, 0..frames);
        for (sum, ear) in sums.iter_mut().zip(&self.ears) {
            sum[..frames].iter_mut().zip(ear).for_each(|(sum, sample)| *sum += sample);
        }
    }
}
