//! Tone Match: the equaliser's gains that hold the spectrum at the ears at that of width 30.

use super::limiter::EntryLimiter;
use super::mix_powers::MixPowers;
use crate::block::{BLOCK, Channel, MAX_CHANNELS, SILENCE};
use crate::dsp::Transition;
use crate::dsp::cross_spectra::frame_size;
use crate::dsp::db_to_gain;
use crate::dsp::graphic_eq::{BANDS, Design, GraphicEq, PER_BAND, SLICES, Weights, slice_centre};
use crate::dsp::vector::{add_scaled, vectorized};
use crate::settings::{Match, Output, Settings, SpectralRove};
use crate::surround::stage::Bus;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// In power. Sources that cancel at some width must not drive a band out of bounds.
const MAX_GAIN: f32 = 250.0;
/// A slice with less than this share of the whole is left alone.
const FAINT: f32 = 1e-10;
/// Neighbouring bands overlap, so each filter is corrected by what the last one did. A jump has no
/// last one, and takes so many steps at once.
const STEPS_AFTER_JUMP: usize = 5;
/// In power. Two bands that share one partial would otherwise pull ever further apart.
const MAX_CORRECTION: f32 = 3.0;
/// The filter's usual effect on the power is taken over so many seconds.
const USUAL_SECONDS: f32 = 0.5;
/// The sources are learnt afresh at most once in so many seconds.
const RELEARNING_SECONDS: f32 = 0.5;

/// The bins of one slice of a band, and how much of the first and of the last lies outside it.
struct Slice {
    bins: RangeInclusive<usize>,
    outside: [f32; 2],
}

impl Slice {
    fn power(&self, spectrum: &[f32]) -> f32 {
        let bins = &spectrum[self.bins.clone()];
        (sum(bins) - self.outside[0] * bins[0] - self.outside[1] * bins[bins.len() - 1]).max(0.0)
    }
}

/// Several sums side by side let the compiler use vectors.
fn sum(values: &[f32]) -> f32 {
    let (fours, rest) = values.as_chunks::<4>();
    let sums = fours.iter().fold([0.0; 4], |sums, four| std::array::from_fn(|lane| sums[lane] + four[lane]));
    sums.iter().chain(rest).sum()
}

/// Works out the filter of Tone Match, on the audio thread. Fill [`Self::spectra`], and then call
/// [`Self::compare`]. [`Self::take_weights`] gives the filter when it is due.
pub struct ToneMatcher {
    /// The power in each bin, at width 30 and at the present width.
    pub spectra: [Vec<f32>; 2],
    slices: [Slice; SLICES],
    /// The power gain that each band was last given, and what came of that in each slice.
    last: Option<([f32; BANDS], [f32; SLICES])>,
    design: Arc<Design>,
    is_stale: bool,
    /// The equaliser takes this many frames to reach new weights, and so many are left.
    interval: usize,
    waiting: usize,
}

impl ToneMatcher {
    pub fn new(rate: f32) -> Self {
        let size = frame_size(rate);
        // In bins, from the lower edge of the first.
        let edge = |slice: usize| match slice {
            0 => 0.0,
            _ => (slice_centre(slice as f32 - 0.5) / rate * size as f32 + 0.5).min(size as f32 / 2.0 + 0.99),
        };
        let slice = |index: usize| {
            let [low, high] = [edge(index), edge(index + 1)];
            Slice { bins: low as usize..=high as usize, outside: [low.fract(), 1.0 - high.fract()] }
        };
        Self {
            spectra: [(); 2].map(|()| vec![0.0; (edge(SLICES) as usize + 1).next_multiple_of(16)]),
            slices: std::array::from_fn(slice),
            last: None,
            design: Design::shared(rate),
            is_stale: false,
            interval: Self::interval(rate),
            waiting: 0,
        }
    }

    /// Frames between two filters. It is never under a block, so a block has one at most.
    fn interval(rate: f32) -> usize {
        (frame_size(rate) / 2).max(BLOCK)
    }

    /// The whole power of each spectrum. The filter leaves their ratio to a plain gain.
    pub fn compare(&mut self, transition: Transition) -> [f32; 2] {
        self.is_stale = true;
        if transition == Transition::Jump {
            (self.waiting, self.last) = (0, None);
        }
        self.totals()
    }

