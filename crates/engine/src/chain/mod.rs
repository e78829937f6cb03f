//! The chain from sources to outputs: plain [`Settings`] and buffers in, buffers out.
//!
//! Only building allocates.

mod still;
mod targets;

use crate::block::{BLOCK, Block, Channel, Feed, MAX_CHANNELS, SILENCE, clear};
use crate::dsp::Transition;
use crate::dsp::graphic_eq;
use crate::dsp::router::Router;
use crate::dsp::smoother::Smoother;
use crate::dsp::vector::vectorized;
use crate::headphones::bank::FilterBank;
use crate::headphones::bus_renderer::BusRenderer;
use crate::headphones::stage::{HeadFilters, HeadStage};
use crate::layout::Layout;
use crate::loudspeakers::Aligner;
use crate::matching::loudness::Matcher;
use crate::panning::pan::SOURCES;
use crate::settings::{Match, Output, Presentation, Rendition, Settings, Source};
use crate::sources::{Signals, Sources, spread};
use crate::surround::stage::BusStage;
use fearless_simd::Level;
use std::sync::Arc;
use still::StillPanner;

/// By then every glide has arrived, and every filter but a room has died away.
pub const SETTLING_SECONDS: f32 = 1.0;
/// After a change of Mode.
const FADE_IN_SECONDS: f32 = 0.05;

/// Turns a block of input into a block of output, at given [`Settings`]. It is built off the audio
/// thread, and then runs there or in an offline render.
pub struct Engine {
    rate: f32,
    outputs: Layout,
    level: Level,
    /// The settings as they were given. None makes the next block look at them afresh.
    given: Option<(Settings, Feed)>,
    /// What the gains are heading for. None makes the next block start there at once.
    target: Option<(Rendition, Feed)>,
    presentation: Presentation,
    /// Frames until all has settled at those.
    until_settled: usize,
    /// With settings that change nothing: the frames until the input is simply copied.
    until_transparent: Option<usize>,
    /// Frames until other material has come through the latency.
    until_new_material: Option<usize>,
    /// For settings that allow it.
    still: Option<StillPanner>,
    tail: usize,
    sources: Sources,
    matcher: Matcher,
    to_speakers: Router<SOURCES, 5>,
    to_stereo: Router<SOURCES, 2>,
    stereo_level: Smoother,
    /// From each of the five feeds to its upper and lower loudspeaker.
    to_rows: Vec<Router<1, 2>>,
    /// Fades the five feeds in, once a stereo bus has been asked for some of them.
    split_row: Option<Smoother>,
    speakers_aligner: Aligner<10>,
    pair_aligner: Aligner<2>,
    bus: Box<BusStage>,
    head: HeadStage,
    speakers_out: Router<10, MAX_CHANNELS>,
    spare_out: Router<1, MAX_CHANNELS>,
    pair_out: Router<2, MAX_CHANNELS>,
    feeds: [Channel; 5],
    rows: [Channel; 10],
    pair: [Channel; 2],
}

impl Engine {
    /// An engine at the bank's rate.
    pub fn new(bank: Arc<FilterBank>, outputs: Layout) -> Self {
        Self::with_head(bank.rate(), outputs, Some(bank))
    }

    /// Without a bank, it has no headphones and no Tone Match until [`Self::receive_filters`].
    pub fn with_head(rate: f32, outputs: Layout, bank: Option<Arc<FilterBank>>) -> Self {
        let speakers = 5 * outputs.rows().max(usize::from(outputs == Layout::STEREO));
        Self {
            rate,
            outputs,
            until_new_material: None,
            level: Level::new(),
            given: None,
            target: None,
            presentation: Presentation::default(),
            until_settled: 0,
            until_transparent: None,
            still: None,
            tail: 0,
            sources: Sources::new(rate),
            matcher: Matcher::new(rate),
            to_speakers: Router::new(rate),
            to_stereo: Router::new(rate),
            stereo_level: Smoother::new(rate),
            split_row: None,
            speakers_aligner: Aligner::new(rate, speakers),
            pair_aligner: Aligner::new(rate, 2),
            bus: BusStage::new(rate),
            head: HeadStage::new(bank.map(HeadFilters::new)),
            speakers_out: Router::new(rate),
            pair_out: Router::new(rate),
            feeds: [SILENCE; 5],
            rows: [SILENCE; 10],
            to_rows: (5..speakers).map(|_| Router::new(rate)).collect(),
            spare_out: Router::new(rate),
            pair: [SILENCE; 2],
        }
    }

