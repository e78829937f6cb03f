//! Splits stereo material that is in memory. `progress` hears a share from 0 to 1, and may stop the work.

#[cfg(test)]
mod tests;

use super::material::MAX_SAMPLES;
use crate::engine::Material;
use crate::engine::analysis::split::places::{PanHistogram, Places};
use crate::engine::analysis::split::{Splitter, Stems};
use crate::engine::panning::pan::SOURCES;
use anyhow::Result;
use std::fmt;

const CHUNK: usize = 1 << 14;
/// The stereo song stays in memory beside its parts.
const MAX_FRAMES: usize = MAX_SAMPLES / (2 + SOURCES);
/// A song whose channels nearly cancel has little mid, and that is not turned up by more than this.
const MAX_GAIN: f32 = 4.0;

/// Why a song is spread, though it was to be split.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    NearlyMono,
    TooLong { minutes: usize },
    NoMemory,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NearlyMono => write!(out, "is nearly mono, so it is spread and not split"),
            Self::TooLong { minutes } => {
                write!(out, "is longer than the {minutes} minutes that can be split here, so it is spread")
            }
            Self::NoMemory => write!(out, "needs more memory to split than is free, so it is spread"),
        }
    }
}

fn each_chunk(
    song: &Material,
    progress: impl Fn(f32) -> Result<()>,
    mut take: impl FnMut([&[f32]; 2]),
) -> Result<()> {
    for (index, (left, right)) in
        song.channels[0].chunks(CHUNK).zip(song.channels[1].chunks(CHUNK)).enumerate()
    {
        progress((index * CHUNK) as f32 / song.frames() as f32)?;
        take([left, right]);
    }
    Ok(())
}

/// None if `song` is nearly mono.
pub fn places(song: &Material, progress: impl Fn(f32) -> Result<()>) -> Result<Option<Places>> {
    let mut histogram = PanHistogram::new(song.rate);
    each_chunk(song, progress, |stereo| histogram.add(stereo))?;
    Ok(histogram.places())
}

/// Five sources with as much energy as `song`, which is also about what Spread makes of it.
pub fn sources(
    song: &Material,
    places: Option<Places>,
    progress: impl Fn(f32) -> Result<()>,
) -> Result<Result<Material, Obstacle>> {
    let Some(places) = places else { return Ok(Err(Obstacle::NearlyMono)) };
    if song.frames() > MAX_FRAMES {
        return Ok(Err(Obstacle::TooLong { minutes: MAX_FRAMES / (60.0 * song.rate) as usize }));
    }
    let mut parts = Stems::default();
    // A failed allocation would otherwise take the host down.
    if parts.iter_mut().any(|part| part.try_reserve_exact(song.frames()).is_err()) {
        return Ok(Err(Obstacle::NoMemory));
    }
    let mut splitter = Splitter::new(places, song.rate);
    each_chunk(song, progress, |stereo| splitter.add(stereo, &mut parts))?;
    splitter.finish(&mut parts);
    let energy = |channels: &[Vec<f32>]| channels.iter().flatten().map(|&x| f64::from(x * x)).sum::<f64>();
    let gain = ((energy(&song.channels) / energy(&parts)).sqrt() as f32).min(MAX_GAIN);
    parts.iter_mut().flatten().for_each(|sample| *sample *= gain);
    Ok(Ok(Material { extent: song.extent.clone(), ..Material::new(song.rate, parts.into()) }))
}
