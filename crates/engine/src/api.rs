//! The released interface. It names settings by the ids that projects and presets use, so it never has to change.

use crate::block::{BLOCK, Block, Feed, MAX_CHANNELS};
use crate::chain::Engine;
use crate::headphones::{bank::FilterBank, stage::HeadFilters};
use crate::hrir::HrirSet;
use crate::layout::Layout;
use crate::settings::{self, Setting};
use std::fmt;

/// Why a setting or a format was refused. It displays as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Error {}

/// The plugin's parameters. The default pans five sources over five loudspeakers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings(settings::Settings);

impl Settings {
    /// What Widthpot Stereo starts with: natural widening on a stereo pair, which at width 30 changes nothing.
    pub fn stereo() -> Self {
        Self(settings::Settings::stereo_insert())
    }

    /// The id of every setting.
    pub fn ids() -> impl Iterator<Item = &'static str> {
        Setting::ALL.iter().map(|setting| setting.id())
    }

    /// Sets a number or a choice, as `widthpot render --set` does: `set("width", 45)`, `set("room", "studio")`.
    /// An unknown id or a value out of range changes nothing, and the error says what is allowed.
    pub fn set(&mut self, id: &str, value: impl fmt::Display) -> Result<(), Error> {
        let parsed =
            Setting::from_id(id).and_then(|setting| Ok((setting, setting.parse(&value.to_string())?)));
        parsed.map(|(setting, plain)| self.0.set(setting, plain)).map_err(|error| Error(error.to_string()))
    }

    /// The value as [`Self::set`] takes it, or `None` for an unknown id.
    pub fn get(&self, id: &str) -> Option<String> {
        Setting::from_id(id).ok().map(|setting| setting.write(self.0.get(setting)))
    }
}

#[cfg(feature = "internal")]
#[doc(hidden)]
impl Settings {
    pub fn from_internal(settings: settings::Settings) -> Self {
        Self(settings)
    }

    pub fn internal(&self) -> settings::Settings {
        self.0
    }
}

/// Sets the width of a stream of audio. Make it off the audio thread, and then call [`Self::process`] for each buffer.
pub struct Widener {
    rate: f32,
    feed: Feed,
    settings: settings::Settings,
    engine: Box<Engine>,
    blocks: Box<[Block; 2]>,
}

impl Widener {
    /// For 1, 2, 5 or 6 input channels, or those of the settings' `layout`, at 8 to 768 kHz. That and `output` fix the
    /// output channels.
    pub fn new(sample_rate: u32, input_channels: usize, settings: &Settings) -> Result<Self, Error> {
        let (rate, inputs) = (sample_rate as f32, Layout::of_count(input_channels));
        if !(8000..=768_000).contains(&sample_rate) {
            return Err(Error(format!("the sample rate must be from 8000 to 768000 Hz, not {sample_rate}")));
        }
        let is_bed = settings.0.layout.is_set() && input_channels == settings.0.layout.channels();
        if !is_bed && ![Layout::MONO, Layout::STEREO, Layout::ROW, Layout::ROW_AND_SPARE].contains(&inputs) {
            return Err(Error(format!("the input must have 1, 2, 5 or 6 channels, not {input_channels}")));
        }
        let engine = Box::new(Engine::with_head(rate, settings.0.output_layout(), None));
        let mut widener =
            Self { rate, feed: Feed::Bus(inputs), settings: settings.0, engine, blocks: Box::default() };
        widener.set_settings(settings);
        Ok(widener)
    }

    /// Glides to other settings with no click. It allocates only if they need headphone filters that it lacks.
    pub fn set_settings(&mut self, settings: &Settings) {
        self.settings = settings.0;
        if !self.engine.head().covers(&self.settings) {
            let bank = match self.engine.head().bank() {
                None => FilterBank::shared_for(&HrirSet::built_in(), self.rate, &self.settings),
                Some(_) => {
                    let settings::Settings { calibration, layout, .. } = self.settings;
                    FilterBank::shared_on(&HrirSet::built_in(), calibration.interpolation, self.rate, layout)
                }
            };
            self.engine.receive_filters(|| Some(HeadFilters::new(bank)));
        }
    }

    /// How many channels [`Self::process`] writes.
    pub fn output_channels(&self) -> usize {
        self.engine.outputs().channels()
    }

    /// Frames by which the output is later than the input. It depends only on `mode` and the sample rate.
    pub fn latency(&self) -> usize {
        self.settings.mode.latency(self.rate)
    }

    /// Frames for which the output goes on after the input has stopped. They include the latency.
    pub fn tail(&self) -> usize {
        self.engine.tail(&self.settings, self.feed)
    }

    /// Forgets all input so far.
    pub fn reset(&mut self) {
        self.engine.reset();
    }

    /// Processes as many frames as the shortest channel has. A missing input counts as silent, and a surplus output is
    /// cleared. It never allocates or locks, so it can run on an audio thread.
    pub fn process(&mut self, input: &[impl AsRef<[f32]>], output: &mut [impl AsMut<[f32]>]) {
        let lengths = input.iter().map(|channel| channel.as_ref().len());
        let frames =
            lengths.chain(output.iter_mut().map(|channel| channel.as_mut().len())).min().unwrap_or(0);
        let ([block, result], outputs) =
            (&mut *self.blocks, self.engine.outputs().channels().min(MAX_CHANNELS));
        for start in (0..frames).step_by(BLOCK) {
            let span = start..frames.min(start + BLOCK);
            block.frames = span.len();
            block.silence();
            block.load(input.iter().map(|channel| &channel.as_ref()[span.clone()]));
            self.engine.process(&self.settings, self.feed, block, result);
            for (index, channel) in output.iter_mut().enumerate() {
                match result.channels[..outputs].get(index) {
                    Some(samples) => channel.as_mut()[span.clone()].copy_from_slice(&samples[..span.len()]),
                    None => channel.as_mut()[span.clone()].fill(0.0),
                }
            }
        }
    }
}
