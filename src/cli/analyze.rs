//! `widthpot analyze`.

use super::bands::Bands;
use super::inputs::{ReadArguments, open_inputs, stems_feed};
use super::sound::SoundArguments;
use crate::engine::analysis::prediction::{Predictor, TOO_ALIKE};
use crate::engine::{FilterBank, Settings, Source, Widening};
use crate::files::built_in::NOISE;
use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use std::fmt::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// As for render, or a folder whose files are measured as they are [default: five independent pink noises]
    #[arg(value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// A finished song: compare widths by frequency, and find the settings that match it
    #[arg(long, value_name = "SONG", requires = "inputs")]
    reference: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sound: SoundArguments,
    #[command(flatten)]
    read: ReadArguments,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let widening = if arguments.reference.is_some() { Widening::Natural } else { Widening::Classic };
    let settings = arguments.sound.settings(Settings { widening, ..Settings::default() })?;
    let reading = arguments.read.reading();
    if let [folder] = &arguments.inputs[..]
        && folder.is_dir()
    {
        ensure!(
            settings == Settings::default(),
            "a folder's files are measured as they are, with no settings or reference"
        );
        return super::levels::of_folder(folder, &reading, arguments.json);
    }
    if let Some(reference) = &arguments.reference {
        let [input] = &arguments.inputs[..] else { bail!("--reference compares one mono or stereo file") };
        ensure!(!settings.layout.is_set(), "--reference is for stereo, and takes no layout");
        let bands = Bands::measure(input, &reading, Some(reference), settings)?;
        return super::console::print(&if arguments.json {
            format!("{}\n", Value::from(bands.json()))
        } else {
            bands.text()?
        });
    }
    let head = arguments.sound.head(&settings)?;
    let (mut stream, feed) = match &arguments.inputs[..] {
        [] => (NOISE.stream(48_000)?, stems_feed(&settings)),
        inputs => open_inputs(inputs, &reading, &settings)?,
    };
    let rate = stream.format.rate as f32;
    head.ensure_fits(rate)?;
    let mut predictor = Predictor::new(rate, settings, feed);
    while let Some(chunk) = Some(stream.read(1 << 15)?).filter(|chunk| !chunk[0].is_empty()) {
        predictor.listen(&chunk);
    }
    let name = arguments.inputs.first().cloned().unwrap_or_default();
    let bank = FilterBank::only(&head, rate, &predictor.through_head());
    let points = predictor.predict(bank, (1..=60).map(|width| width as f32)).with_context(|| {
        format!("{}: it is silent from 350 to 2800 Hz, where width is measured", name.display())
    })?;
    if points[59].asw < TOO_ALIKE
        && feed.source(settings.source) == Source::Five
        && !feed.taken_by(&settings).is_bed()
    {
        eprintln!("warning: these five sources are too alike to have width; try --set source=spread");
    }
    let has_bands = stream.format.channels <= 2
        && !settings.layout.is_set()
        && (arguments.json || settings.widening == Widening::Natural);
    // A file that is too faint for this still has its prediction.
    let bands = has_bands.then(|| Bands::measure(&name, &reading, None, settings).ok()).flatten();
    // Adding zero turns −0 into 0.
    let rounded = |value: f32| (f64::from(value) * 1000.0).round() / 1000.0 + 0.0;
    let rows = points.iter().map(|point| (point.width as u32, rounded(point.asw), rounded(point.loudness)));
    if arguments.json {
        let rows = rows.map(
            |(width, asw, loudness)| serde_json::json!({ "width": width, "asw": asw, "loudness": loudness }),
        );
        let mut all = bands.map(|bands| bands.json()).unwrap_or_default();
        all.insert("widths".into(), rows.collect());
        return super::console::print(&format!("{}\n", Value::from(all)));
    }
    let mut text = "A model's prediction at the ears\nWidth  1 − IACC  Loudness\n".to_owned();
    for (width, asw, loudness) in rows {
        writeln!(
            text,
            "{width:>5}  {asw:>8.3}  {loudness:>+5.1} LU  {}",
            "#".repeat((40.0 * asw).round() as usize)
        )?;
    }
    if let Some(bands) = bands {
        write!(text, "\n{}", bands.text()?)?;
    }
    super::console::print(&text)
}
