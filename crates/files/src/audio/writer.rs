//! Writes WAV or FLAC. The file appears only when it is whole.

use super::flac_reader::MASK_TAG;
use super::wav_header::header;
use crate::cause;
use crate::engine::Layout;
use anyhow::{Result, anyhow, ensure};
use flac_codec::encode::{FlacChannelWriter, Options};
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

const MAX_FLAC_CHANNELS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    FloatWav,
    /// Whole numbers of so many bits, with dither.
    Wav(u32),
    Flac(u32),
}

enum Sink {
    Float,
    Integer(Dither, usize),
    Flac(Dither, Box<FlacChannelWriter<BufWriter<File>>>),
}

/// Writes an audio file piece by piece. It never reaches the audio thread.
pub struct AudioWriter {
    /// Before the draft, so that its handle is closed when that is removed.
    sink: Sink,
    draft: NamedTempFile,
    path: PathBuf,
    rate: u32,
    layout: Layout,
    frames: u64,
    /// WAV samples that are not in the file yet.
    pending: Vec<u8>,
}

fn failure(path: &Path) -> impl Fn(io::Error) -> anyhow::Error {
    move |error| anyhow!("{} cannot be written: {}", path.display(), cause(&error))
}

impl AudioWriter {
    pub fn create(path: &Path, encoding: Encoding, rate: u32, layout: Layout) -> Result<Self> {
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
        let draft = crate::draft_of(path).map_err(failure(path))?;
        let sink = match encoding {
            Encoding::FloatWav => Sink::Float,
            Encoding::Wav(bits) => Sink::Integer(Dither::new(bits), bits as usize / 8),
            Encoding::Flac(bits) => {
                // Without this, five channels would count as a surround mix.
                let options = if channels > 2 {
                    Options::default().tag(MASK_TAG, format!("0x{:04X}", layout.channel_mask()))
                } else {
                    Options::default()
                };
                let file =
                    BufWriter::with_capacity(1 << 16, draft.as_file().try_clone().map_err(failure(path))?);
                let encoder = FlacChannelWriter::new(file, options, rate, bits, channels as u8, None);
                Sink::Flac(Dither::new(bits), encoder.map_err(|error| failure(path)(error.into()))?.into())
            }
        };
        let pending = header(rate, layout, 4, 0);
        Ok(Self { sink, draft, path: path.into(), rate, layout, frames: 0, pending })
    }

    /// Writes the first `frames` of as many channels as the file has.
    pub fn write(&mut self, channels: &[impl AsRef<[f32]>], frames: usize) -> Result<()> {
        self.frames += frames as u64;
        let channels = &channels[..self.layout.channels()];
        match &mut self.sink {
            Sink::Float => interleave(channels, frames, &mut self.pending, f32::to_le_bytes),
            Sink::Integer(dither, 2) => interleave(channels, frames, &mut self.pending, |sample| {
                (dither.quantize(sample) as i16).to_le_bytes()
            }),
            Sink::Integer(dither, _) => interleave(channels, frames, &mut self.pending, |sample| {
                let [low, middle, high, _] = dither.quantize(sample).to_le_bytes();
                [low, middle, high]
            }),
            Sink::Flac(dither, encoder) => {
                let quantize =
                    |channel: &[f32]| Vec::from_iter(channel.iter().map(|&sample| dither.quantize(sample)));
                let whole =
                    Vec::from_iter(channels.iter().map(|channel| &channel.as_ref()[..frames]).map(quantize));
                return encoder.write(whole).map_err(|error| failure(&self.path)(error.into()));
            }
        }
        if self.pending.len() >= 1 << 16 {
            self.draft.as_file().write_all(&self.pending).map_err(failure(&self.path))?;
            self.pending.clear();
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        let Self { sink, draft, path, rate, layout, frames, mut pending } = self;
        let finish = || {
            let mut file = draft.as_file();
            let mut finish_wav = |bytes: usize| {
                // A chunk of odd length is padded.
                pending.resize(pending.len() + frames as usize % 2 * layout.channels() * bytes % 2, 0);
                file.write_all(&pending)?;
                file.rewind()?;
                file.write_all(&header(rate, layout, bytes as u16, frames))
            };
            match sink {
                Sink::Float => finish_wav(4)?,
                Sink::Integer(_, bytes) => finish_wav(bytes)?,
                Sink::Flac(_, encoder) => encoder.finalize()?,
            }
            // Some file systems report a full disk only now, while the old file is still there.
            if path.exists() {
                crate::sync(draft.as_file())?;
            }
            draft.persist(&path)?;
            Ok(())
        };
        finish().map_err(failure(&path))
    }
}

fn interleave<const BYTES: usize>(
    channels: &[impl AsRef<[f32]>],
    frames: usize,
    bytes: &mut Vec<u8>,
    mut encode: impl FnMut(f32) -> [u8; BYTES],
) {
    let start = bytes.len();
    bytes.resize(start + BYTES * frames * channels.len(), 0);
    let (slots, _) = bytes[start..].as_chunks_mut();
    for (index, channel) in channels.iter().enumerate() {
        for (frame, &sample) in slots.chunks_exact_mut(channels.len()).zip(channel.as_ref()) {
            frame[index] = encode(sample);
        }
    }
}

/// Triangular dither (Lipshitz, Wannamaker and Vanderkooy 1992). Its noise is seeded, so the same render
/// gives the same file.
struct Dither {
    full_scale: f64,
    rng: fastrand::Rng,
}

impl Dither {
    fn new(bits: u32) -> Self {
        Self { full_scale: f64::from(1 << (bits - 1)), rng: fastrand::Rng::with_seed(1) }
    }

    /// What is beyond full scale is clipped.
    fn quantize(&mut self, sample: f32) -> i32 {
        let random = self.rng.u64(..);
        let noise = (f64::from(random as u32) - f64::from((random >> 32) as u32)) / f64::from(u32::MAX);
        // Above zero, a cast rounds down, and is much quicker than `floor`.
        let raised = (f64::from(sample) + 1.0) * self.full_scale + noise + 0.5;
        raised.clamp(0.0, 2.0 * self.full_scale - 1.0) as i32 - self.full_scale as i32
    }
}
