//! A finished song whose width a mix aims for.

use super::audio::Stream;
use super::text::printable;
use crate::engine::analysis::width_spectrum::{WidthAnalyzer, WidthSpectrum};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;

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
    let Measured { spectrum, warnings, .. } = measure(path, progress)?;
    Ok((Reference { name, spectrum }, warnings))
}

pub struct Measured {
    pub spectrum: WidthSpectrum,
    pub rate: f32,
    pub warnings: Vec<String>,
}

/// The mean over a whole mono or stereo file.
pub fn measure(path: &Path, progress: impl Fn(f32) -> Result<()>) -> Result<Measured> {
    let mut stream = Stream::open(path)?;
    let (format, name) = (stream.format, path.display());
    let channels = format.channels;
    ensure!(channels <= 2, "{name}: it has {channels} channels; width by frequency needs stereo or mono");
    let (mut analyzer, mut sum) = (WidthAnalyzer::new(format.rate as f32), WidthSpectrum::default());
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
        analyzer.push(&chunk[0], &chunk[channels - 1], &mut add);
        frames += chunk[0].len();
        progress(format.frames.map_or(0.0, |all| (frames as f32 / all as f32).min(1.0)))?;
    }
    analyzer.finish(&mut add);
    sum.scale(1.0 / hops);
    ensure!(!sum.is_silent(), "{name}: it is silent");
    Ok(Measured { spectrum: sum, rate: format.rate as f32, warnings: stream.warnings })
}