    fn totals(&self) -> [f32; 2] {
        self.spectra.each_ref().map(|spectrum| sum(spectrum).max(1e-30))
    }

    /// The frames after which [`Self::take_weights`] may give something.
    pub fn frames_until_update(&self) -> usize {
        if self.waiting > 0 { self.waiting } else { usize::MAX }
    }

    pub fn advance(&mut self, frames: usize) {
        self.waiting = self.waiting.saturating_sub(frames);
    }

    pub fn take_weights(&mut self, rove: &SpectralRove) -> Option<Weights> {
        if !self.is_stale || self.waiting > 0 {
            return None;
        }
        (self.is_stale, self.waiting) = (false, self.interval);
        let totals = self.totals();
        let [reference, present] = [0, 1].map(|side| {
            self.slices.each_ref().map(|slice| slice.power(&self.spectra[side]) / totals[side] + FAINT)
        });
        let wanted: [f32; BANDS] = std::array::from_fn(|band| {
            let (below, above) = (rove[band / 3], rove[(band / 3 + 1).min(rove.len() - 1)]);
            let db = below + (above - below) * (band % 3) as f32 / 3.0;
            sum(&reference[PER_BAND * band..][..PER_BAND]) * db_to_gain(2.0 * db)
        });
        let shortfall = |band: usize, filter: &[f32; SLICES]| {
            let power: f32 =
                (PER_BAND * band..PER_BAND * (band + 1)).map(|at| present[at] * filter[at]).sum();
            Some(wanted[band] / power).filter(|ratio| ratio.is_finite()).unwrap_or(1.0)
        };
        let mut weights = Weights::default();
        for _ in 0..if self.last.is_none() { STEPS_AFTER_JUMP } else { 1 } {
            let (gains, filter) = self.last.unwrap_or(([1.0; BANDS], [1.0; SLICES]));
            let gains = std::array::from_fn(|band| {
                let plain = shortfall(band, &[1.0; SLICES]);
                let gain = (gains[band] * shortfall(band, &filter)).max(plain / MAX_CORRECTION);
                gain.min(plain * MAX_CORRECTION).clamp(MAX_GAIN.recip(), MAX_GAIN)
            });
            weights = self.design.weights(&gains.map(f32::sqrt));
            self.last = Some((gains, self.design.powers(&weights)));
        }
        Some(weights)
    }
}

/// Tone Match's one filter for each kind of output, and what works it out.
pub struct ToneStage {
    pub matcher: ToneMatcher,
    speakers: GraphicEq<5>,
    pair: GraphicEq<2>,
    bus: GraphicEq<MAX_CHANNELS>,
    rate: f32,
    is_on: bool,
    on_speakers: bool,
    on_bus: bool,
    /// Holds the filter's gain for a new sound to what it has been for the old.
    limiter: EntryLimiter,
    /// They measure the channels before the filter and after it.
    meters: [MixPowers; 2],
    /// The recent power before the filter and after it.
    usual: [f32; 2],
    /// Frames until the sources may be learnt afresh again.
    relearning: usize,
}

impl ToneStage {
    pub fn new(rate: f32) -> Self {
        let ramp = ToneMatcher::interval(rate);
        Self {
            matcher: ToneMatcher::new(rate),
            speakers: GraphicEq::new(rate, ramp),
            pair: GraphicEq::new(rate, ramp),
            bus: GraphicEq::new(rate, ramp),
            rate,
            is_on: false,
            on_speakers: false,
            on_bus: false,
            limiter: EntryLimiter::new(rate),
            meters: [(); 2].map(|()| MixPowers::new(rate)),
            usual: [0.0; 2],
            relearning: 0,
        }
    }

    pub fn reset(&mut self) {
        self.speakers.reset();
        self.pair.reset();
        self.bus.reset();
        self.limiter.reset();
        self.meters.iter_mut().for_each(MixPowers::reset);
        (self.usual, self.relearning) = ([0.0; 2], 0);
    }

    /// The settings have changed.
    pub fn note_change(&mut self) {
        self.limiter.note_change();
    }

    pub fn note_dip(&mut self, frames: usize) {
        self.limiter.note_dip(frames);
    }

