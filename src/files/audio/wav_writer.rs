//! Writes 32-bit float WAV, which becomes RF64 past 4 GB. The file appears only when it is whole.

use crate::files::cause;
use anyhow::{Result, anyhow, ensure};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Writes a WAV file piece by piece. It never reaches the audio thread.
pub struct WavWriter {
    file: BufWriter<NamedTempFile>,
    path: PathBuf,
    rate: u32,
    channels: usize,
    frames: u64,
}

fn failure(path: &Path) -> impl Fn(io::Error) -> anyhow::Error {
    move |error| anyhow!("{} cannot be written: {}", path.display(), cause(&error))
}

impl WavWriter {
    pub fn create(path: &Path, rate: u32, channels: usize) -> Result<Self> {
        ensure!(!path.is_dir(), "{} is a folder; name a file to write", path.display());
        // The finished file would take the place of a device or a pipe, and not go into it.
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_reserved = cfg!(windows) && crate::files::is_device_name(&name);
        ensure!(
            !is_reserved && (path.is_file() || !path.exists()),
            "{} is a device or a pipe; name a file to write",
            path.display()
        );
        let mut file =
            BufWriter::with_capacity(1 << 16, crate::files::draft_of(path).map_err(failure(path))?);
        file.write_all(&header(rate, channels, 0)).map_err(failure(path))?;
        Ok(Self { file, path: path.into(), rate, channels, frames: 0 })
    }

    /// Writes the first `frames` of as many channels as the file has.
    pub fn write(&mut self, channels: &[impl AsRef<[f32]>], frames: usize) -> Result<()> {
        let mut bytes = vec![[0; 4]; frames * self.channels];
        for (index, channel) in channels[..self.channels].iter().enumerate() {
            let slots = bytes.iter_mut().skip(index).step_by(self.channels);
            slots.zip(channel.as_ref()).for_each(|(slot, sample)| *slot = sample.to_le_bytes());
        }
        self.frames += frames as u64;
        self.file.write_all(bytes.as_flattened()).map_err(failure(&self.path))
    }

    pub fn finish(mut self) -> Result<()> {
        let finish = || {
            self.file.rewind()?;
            self.file.write_all(&header(self.rate, self.channels, self.frames))?;
            let draft = self.file.into_inner()?;
            // Some file systems report a full disk only now, while the old file is still there.
            crate::files::sync(draft.as_file())?;
            draft.persist(&self.path)?;
            Ok(())
        };
        finish().map_err(failure(&self.path))
    }
}

/// Always of one length: a short file has a JUNK chunk where a long one has its sizes.
fn header(rate: u32, channels: usize, frames: u64) -> Vec<u8> {
    const FLOAT_GUID: [u8; 16] = [3, 0, 0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];
    const AFTER_SIZE: u64 = 108;
    let frame_bytes = 4 * channels as u16;
    let data = frames * u64::from(frame_bytes);
    let long = data + AFTER_SIZE >= u64::from(u32::MAX);
    let short = |size: u64| if long { u32::MAX } else { size as u32 }.to_le_bytes();
    // Front left and right for a pair. Five front loudspeakers have no standard mask.
    let mask: u32 = if channels == 2 { 3 } else { 0 };
    let parts: [&[u8]; 25] = [
        if long { b"RF64" } else { b"RIFF" },
        &short(data + AFTER_SIZE),
        b"WAVE",
        if long { b"ds64" } else { b"JUNK" },
        &28u32.to_le_bytes(),
        &(data + AFTER_SIZE).to_le_bytes(),
        &data.to_le_bytes(),
        &frames.to_le_bytes(),
        &[0; 4],
        b"fmt ",
        &40u32.to_le_bytes(),
        &0xFFFEu16.to_le_bytes(),
        &(channels as u16).to_le_bytes(),
        &rate.to_le_bytes(),
        &(rate * u32::from(frame_bytes)).to_le_bytes(),
        &frame_bytes.to_le_bytes(),
        &32u16.to_le_bytes(),
        &[22, 0, 32, 0],
        &mask.to_le_bytes(),
        &FLOAT_GUID,
        b"fact",
        &4u32.to_le_bytes(),
        &short(frames),
        b"data",
        &short(data),
    ];
    parts.concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::audio::Stream;

    #[test]
    fn past_four_gigabytes_it_is_rf64() {
        let frames = 300_000_000;
        let mut file = NamedTempFile::new().unwrap();
        let header = header(48_000, 5, frames);
        file.write_all(&header).unwrap();
        // Sparse, so nothing is really written.
        file.as_file().set_len(header.len() as u64 + 20 * frames).unwrap();
        assert_eq!(&header[..4], b"RF64");
        assert_eq!(header[20..28], (header.len() as u64 - 8 + 20 * frames).to_le_bytes());
        assert_eq!(Stream::open(file.path()).unwrap().format.frames, Some(frames));
    }
}
