//! The first stage: from the input's channels to the five sources.

pub mod decorrelator;
pub mod lookahead;
pub mod natural;
pub mod repair;
pub mod side_bands;
pub mod side_law;
pub mod spread;
pub(crate) mod steady;
pub(crate) mod stems;

use crate::block::{Block, Channel, Feed, MAX_CHANNELS, SILENCE};
use crate::dsp::Transition;
use crate::dsp::router::Router;
use crate::dsp::sanitize;
use crate::dsp::smoother::Smoother;
use crate::dsp::vector::{add_scaled, vectorized};
use crate::latency::LatencyDelay;
use crate::layout::Layout;
use crate::panning::pan::SOURCES;
use crate::settings::{Choice, Mode, Order, Rendition, Settings, Source};
use crate::sources::natural::NaturalWidener;
use crate::sources::spread::Spread;
use fearless_simd::Level;
use lookahead::Lookahead;
use repair::InputRepair;
use std::f32::consts::FRAC_1_SQRT_2;

const INPUTS: usize = SOURCES + 1;
/// Places after the five sources.
const SPARE: usize = 5;
const MID: usize = 6;
const SIDE: usize = 7;
const NATURAL_MID: usize = 8;
const NATURAL_SIDE: usize = 9;
const PLACES: usize = 10;

/// Makes the five sources from the input's channels. It lives on the audio thread. For each block, call
/// [`Self::take_input`] and then [`Self::process`].
pub struct Sources {
    level: Level,
    /// How many channels are read. It never falls, as another feed may still be fading out.
    inputs: usize,
    /// The next block starts right at its Mode.
    is_fresh: bool,
    repair: InputRepair,
    lookahead: Box<Lookahead>,
    /// What a Mode with latency has made, while natural widening is on.
    from_linear: Smoother,
    from_separator: Smoother,
    /// From the input's channels to the sources, for the sides of stereo stems.
    stem_sides: Box<Router<MAX_CHANNELS, SOURCES>>,
    has_stem_sides: bool,
    /// The sources without those sides.
    mids: [Channel; SOURCES],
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
    /// What Loudness Match is to learn, if the sources themselves depend on the pot.
    pub components: Option<&'a [Channel; SOURCES]>,
    /// The sixth channel of a bus that has one.
    pub spare: &'a Channel,
}

impl Feed {
    pub fn heard_channels(self) -> usize {
        if self.is_bed() {
            self.layout().channels().min(MAX_CHANNELS)
        } else {
            self.layout().heard_channels()
        }
    }

