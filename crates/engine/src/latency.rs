//! The latency of each Mode, and the delay that keeps every other signal in step with it.

use crate::block::{BLOCK, Channel, SILENCE};
use crate::dsp::Transition;
use crate::dsp::smoother::Smoother;
use crate::settings::Mode;
use crate::sources::lookahead::{linear_phase, separation};

impl Mode {
    /// In frames. It holds for every source and output, so that automation never changes it.
    pub fn latency(self, rate: f32) -> usize {
        match self {
            Self::Instant => 0,
            Self::Linear => linear_phase::latency(rate),
            Self::Sources => separation::frame_size(rate),
        }
    }
}

/// Delays channels by a Mode's latency. To change that, it fades its input out and waits until all has left it.
///
/// For each block call [`Self::begin`], scale the input by what that gives, and call [`Self::delay`] for each channel.
pub struct LatencyDelay {
    rate: f32,
    mode: Mode,
    frames: usize,
    target: Mode,
    gain: Smoother,
    /// Frames since the input fell silent.
    drained: usize,
    /// One ring of `ring_len` for each channel. As one large buffer, the system backs only what is written.
    rings: Vec<f32>,
    ring_len: usize,
    /// How many rings hold anything.
    used: usize,
    /// The places of the present block in the rings.
    block: std::ops::Range<usize>,
}

impl LatencyDelay {
    pub fn new(rate: f32, channels: usize) -> Self {
        let (mode, mut gain) = (Mode::Instant, Smoother::new(rate));
        let ring_len = Mode::Sources.latency(rate) + BLOCK;
        let rings = vec![0.0; channels * ring_len];
        gain.reset(1.0);
        Self { rate, mode, frames: 0, target: mode, gain, drained: 0, rings, ring_len, used: 0, block: 0..0 }
    }

    /// The one that is heard now.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn frames(&self) -> usize {
        self.frames
    }

    /// Whether it leaves its input as it is.
    pub fn is_idle(&self) -> bool {
        self.frames == 0 && self.gain.steady() == Some(1.0)
    }

    /// A jump also empties it.
    pub fn set_target(&mut self, mode: Mode, transition: Transition) {
        if transition == Transition::Jump {
            self.start(mode);
        } else if mode == self.target {
            return;
        }
        (self.target, self.drained) = (mode, 0);
        self.gain.set_target(f32::from(mode == self.mode), transition);
    }

    fn start(&mut self, mode: Mode) {
        self.rings[..self.used * self.ring_len].fill(0.0);
        (self.mode, self.frames, self.used) = (mode, mode.latency(self.rate), 0);
    }

    /// Gives the gains of a fade, if there is one.
    pub fn begin(&mut self, frames: usize) -> Option<Channel> {
        if self.gain.is_silent() {
            // The Mode's filters ring for as long again as its latency.
            if self.drained >= 2 * self.frames {
                self.start(self.target);
                self.gain.set_target(1.0, Transition::Glide);
            }
            self.drained += frames;
        }
        let start = self.block.end % self.ring_len;
        self.block = start..start + frames;
        (self.gain.steady() != Some(1.0)).then(|| {
            let mut gains = SILENCE;
            gains[..frames].fill_with(|| self.gain.step());
            gains
        })
    }

    pub fn delay(&mut self, channel: usize, samples: &mut [f32]) {
        let (len, write) = (self.ring_len, self.block.start);
        let ring = self.rings.get_mut(channel * len..(channel + 1) * len);
        let Some(ring) = ring.filter(|_| self.frames > 0) else { return };
        let (first, rest) = samples.split_at(samples.len().min(len - write));
        ring[write..][..first.len()].copy_from_slice(first);
        ring[..rest.len()].copy_from_slice(rest);
        let read = (write + len - self.frames) % len;
        let (first, rest) = samples.split_at_mut(samples.len().min(len - read));
        first.copy_from_slice(&ring[read..][..first.len()]);
        rest.copy_from_slice(&ring[..rest.len()]);
        self.used = self.used.max(channel + 1);
    }
}
