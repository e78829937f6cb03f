//! The material that ships in the product.

use super::audio::{Format, Stream, resampled};
use crate::engine::Material;
use crate::engine::dsp::noise;
use crate::engine::dsp::spectrum::Fourier;
use crate::training::audibility::Teachable;
use crate::training::options::Offer;
use anyhow::{Context, Result};
use parking_lot::Mutex;
use std::borrow::Cow;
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
    /// Five files in the folder of its id.
    Piece,
    /// One part of the piece with this id, turned up to the loudness of the whole.
    Part(&'static str, usize),
    /// A finished mix.
    Stereo,
    PinkNoises,
    WhiteNoise,
}

const PARTS: [&str; 5] = ["ll", "l", "c", "r", "rr"];

macro_rules! embed {
    (pieces: $($id:literal)+; songs: $($song:literal)+) => {
        [$(embed!($id, "/ll"), embed!($id, "/l"), embed!($id, "/c"), embed!($id, "/r"), embed!($id, "/rr"),)+ $(embed!($song),)+]
    };
    ($($part:literal),+) => { (concat!($($part,)+ ".ogg"), include_bytes!(concat!("../assets/", $($part,)+ ".ogg"))) };
}

/// Apart from the list of material, so that a program which fetches the files does not link them.
static FILES: &[(&str, &[u8])] = &embed!(pieces: "quintet" "winds" "percussion" "band"; songs: "song");

pub static BUILT_IN: [BuiltIn; 6] = [
    BuiltIn { id: "quintet", name: "String quintet", sound: Sound::Piece },
    BuiltIn { id: "winds", name: "Wind quintet", sound: Sound::Piece },
    BuiltIn { id: "percussion", name: "Percussion", sound: Sound::Piece },
    NOISE,
    BuiltIn { id: "song", name: "Stereo song", sound: Sound::Stereo },
    BuiltIn { id: "band", name: "Band", sound: Sound::Piece },
];

pub const NOISE: BuiltIn = BuiltIn { id: "noise", name: "Pink noise", sound: Sound::PinkNoises };

/// The mono sounds of the papers' listening tests.
pub static SINGLE: [BuiltIn; 2] = [
    BuiltIn { id: "white", name: "White noise", sound: Sound::WhiteNoise },
    BuiltIn { id: "flute", name: "Flute", sound: Sound::Part("winds", 0) },
];

/// What the options of a drill can choose from.
pub fn offer(teachable: Option<Teachable>, is_at_ears: bool) -> Offer {
    let ids = |list: &[BuiltIn]| list.iter().map(|own| own.id).collect();
    let name_of = |id: &str| {
        BuiltIn::find(id).map_or_else(|| super::disk::short_name(id.as_ref()), |own| own.name.into())
    };
    Offer { music: ids(&BUILT_IN), singles: ids(&SINGLE), name_of, teachable, is_at_ears }
}

impl BuiltIn {
    pub fn is_noise(&self) -> bool {
        matches!(self.sound, Sound::PinkNoises | Sound::WhiteNoise)
    }

    /// Their paths among the crate's assets.
    pub fn files(&self) -> Vec<String> {
        match self.sound {
            Sound::Piece => PARTS.map(|part| format!("{}/{part}.ogg", self.id)).into(),
            Sound::Part(piece, part) => vec![format!("{piece}/{}.ogg", PARTS[part])],
            Sound::Stereo => vec![format!("{}.ogg", self.id)],
            Sound::PinkNoises | Sound::WhiteNoise => Vec::new(),
        }
    }

    /// `bytes_of` gives each of [`Self::files`].
    pub fn decode(
        &self,
        rate: f32,
        bytes_of: impl Fn(&str) -> Option<Cow<'static, [u8]>>,
    ) -> Result<Material> {
        let files = self
            .files()
            .into_iter()
            .map(|file| bytes_of(&file).with_context(|| format!("{file} is missing")));
        let files = files.collect::<Result<Vec<_>>>()?;
        Ok(match self.sound {
            Sound::Piece | Sound::Stereo => decode(files, rate)?,
            Sound::Part(..) => {
                let mut material = decode(files, rate)?;
                material.channels[0].iter_mut().for_each(|sample| *sample *= 5f32.sqrt());
                material
            }
            Sound::PinkNoises => pink_noises(rate),
            Sound::WhiteNoise => white_noise(rate),
        })
    }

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
        let embedded = |name: &str| FILES.iter().find(|file| file.0 == name).map(|file| file.1.into());
        let material = Arc::new(self.decode(rate, embedded)?);
        loaded.push((self.id, Arc::downgrade(&material)));
        Ok(material)
    }
}

fn decode(parts: Vec<Cow<'static, [u8]>>, rate: f32) -> Result<Material> {
    let read = |bytes| resampled(Stream::from_bytes(bytes)?, rate.round() as u32)?.read(usize::MAX);
    let channels =
        parts.into_iter().map(read).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect::<Vec<_>>();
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
