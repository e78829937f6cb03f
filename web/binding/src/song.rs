//! The user's own song. Only its fullest part is kept, so that a phone has the memory and the time to split it.

use crate::engine::analysis::levels::{FIRST_LOOP_SECONDS, Levels};
use crate::engine::dsp::sanitize;
use crate::engine::{Material, SHORTEST_LOOP_SECONDS};
use crate::files::audio::{Format, Stream, resampled};
use crate::files::material;
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// After the loop, for its seam.
const SPARE_SECONDS: f32 = 0.1;

#[derive(Serialize, Deserialize)]
pub struct Song {
    pub name: String,
    rate: u32,
    channels: Vec<Vec<f32>>,
}

/// Postcard writes a variant's place, which is thus the format's version.
#[derive(Serialize, Deserialize)]
enum Stored<S> {
    Version1(S),
}

impl Song {
    /// `bytes` are all of each channel in turn, as 32-bit floats.
    pub fn new(name: String, bytes: &[u8], channels: usize, rate: f32) -> Result<Self> {
        ensure!(
            (1..=2).contains(&channels),
            "it has {channels} channels, and this page takes mono or stereo"
        );
        let samples = bytes.as_chunks().0;
        let frames = samples.len() / channels;
        ensure!(frames as f32 > 4.0 * SHORTEST_LOOP_SECONDS * rate, "it is too short to loop");
        let channel =
            |bytes: &[[u8; 4]]| bytes.iter().map(|&sample| sanitize(f32::from_le_bytes(sample))).collect();
        let whole = Material::new(rate, samples.chunks_exact(frames).map(channel).collect());
        ensure!(material::has_sound(&whole.channels), "it is silent");
        let part = Levels::of(&whole).fullest(FIRST_LOOP_SECONDS).unwrap_or([0.0, f32::MAX]);
        let [start, end] =
            [part[0], part[1] + SPARE_SECONDS].map(|seconds| ((seconds * rate) as usize).min(frames));
        Ok(Self {
            name,
            rate: rate as u32,
            channels: whole.channels.iter().map(|own| own[start..end].into()).collect(),
        })
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let Stored::<Self>::Version1(song) = postcard::from_bytes(bytes).ok()?;
        Some(song)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(&Stored::Version1(self)).expect("it is plain data")
    }

    /// The device's rate may be another on each visit.
    pub fn material(&self, rate: f32) -> Result<Material> {
        let (format, mut all) = (
            Format { rate: self.rate, channels: self.channels.len(), frames: None },
            Some(self.channels.clone()),
        );
        let material = Material::new(
            rate,
            resampled(Stream::new(format, move || Ok(all.take())), rate as u32)?.read(usize::MAX)?,
        );
        let is_cut = material.frames() as f32 <= (FIRST_LOOP_SECONDS + 2.0 * SPARE_SECONDS) * rate;
        let end = if is_cut { (FIRST_LOOP_SECONDS * rate) as usize } else { usize::MAX };
        Ok(Material { extent: 0..end.min(material.frames()), ..material })
    }
}

#[test]
fn version_1_opens_at_another_rate() {
    let stored = [&b"\0\x05a.wav\xc0\xbb\x01\x01\xe0\x5d"[..], &0.5f32.to_le_bytes().repeat(12_000)].concat();
    let song = Song::from_bytes(&stored).unwrap();
    let material = song.material(48_000.0).unwrap();
    assert_eq!((&*song.name, material.extent.clone(), song.to_bytes()), ("a.wav", 0..24_000, stored));
    assert!((material.channels[0][12_000] - 0.5).abs() < 1e-3);
}
