//! The file that a command writes: its name and its encoding.

use super::console::warn;
use super::interrupt;
use crate::engine::Settings;
use crate::files::audio::{Encoding, Stream};
use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Default, clap::Args)]
pub struct Depth {
    /// Bits per sample: 16 and 24 get dither, and 32 is float [default: 32 for WAV, and otherwise 24]
    #[arg(long, value_name = "N", value_parser = PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u32>()))]
    bits: Option<u32>,
}

/// For a folder of files, whose names the user does not give.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum FileFormat {
    #[default]
    Wav,
    Flac,
    Aiff,
}

impl FileFormat {
    pub fn ending(self) -> &'static str {
        match self {
            Self::Wav => "wav",
            Self::Flac => "flac",
            Self::Aiff => "aiff",
        }
    }

    pub fn of_ending(ending: &str) -> Option<Self> {
        match &*ending.to_lowercase() {
            "wav" | "wave" | "bwf" => Some(Self::Wav),
            "flac" => Some(Self::Flac),
            "aif" | "aiff" | "aifc" => Some(Self::Aiff),
            _ => None,
        }
    }
}

pub struct Target {
    pub path: PathBuf,
    pub encoding: Encoding,
}

impl Target {
    /// The ending chooses the format, as other programs go by it.
    pub fn new(path: PathBuf, Depth { bits }: Depth) -> Result<Self> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let encoding = match (FileFormat::of_ending(&ending), bits) {
            (Some(FileFormat::Flac), Some(32)) => {
                bail!("{}: FLAC holds no floats; use --bits 16 or 24", path.display())
            }
            (Some(FileFormat::Flac), bits) => Encoding::Flac(bits.unwrap_or(24)),
            (Some(FileFormat::Aiff), Some(32)) => Encoding::FloatAiff,
            (Some(FileFormat::Aiff), bits) => Encoding::Aiff(bits.unwrap_or(24)),
            _ if ["aac", "caf", "m4a", "mov", "mp3", "mp4", "oga", "ogg", "opus"].contains(&&*ending) => {
                bail!(
                    "{}: Widthpot writes only WAV, FLAC and AIFF files; end the name in .wav or .flac",
                    path.display()
                )
            }
            (_, None | Some(32)) => Encoding::FloatWav,
            (_, Some(bits)) => Encoding::Wav(bits),
        };
        Ok(Self { path, encoding })
    }

    /// With the bits of `input` as far as the format has them, unless the user has asked for others.
    pub fn with_depth_of(self, input: &Stream, asked: Depth) -> Self {
        let encoding = match (self.encoding, input.bits.map(|bits| bits.next_multiple_of(8).clamp(16, 32))) {
            _ if asked.bits.is_some() => self.encoding,
            (Encoding::Flac(_), bits) => Encoding::Flac(bits.unwrap_or(24).min(24)),
            (own, bits) if own.is_aiff() => bits.map_or(Encoding::FloatAiff, Encoding::Aiff),
            (_, bits) => bits.map_or(Encoding::FloatWav, Encoding::Wav),
        };
        Self { encoding, ..self }
    }

    pub fn ensure_not_input(&self, inputs: &[PathBuf]) -> Result<()> {
        let Ok(own) = self.path.canonicalize() else { return Ok(()) };
        ensure!(
            !inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == own)),
            "{} is also an input; choose another name for the output",
            self.path.display()
        );
        Ok(())
    }

    /// The first call has to come before the file is begun.
    pub fn ensure_not_interrupted(&self) -> Result<()> {
        ensure!(!interrupt::has_come(), "interrupted; {} was not written", self.path.display());
        Ok(())
    }
}

pub fn make_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).map_err(|error| {
        anyhow::anyhow!("{} cannot be made: {}", folder.display(), crate::files::cause(&error))
    })
}

pub fn warn_of_clipping(out: &Path, encoding: Encoding, peak: f32, settings: &Settings) {
    if peak > 1.0 {
        let over = 20.0 * peak.log10();
        let gain = (settings.gain - over).floor();
        let fate = if encoding.bits().is_none() { "will clip when played" } else { "is clipped" };
        warn(format!("{} peaks at +{over:.1} dBFS and {fate}; try --set gain={gain}", out.display()));
    }
}
