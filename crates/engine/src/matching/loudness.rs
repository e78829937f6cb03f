//! Loudness Match: one gain that holds every width at the loudness of width 30, and every height at that of 0.
//! Tone Match adds a filter to that gain.

use super::covariance::Covariance;
use super::limiter::EntryLimiter;
use super::mix_powers::MixPowers;
use crate::block::{BLOCK, Channel, Feed, SILENCE};
use crate::dsp::Transition;
use crate::dsp::graphic_eq::Weights;
use crate::dsp::smoother::{Decay, Smoother};
use crate::dsp::vector::vectorized;
use crate::headphones::stage::HeadFilters;
use crate::panning::pan::SOURCES;
use crate::settings::{Match, Output, PanOverride, Presentation, Rendition, Settings};
use crate::sources::natural::SourceMix;
use fearless_simd::Level;
use std::ops::Range;

pub const REFERENCE_WIDTH: f32 = 30.0;
/// Sources that cancel at some width must not drive the gain out of bounds.
const GAINS: (f32, f32) = (0.125, 4.0);
/// Under dense automation, the gain is worked out at most once in this many frames. Moving
/// responses have to be transformed each time.
const LEAST_INTERVAL: usize = 32;
const LEAST_INTERVAL_MOVING: usize = 512;
/// While it waits for that, it looks again after so many frames.
const RECHECK: usize = 128;

impl Settings {
    /// Whether the sources have to be learnt.
    pub fn is_matched(&self) -> bool {
        self.matching == Match::On || self.tone == Match::On
    }
}

/// Works out the gain of Loudness Match and the filter of Tone Match. It lives on the audio thread.
pub struct Matcher {
    pub uses_sidechain: bool,
    covariance: Covariance,
    gain: Smoother,
    decay: Decay<BLOCK>,
    /// The gain that the covariance asks for.
    wanted: f32,
    limiter: EntryLimiter,
    powers: MixPowers,
    /// The reference's and the present one, at the loudspeakers.
    mixes: [[[f32; 5]; SOURCES]; 2],
    /// The power gain that those two ask for, over the square of `wanted`. At the ears the two differ.
    bias: f32,
    on: bool,
    /// The settings, and the covariance, have changed since the gain was worked out.
    stale: bool,
    has_learnt: bool,
    interval: usize,
    transition: Transition,
    since_update: usize,
}

impl Matcher {
    pub fn new(rate: f32) -> Self {
        let mut gain = Smoother::new(rate);
        gain.reset(1.0);
        Self {
            uses_sidechain: false,
            covariance: Covariance::new(rate),
            gain,
            decay: Decay::new(rate),
            wanted: 1.0,
            limiter: EntryLimiter::new(rate),
            powers: MixPowers::new(rate),
            mixes: Default::default(),
            bias: 1.0,
            on: false,
            stale: false,
            has_learnt: false,
            interval: LEAST_INTERVAL,
            transition: Transition::Glide,
            since_update: 0,
        }
    }

    /// The sources are about to be other sounds.
    pub fn forget(&mut self) {
        self.covariance.reset();
    }

    /// The same input is about to be read in another way. That is no entry, and a quick limit would click.
    pub(crate) fn note_rereading(&mut self) {
        self.limiter.note_change();
    }

    pub(crate) fn note_dip(&mut self, frames: usize) {
        self.limiter.note_dip(frames);
    }

    pub fn reset(&mut self) {
        self.forget();
        self.limiter.reset();
        self.powers.reset();
    }

    /// The settings have changed.
    pub fn set_target(&mut self, settings: &Settings, transition: Transition) {
        let on = settings.is_matched();
        let is_dear = settings.needs_every_direction() || settings.layout.is_set();
        self.interval = if is_dear { LEAST_INTERVAL_MOVING } else { LEAST_INTERVAL };
        if on && !self.on {
            self.reset();
        } else if !on {
            if let Some(limited) = self.limiter.limited_gain().filter(|_| self.on) {
                self.gain.reset(limited);
            }
            self.gain.set_target(1.0, transition);
        }
        (self.on, self.stale, self.transition) = (on, on, transition);
        self.has_learnt &= on;
    }