    /// Forgets all input, and starts the next block right at its settings.
    pub fn reset(&mut self) {
        self.sources.reset();
        self.speakers_aligner.reset();
        self.pair_aligner.reset();
        self.matcher.reset();
        self.head.reset();
        (self.given, self.target, self.until_new_material, self.split_row) = (None, None, None, None);
    }

    /// It holds from the next block on, until it is set again.
    pub fn present(&mut self, presentation: Presentation) {
        if self.presentation != presentation {
            (self.presentation, self.given) = (presentation, None);
        }
    }

    /// Takes up new settings with no glide. The input has to have faded out, by [`Block::fade`], as it is
    /// after the latency.
    pub fn jump(&mut self, settings: &Settings, feed: Feed) {
        self.sources.cut_tails();
        self.set_target(settings, feed.taken_by(settings), Transition::Jump);
    }

    /// The input is about to be other sounds, so Loudness Match starts afresh.
    pub fn forget_material(&mut self) {
        self.until_new_material = Some(self.latency());
    }

    /// In frames, as it is now. After a change of Mode it takes a moment to follow.
    pub fn latency(&self) -> usize {
        self.sources.latency().frames()
    }

    /// While this instance is one stem of a group, Loudness Match learns from [`Self::feed_sidechain`] alone.
    pub fn use_sidechain(&mut self, uses_sidechain: bool) {
        self.matcher.uses_sidechain = uses_sidechain;
    }

    /// The five sources of the whole group.
    pub fn feed_sidechain(&mut self, sources: [&[f32]; SOURCES]) {
        self.matcher.feed_sidechain(sources);
    }

    pub fn outputs(&self) -> Layout {
        self.outputs
    }

    pub fn head(&self) -> &HeadStage {
        &self.head
    }

    /// Calls `take` for new filters if there is room for them, and otherwise makes room.
    pub fn receive_filters(&mut self, take: impl FnOnce() -> Option<Box<HeadFilters>>) {
        if let Some(new) = self.head.make_room().then(take).flatten() {
            self.head.receive(new);
            self.given = None;
        }
    }

    /// Filters that were replaced and have rung out, to be freed elsewhere.
    pub fn take_finished_filters(&mut self) -> Option<Box<HeadFilters>> {
        self.head.take_finished()
    }

    /// As [`Self::tail`], at the settings of the last block.
    pub fn present_tail(&self) -> Option<usize> {
        self.target.is_some().then_some(self.tail + self.latency())
    }

    /// Frames for which the output goes on after the input has stopped. They include the latency.
    pub fn tail(&self, settings: &Settings, feed: Feed) -> usize {
        let feed = feed.taken_by(settings);
        self.tail_as_heard(&settings.heard_on(self.outputs).as_fed(feed), feed)
            + settings.mode.latency(self.rate)
    }

