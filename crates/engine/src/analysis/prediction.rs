//! Predicts width and loudness at the ears for any place of the pot, from one pass over the material.

use super::iacc::{self, EarBin};
use crate::block::{BLOCK, Block, Feed};
use crate::chain::Engine;
use crate::dsp::Transition;
use crate::dsp::loudness::k_weight;
use crate::dsp::spectrum::{Complex32, Fourier};
use crate::headphones::bank::FilterBank;
use crate::layout::Layout;
use crate::matching::loudness::REFERENCE_WIDTH;
use crate::panning::pan::{self, SOURCES};
use crate::player::{Loop, Player};
use crate::settings::{
    BusOrder, Content, Equalizer, Follow, Match, Mode, Order, Output, Rendition, Settings, Source, Taper,
    Widening,
};
use crate::sources::natural::SourceMix;
use crate::sources::{Sources, stems};
use crate::surround::Gains;
use crate::surround::ambisonics::Overlaps;
use std::sync::Arc;

const FRAME_SECONDS: f32 = 0.06;
/// By then even the live room has given all but a thousandth of its energy.
const LONGEST_RESPONSE: f32 = 0.55;
/// The most of a loop that a prediction over the whole pot listens to.
pub const LISTENED_SECONDS: f32 = 20.0;
/// Material that stays under this at width 60 has no width to set.
pub const TOO_ALIKE: f32 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Point {
    /// The place on the pot.
    pub width: f32,
    /// 1 − IACC.
    pub asw: f32,
    /// In LU against width 30.
    pub loudness: f32,
}

/// A spectrum for each source, or component, and ear.
type Paths = Vec<[Vec<Complex32>; 2]>;

/// Listens to material once, and then predicts any setting. It allocates, so it stays off the audio thread.
pub struct Predictor {
    rate: f32,
    settings: Settings,
    feed: Feed,
    sources: Sources,
    fourier: Fourier,
    window: Vec<f32>,
    /// The five components, and then the sides of stems that Steady keeps stereo. For a bed, its channels.
    waiting: Vec<Vec<f32>>,
    /// `a · conj(b)` for each bin and pair of those, row by row.
    cross: Vec<Vec<Complex32>>,
}

impl Settings {
    /// As a quiz plays the pot, from the centre seat.
    pub fn for_whole_pot(&self) -> Self {
        Self {
            width: 1.0,
            gain: 0.0,
            x: 0.0,
            y: 0.0,
            yaw: 0.0,
            taper: Taper::Degrees,
            widening: Widening::Classic,
            ..*self
        }
    }
}

/// Each whole degree of the pot.
pub fn whole_pot() -> impl Iterator<Item = f32> {
    (1..=60u8).map(f32::from)
}

impl Predictor {
    /// One that has listened to at most so many `seconds` of a loop, from the frame at `position`.
    pub fn of_loop(looped: &Loop, position: usize, seconds: f32, settings: Settings) -> Self {
        let rate = looped.material.rate;
        let mut predictor = Self::new(rate, settings, looped.feed);
        let (mut player, mut block) = (Player::default(), Block { frames: BLOCK, ..Block::default() });
        player.position = position;
        for _ in 0..looped.region.len().min((seconds * rate) as usize).div_ceil(BLOCK) {
            player.play(looped, &mut block);
            predictor.listen(&block.channels);
        }
        predictor
    }

    pub fn new(rate: f32, settings: Settings, feed: Feed) -> Self {
        let fourier = Fourier::covering((FRAME_SECONDS * rate) as usize);
        let size = fourier.size();
        let feed = if settings.layout.is_set() { feed.taken_by(&settings) } else { feed };
        let settings = if feed.is_bed() { settings.as_fed(feed) } else { settings };
        let components = if feed.is_bed() {
            settings.layout.channels()
        } else if settings.is_steady() && settings.has_stereo_stems(feed) {
            2 * SOURCES
        } else {
            SOURCES
        };
        let mut sources = Sources::new(rate);
        // As for Loudness Match, every component is made, whatever the pot's place.
        sources.set_target(
            &Settings { matching: Match::On, ..settings.as_fed(feed) }.into(),
            feed,
            Transition::Jump,
        );
        Self {
            rate,
            settings,
            feed,
            sources,
            fourier,
            window: (0..size)
                .map(|index| (std::f32::consts::PI * index as f32 / size as f32).sin())
                .collect(),
            waiting: vec![Vec::new(); components],
            cross: vec![vec![Complex32::ZERO; components * components]; size / 2 + 1],
        }
    }