    /// Takes the sources of a whole group. They are not in step with this block, so the limit comes as a glide.
    pub fn feed_sidechain(&mut self, sources: [&[f32]; SOURCES]) {
        self.learn(sources);
        let frames = if self.on { sources[0].len() } else { return };
        for start in (0..frames).step_by(BLOCK) {
            self.limit(sources, start..frames.min(start + BLOCK), &mut [self.wanted; BLOCK]);
        }
        self.gain.set_target(self.limiter.limited_gain().unwrap_or(self.wanted), Transition::Glide);
    }

    fn learn(&mut self, mut sources: [&[f32]; SOURCES]) {
        while self.on && !sources[0].is_empty() {
            let count = self.covariance.frames_until_update().min(sources[0].len());
            self.has_learnt |= self.covariance.push(sources);
            sources = sources.map(|source| &source[count..]);
        }
    }

    /// It learns from the `components`, or else from the sources. It may give a new filter for Tone
    /// Match, and the frame at which that starts.
    pub fn process(
        &mut self,
        sources: &mut [Channel; SOURCES],
        components: Option<&[Channel; SOURCES]>,
        frames: usize,
        (settings, feed): (&Rendition, Feed),
        mut head: Option<&mut HeadFilters>,
    ) -> Option<(usize, Weights)> {
        let (mut done, mut filter) = (0, None);
        if let Some(head) = head.as_mut().filter(|_| settings.tone == Match::On) {
            if self.stale {
                head.tone.note_change();
            }
            if head.tone.is_outdated(self.limiter.is_limiting_hard()) {
                self.forget();
            }
        }
        while done < frames {
            if self.has_learnt
                || (self.stale && (self.transition == Transition::Jump || self.since_update >= self.interval))
            {
                let gain = self.power_gain(settings, feed, head.as_deref_mut()).sqrt();
                self.wanted = if gain.is_nan() { 1.0 } else { gain.clamp(GAINS.0, GAINS.1) };
                let [reference, present] =
                    self.mixes.map(|gains| self.covariance.power(&gains, None).max(1e-30));
                self.bias =
                    (reference / present).clamp(GAINS.0.powi(2), GAINS.1.powi(2)) / self.wanted.powi(2);
                let limited = self.limiter.limited_gain().filter(|_| self.uses_sidechain);
                self.gain.set_target(self.wanted.min(limited.unwrap_or(GAINS.1)), self.transition);
                self.since_update = if self.stale { 0 } else { self.since_update };
                (self.stale, self.has_learnt, self.transition) = (false, false, Transition::Glide);
            }
            let mut end = frames;
            if let Some(tone) =
                head.as_mut().map(|head| &mut head.tone.matcher).filter(|_| settings.tone == Match::On)
            {
                filter = tone
                    .take_weights(&settings.presentation.spectral_rove)
                    .map(|weights| (done, weights))
                    .or(filter);
                end = end.min(done.saturating_add(tone.frames_until_update()));
            }
            if self.on {
                end = end.min(done + self.covariance.frames_until_update()).min(if self.stale {
                    (done + 1).next_multiple_of(RECHECK)
                } else {
                    end
                });
            }
            if !self.uses_sidechain {
                self.learn(components.unwrap_or(sources).each_ref().map(|source| &source[done..end]));
            }
            self.scale(sources, components, done..end);
            head.iter_mut().for_each(|head| head.tone.matcher.advance(end - done));
            self.since_update = self.since_update.saturating_add(end - done);
            done = end;
        }
        filter
    }

