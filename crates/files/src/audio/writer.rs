//! Writes WAV, AIFF or FLAC. The file appears only when it is whole.

use super::flac_reader::MASK_TAG;
use super::{aiff_header, wav_header};
use crate::disk::{Draft, cause};
use crate::engine::Layout;
use anyhow::{Context, Result, anyhow, ensure};
use flac_codec::encode::{FlacChannelWriter, Options};
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

const MAX_FLAC_CHANNELS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    FloatWav,
    /// Whole numbers of so many bits, with dither.
    Wav(u32),
    Flac(u32),
    FloatAiff,
    Aiff(u32),
}

impl Encoding {
    /// None for floats.
    pub fn bits(self) -> Option<u32> {
        match self {
            Self::Wav(bits) | Self::Flac(bits) | Self::Aiff(bits) => Some(bits),
            Self::FloatWav | Self::FloatAiff => None,
        }
    }

    pub fn is_aiff(self) -> bool {
        matches!(self, Self::Aiff(_) | Self::FloatAiff)
    }
}

/// What a file holds besides its samples.
#[derive(Default)]
pub struct Extras {
    /// For WAV and AIFF, each with its name, size and padding.
    pub(super) chunks: Vec<u8>,
    pub(super) flac: Options,
    /// Samples that need no rounding get no dither, so that an untouched file comes out the same.
    pub keeps_exact: bool,
}

/// Writes an audio file piece by piece. It never reaches the audio thread.
pub struct AudioWriter {
    /// Before the draft, so that its handle is closed when that is removed.
    flac: Option<Box<FlacChannelWriter<BufWriter<File>>>>,
    draft: Draft,
    path: PathBuf,
    encoding: Encoding,
    dither: Dither,
    keeps_exact: bool,
    rate: u32,
    layout: Layout,
    chunks: Vec<u8>,
    frames: u64,
    /// Plain samples that are not in the file yet.
    pending: Vec<u8>,
}

fn failure(path: &Path) -> impl Fn(io::Error) -> anyhow::Error {
    move |error| anyhow!("{} cannot be written: {}", path.display(), cause(&error))
}

impl AudioWriter {
    pub fn create(path: &Path, encoding: Encoding, rate: u32, layout: Layout) -> Result<Self> {
        Self::with_extras(path, encoding, rate, layout, Extras::default())
    }

    pub fn with_extras(
        path: &Path,
        encoding: Encoding,
        rate: u32,
        layout: Layout,
        extras: Extras,
    ) -> Result<Self> {
        let channels = layout.channels();
        ensure!(!path.is_dir(), "{} is a folder; name a file to write", path.display());
        // The finished file would take the place of a device or a pipe, and not go into it.
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_reserved = cfg!(windows) && crate::is_device_name(&name);
        ensure!(
            !is_reserved && (path.is_file() || !path.exists()),
            "{} is a device or a pipe; name a file to write",
            path.display()
        );
        ensure!(
            channels <= MAX_FLAC_CHANNELS || !matches!(encoding, Encoding::Flac(_)),
            "{}: FLAC holds at most {MAX_FLAC_CHANNELS} channels, and this has {channels}; write a WAV file",
            path.display()
        );
        ensure!(
            channels <= 2 || !encoding.is_aiff(),
            "{}: Widthpot writes AIFF only in stereo, and this has {channels} channels; write a WAV or FLAC file",
            path.display()
        );
        let (draft, Extras { chunks, flac: options, keeps_exact }) =
            (Draft::of(path).map_err(failure(path))?, extras);
        let mut flac = None;
        if let Encoding::Flac(bits) = encoding {
            // Without this, five channels would count as a surround mix.
            let options = if channels > 2 {
                options.tag(MASK_TAG, format!("0x{:04X}", layout.channel_mask()))
            } else {
                options
            };
            let file = BufWriter::with_capacity(1 << 16, draft.file().try_clone().map_err(failure(path))?);
            let encoder = FlacChannelWriter::new(file, options, rate, bits, channels as u8, None);
            flac = Some(encoder.map_err(|error| failure(path)(error.into()))?.into());
        }
        let (dither, pending, path) = (Dither::new(encoding.bits().unwrap_or(32)), Vec::new(), path.into());
        let mut writer = Self {
            flac,
            draft,
            path,
            encoding,
            dither,
            keeps_exact,
            rate,
            layout,
            chunks,
            frames: 0,
            pending,
        };
        writer.pending = writer.header()?;
        Ok(writer)
    }

    fn sample_bytes(&self) -> usize {
        self.encoding.bits().unwrap_or(32) as usize / 8
    }

