//! `widthpot widths`: the paper's headphone set.

use super::console::progress_bar;
use super::inputs::{ReadArguments, open_inputs, stems_feed};
use super::output::{Depth, FileFormat, Target, make_folder, warn_of_clipping};
use super::pass;
use super::sound::SoundArguments;
use crate::engine::{FilterBank, Output, Settings};
use crate::files::built_in::BUILT_IN;
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(mut_arg("width", |width| width.hide(true).conflicts_with("out")))]
#[command(mut_arg("output", |output| output.help("As for render [default: headphones]")))]
pub struct Arguments {
    /// As for render [default: the string quintet]
    #[arg(value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// The folder for width-01.wav to width-60.wav
    #[arg(short, long, value_name = "FOLDER")]
    out: PathBuf,
    #[command(flatten)]
    depth: Depth,
    /// What the files are written as
    #[arg(long, value_enum, default_value_t)]
    format: FileFormat,
    #[command(flatten)]
    sound: SoundArguments,
    #[command(flatten)]
    read: ReadArguments,
}

pub fn run(Arguments { inputs, out, depth, format, sound, read }: Arguments) -> Result<()> {
    let settings = sound.settings(Settings { output: Output::Headphones, ..Settings::default() })?;
    // Held, so that it is decoded only once.
    let _quintet = inputs.is_empty().then(|| BUILT_IN[0].load(48_000.0));
    let open = || match inputs.is_empty() {
        true => Ok((BUILT_IN[0].stream(48_000)?, stems_feed(&settings))),
        false => open_inputs(&inputs, &read.reading(), &settings),
    };
    let (head, rate) = (sound.head(&settings)?, open()?.0.format.rate as f32);
    head.ensure_fits(rate)?;
    let bank = FilterBank::only(&head, rate, &settings);
    let file = |width| Target::new(out.join(format!("width-{width:02}.{}", format.ending())), depth);
    let files = (1..=60).map(file).collect::<Result<Vec<_>>>()?;
    files.iter().try_for_each(|file| file.ensure_not_input(&inputs))?;
    make_folder(&out)?;
    let (bar, mut peak) = (progress_bar(Some(60))?, 0.0f32);
    for (width, file) in (1..).zip(&files) {
        let settings = Settings { width: width as f32, ..settings };
        peak = peak.max(pass::write(open()?, Some(bank.clone()), file, |_| settings)?);
        bar.inc(1);
    }
    bar.finish_and_clear();
    warn_of_clipping(&out, files[0].encoding, peak, &settings);
    Ok(())
}