    /// Lowers those of `gains` that would make these `frames` too loud.
    #[inline(always)]
    fn limit(&mut self, signals: [&[f32]; SOURCES], frames: Range<usize>, gains: &mut Channel) {
        let ([reference, present], mut limiter) =
            (self.powers.of_mixes(signals, frames.clone(), &self.mixes), self.limiter);
        for ((gain, reference), present) in gains[..frames.len()].iter_mut().zip(reference).zip(present) {
            *gain = limiter.step(*gain, reference, self.bias * present);
        }
        limiter.settle();
        self.limiter = limiter;
    }

    fn scale(
        &mut self,
        sources: &mut [Channel; SOURCES],
        components: Option<&[Channel; SOURCES]>,
        frames: Range<usize>,
    ) {
        let is_limited = self.on && !self.uses_sidechain;
        if self.gain.steady().is_some() && !is_limited {
            return self.gain.scale(sources, frames);
        }
        vectorized(
            Level::new(),
            #[inline(always)]
            || {
                let mut gains = SILENCE;
                self.gain.steps(&self.decay, &mut gains[..frames.len()]);
                if is_limited {
                    let signals = components.unwrap_or(sources).each_ref().map(|signal| &signal[..]);
                    self.limit(signals, frames.clone(), &mut gains);
                }
                for source in sources {
                    for (sample, gain) in source[frames.clone()].iter_mut().zip(&gains) {
                        *sample *= gain;
                    }
                }
            },
        );
    }

    fn power_gain(&mut self, settings: &Rendition, feed: Feed, mut head: Option<&mut HeadFilters>) -> f32 {
        let (covariance, reference_mix) = (&self.covariance, settings.reference_mix(feed));
        let present = (settings, settings.source_mix(feed));
        // Height is heard by its tone colour, so Tone Match leaves it in.
        let presentation = Presentation { is_mirrored: false, ..settings.presentation };
        let for_tone =
            Rendition { settings: Settings { width: REFERENCE_WIDTH, ..**settings }, presentation };
        let pan_override = presentation.pan_override.filter(|pan| !matches!(pan, PanOverride::Rows(_)));
        let for_loudness = Rendition {
            settings: Settings { height: 0.0, ..*for_tone },
            presentation: Presentation { pan_override, ..presentation },
        };
        let gains = [(&for_loudness, reference_mix), present]
            .map(|(settings, mix)| mix.then(&settings.power_gains()));
        if std::mem::replace(&mut self.mixes, gains) != gains {
            self.limiter.note_change();
        }
        let mut loudness_gain = |(settings, mix): (&Rendition, SourceMix)| {
            let [reference, present] =
                [(&for_loudness, reference_mix), (settings, mix)].map(|(settings, mix)| {
                    match settings.output {
                        Output::Speakers | Output::Stereo => {
                            covariance.power(&mix.then(&settings.power_gains()), None)
                        }
                        Output::Headphones | Output::Direct => {
                            let mut power = 0.0;
                            if let Some(head) = &mut head {
                                head.headphones.paths(&mix, settings, |gains, paths| {
                                    power += covariance.power(gains, Some(paths))
                                });
                            }
                            power
                        }
                    }
                });
            reference.max(1e-30) / present.max(1e-30)
        };
        if settings.tone == Match::Off {
            return loudness_gain(present);
        }
        let is_raised = settings.matching == Match::On && for_loudness != for_tone;
        let for_height = if is_raised { loudness_gain((&for_tone, reference_mix)) } else { 1.0 };
        let Some(HeadFilters { headphones, tone }) = head else { return 1.0 };
        for (spectrum, (settings, mix)) in
            tone.matcher.spectra.iter_mut().zip([(&for_tone, reference_mix), present])
        {
            spectrum.fill(0.0);
            headphones.paths(&mix, settings, |gains, paths| covariance.add_spectrum(gains, paths, spectrum));
        }
        let [reference, present] = tone.matcher.compare(self.transition);
        for_height * reference / present
    }
}
