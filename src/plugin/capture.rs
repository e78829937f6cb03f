//! Keeps the last seconds of the track's input while the editor is open, so that they can become the loop.

use super::ring::SampleRing;
use crate::engine::Layout;
use crate::files::audio::{AudioWriter, Encoding};
use anyhow::{Result, ensure};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::*};

pub const SECONDS: usize = 10;
/// Room for the audio thread to write on while the rest is copied.
const SLACK_SECONDS: usize = 1;

/// A ring of the track's latest input. The audio thread writes, and another thread copies it out.
pub struct Recorder {
    pub rate: f32,
    ring: SampleRing,
    /// Frames since the last sound.
    quiet: AtomicUsize,
}

impl Recorder {
    pub fn new(rate: f32, channels: usize) -> Self {
        let ring = SampleRing::new(channels, (SECONDS + SLACK_SECONDS) * rate as usize);
        Self { rate, ring, quiet: AtomicUsize::new(usize::MAX) }
    }

    pub fn channels(&self) -> usize {
        self.ring.channels()
    }

    /// Rests of up to a second are kept. After that it waits, so stopping the transport loses nothing.
    pub fn record(&self, input: &[&mut [f32]]) {
        let frames = input.first().map_or(0, |channel| channel.len());
        let silent = input
            .iter()
            .take(self.channels())
            .all(|channel| channel.iter().all(|sample| sample.abs() < 1e-5));
        let quiet = if silent { self.quiet.load(Relaxed).saturating_add(frames) } else { 0 };
        self.quiet.store(quiet, Relaxed);
        if quiet < self.rate as usize {
            self.ring.write(self.ring.end(), frames, input.iter().map(|samples| samples.iter().copied()));
        }
    }

    pub fn is_sounding(&self) -> bool {
        self.quiet.load(Relaxed) < self.rate as usize / 4
    }

    /// For longer than a rest in the music.
    pub fn is_silent(&self) -> bool {
        self.quiet.load(Relaxed) > 2 * self.rate as usize
    }

    pub fn last(&self, seconds: f32) -> Vec<Vec<f32>> {
        let end = self.ring.end();
        let start = (end - (seconds.min(SECONDS as f32) * self.rate) as i64).max(0);
        (0..self.channels()).map(|channel| self.ring.read(channel, start..end).collect()).collect()
    }

    /// Writes what was kept, without the silence at its end. A bus with sound on its first two
    /// channels only is saved as stereo.
    pub fn save(&self, path: &Path) -> Result<()> {
        let mut audio = self.last(SECONDS as f32);
        let ends: Vec<_> = audio
            .iter()
            .map(|channel| channel.iter().rposition(|sample| sample.abs() >= 1e-5).map_or(0, |last| last + 1))
            .collect();
        let frames = ends.iter().copied().max().unwrap_or(0);
        ensure!(
            frames > self.rate as usize / 2,
            "there is nothing to capture yet; play the track with this window open, then capture"
        );
        if ends.iter().skip(2).all(|&end| end == 0) {
            audio.truncate(2);
        }
        drop(path.parent().map(std::fs::create_dir_all));
        let mut writer =
            AudioWriter::create(path, Encoding::FloatWav, self.rate as u32, Layout::of_count(audio.len()))?;
        writer.write(&audio, frames)?;
        writer.finish()
    }
}
