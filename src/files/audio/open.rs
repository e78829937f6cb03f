//! Picks the reader for a file.

use super::stream::{Format, Stream};
use super::{aiff_reader, compressed, wav_reader};
use crate::files::cause;
use anyhow::{Context, Result, anyhow, ensure};
use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::ops::RangeInclusive;
use std::path::Path;

const RATES: RangeInclusive<u32> = 4000..=768_000;

impl Stream {
    /// Every error, now or while reading, names the file.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let mut stream = open_file(path).context(name.clone())?;
        Ok(Self::new(stream.format, move || (stream.chunks)().with_context(|| name.clone())))
    }

    pub fn from_bytes(bytes: &'static [u8]) -> Result<Self> {
        compressed::open(Box::new(Cursor::new(bytes)))
    }
}

fn open_file(path: &Path) -> Result<Stream> {
    ensure!(!path.is_dir(), "it is a folder, not an audio file");
    let mut file = File::open(path).map_err(|error| anyhow!(cause(&error)))?;
    let mut start = Vec::new();
    (&mut file).take(12).read_to_end(&mut start)?;
    ensure!(!start.is_empty(), "the file is empty");
    let own = match start.get(8..) {
        Some(b"WAVE") => wav_reader::open(file.try_clone()?, start.starts_with(b"RIFX"))?,
        Some(form @ (b"AIFF" | b"AIFC")) => aiff_reader::open(file.try_clone()?, form == b"AIFC")?,
        _ => None,
    };
    let stream = match own {
        Some(stream) => stream,
        None => {
            file.rewind()?;
            compressed::open(Box::new(file))?
        }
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