    /// True once when a sound has come that the filter, or else the plain gain, was not made for.
    pub fn is_outdated(&mut self, has_wrong_gain: bool) -> bool {
        let is_outdated = self.relearning == 0 && (has_wrong_gain || self.limiter.is_limiting_hard());
        if is_outdated {
            self.relearning = (RELEARNING_SECONDS * self.rate) as usize;
        }
        is_outdated
    }

    pub fn set_target(&mut self, settings: &Settings, transition: Transition) {
        let (is_on, on_speakers) = (settings.tone == Match::On, settings.output == Output::Speakers);
        (self.is_on, self.on_speakers) = (is_on, on_speakers);
        self.on_bus = on_speakers && settings.layout.is_set();
        self.speakers.switch(is_on && on_speakers && !self.on_bus, transition);
        self.bus.switch(is_on && self.on_bus, transition);
        self.pair.switch(is_on && !on_speakers, transition);
    }

    pub fn rings_on_speakers(&self) -> bool {
        self.speakers.is_ringing()
    }

    /// Filters one block, with any new weights from their frame on. The bus may be out of use.
    pub fn process(
        &mut self,
        feeds: &mut [Channel; 5],
        pair: &mut [Channel; 2],
        (bus, has_bus): (&mut Bus, bool),
        frames: usize,
        news: &Option<(usize, Weights)>,
    ) {
        let is_used =
            self.is_on || self.pair.is_ringing() || self.speakers.is_ringing() || self.bus.is_ringing();
        let (on_speakers, on_bus) = (self.on_speakers, self.on_bus);
        let powers = |meter: &mut MixPowers, feeds: &[Channel; 5], pair: &[Channel; 2], bus: &Bus| {
            // The meter has five channels, and only the ratio of two readings counts.
            let mut sums;
            let channels = if on_bus {
                sums = [SILENCE; 5];
                (0..)
                    .zip(bus)
                    .for_each(|(index, channel)| add_scaled(&mut sums[index % 5], &channel[..frames], 1.0));
                sums.each_ref()
            } else if on_speakers {
                feeds.each_ref()
            } else {
                return meter.of_channels(&[&pair[0], &pair[1]], frames);
            };
            meter.of_channels(&channels.map(|channel| &channel[..]), frames)
        };
        let before = is_used.then(|| powers(&mut self.meters[0], feeds, pair, bus));
        equalize(&mut self.pair, pair, frames, news);
        equalize(&mut self.speakers, feeds, frames, news);
        equalize(&mut self.bus, bus, frames, news);
        self.relearning = self.relearning.saturating_sub(frames);
        let Some(before) = before else { return self.limiter.reset() };
        let mut gains = powers(&mut self.meters[1], feeds, pair, bus);
        vectorized(
            fearless_simd::Level::new(),
            #[inline(always)]
            || {
                self.limit(&before[..frames], &mut gains);
                if gains[..frames].iter().fold(false, |is_limited, &gain| is_limited | (gain != 1.0)) {
                    for channel in feeds.iter_mut().chain(pair).chain(bus.iter_mut().filter(|_| has_bus)) {
                        channel[..frames].iter_mut().zip(&gains).for_each(|(sample, gain)| *sample *= gain);
                    }
                }
            },
        );
    }

    /// Turns the powers `after` the filter into gains.
    #[inline(always)]
    fn limit(&mut self, before: &[f32], after: &mut [f32]) {
        let (step, mut usual, mut limiter) = (1.0 / (USUAL_SECONDS * self.rate), self.usual, self.limiter);
        for (gain, &before) in after.iter_mut().zip(before) {
            let (after, effect) = (*gain, usual[1] / (usual[0] + 1e-20));
            *gain = limiter.step(1.0, before * if effect > 1.0 { effect } else { 1.0 }, after);
            usual =
                [usual[0] + step * (before - usual[0]), usual[1] + step * (*gain * *gain * after - usual[1])];
        }
        limiter.settle();
        (self.limiter, self.usual) = (limiter, usual.map(|power| if power > 1e-22 { power } else { 0.0 }));
    }
}

fn equalize<const N: usize>(
    eq: &mut GraphicEq<N>,
    channels: &mut [Channel; N],
    frames: usize,
    news: &Option<(usize, Weights)>,
) {
    let start = news.as_ref().map_or(0, |(frame, weights)| {
        eq.process(channels, 0..*frame);
        eq.set_target(weights);
        *frame
    });
    eq.process(channels, start..frames);
}
