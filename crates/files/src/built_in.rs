//! The material that ships in the product.

use super::audio::{Format, Stream, resampled};
use crate::engine::Material;
use crate::engine::dsp::noise;
use crate::engine::dsp::spectrum::Fourier;
use anyhow::Result;
use parking_lot::Mutex;
use std::sync::{Arc, Weak};

/// Each file holds one period, with this many seconds of its neighbours before and after it.
const MARGIN: f32 = 0.1;

/// Five such noises are about as loud as the pieces.
pub const NOISE_RMS: f32 = 0.03;

pub struct BuiltIn {
    pub id: &'static str,
    pub name: &'static str,
    sound: Sound,
}

enum Sound {
    /// LL, L, C, R, RR.
    Piece(&'static [&'static [u8]; 5]),
    /// One part of a piece, turned up to the loudness of the whole.
    Part(&'static [&'static [u8]; 5], usize),
    /// A finished mix.
    Stereo(&'static [u8]),
    PinkNoises,
    WhiteNoise,
}

macro_rules! parts {
    ($id:literal) => { parts!($id, "ll" "l" "c" "r" "rr") };
    ($id:literal, $($part:literal)+) => { [$(include_bytes!(concat!("../assets/", $id, "/", $part, ".ogg"))),+] };
}

static WINDS: [&[u8]; 5] = parts!("winds");

pub static BUILT_IN: [BuiltIn; 6] = [
    BuiltIn { id: "quintet", name: "String quintet", sound: Sound::Piece(&parts!("quintet")) },
    BuiltIn { id: "winds", name: "Wind quintet", sound: Sound::Piece(&WINDS) },
    BuiltIn { id: "percussion", name: "Percussion", sound: Sound::Piece(&parts!("percussion")) },
    NOISE,
    BuiltIn { id: "song", name: "Stereo song", sound: Sound::Stereo(include_bytes!("../assets/song.ogg")) },
    BuiltIn { id: "band", name: "Band", sound: Sound::Piece(&parts!("band")) },
];

pub const NOISE: BuiltIn = BuiltIn { id: "noise", name: "Pink noise", sound: Sound::PinkNoises };

/// The mono sounds of the papers' listening tests.
pub static SINGLE: [BuiltIn; 2] = [
    BuiltIn { id: "white", name: "White noise", sound: Sound::WhiteNoise },
    BuiltIn { id: "flute", name: "Flute", sound: Sound::Part(&WINDS, 0) },
];

impl BuiltIn {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        BUILT_IN.iter().chain(&SINGLE)
    }

    pub fn find(id: &str) -> Option<&'static Self> {
        Self::all().find(|material| material.id == id)
    }

    /// Once through, fading in and out.
    pub fn stream(&self, rate: u32) -> Result<Stream> {
        let material = self.load(rate as f32)?;
        let frames = material.extent.len();
        let fade = |frame: usize| {
            crate::engine::dsp::fade_curve(frame.min(frames - frame) as f32 / (rate / 4) as f32)
        };
        let faded = |channel: &Vec<f32>| {
            (0..).zip(&channel[material.extent.clone()]).map(|(frame, sample)| sample * fade(frame)).collect()
        };
        let mut chunk = Some(material.channels.iter().map(faded).collect());
        Ok(Stream::new(
            Format { rate, channels: material.channels.len(), frames: Some(frames as u64) },
            move || Ok(chunk.take()),
        ))
    }

    /// Instances at the same rate get the same audio.
    pub fn load(&self, rate: f32) -> Result<Arc<Material>> {
        static LOADED: Mutex<Vec<(&str, Weak<Material>)>> = Mutex::new(Vec::new());
        let mut loaded = LOADED.lock();
        loaded.retain(|(_, material)| material.strong_count() > 0);
        let mut same =
            loaded.iter().filter(|(id, _)| *id == self.id).filter_map(|(_, material)| material.upgrade());
        if let Some(material) = same.find(|material| material.rate == rate) {
            return Ok(material);
        }
        let material = Arc::new(match self.sound {
            Sound::Piece(parts) => decode(parts, rate)?,
            Sound::Part(parts, part) => {
                let mut material = decode(&parts[part..=part], rate)?;
                material.channels[0].iter_mut().for_each(|sample| *sample *= 5f32.sqrt());
                material
            }
            Sound::Stereo(song) => decode(&[song], rate)?,
            Sound::PinkNoises => pink_noises(rate),
            Sound::WhiteNoise => white_noise(rate),
        });
        loaded.push((self.id, Arc::downgrade(&material)));
        Ok(material)
    }
}

fn decode(parts: &[&'static [u8]], rate: f32) -> Result<Material> {
    let read =
        |bytes: &&'static [u8]| resampled(Stream::from_bytes(bytes)?, rate.round() as u32)?.read(usize::MAX);
    let channels =
        parts.iter().map(read).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect::<Vec<_>>();
    let margin = (MARGIN * rate).round() as usize;
    Ok(Material { extent: margin..channels[0].len() - margin, ..Material::new(rate, channels) })
}

fn pink_noises(rate: f32) -> Material {
    // Long enough that the repeat is not heard.
    let fourier = Fourier::covering(8 * rate as usize);
    let noise = |seed| {
        let mut noise = noise::pink(&fourier, rate, NOISE_RMS, seed);
        noise.extend_from_within(..(MARGIN * rate) as usize);
        noise
    };
    Material { extent: 0..fourier.size(), ..Material::new(rate, (1..=5).map(noise).collect()) }
}

fn white_noise(rate: f32) -> Material {
    let (mut rng, frames) = (noise::generator(1), 8 * rate as usize);
    // The same level within the audible band, at any rate.
    let peak = 0.085 * (rate / 48_000.0).sqrt().min(2.0);
    let mut noise: Vec<_> = (0..frames).map(|_| peak * (2.0 * rng.f32() - 1.0)).collect();
    noise.extend_from_within(..(MARGIN * rate) as usize);
    Material { extent: 0..frames, ..Material::new(rate, vec![noise]) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use widthpot_testkit::{error_db, loudness};

    #[test]
    fn every_loop_continues_past_its_end_as_it_began_and_all_are_equally_loud() {
        for built_in in BuiltIn::all() {
            let material = built_in.load(48_000.0).unwrap();
            let std::ops::Range { start, end } = material.extent;
            let at = |frame: usize| {
                material
                    .channels
                    .iter()
                    .flat_map(|channel| &channel[frame..frame + 960])
                    .copied()
                    .collect::<Vec<_>>()
            };
            let (seam, level) = (error_db(&at(end), &at(start)), loudness(&material.channels, 48_000.0));
            assert!(
                seam < -10.0 && (level + 23.0).abs() < 1.5,
                "{}: {seam:.1} dB, {level:.1} LUFS",
                built_in.id
            );
        }
    }
}