    pub fn listen(&mut self, audio: &[impl AsRef<[f32]>]) {
        let mut block = Block::default();
        for start in (0..audio[0].as_ref().len()).step_by(BLOCK) {
            block.load(audio.iter().map(|channel| &channel.as_ref()[start..]));
            self.sources.take_input(
                &Settings { matching: Match::On, ..self.settings },
                self.feed,
                &mut block,
            );
            if self.feed.is_bed() {
                self.waiting
                    .iter_mut()
                    .zip(&block.channels)
                    .for_each(|(all, new)| all.extend(&new[..block.frames]));
            } else {
                self.take_sources(&block);
            }
            if self.waiting[0].len() >= self.window.len() {
                self.take_frame();
            }
        }
    }

    fn take_sources(&mut self, block: &Block) {
        for (stem, all) in self.waiting[SOURCES..].iter_mut().enumerate() {
            all.extend(&stems::side_of(stem, &self.settings, self.feed, block)[..block.frames]);
        }
        let signals = self.sources.process(block, block.frames);
        let components = signals.components.unwrap_or(signals.sources);
        self.waiting.iter_mut().zip(components).for_each(|(all, new)| all.extend(&new[..block.frames]));
    }

    /// What each component gives each source.
    fn mixes(&self, settings: &Rendition) -> impl Iterator<Item = SourceMix> {
        [settings.source_mix(self.feed), SourceMix(stems::side_gains(settings))]
            .into_iter()
            .take(self.waiting.len() / SOURCES)
    }

    /// What each component gives each loudspeaker, or each channel of a bus.
    fn gains(&self, settings: &Rendition) -> Vec<Gains> {
        if self.feed.is_bed() {
            let matrix = settings.bed_matrix(Overlaps::shared());
            return matrix[..self.waiting.len()].iter().map(|gains| settings.as_heard(gains)).collect();
        }
        let angles = settings.source_angles();
        let panned = match settings.output {
            _ if settings.layout.is_set() => settings.heard_bus_gains(),
            Output::Stereo => {
                angles.map(pan::gains).map(|[left, right]| padded([0.0, left, 0.0, right, 0.0]))
            }
            _ => angles.map(pan::gains).map(padded),
        };
        self.mixes(settings).flat_map(|mix| mix.then(&panned)).collect()
    }

    fn take_frame(&mut self) {
        let spectra = Vec::from_iter(self.waiting.iter_mut().map(|samples| {
            let windowed: Vec<_> =
                samples.iter().zip(&self.window).map(|(sample, window)| sample * window).collect();
            samples.drain(..samples.len().min(self.window.len() / 2));
            self.fourier.forward(&windowed)
        }));
        for (bin, cross) in self.cross.iter_mut().enumerate() {
            for (a, row) in spectra.iter().zip(cross.chunks_mut(spectra.len())) {
                row.iter_mut().zip(&spectra).for_each(|(sum, b)| *sum += a[bin] * b[bin].conj());
            }
        }
    }

    /// How the sound reaches the bank's head, which is at the sweet spot.
    pub fn through_head(&self) -> Settings {
        self.settings.through_head()
    }

    /// None if it has heard nothing.
    pub fn predict(
        mut self,
        bank: Arc<FilterBank>,
        places: impl IntoIterator<Item = f32>,
    ) -> Option<Vec<Point>> {
        self.take_frame();
        let (through_head, output) = (self.through_head(), self.settings.output);
        let mut engine = Engine::new(bank, Layout::STEREO);
        let taps = (engine.tail(&through_head, Feed::Bus(Layout::ROW)) + 1)
            .min((LONGEST_RESPONSE * self.rate) as usize);
        let fine = Fourier::covering(taps.max(self.window.len()));
        let speakers = paths(&mut engine, &self.settings.as_its_speakers(), taps, &fine);
        let mut measure = |width: f32| {
            let settings = Rendition::from(Settings { width, ..self.settings.as_fed(self.feed) });
            let gains = self.gains(&settings);
            let bins = self.at_ears(&match output {
                Output::Direct if !settings.layout.is_set() => mixed(
                    &paths(&mut engine, &Settings { width, ..through_head }, taps, &fine),
                    &Vec::from_iter(self.mixes(&settings).flat_map(|mix| mix.0.map(padded))),
                ),
                _ => mixed(&speakers, &gains),
            });
            let weighted = bins
                .iter()
                .zip(fine.frequencies(self.rate))
                .map(|(bin, hz)| k_weight(hz) * (bin.left + bin.right));
            let power: f32 = weighted.sum();
            let held = match (self.settings.matching, self.settings.output) {
                _ if self.settings.tone == Match::On => power,
                (Match::Off, _) => 1.0,
                (_, Output::Speakers | Output::Stereo) => self.power_of_feeds(&gains),
                _ => power,
            };
            Some((iacc::width_of(&bins, &fine, self.rate)?, 10.0 * (power / held).log10()))
        };
        let (_, reference) = measure(REFERENCE_WIDTH)?;
        let point = |width| {
            measure(self.settings.curve().degrees(width)).map(|(asw, level)| Point {
                width,
                asw,
                loudness: level - reference,
            })
        };
        places.into_iter().map(point).collect()
    }

