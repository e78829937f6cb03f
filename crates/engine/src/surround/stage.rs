//! The engine's stage for a bus: sources or a bed in, and the bus's channels out.

use super::ambisonics::Overlaps;
use super::{NOTHING, only};
use crate::block::{Block, Channel, Feed, MAX_CHANNELS, SILENCE, clear};
use crate::dsp::router::Router;
use crate::dsp::smoother::Smoother;
use crate::dsp::{Transition, db_to_gain};
use crate::panning::pan::SOURCES;
use crate::settings::{Output, Rendition};

pub type Bus = [Channel; MAX_CHANNELS];

struct Panner {
    /// They also fade it in and out.
    trims: [Smoother; SOURCES],
    router: Router<SOURCES, MAX_CHANNELS>,
}

impl Panner {
    fn is_silent(&self) -> bool {
        self.trims.iter().all(Smoother::is_silent)
    }
}

/// It lives on the audio thread, and costs nothing while there is no layout. For each block call [`Self::mix`], and then
/// [`Self::add_fold_down`] and [`Self::add_to_outputs`].
pub struct BusStage {
    overlaps: &'static Overlaps,
    is_on: bool,
    /// It is on, or still fading out.
    is_active: bool,
    /// For loudspeakers, and for Ambisonics, whose gains have no unit power to keep.
    panners: [Panner; 2],
    trimmed: [Channel; SOURCES],
    bed: Router<MAX_CHANNELS, MAX_CHANNELS>,
    solo: Router<MAX_CHANNELS, MAX_CHANNELS>,
    has_solo: bool,
    /// A solo is on, or still fading out.
    is_soloing: bool,
    fold_down: Router<MAX_CHANNELS, 2>,
    outputs: Router<MAX_CHANNELS, MAX_CHANNELS>,
    before_solo: Bus,
    pub channels: Bus,
}

impl BusStage {
    pub fn new(rate: f32) -> Box<Self> {
        Box::new(Self {
            overlaps: Overlaps::shared(),
            is_on: false,
            is_active: false,
            panners: [(); 2]
                .map(|()| Panner { trims: [Smoother::new(rate); SOURCES], router: Router::new(rate) }),
            trimmed: [SILENCE; SOURCES],
            bed: Router::new(rate),
            solo: Router::new(rate),
            has_solo: false,
            is_soloing: false,
            fold_down: Router::new(rate),
            outputs: Router::new(rate),
            before_solo: [SILENCE; MAX_CHANNELS],
            channels: [SILENCE; MAX_CHANNELS],
        })
    }

    pub fn is_idle(&self) -> bool {
        !self.is_active
    }

    /// `of_input` is for what comes before the filters that may ring, and `of_output` for what follows them.
    pub fn set_target(&mut self, settings: &Rendition, feed: Feed, [of_input, of_output]: [Transition; 2]) {
        let layout = settings.layout;
        self.is_on = layout.is_set() || feed.is_bed();
        if !self.is_on && !self.is_active {
            return;
        }
        let of_output = of_output.or_jump_if(!std::mem::replace(&mut self.is_active, true));
        for (panner, is_ambisonic) in self.panners.iter_mut().zip([false, true]) {
            let is_heard = layout.is_set() && !feed.is_bed() && layout.is_ambisonic() == is_ambisonic;
            if is_heard {
                panner.router.set_target(&settings.bus_gains(), of_input.or_jump_if(panner.is_silent()));
            }
            let trims = if is_heard { settings.bus_trims() } else { [0.0; SOURCES] };
            panner.trims.iter_mut().zip(trims).for_each(|(trim, gain)| trim.set_target(gain, of_input));
        }

        let (mut bed, inputs) = ([NOTHING; MAX_CHANNELS], feed.layout().channels().min(MAX_CHANNELS));
        if feed.is_bed() {
            bed[..inputs].copy_from_slice(&settings.bed_matrix(self.overlaps)[..inputs]);
        }
        self.bed.set_target(&bed, of_input);

        let solo = settings.presentation.fold_down.filter(|_| layout.is_set());
        if !self.is_soloing {
            self.solo.set_target(&std::array::from_fn(only), Transition::Jump);
        }
        (self.has_solo, self.is_soloing) = (solo.is_some(), self.is_soloing || solo.is_some());
        if self.is_soloing {
            self.solo.set_target(
                &solo.map_or(std::array::from_fn(only), |solo| layout.solo_matrix(solo)),
                of_input,
            );
        }

        let plays = |output| f32::from(self.is_on && settings.output == output);
        self.fold_down.set_target(
            &layout.fold_down().map(|sides| sides.map(|gain| gain * plays(Output::Stereo))),
            of_output,
        );
        let gain = plays(Output::Speakers) * db_to_gain(settings.gain);
        let places = layout.places(settings.bus_order);
        self.outputs.set_target(&places.map(|place| only(place).map(|own| own * gain)), of_output);
    }

    /// Makes [`Self::channels`].
    pub fn mix(&mut self, sources: &[Channel; SOURCES], input: &Block, frames: usize) {
        if !self.is_active {
            return;
        }
        let has_sources = !self.panners.iter().all(Panner::is_silent);
        if !self.is_on
            && !has_sources
            && self.bed.is_at_rest()
            && self.outputs.is_at_rest()
            && self.fold_down.is_at_rest()
        {
            (self.is_active, self.is_soloing, self.channels) = (false, false, [SILENCE; MAX_CHANNELS]);
            return;
        }
        self.is_soloing = self.is_soloing && (self.has_solo || !self.solo.is_at_rest());
        let bus = if self.is_soloing { &mut self.before_solo } else { &mut self.channels };
        clear(bus, frames);
        for (panner, is_ambisonic) in
            self.panners.iter_mut().zip([false, true]).filter(|own| !own.0.is_silent())
        {
            clear(&mut self.trimmed, frames);
            for ((trim, source), trimmed) in panner.trims.iter_mut().zip(sources).zip(&mut self.trimmed) {
                trim.add(&source[..frames], trimmed);
            }
            match is_ambisonic {
                true => panner.router.add(&self.trimmed, bus, frames),
                false => panner.router.add_at_constant_power(&self.trimmed, bus, frames),
            }
        }
        self.bed.add(&input.channels, bus, frames);
        if self.is_soloing {
            clear(&mut self.channels, frames);
            self.solo.add(&self.before_solo, &mut self.channels, frames);
        }
    }

    /// The last block, as it was before any solo.
    pub fn whole(&self) -> &Bus {
        if self.is_soloing { &self.before_solo } else { &self.channels }
    }

    pub fn add_fold_down(&mut self, pair: &mut [Channel; 2], frames: usize) {
        if self.is_active {
            self.fold_down.add(&self.channels, pair, frames);
        }
    }

    pub fn add_to_outputs(&mut self, output: &mut Block) {
        if self.is_active {
            self.outputs.add(&self.channels, &mut output.channels, output.frames);
        }
    }
}
