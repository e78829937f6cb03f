//! The first stage: from the input's channels to the five sources.

pub mod decorrelator;
pub mod natural;
pub mod side_bands;
pub mod side_law;
pub mod spread;

use crate::block::{Block, Channel, Feed, SILENCE};
use crate::dsp::Transition;
use crate::dsp::router::Router;
use crate::layout::Layout;
use crate::panning::pan::SOURCES;
use crate::settings::{Choice, Order, Settings, Source};
use crate::sources::natural::NaturalWidener;
use crate::sources::spread::Spread;
use std::f32::consts::FRAC_1_SQRT_2;

/// Further channels of a bus are never heard.
const INPUTS: usize = SOURCES + 1;
/// Places after the five sources.
const SPARE: usize = 5;
const MID: usize = 6;
const SIDE: usize = 7;
const NATURAL_MID: usize = 8;
const NATURAL_SIDE: usize = 9;
const PLACES: usize = 10;

/// Makes the five sources from the input's channels. It lives on the audio thread.
pub struct Sources {
    router: Router<INPUTS, PLACES>,
    spread: Spread,
    natural: NaturalWidener,
    channels: [Channel; PLACES],
    /// The others are silent all through.
    were_used: [bool; PLACES],
}

/// One block of what [`Sources`] makes.
pub struct Signals<'a> {
    pub sources: &'a mut [Channel; SOURCES],
    /// What the sources are mixed from, if that mix depends on the pot.
    pub components: Option<&'a [Channel; SOURCES]>,
    /// The sixth channel of a bus that has one.
    pub spare: &'a Channel,
}

impl Feed {
    /// What the input is taken for. Material is five sources or else spread, whatever the setting.
    pub fn source(self, wanted: Source) -> Source {
        match (self, wanted) {
            (Self::Material(_), _) | (_, Source::Five) => {
                if self.layout().rows() > 0 {
                    Source::Five
                } else {
                    Source::Spread
                }
            }
            (Self::Bus(_), wanted) => wanted,
        }
    }
}

impl Source {
    /// The one source that the track is, from 0 for LL.
    pub fn single(self) -> Option<usize> {
        self.index().checked_sub(Self::FarLeft.index())
    }
}

impl Sources {
    pub fn new(rate: f32) -> Self {
        Self {
            router: Router::new(rate),
            spread: Spread::new(rate),
            natural: NaturalWidener::new(rate),
            channels: [SILENCE; PLACES],
            were_used: [false; PLACES],
        }
    }

    pub fn reset(&mut self) {
        self.spread.reset();
        self.natural.reset();
    }

    pub fn set_target(&mut self, settings: &Settings, feed: Feed, transition: Transition) {
        let (order, inputs) = match feed {
            Feed::Bus(layout) => (settings.order, layout),
            Feed::Material(layout) => (Order::LeftToRight, layout),
        };
        let mut gains = [[0.0; PLACES]; INPUTS];
        let places = inputs.source_channels(order);
        gains[places[SPARE]][SPARE] = f32::from(inputs.has_spare());
        let source = feed.source(settings.source);
        match (source.single(), inputs) {
            _ if source == Source::Five => {
                (0..SOURCES).for_each(|source| gains[places[source]][source] = 1.0)
            }
            (Some(source), Layout::MONO) => gains[0][source] = 1.0,
            // A mono stem on a stereo track is on both channels, and keeps its level.
            (Some(source), _) => (gains[0][source], gains[1][source]) = (0.5, 0.5),
            (None, Layout::MONO) if settings.is_natural(feed) => gains[0][NATURAL_MID] = 1.0,
            (None, _) if settings.is_natural(feed) => {
                (gains[0][NATURAL_MID], gains[1][NATURAL_MID]) = (0.5, 0.5);
                (gains[0][NATURAL_SIDE], gains[1][NATURAL_SIDE]) = (0.5, -0.5);
            }
            (None, Layout::MONO) => gains[0][MID] = 1.0,
            (None, _) => {
                (gains[0][MID], gains[1][MID]) = (FRAC_1_SQRT_2, FRAC_1_SQRT_2);
                (gains[0][SIDE], gains[1][SIDE]) = (FRAC_1_SQRT_2, -FRAC_1_SQRT_2);
            }
        }
        gains.iter_mut().skip(inputs.channels()).for_each(|unused| *unused = [0.0; PLACES]);
        self.natural.set_target(settings, feed, transition);
        self.router.set_target(&gains, transition);
    }

    pub fn process(&mut self, input: &Block, frames: usize) -> Signals<'_> {
        for (place, channel) in self.channels.iter_mut().enumerate() {
            let is_used = place < SOURCES || self.router.reaches(place);
            match (std::mem::replace(&mut self.were_used[place], is_used), is_used) {
                (_, true) => channel[..frames].fill(0.0),
                (true, false) => *channel = SILENCE,
                (false, false) => {}
            }
        }
        self.router.add(&input.channels, &mut self.channels, frames);
        let [sources @ .., spare, mid, side, natural_mid, natural_side] = &mut self.channels;
        let mut widen = |sums: &mut [Channel; SOURCES]| {
            self.spread.add(&mid[..frames], &side[..frames], sums);
            self.natural.add(natural_mid, natural_side, sums, frames);
        };
        if let Some(fade) = &input.fade {
            let mut spread = [SILENCE; SOURCES];
            widen(&mut spread);
            for (source, spread) in sources.iter_mut().zip(&spread) {
                for ((sum, sample), gain) in source[..frames].iter_mut().zip(spread).zip(fade) {
                    *sum += gain * sample;
                }
            }
        } else {
            widen(sources);
        }
        Signals { sources, components: self.natural.is_on().then_some(&self.natural.components), spare }
    }
}
