//! Picks the reader for a file.

use super::content::{self, Content};
use super::section::Section;
use super::stream::{Format, RATES, Stream};
use super::{
    adts_reader, aiff_reader, caf_reader, compressed, flac_reader, mp3_reader, mp4, ogg_reader, tags, tracks,
    wav_reader,
};
use crate::cause;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::fs::File;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

const FORMATS: &str = "WAV, Wave64, AIFF, CAF, FLAC, M4A, MOV, MP3, Ogg Vorbis and Opus";

impl Stream {
    /// Every error and warning, now or while reading, names the file.
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_track(path, None)
    }

    /// `track` counts the file's audio tracks from 1. None is its default.
    pub fn open_track(path: &Path, track: Option<usize>) -> Result<Self> {
        let name = path.display().to_string();
        let mut stream = guarded(|| open_file(path, track)).context(name.clone())?;
        stream.warnings.iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
        Ok(stream.through(move |next| guarded(next).with_context(|| name.clone())))
    }

    pub fn from_bytes(bytes: std::borrow::Cow<'static, [u8]>) -> Result<Self> {
        compressed::Track::open(Box::new(Cursor::new(bytes)))?.stream()
    }
}

/// The decoders are other people's code, and may panic on damage.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| bail!("it is damaged"))
}

fn open_file(path: &Path, track: Option<usize>) -> Result<Stream> {
    ensure!(!path.is_dir(), "it is a folder, not an audio file");
    ensure!(path.is_file() || !path.exists(), "it is a device or a pipe; save the audio to a file first");
    let file = File::open(path).and_then(Section::whole).map_err(|error| anyhow!(cause(&error)))?;
    ensure!(file.len() > 0, "the file is empty");
    let file = tags::skip_leading(file)?;
    let content = content::of(&file)?;
    if !matches!(content, Content::Ogg | Content::Mp4) {
        tracks::choose(1, None, track)?;
    }
    let stream = match content {
        Content::Wav => wav_reader::open(file, false)?,
        Content::Wave64 => wav_reader::open(file, true)?,
        Content::Aiff => aiff_reader::open(file)?,
        Content::Caf => caf_reader::open(file)?,
        Content::Flac => flac_reader::open(file)?,
        Content::Ogg => ogg_reader::open(file, track)?,
        Content::Mp4 => mp4::open(file, track)?,
        Content::Picture => bail!("it is a picture, and not audio"),
        Content::Adts => adts_reader::open(file)?,
        Content::Other(name) => {
            bail!("its format is {name}, which Widthpot does not read; it reads {FORMATS}")
        }
        Content::Unknown => mp3_reader::open(file)?.with_context(|| {
            format!("it is not audio in a format that Widthpot reads, which are {FORMATS}")
        })?,
    };
    let Format { rate, channels, frames } = stream.format;
    ensure!(
        RATES.contains(&rate),
        "its sample rate of {rate} Hz is outside {} to {} Hz",
        RATES.start(),
        RATES.end()
    );
    ensure!(channels > 0 && frames != Some(0), "it holds no audio");
    Ok(stream)
}