    fn tail_as_heard(&self, settings: &Settings, feed: Feed) -> usize {
        let seconds = match feed.source(settings.source) {
            _ if settings.is_natural(feed) => settings.natural_ring_seconds(),
            Source::Spread => spread::RING_SECONDS,
            _ => 0.0,
        };
        let tone_seconds = if settings.tone == Match::On { graphic_eq::RING_SECONDS } else { 0.0 };
        ((seconds + tone_seconds) * self.rate) as usize
            + match settings.output {
                Output::Speakers if settings.layout.is_set() || feed.is_bed() => 0,
                Output::Speakers => settings.rows_alignment(self.rate).tail(),
                Output::Stereo => settings.pair_alignment(self.rate).tail(),
                Output::Headphones | Output::Direct => {
                    let has_lfe = feed.is_bed() && settings.layout.lfe().is_some();
                    let lfe = if has_lfe { BusRenderer::lfe_tail(self.rate) } else { 0 };
                    lfe + self.head.bank().map_or(0, |bank| bank.variant(settings).taps().saturating_sub(1))
                }
            }
    }

    /// Fills `output` with as many frames as `input` has. It leaves `input` finite, mended and in step with `output`.
    pub fn process(&mut self, settings: &Settings, feed: Feed, input: &mut Block, output: &mut Block) {
        self.take_input(settings, feed, input);
        self.render(settings, feed, input, output);
    }

    /// The first half of [`Self::process`], for a caller whose feed changes: this one's is the one before the latency.
    pub fn take_input(&mut self, settings: &Settings, feed: Feed, input: &mut Block) {
        input.frames = input.frames.min(BLOCK);
        let mode = self.sources.latency().mode();
        self.sources.take_input(settings, feed.taken_by(settings), input);
        if self.sources.latency().mode() != mode {
            self.given = None;
            if self.target.is_some() {
                let frames = self.latency() + (FADE_IN_SECONDS * self.rate) as usize;
                self.matcher.note_dip(frames);
                self.head.present.iter_mut().for_each(|head| head.tone.note_dip(frames));
            }
        }
    }

    /// The second half, with the settings and the feed that `input` now has.
    pub fn render(&mut self, settings: &Settings, feed: Feed, input: &Block, output: &mut Block) {
        let feed = feed.taken_by(settings);
        if self.until_new_material.take_if(|left| *left == 0).is_some() {
            self.matcher.forget();
        }
        self.until_new_material = self.until_new_material.map(|left| left.saturating_sub(input.frames));
        let (frames, is_new) = (input.frames.min(BLOCK), !self.is_given(settings, feed));
        if is_new {
            self.set_target(settings, feed, Transition::jump_if(self.target.is_none()));
        }
        let Some((heard, _)) = self.target else { return };
        let settings = &heard;
        if !is_new && self.until_settled > 0 {
            self.head.set_target(settings, Transition::Glide);
        }
        self.until_settled = self.until_settled.saturating_sub(frames);
        let inputs = feed.layout().channels();
        clear(&mut self.feeds, frames);
        clear(&mut output.channels[..self.outputs.channels().clamp(2, MAX_CHANNELS)], frames);
        output.frames = frames;

        if let Some(left) = &mut self.until_transparent {
            if *left == 0 && self.head.is_idle() && self.bus.is_idle() {
                self.split_row.take().inspect(|_| self.speakers_aligner.reset());
                return self.pass_through(inputs, input, output);
            }
            *left = left.saturating_sub(frames);
        }

        clear(&mut self.pair, frames);
        let Signals { sources, components, spare } = self.sources.process(input, frames);
        self.spare_out.add(std::slice::from_ref(spare), &mut output.channels, frames);
        let filter = self.matcher.process(
            sources,
            components,
            frames,
            (settings, feed),
            self.head.present.as_deref_mut(),
        );
        let has_row = self.outputs.rows() > 0 || self.split_row.is_some();
        if !has_row && settings.output == Output::Stereo && self.head.is_idle() {
            self.to_speakers.arrive();
        } else {
            self.to_speakers.add_at_constant_power(sources, &mut self.feeds, frames);
        }
        if self.stereo_level.is_silent() {
            self.to_stereo.arrive();
        } else {
            self.to_stereo.add_at_constant_power(sources, &mut self.pair, frames);
        }
        // The fade comes first, or a delay would carry the sudden start past it.
        self.stereo_level.scale(&mut self.pair, 0..frames);
        self.bus.mix(sources, input, frames);
        self.bus.add_fold_down(&mut self.pair, frames);
        self.pair_aligner.process(&mut self.pair, frames);
        self.head.add([&self.feeds, sources], &self.bus.channels, &mut self.pair, frames);
        if let Some(head) = &mut self.head.present {
            let has_bus = !self.bus.is_idle();
            head.tone.process(
                &mut self.feeds,
                &mut self.pair,
                (&mut self.bus.channels, has_bus),
                frames,
                &filter,
            );
        }
        self.pair_out.add(&self.pair, &mut output.channels, frames);
        self.bus.add_to_outputs(output);
        self.feed_speakers(output);
    }

