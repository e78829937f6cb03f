//! Natural widening: the five sources from a track's own mid and side.
//!
//! First the track becomes four components, which do not depend on the pot. Loudness Match and the
//! predictions learn those. A matrix then mixes them into the sources.

use super::decorrelator::{self, Decorrelator};
use super::side_bands::{self, Bands, SideBands};
use super::side_law::{NEUTRAL_WIDTH, added_share, side_gain};
use super::steady::{AlignedBands, SwingCanceller};
use crate::block::{Channel, Feed, SILENCE};
use crate::dsp::Transition;
use crate::dsp::router::Router;
use crate::dsp::smoother::Smoother;
use crate::dsp::vector::add_scaled;
use crate::layout::Layout;
use crate::panning::pan::SOURCES;
use crate::settings::{LOWEST_BASS, Mode, Output, Setting, Settings, Source, Widening};
use std::f32::consts::{FRAC_PI_8, SQRT_2};

const MID: usize = 0;
/// The track's own side, and the one that is made from the mid, both after the bands.
const SIDE: usize = 1;
const ADDED: usize = 2;
/// Before the bands. Only Loudness Match uses it, to know the loudness of the track itself.
const DRY_SIDE: usize = 3;

/// What each component gives each source.
#[derive(Clone, Copy)]
pub struct SourceMix(pub [[f32; SOURCES]; SOURCES]);

impl SourceMix {
    /// For sources that are their own components.
    fn identity() -> Self {
        Self(std::array::from_fn(|from| std::array::from_fn(|to| f32::from(from == to))))
    }

    /// What each component gives each loudspeaker, if the sources have these gains.
    pub fn then<const N: usize>(&self, gains: &[[f32; N]; SOURCES]) -> [[f32; N]; SOURCES] {
        self.0.map(|shares| {
            std::array::from_fn(|speaker| {
                shares.iter().zip(gains).map(|(share, gains)| share * gains[speaker]).sum()
            })
        })
    }
}

impl Settings {
    /// Natural widening takes the place of Spread, so it applies to no other source.
    pub fn is_natural(&self, feed: Feed) -> bool {
        self.widening == Widening::Natural && feed.source(self.source) == Source::Spread
    }

    /// Natural widening that scales the side, and does not separate the track by direction.
    pub fn is_mid_side(&self, feed: Feed) -> bool {
        self.is_natural(feed) && self.mode != Mode::Sources
    }

    /// The high one is never below the low one.
    pub fn crossovers(&self) -> [f32; 2] {
        [self.low_hz, self.high_hz.max(self.low_hz)]
    }

    pub fn bands(&self) -> Bands {
        Bands {
            gains: [self.low, self.mid, self.high].map(|percent| percent / 100.0),
            crossovers: self.crossovers(),
            mono_below: (!Setting::Bass.is_off(self.bass)).then(|| self.bass.max(LOWEST_BASS)),
        }
    }

    /// The added side's level at the output, against the mid's.
    pub fn added_gain(&self) -> f32 {
        self.synthesis / 100.0 * added_share(self.width)
    }

    /// Loudness Match learns it even where it is not heard.
    pub(crate) fn needs_added_side(&self) -> bool {
        self.added_gain() > 0.0 || (self.is_matched() && self.synthesis > 0.0)
    }

    pub(crate) fn natural_ring_seconds(&self) -> f32 {
        let added = if self.added_gain() > 0.0 { decorrelator::RING_SECONDS } else { 0.0 };
        let added =
            if self.mode == Mode::Sources && !self.is_neutral() { decorrelator::RING_SECONDS } else { added };
        added.max(if self.bands().is_flat() { 0.0 } else { side_bands::RING_SECONDS })
    }

    pub(crate) fn source_mix(&self, feed: Feed) -> SourceMix {
        if self.is_mid_side(feed) { self.natural_mix(SIDE, feed) } else { SourceMix::identity() }
    }

    /// The same for the loudness that Loudness Match holds, which is that of the track with no bands.
    pub(crate) fn reference_mix(&self, feed: Feed) -> SourceMix {
        if self.is_mid_side(feed) {
            Self { width: NEUTRAL_WIDTH, ..*self }.natural_mix(DRY_SIDE, feed)
        } else {
            SourceMix::identity()
        }
    }

