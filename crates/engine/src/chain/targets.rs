//! Turns new settings into the gains that each stage of the engine heads for.

use super::still::StillPanner;
use super::{Engine, SETTLING_SECONDS};
use crate::block::Feed;
use crate::dsp::Transition;
use crate::dsp::db_to_gain;
use crate::dsp::smoother::Smoother;
use crate::panning::pan::SOURCES;
use crate::settings::{BusOrder, Mode, Output, Rendition, Settings};

impl Engine {
    pub(crate) fn is_given(&self, settings: &Settings, feed: Feed) -> bool {
        self.given.as_ref().is_some_and(|given| given.1 == feed && given.0 == *settings)
    }

    pub(crate) fn set_target(&mut self, given: &Settings, feed: Feed, transition: Transition) {
        let has_same_filters = self.given.replace((*given, feed)).is_some();
        let mode =
            if self.presentation.mode_only_delays { Mode::Instant } else { self.sources.latency().mode() };
        let heard = Settings { mode, ..given.heard_on(self.outputs).as_fed(feed) };
        let settings = &Rendition { settings: self.head.playable(heard), presentation: self.presentation };
        let before = self.target.replace((*settings, feed));
        if has_same_filters && transition == Transition::Glide && before == self.target {
            return;
        }
        if before.is_some_and(|(before, was)| {
            was.source(before.source) != feed.source(settings.source)
                || before.is_natural(was) != settings.is_natural(feed)
                || before.mode != settings.mode
                || before.order != settings.order
        }) {
            self.matcher.forget();
            if transition == Transition::Glide && before.is_some_and(|(_, was)| was == feed) {
                self.matcher.note_rereading();
            }
        }
        self.sources.set_target(settings, feed, transition);
        self.matcher.set_target(settings, transition);
        self.to_speakers.set_target(&settings.row_gains(), transition);
        // Tone Match comes before the rows, and rings on after the input has faded out.
        let is_ringing = self.head.present.as_ref().is_some_and(|head| head.tone.rings_on_speakers());
        let of_rows = if is_ringing { Transition::Glide } else { transition };
        self.to_rows.iter_mut().for_each(|column| column.set_target(&[settings.row_shares()], of_rows));
        self.to_stereo.set_target(&settings.pair_gains(), transition);
        self.head.set_target(settings, transition);

        // A jump is for the sources. Tails may still ring, so what follows the convolver glides.
        let from_rest = before.is_none();
        self.bus.set_target(settings, feed, [transition, Transition::jump_if(from_rest)]);
        self.until_settled = if from_rest { 0 } else { (SETTLING_SECONDS * self.rate) as usize };
        if before.is_some_and(|(before, _)| before.mode != settings.mode) {
            // Its gains have to arrive before the stages rest.
            self.until_transparent = None;
        }
        self.until_transparent = (settings.is_neutral()
            && settings.bus_order != BusOrder::Film
            && settings.is_natural(feed)
            && self.presentation.pan_override.is_none())
        .then(|| self.until_transparent.unwrap_or(usize::MAX).min(self.until_settled));
        self.still = StillPanner::new(settings, feed, self.outputs, self.to_speakers.targets());
        // The pot and the head move most often, and leave the outputs as they are.
        let has_only_moved = |(before, was): (Rendition, Feed)| {
            was == feed
                && has_same_filters
                && Settings {
                    width: settings.width,
                    position: settings.position,
                    yaw: settings.yaw,
                    ..*before
                } == **settings
        };
        let has_only_moved = before.is_some_and(has_only_moved);
        if !has_only_moved {
            self.set_output_targets(settings, feed, Transition::jump_if(from_rest));
        }
        if !has_only_moved || settings.is_natural(feed) {
            self.tail = self.tail_as_heard(settings, feed);
        }
    }

    fn set_output_targets(&mut self, settings: &Settings, feed: Feed, transition: Transition) {
        // A bus has its own way to the loudspeakers and to a pair.
        let plays =
            |output| f32::from(settings.output == output && !settings.layout.is_set() && !feed.is_bed());
        self.speakers_aligner.set_target(&settings.rows_alignment(self.rate), transition);
        self.pair_aligner.set_target(&settings.pair_alignment(self.rate), transition);
        self.head.present.iter_mut().for_each(|head| head.tone.set_target(settings, transition));
        let gain = db_to_gain(settings.gain);
        let on_speakers = plays(Output::Speakers);
        let only = |channel: usize, gain: f32| std::array::from_fn(|own| gain * f32::from(own == channel));
        let speakers = settings.speaker_channels(self.outputs);
        let to_outputs = speakers
            .map(|channel| channel.map_or_else(Default::default, |own| only(own, on_speakers * gain)));
        self.speakers_out.set_target(&to_outputs, transition);
        if settings.splits_row(self.outputs) && self.split_row.is_none() {
            self.split_row.insert(Smoother::new(self.rate)).set_target(1.0, transition);
        }
        let spare = only(
            self.outputs.source_channels(settings.order)[SOURCES],
            on_speakers * f32::from(self.outputs.has_spare()),
        );
        self.spare_out.set_target(&[spare], transition);
        self.stereo_level.set_target(plays(Output::Stereo), transition);
        let is_on_film_bus = (settings.output, settings.bus_order) == (Output::Stereo, BusOrder::Film)
            && self.outputs.channels() >= SOURCES;
        self.pair_out
            .set_target(&[0, 1 + usize::from(is_on_film_bus)].map(|side| only(side, gain)), transition);
    }
}