    fn at_ears(&self, paths: &Paths) -> Vec<EarBin> {
        let per_bin = (paths[0][0].len() - 1) / (self.cross.len() - 1);
        let bin = |bin: usize| {
            let mut sums = EarBin::default();
            for (row, [left, right]) in
                self.cross[(bin + per_bin / 2) / per_bin].chunks(paths.len()).zip(paths)
            {
                let [with_left, with_right]: [Complex32; 2] = [0, 1].map(|ear| {
                    row.iter().zip(paths).map(|(cross, path)| cross * path[ear][bin].conj()).sum()
                });
                sums.left += (left[bin] * with_left).re;
                sums.right += (right[bin] * with_right).re;
                sums.cross += left[bin] * with_right;
            }
            sums
        };
        (0..paths[0][0].len()).map(bin).collect()
    }

    fn power_of_feeds(&self, gains: &[Gains]) -> f32 {
        let shared = |a: &Gains, b: &Gains| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
        let shared = Vec::from_iter(gains.iter().flat_map(|a| gains.iter().map(|b| shared(a, b))));
        let power = |(cross, hz): (&Vec<Complex32>, f32)| {
            k_weight(hz) * cross.iter().zip(&shared).map(|(cross, shared)| cross.re * shared).sum::<f32>()
        };
        self.cross.iter().zip(self.fourier.frequencies(self.rate)).map(power).sum()
    }
}

impl Settings {
    /// How the five sources reach the bank's head, which is at the sweet spot.
    pub(crate) fn through_head(&self) -> Self {
        let settings = self.heard_on(Layout::TWO_ROWS);
        // The virtual loudspeakers serve for a pair at ±30°, and direct sources for any other.
        let is_direct = settings.output == Output::Direct
            || (settings.output == Output::Stereo && settings.base != 30.0 && !settings.layout.is_set());
        Self {
            output: if is_direct { Output::Direct } else { Output::Headphones },
            // The equaliser is part of the headphones, and loudspeakers have none.
            eq: if settings.output.is_at_ears() { settings.eq } else { Equalizer::Off },
            source: Source::Five,
            widening: Widening::Classic,
            mode: Mode::Instant,
            order: Order::LeftToRight,
            matching: Match::Off,
            tone: Match::Off,
            gain: 0.0,
            follow: Follow::Off,
            x: 0.0,
            y: 0.0,
            yaw: 0.0,
            ..settings
        }
    }

    /// The same at the width where each loudspeaker has a source to itself. A pair has L and R. A bus has a bed.
    pub fn as_its_speakers(&self) -> Self {
        if self.layout.is_set() {
            let (content, bus_order) = (Content::Bed, BusOrder::Wav);
            return Self { width: REFERENCE_WIDTH, position: 0.0, content, bus_order, ..self.through_head() };
        }
        let width = if self.output == Output::Stereo { 2.0 * self.base } else { 60.0 };
        Self { width, position: 0.0, ..self.through_head() }
    }
}

/// Measures the engine itself, with an impulse in each channel.
fn paths(engine: &mut Engine, settings: &Settings, taps: usize, fourier: &Fourier) -> Paths {
    let inputs = if settings.layout.is_set() { Layout::of_surround(settings.layout) } else { Layout::ROW };
    Vec::from_iter((0..inputs.channels()).map(|source| {
        let (mut input, mut output) = (Block { frames: BLOCK, ..Block::default() }, Block::default());
        let mut ears = [Vec::new(), Vec::new()];
        engine.reset();
        while ears[0].len() < taps {
            input.channels[source][0] = f32::from(ears[0].is_empty());
            engine.process(settings, Feed::Bus(inputs), &mut input, &mut output);
            ears.iter_mut().zip(&output.channels).for_each(|(ear, new)| ear.extend(new));
        }
        ears.map(|ear| fourier.forward(&ear))
    }))
}

fn padded(gains: [f32; 5]) -> Gains {
    std::array::from_fn(|channel| gains.get(channel).copied().unwrap_or(0.0))
}

fn mixed(speakers: &Paths, gains: &[Gains]) -> Paths {
    Vec::from_iter(gains.iter().map(|&gains| {
        [0, 1].map(|ear| {
            let mut sum = vec![Complex32::ZERO; speakers[0][0].len()];
            for (speaker, gain) in speakers.iter().zip(gains).filter(|(_, gain)| *gain != 0.0) {
                sum.iter_mut().zip(&speaker[ear]).for_each(|(sum, bin)| *sum += bin * gain);
            }
            sum
        })
    }))
}