    fn header(&self) -> Result<Vec<u8>> {
        let (Self { rate, layout, frames, chunks, .. }, is_float) = (self, self.encoding.bits().is_none());
        match self.encoding.is_aiff() {
            true => {
                aiff_header::header(*rate, layout.channels(), self.sample_bytes(), is_float, *frames, chunks)
                    .with_context(|| self.path.display().to_string())
            }
            false => {
                Ok(wav_header::header(*rate, *layout, self.sample_bytes() as u16, is_float, *frames, chunks))
            }
        }
    }

    /// Writes the first `frames` of as many channels as the file has.
    pub fn write(&mut self, channels: &[impl AsRef<[f32]>], frames: usize) -> Result<()> {
        self.frames += frames as u64;
        let channels = Vec::from_iter(
            channels[..self.layout.channels()].iter().map(|channel| &channel.as_ref()[..frames]),
        );
        let (start, bytes) = (self.pending.len(), self.sample_bytes());
        let Self { dither, pending, .. } = self;
        dither.is_off = self.keeps_exact
            && channels.iter().all(|channel| channel.iter().all(|&sample| dither.is_exact(sample)));
        if let Some(encoder) = &mut self.flac {
            let quantize =
                |channel: &[f32]| Vec::from_iter(channel.iter().map(|&sample| dither.quantize(sample)));
            return encoder
                .write(Vec::from_iter(channels.into_iter().map(quantize)))
                .map_err(|error| failure(&self.path)(error.into()));
        }
        match self.encoding.bits() {
            None => interleave(&channels, pending, f32::to_le_bytes),
            Some(16) => {
                interleave(&channels, pending, |sample| (dither.quantize(sample) as i16).to_le_bytes())
            }
            Some(24) => interleave(&channels, pending, |sample| {
                let [low, middle, high, _] = dither.quantize(sample).to_le_bytes();
                [low, middle, high]
            }),
            Some(_) => interleave(&channels, pending, |sample| dither.quantize(sample).to_le_bytes()),
        }
        if self.encoding.is_aiff() {
            pending[start..].chunks_exact_mut(bytes).for_each(<[u8]>::reverse);
        }
        if self.pending.len() >= 1 << 16 {
            self.draft.file().write_all(&self.pending).map_err(failure(&self.path))?;
            self.pending.clear();
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        // A chunk of odd length is padded.
        let (header, padding) =
            (self.header()?, self.frames as usize % 2 * self.layout.channels() * self.sample_bytes() % 2);
        let Self { flac, draft, path, mut pending, .. } = self;
        let finish = || {
            let mut file = draft.file();
            match flac {
                Some(encoder) => encoder.finalize()?,
                None => {
                    pending.resize(pending.len() + padding, 0);
                    file.write_all(&pending)?;
                    file.rewind()?;
                    file.write_all(&header)?;
                }
            }
            // Some file systems report a full disk only now, while the old file is still there.
            if path.exists() {
                crate::sync(file)?;
            }
            draft.finish()
        };
        finish().map_err(failure(&path))
    }
}

fn interleave<const BYTES: usize>(
    channels: &[&[f32]],
    bytes: &mut Vec<u8>,
    mut encode: impl FnMut(f32) -> [u8; BYTES],
) {
    let start = bytes.len();
    bytes.resize(start + BYTES * channels[0].len() * channels.len(), 0);
    let (slots, _) = bytes[start..].as_chunks_mut();
    for (index, channel) in channels.iter().enumerate() {
        for (frame, &sample) in slots.chunks_exact_mut(channels.len()).zip(*channel) {
            frame[index] = encode(sample);
        }
    }
}

/// Triangular dither (Lipshitz, Wannamaker and Vanderkooy 1992). Its noise is seeded, so the same render
/// gives the same file.
struct Dither {
    full_scale: f64,
    rng: fastrand::Rng,
    is_off: bool,
}

impl Dither {
    fn new(bits: u32) -> Self {
        Self { full_scale: f64::from(1u32 << (bits - 1)), rng: fastrand::Rng::with_seed(1), is_off: false }
    }

    fn is_exact(&self, sample: f32) -> bool {
        let steps = f64::from(sample) * self.full_scale;
        steps as i64 as f64 == steps
    }

    /// What is beyond full scale is clipped.
    fn quantize(&mut self, sample: f32) -> i32 {
        let random = if self.is_off { 0 } else { self.rng.u64(..) };
        let noise = (f64::from(random as u32) - f64::from((random >> 32) as u32)) / f64::from(u32::MAX);
        // Above zero, a cast rounds down, and is much quicker than `floor`.
        let raised = (f64::from(sample) + 1.0) * self.full_scale + noise + 0.5;
        (raised.clamp(0.0, 2.0 * self.full_scale - 1.0) as i64 - self.full_scale as i64) as i32
    }
}
