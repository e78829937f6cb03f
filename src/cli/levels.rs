//! Loudness and true peak by ITU-R BS.1770, and `widthpot analyze` on a folder.

use super::console::{print, report, warn};
use crate::engine::Surround;
use crate::files::audio::Chunk;
use crate::files::reading::{Correlation, Reading};
use crate::files::text::printable;
use anyhow::{Result, ensure};
use ebur128::{Channel, EbuR128, Mode};
use serde_json::json;
use std::path::Path;

pub struct Meter(EbuR128);

impl Meter {
    pub fn of_peaks(channels: usize, rate: u32) -> Result<Self> {
        Ok(Self(EbuR128::new(channels as u32, rate, Mode::TRUE_PEAK)?))
    }

    /// Without a layout, every channel counts alike.
    fn of_loudness(channels: usize, rate: u32, layout: Option<Surround>) -> Result<Self> {
        let mut meter = EbuR128::new(channels as u32, rate, Mode::TRUE_PEAK | Mode::I)?;
        let weight = |channel: usize| match layout.map(|layout| layout.speakers()[channel].direction) {
            Some(None) => Channel::Unused,
            Some(Some(own)) if own.elevation < 30.0 && (60.0..=120.0).contains(&own.azimuth.abs()) => {
                Channel::LeftSurround
            }
            _ => Channel::Center,
        };
        meter.set_channel_map(&Vec::from_iter((0..channels).map(weight)))?;
        Ok(Self(meter))
    }

    pub fn add(&mut self, chunk: &Chunk) -> Result<()> {
        Ok(self.0.add_frames_planar_f32(&Vec::from_iter(chunk.iter().map(Vec::as_slice)))?)
    }

    /// In dB. None for silence.
    pub fn true_peak(&self) -> Option<f64> {
        let peak =
            (0..self.0.channels()).filter_map(|channel| self.0.true_peak(channel).ok()).fold(0.0, f64::max);
        (peak > 0.0).then(|| 20.0 * peak.log10())
    }
}

/// Loudness in LUFS, true peak in dB, and the correlation of the first two channels.
fn measure(path: &Path, reading: &Reading) -> Result<[Option<f64>; 3]> {
    let mut stream = reading.open(path)?;
    stream.warnings.iter().for_each(warn);
    let channels = stream.format.channels;
    ensure!(channels <= 64, "{}: it has {channels} channels, and 64 can be measured", path.display());
    let (mut meter, mut correlation) =
        (Meter::of_loudness(channels, stream.format.rate, stream.layout())?, Correlation::default());
    while let Some(chunk) = Some(stream.read(1 << 15)?).filter(|chunk| !chunk[0].is_empty()) {
        meter.add(&chunk)?;
        chunk.get(1).inspect(|right| correlation.add(&chunk[0], right));
    }
    let figures = [meter.0.loudness_global().ok(), meter.true_peak(), correlation.value()];
    // Adding zero turns −0 into 0.
    Ok(figures.map(|figure| {
        figure.filter(|figure| figure.is_finite()).map(|figure| (100.0 * figure).round() / 100.0 + 0.0)
    }))
}

/// A file that fails is reported, and the others go on.
pub fn of_folder(folder: &Path, reading: &Reading, as_json: bool) -> Result<()> {
    let (files, mut rows) = (super::folder::audio_files(folder)?, Vec::new());
    if !as_json {
        print("  LUFS   dBTP  Correlation  File\n")?;
    }
    for path in &files {
        let Ok([loudness, true_peak, correlation]) = measure(path, reading).inspect_err(report) else {
            continue;
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let text = |figure: Option<f64>, decimals: usize| {
            figure.map_or("–".into(), |figure| format!("{figure:.decimals$}"))
        };
        if !as_json {
            print(&format!(
                "{:>6} {:>6}  {:>11}  {}\n",
                text(loudness, 1),
                text(true_peak, 1),
                text(correlation, 2),
                printable(&name)
            ))?;
        }
        rows.push(
            json!({ "file": name, "loudness": loudness, "true_peak": true_peak, "correlation": correlation }),
        );
    }
    if as_json {
        print(&format!("{}\n", json!({ "files": rows })))?;
    }
    ensure!(
        rows.len() == files.len(),
        "{} of the {} files could not be read",
        files.len() - rows.len(),
        files.len()
    );
    Ok(())
}