    fn natural_mix(&self, side: usize, feed: Feed) -> SourceMix {
        let (outer, mut mix) = (|gain: f32| [gain, 0.0, 0.0, 0.0, -gain], [[0.0; SOURCES]; SOURCES]);
        if self.layout.is_set() && feed.layout() == Layout::MONO {
            // A bus has a loudspeaker for the middle.
            mix[MID] = [0.0, 0.0, 1.0, 0.0, 0.0];
            mix[ADDED] = outer(self.added_gain() / SQRT_2);
        } else if self.output == Output::Stereo && !self.layout.is_set() {
            // With the mid in C and the side in LL and RR, no width changes the mono sum.
            let to_unity = 1.0 / (SQRT_2 * FRAC_PI_8.sin());
            mix[MID] = [0.0, 0.0, SQRT_2, 0.0, 0.0];
            mix[side] = outer(to_unity);
            mix[ADDED] = outer(to_unity * self.added_gain() / side_gain(self.width));
        } else {
            // Left is LL and right is RR, which at 30 stand on the loudspeakers at ±30°.
            mix[MID] = [1.0, 0.0, 0.0, 0.0, 1.0];
            mix[side] = outer(1.0);
            mix[ADDED] = outer(self.added_gain());
        }
        SourceMix(mix)
    }
}

/// Lives on the audio thread. Call [`Self::set_target`] when the settings change, and [`Self::add`] for each block.
pub struct NaturalWidener {
    /// Fades the decorrelator's input, so that it can rest and start again without a click.
    to_decorrelator: Smoother,
    decorrelator: Decorrelator,
    swing: SwingCanceller,
    /// The first has the bands with Steady off, and the second with it on.
    bands: SideBands,
    aligned_bands: AlignedBands,
    to_sources: Router<SOURCES, SOURCES>,
    pub components: [Channel; SOURCES],
    is_on: bool,
    ring_frames: usize,
    /// Frames for which it may still sound, after it has been switched off.
    ringing: usize,
}

impl NaturalWidener {
    pub fn new(rate: f32) -> Self {
        Self {
            to_decorrelator: Smoother::new(rate),
            decorrelator: Decorrelator::new(rate),
            swing: SwingCanceller::new(rate),
            bands: SideBands::new(rate),
            aligned_bands: AlignedBands::new(rate),
            to_sources: Router::new(rate),
            components: [SILENCE; SOURCES],
            is_on: false,
            ring_frames: (2.0 * (decorrelator::RING_SECONDS + side_bands::RING_SECONDS) * rate) as usize,
            ringing: 0,
        }
    }

    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub fn reset(&mut self) {
        self.decorrelator.reset();
        self.swing.reset();
        self.bands.reset();
        self.aligned_bands.reset();
        self.ringing = 0;
    }

    pub fn set_target(&mut self, settings: &Settings, feed: Feed, transition: Transition) {
        let transition = transition.or_jump_if(!self.is_on && self.ringing == 0);
        self.is_on = settings.is_mid_side(feed);
        // When it is switched off, its input fades and all else stays.
        if self.is_on {
            self.ringing = self.ring_frames;
            let is_instant = settings.mode == Mode::Instant;
            self.to_decorrelator.set_target(f32::from(is_instant && settings.needs_added_side()), transition);
            self.swing.set_target(settings.is_steady(), transition);
            let (bands, is_steady) = (settings.bands(), settings.is_steady());
            let flat = Bands { crossovers: bands.crossovers, ..Bands::FLAT };
            self.bands.set_target(if is_steady { &flat } else { &bands }, transition);
            self.aligned_bands.set_target((is_steady && is_instant).then_some(&bands), transition);
            self.to_sources.set_target(&settings.source_mix(feed).0, transition);
        }
    }

    /// Adds to `sources`. A positive side is to the left. The linear-phase filters give a change of the
    /// side, and an added one.
    pub fn add(
        &mut self,
        [mid, side]: [&Channel; 2],
        linear: Option<[&Channel; 2]>,
        sources: &mut [Channel; SOURCES],
        frames: usize,
    ) {
        if !self.is_on {
            self.ringing = self.ringing.saturating_sub(frames);
            if self.ringing == 0 {
                return;
            }
        }
        let [own_mid, own_side, added, dry_side, _] =
            self.components.each_mut().map(|own| &mut own[..frames]);
        own_mid.copy_from_slice(&mid[..frames]);
        own_side.copy_from_slice(&side[..frames]);
        dry_side.copy_from_slice(&side[..frames]);
        added.fill(0.0);
        self.to_decorrelator.add(own_mid, added);
        self.decorrelator.process(added);
        if self.decorrelator.is_ringing() {
            self.swing.process(own_mid, added);
        } else {
            self.swing.reset();
        }
        self.bands.process(own_side, added);
        self.aligned_bands.process([own_mid, dry_side, own_side, added]);
        if let Some([side_change, linear_added]) = linear {
            add_scaled(own_side, side_change, 1.0);
            add_scaled(added, linear_added, 1.0);
        }
        self.to_sources.add(&self.components[..DRY_SIDE], sources, frames);
    }
}
