//! Loudness Match: one gain that holds every width at the loudness of width 30, and every height at that of 0.

use super::block::Channel;
use crate::dsp::covariance::Covariance;
use crate::dsp::pan::SOURCES;
use crate::dsp::smoother::Smoother;

pub const REFERENCE_WIDTH: f32 = 30.0;
/// Sources that cancel at some width must not drive the gain out of bounds.
const GAINS: (f32, f32) = (0.125, 4.0);
/// Under dense automation, the gain is worked out at most once in this many frames. Moving
/// responses have to be transformed each time.
const LEAST_INTERVAL: usize = 32;
const LEAST_INTERVAL_MOVING: usize = 512;

/// Works out the gain of Loudness Match. It lives on the audio thread.
pub struct Matcher {
    pub uses_sidechain: bool,
    covariance: Covariance,
    gain: Smoother,
    on: bool,
    /// The settings, and the covariance, have changed since the gain was worked out.
    stale: bool,
    has_learnt: bool,
    interval: usize,
    jump: bool,
    since_update: usize,
}

impl Matcher {
    pub fn new(rate: f32) -> Self {
        let mut gain = Smoother::new(rate);
        gain.go(1.0, true);
        Self {
            uses_sidechain: false,
            covariance: Covariance::new(rate),
            gain,
            on: false,
            stale: false,
            has_learnt: false,
            interval: LEAST_INTERVAL,
            jump: false,
            since_update: 0,
        }
    }

    /// The sources are about to be other sounds.
    pub fn forget(&mut self) {
        self.covariance.reset();
    }

    /// The settings have changed.
    pub fn aim(&mut self, on: bool, responses_move: bool, jump: bool) {
        self.interval = if responses_move { LEAST_INTERVAL_MOVING } else { LEAST_INTERVAL };
        if on && !self.on {
            self.forget();
        } else if !on {
            self.gain.go(1.0, jump);
        }
        (self.on, self.stale, self.jump) = (on, on, jump);
        self.has_learnt &= on;
    }

    pub fn learn(&mut self, mut sources: [&[f32]; SOURCES]) {
        while self.on && !sources[0].is_empty() {
            let count = self.covariance.room().min(sources[0].len());
            self.has_learnt |= self.covariance.push(sources);
            sources = sources.map(|source| &source[count..]);
        }
    }

    /// It learns from the `components`, or else from the sources. `powers` gives the power at the
    /// reference width and at the present one.
    pub fn process(
        &mut self,
        sources: &mut [Channel; SOURCES],
        components: Option<&[Channel; SOURCES]>,
        frames: usize,
        mut powers: impl FnMut(&Covariance) -> [f32; 2],
    ) {
        let mut done = 0;
        while done < frames {
            if self.has_learnt || (self.stale && (self.jump || self.since_update >= self.interval)) {
                let [reference, present] = powers(&self.covariance);
                let gain = (reference.max(1e-30) / present.max(1e-30)).sqrt();
                self.gain.go(if gain.is_nan() { 1.0 } else { gain.clamp(GAINS.0, GAINS.1) }, self.jump);
                self.since_update = if self.stale { 0 } else { self.since_update };
                (self.stale, self.has_learnt, self.jump) = (false, false, false);
            }
            let end = if self.on { frames.min(done + self.covariance.room()) } else { frames };
            if !self.uses_sidechain {
                self.learn(components.unwrap_or(sources).each_ref().map(|source| &source[done..end]));
            }
            self.gain.scale(sources, done..end);
            self.since_update = self.since_update.saturating_add(end - done);
            done = end;
        }
    }
}
