//! A finished song whose width a mix aims for.

use super::reading::Reading;
use super::text::printable;
use crate::engine::analysis::width_spectrum::{WidthAnalyzer, WidthSpectrum};
use crate::engine::sources::repair::repair_gains;
use crate::engine::{Material, Settings};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// So much of the reference is played.
const EXCERPT_SECONDS: usize = 30;

/// A project keeps all of it, so the file may move.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reference {
    pub name: String,
    pub spectrum: WidthSpectrum,
}

/// Measures a song of any length, and gives the file's warnings too. `progress` hears a share from 0 to 1,
/// and may stop the work.
pub fn load(path: &Path, progress: impl Fn(f32) -> Result<()>) -> Result<(Reference, Vec<String>)> {
    let name = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
    let Measured { spectrum, warnings, .. } =
        measure(path, &Reading::default(), &Settings::default(), progress)?;
    Ok((Reference { name, spectrum }, warnings))
}

pub struct Measured {
    pub spectrum: WidthSpectrum,
    pub rate: f32,
    pub warnings: Vec<String>,
}

/// The mean over a whole mono or stereo file, as Input and Balance leave it.
pub fn measure(
    path: &Path,
    reading: &Reading,
    settings: &Settings,
    progress: impl Fn(f32) -> Result<()>,
) -> Result<Measured> {
    let mut stream = reading.open(path)?;
    let (format, name) = (stream.format, path.display());
    let channels = format.channels;
    ensure!(channels <= 2, "{name}: it has {channels} channels; width by frequency needs stereo or mono");
    let (mut analyzer, mut sum) = (WidthAnalyzer::new(format.rate as f32), WidthSpectrum::default());
    let mending = if channels == 2 { settings } else { &Settings::default() };
    let gains = repair_gains(mending.input, mending.balance);
    let (mut hops, mut frames) = (0.0, 0);
    let mut add = |frame: &WidthSpectrum| {
        sum.add(frame);
        hops += 1.0;
    };
    loop {
        let chunk = stream.read(1 << 15)?;
        if chunk[0].is_empty() {
            break;
        }
        let [left, right] = [0, 1].map(|to| {
            let frames = chunk[0].iter().zip(&chunk[channels - 1]);
            Vec::from_iter(frames.map(|(left, right)| gains[0][to] * left + gains[1][to] * right))
        });
        analyzer.push(&left, &right, &mut add);
        frames += chunk[0].len();
        progress(format.frames.map_or(0.0, |all| (frames as f32 / all as f32).min(1.0)))?;
    }
    analyzer.finish(&mut add);
    sum.scale(1.0 / hops);
    ensure!(!sum.is_silent(), "{name}: it is silent");
    Ok(Measured { spectrum: sum, rate: format.rate as f32, warnings: stream.warnings })
}

/// The loudest part of a song, in stereo at `rate`, and its K-weighted power.
pub fn excerpt(path: &Path, rate: f32, progress: impl Fn(f32) -> Result<()>) -> Result<(Material, f64)> {
    let song = super::material::load(&[path.into()], &Reading::default(), rate, progress)?.channels;
    let (pair, second) = ([&song[0], &song[song.len().min(2) - 1]], rate as usize);
    let energy = |samples: &[f32]| samples.iter().map(|sample| sample * sample).sum::<f32>();
    let seconds = pair[0].chunks(second).zip(pair[1].chunks(second));
    let energies = Vec::from_iter(seconds.map(|(left, right)| energy(left) + energy(right)));
    let parts = energies.windows(EXCERPT_SECONDS).map(|part| part.iter().sum::<f32>()).enumerate();
    let start = second * parts.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(start, _)| start);
    let channels =
        pair.map(|channel| channel[start..channel.len().min(start + EXCERPT_SECONDS * second)].to_vec());
    let (mut power, mut hops) = (0.0, 0.0);
    WidthAnalyzer::new(rate).push(&channels[0], &channels[1], |hop| {
        if !hop.is_silent() {
            (power, hops) = (power + hop.weighted_power(), hops + 1.0);
        }
    });
    ensure!(power > 0.0, "{}: it is silent", path.display());
    Ok((Material::new(rate, channels.into()), power / hops))
}