    /// What the input is taken for. Material is five sources or else spread, whatever the setting.
    pub fn source(self, wanted: Source) -> Source {
        match (self, wanted) {
            (Self::Bed(_), _) => Source::Five,
            (Self::Material(_), _) | (_, Source::Five) => {
                if self.layout().has_five_sources() {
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
            level: Level::new(),
            inputs: 0,
            is_fresh: true,
            repair: InputRepair::new(rate),
            lookahead: Box::new(Lookahead::new(rate)),
            from_linear: Smoother::new(rate),
            from_separator: Smoother::new(rate),
            stem_sides: Box::new(Router::new(rate)),
            has_stem_sides: false,
            mids: [SILENCE; SOURCES],
            router: Router::new(rate),
            spread: Spread::new(rate),
            natural: NaturalWidener::new(rate),
            channels: [SILENCE; PLACES],
            were_used: [false; PLACES],
        }
    }

    /// Forgets all input, also what a Mode's latency still holds back.
    pub fn reset(&mut self) {
        self.is_fresh = true;
        self.repair.reset();
        self.cut_tails();
    }

    pub fn cut_tails(&mut self) {
        self.spread.reset();
        self.natural.reset();
    }

    /// The five sources of the last block.
    pub fn last(&self) -> &[Channel; SOURCES] {
        let [sources @ .., _, _, _, _, _] = &self.channels;
        sources
    }

    pub fn latency(&self) -> &LatencyDelay {
        &self.lookahead.delay
    }

    /// Makes `input` finite, mends it, and delays it by the Mode's latency.
    pub fn take_input(&mut self, settings: &Settings, feed: Feed, input: &mut Block) {
        // Also those that are not heard, which would come out of the latency at full level once they are.
        self.inputs = self.inputs.max(feed.layout().channels().min(MAX_CHANNELS));
        vectorized(
            self.level,
            #[inline(always)]
            || {
                for channel in &mut input.channels[..self.inputs] {
                    for sample in &mut channel[..input.frames] {
                        *sample = sanitize(*sample);
                    }
                }
            },
        );
        self.repair.process(settings, feed, input);
        if std::mem::take(&mut self.is_fresh) {
            self.lookahead.reset(settings.mode);
            self.lookahead.set_target(settings);
        }
        self.lookahead.delay.set_target(settings.mode, Transition::Glide);
        self.lookahead.process(input, feed, self.inputs);
    }

    pub fn set_target(&mut self, settings: &Rendition, feed: Feed, transition: Transition) {
        let (order, inputs) = match feed {
            Feed::Bus(layout) => (settings.order, layout),
            Feed::Material(layout) => (Order::LeftToRight, layout),
            Feed::Bed(_) => (Order::LeftToRight, Layout::NONE),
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
            (None, _) if settings.is_natural(feed) && settings.mode == Mode::Sources => {}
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
        self.lookahead.set_target(settings);
        for (gate, mode) in [(&mut self.from_linear, Mode::Linear), (&mut self.from_separator, Mode::Sources)]
        {
            // A Mode starts and ends in silence.
            let transition = transition.or_jump_if(self.lookahead.delay.mode() != mode);
            gate.set_target(f32::from(settings.is_natural(feed) && settings.mode == mode), transition);
        }
        self.set_stem_sides(settings, feed, transition);
    }

    fn set_stem_sides(&mut self, settings: &Rendition, feed: Feed, transition: Transition) {
        let single = feed.source(settings.source).single().filter(|_| settings.reads_stereo(feed));
        let has_sides = settings.is_steady() && settings.has_stereo_stems(feed);
        let mut gains = [[0.0; SOURCES]; MAX_CHANNELS];
        match (has_sides, single) {
            (false, _) if !self.has_stem_sides => return,
            (false, _) => {}
            (true, None) => gains[SOURCES..2 * SOURCES].copy_from_slice(&stems::side_gains(settings)),
            (true, Some(stem)) => {
                gains[0] = stems::side_gains(settings)[stem].map(|gain| 0.5 * gain);
                gains[1] = gains[0].map(|gain| -gain);
            }
        }
        self.stem_sides.set_target(&gains, transition);
        self.has_stem_sides = true;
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
        let made = &mut self.lookahead.made;
        let has_linear = !self.from_linear.is_silent();
        let has_separated = !self.from_separator.is_silent();
        if has_linear {
            self.from_linear.scale(&mut made[..2], 0..frames);
        } else if has_separated {
            self.from_separator.scale(made, 0..frames);
        }
        let mut widen = |sums: &mut [Channel; SOURCES]| {
            self.spread.add(&mid[..frames], &side[..frames], sums);
            self.natural.add(
                [natural_mid, natural_side],
                has_linear.then_some([&made[0], &made[1]]),
                sums,
                frames,
            );
            if has_separated {
                sums.iter_mut().zip(&*made).for_each(|(sum, part)| add_scaled(sum, &part[..frames], 1.0));
            }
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
        let mut components = self.natural.is_on().then_some(&self.natural.components);
        if self.has_stem_sides {
            // The sides keep their level at every width, so Loudness Match learns the mids alone.
            self.mids = *sources;
            components = components.or(Some(&self.mids));
            self.stem_sides.add(&input.channels, sources, frames);
            self.has_stem_sides = (0..SOURCES).any(|source| self.stem_sides.reaches(source));
        }
        Signals { sources, components, spare }
    }
}