    /// The same as [`Self::process`] for at most [`BLOCK`] frames, in place and in far fewer passes. It does
    /// nothing, and gives false, unless five sources have settled at these settings.
    pub fn process_still(
        &mut self,
        settings: &Settings,
        feed: Feed,
        channels: &mut [&mut [f32]],
        span: std::ops::Range<usize>,
    ) -> bool {
        if self.until_settled > 0
            || self.still.is_none()
            || !self.sources.latency().is_idle()
            || channels.len() < self.outputs.channels()
            || !self.is_given(settings, feed)
        {
            return false;
        }
        let Some(still) = &mut self.still else { return false };
        still.is_ready = still.is_ready || still.is_at_ears || self.head.is_idle();
        if !still.is_ready {
            return false;
        }
        let frames = span.len();
        vectorized(
            self.level,
            #[inline(always)]
            || still.pan(channels, span.clone(), &mut self.feeds),
        );
        if still.is_at_ears {
            clear(&mut self.pair, frames);
            self.head.add([&self.feeds; 2], &self.bus.channels, &mut self.pair, frames);
        }
        self.speakers_aligner.process(&mut self.feeds, frames);
        vectorized(
            self.level,
            #[inline(always)]
            || still.write(&self.feeds, &self.pair, channels, span),
        );
        true
    }

    /// Bit for bit, so that a null test against the track gives silence.
    fn pass_through(&mut self, inputs: usize, input: &Block, output: &mut Block) {
        let frames = output.frames;
        if inputs > 0 {
            output.channels[0][..frames].copy_from_slice(&input.channels[0][..frames]);
            output.channels[1][..frames].copy_from_slice(&input.channels[usize::from(inputs > 1)][..frames]);
        }
        // It changes nothing now, but needs the past for when a delay begins.
        self.pair_aligner.process(&mut output.channels, frames);
    }

    /// What the five real or virtual loudspeakers got in the last block. A stereo pair has none.
    /// On `direct`, each source is its own loudspeaker. With a layout, they are the channels of the bus.
    pub fn speaker_feeds(&self) -> &[Channel] {
        match &self.target {
            Some((settings, _)) if settings.layout.is_set() => {
                &self.bus.whole()[..settings.layout.channels()]
            }
            Some((settings, _)) if settings.output == Output::Direct => self.sources.last(),
            _ => &self.feeds,
        }
    }

    fn feed_speakers(&mut self, output: &mut Block) {
        let frames = output.frames;
        let speakers = match self.outputs.rows() {
            0 => {
                let Some(level) = &mut self.split_row else { return };
                // The fade comes first, or a delay would carry the sudden start past it.
                level.scale(&mut self.feeds, 0..frames);
                &mut self.feeds[..]
            }
            1 => &mut self.feeds[..],
            _ => {
                for (column, (router, feed)) in self.to_rows.iter_mut().zip(&self.feeds).enumerate() {
                    let mut both = [SILENCE; 2];
                    router.add_at_constant_power(std::array::from_ref(feed), &mut both, frames);
                    [self.rows[column], self.rows[column + 5]] = both;
                }
                &mut self.rows
            }
        };
        self.speakers_aligner.process(speakers, frames);
        self.speakers_out.add(speakers, &mut output.channels, frames);
    }
}
