//! The released interface. Its types are opaque, so that the readers and writers behind it can change.

use crate::audio::{self, AudioWriter, RATES, Stream};
use crate::engine::Layout;
use crate::material::MAX_SAMPLES;
use crate::presets;
use std::fmt;
use std::path::Path;
use widthpot_engine::Settings;

const MAX_CHANNELS: usize = 64;

/// Why a file or some audio was refused. It displays as a sentence for the user, which names the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Error {}

/// Not `From`, which would make `anyhow` part of the interface.
fn plain(error: anyhow::Error) -> Error {
    Error(format!("{error:#}"))
}

/// How [`Audio::write`] stores the samples. Whole numbers are dithered, and clipped at full scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// WAV with 32-bit floats, which keeps every sample exactly.
    WavFloat,
    /// WAV with 24 bits.
    Wav24,
    /// WAV with 16 bits.
    Wav16,
    /// FLAC with 24 bits, for up to eight channels.
    Flac24,
    /// FLAC with 16 bits, for up to eight channels.
    Flac16,
}

/// Audio in memory: channels of one length, with full scale at ±1.
#[derive(Clone, Debug, PartialEq)]
pub struct Audio {
    sample_rate: u32,
    channels: Vec<Vec<f32>>,
    warnings: Vec<String>,
}

impl Audio {
    /// Takes 1 to 64 channels of one length, at 4 to 768 kHz.
    pub fn new(sample_rate: u32, channels: Vec<Vec<f32>>) -> Result<Self, Error> {
        let (count, (lowest, highest)) = (channels.len(), RATES.into_inner());
        Err(Error(if !RATES.contains(&sample_rate) {
            format!("the sample rate must be from {lowest} to {highest} Hz, not {sample_rate}")
        } else if !(1..=MAX_CHANNELS).contains(&count) {
            format!("there must be 1 to {MAX_CHANNELS} channels, not {count}")
        } else if channels.iter().any(|channel| channel.len() != channels[0].len()) {
            "the channels differ in length".into()
        } else {
            return Ok(Self { sample_rate, channels, warnings: Vec::new() });
        }))
    }

    /// Reads WAV, Wave64, AIFF, CAF, FLAC, M4A, MP3, Ogg Vorbis or Opus, by the content and not the name. It refuses
    /// more than 240 million samples over all channels, which is 41 minutes of stereo at 48 kHz.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut stream = Stream::open(path.as_ref()).map_err(plain)?;
        let most = MAX_SAMPLES / stream.format.channels;
        let channels = stream.read(most + 1).map_err(plain)?;
        if channels[0].len() > most {
            return Err(Error(format!(
                "{}: it is longer than the limit of {most} frames",
                path.as_ref().display()
            )));
        }
        Ok(Self { sample_rate: stream.format.rate, channels, warnings: stream.warnings })
    }

    /// Replaces the file in one step, so a failure leaves an old one as it was. Every sample must be finite.
    pub fn write(&self, path: impl AsRef<Path>, encoding: Encoding) -> Result<(), Error> {
        let path = path.as_ref();
        if !self.channels.iter().flatten().all(|sample| sample.is_finite()) {
            return Err(Error(format!("{} cannot be written: a sample is not finite", path.display())));
        }
        let encoding = match encoding {
            Encoding::WavFloat => audio::Encoding::FloatWav,
            Encoding::Wav24 => audio::Encoding::Wav(24),
            Encoding::Wav16 => audio::Encoding::Wav(16),
            Encoding::Flac24 => audio::Encoding::Flac(24),
            Encoding::Flac16 => audio::Encoding::Flac(16),
        };
        let mut writer =
            AudioWriter::create(path, encoding, self.sample_rate, Layout::of_count(self.channels.len()))
                .map_err(plain)?;
        writer.write(&self.channels, self.frames()).and_then(|()| writer.finish()).map_err(plain)
    }

    /// Frames in a second.
    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    /// The length of each channel.
    pub fn frames(&self) -> usize {
        self.channels[0].len()
    }

    /// The samples of each channel.
    pub fn channels(&self) -> &[Vec<f32>] {
        &self.channels
    }

    /// What may be missing from a file that could still be read, such as one that is cut off.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Named values for the engine's [`Settings`], as the plugin saves and loads them.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset(presets::Preset);

impl Preset {
    /// Reads a preset's TOML file. The error names the line of a mistake.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        presets::load(path.as_ref()).map(Self).map_err(plain)
    }

    /// A preset that comes with Widthpot, by the name that `widthpot render --preset` takes.
    pub fn built_in(name: &str) -> Result<Self, Error> {
        presets::find_shipped(name)
            .map(Self)
            .ok_or_else(|| Error(format!("there is no built-in preset {name:?}")))
    }

    /// The name to show.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// Sets the values that it names, as the plugin does. One from before a setting existed also gives that
    /// setting its old sound.
    pub fn apply(&self, settings: &mut Settings) {
        let mut changed = settings.internal();
        self.0.apply(&mut changed);
        *settings = Settings::from_internal(changed);
    }
}

#[cfg(test)]
mod tests {
    use super::{Encoding::*, *};

    #[test]
    fn every_encoding_comes_back_within_its_dither() {
        let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        let ramp = |sign: f32| (0..5001).map(|frame| sign * frame as f32 / 6000.0).collect();
        let audio = Audio::new(44_100, vec![ramp(1.0), ramp(-1.0), ramp(0.5)]).unwrap();
        for (encoding, bits) in [(WavFloat, 64), (Wav24, 24), (Wav16, 16), (Flac24, 24), (Flac16, 16)] {
            audio.write(&file, encoding).unwrap();
            let read = Audio::read(&file).unwrap();
            assert_eq!((read.sample_rate(), read.frames(), read.channels().len()), (44_100, 5001, 3));
            let pairs = read.channels().concat().into_iter().zip(audio.channels().concat());
            let steps =
                pairs.map(|(a, b)| (a - b).abs() * 2f32.powi(bits - 1)).max_by(f32::total_cmp).unwrap();
            assert!(steps <= 2.0 && (steps > 0.5) == (encoding != WavFloat), "{encoding:?}: {steps}");
        }
    }

    #[test]
    fn bad_input_gets_a_sentence_and_costs_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("old.wav");
        std::fs::write(&path, "width = 99").unwrap();
        for (error, words) in [
            (Audio::new(0, vec![vec![0.0]]).err(), "not 0"),
            (Audio::new(48_000, vec![]).err(), "channels, not 0"),
            (Audio::new(48_000, vec![vec![0.0], vec![]]).err(), "differ in length"),
            (Audio::new(48_000, vec![vec![f32::NAN]]).unwrap().write(&path, Wav16).err(), "not finite"),
            (Audio::new(48_000, vec![vec![0.0]; 9]).unwrap().write(&path, Flac16).err(), "at most 8"),
            (Audio::read(&path).err(), "old.wav: "),
            (Preset::read(&path).err(), "old.wav: line 1"),
            (Preset::built_in("loud").err(), "no built-in preset \"loud\""),
        ] {
            assert!(
                error.as_ref().is_some_and(|error| error.to_string().contains(words)),
                "{words}: {error:?}"
            );
        }
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "width = 99");
    }
}
