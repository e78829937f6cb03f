//! `widthpot split`. It reads the song twice, so that its length does not matter.

use super::console::{if_long, progress_bar, warn};
use super::inputs::{ReadArguments, warn_if_inverted};
use super::output::{Depth, Target};
use crate::engine::analysis::split::places::PanHistogram;
use crate::engine::analysis::split::{Splitter, Stems};
use crate::engine::dsp::sanitize;
use crate::engine::panning::pan::SOURCES;
use crate::engine::sources::spread::Spread;
use crate::engine::{BLOCK, Layout};
use crate::files::audio::{AudioWriter, Format, Stream};
use crate::files::split::Obstacle;
use anyhow::{Result, ensure};
use std::path::PathBuf;

const CHUNK: usize = 1 << 14;

#[derive(clap::Args)]
pub struct Arguments {
    /// A stereo file
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The WAV or FLAC file to write, with the channels LL L C R RR
    #[arg(short, long, value_name = "OUT.wav")]
    out: PathBuf,
    #[command(flatten)]
    depth: Depth,
    #[command(flatten)]
    read: ReadArguments,
}

pub fn run(Arguments { input, out, depth, read }: Arguments) -> Result<()> {
    let reading = read.reading();
    let Stream { format: Format { rate, channels, frames }, warnings, .. } = reading.open(&input)?;
    warnings.iter().for_each(warn);
    ensure!(channels <= 2, "{}: it has {channels} channels, and only stereo can be split", input.display());
    let out = Target::new(out, depth)?;
    out.ensure_not_input(std::slice::from_ref(&input))?;
    out.ensure_not_interrupted()?;
    let mut writer = AudioWriter::create(&out.path, out.encoding, rate, Layout::ROW)?;
    let bar = progress_bar(if_long(frames, rate).map(|frames| 2 * frames))?;
    let read = |take: &mut dyn FnMut([&[f32]; 2]) -> Result<()>| {
        let mut stream = reading.open(&input)?;
        ensure!(stream.format.channels == channels, "{}: it changed while it was read", input.display());
        loop {
            out.ensure_not_interrupted()?;
            let chunk = stream.read(CHUNK)?;
            if chunk[0].is_empty() {
                return Ok(());
            }
            take([&chunk[0], &chunk[channels - 1]])?;
            bar.inc(chunk[0].len() as u64);
        }
    };

    let mut histogram = PanHistogram::new(rate as f32);
    read(&mut |stereo| {
        histogram.add(stereo);
        Ok(())
    })?;
    let places = histogram.places();
    let (mut splitter, mut spread) =
        (places.map(|places| Splitter::new(places, rate as f32)), Spread::new(rate as f32));
    let mut parts = Stems::default();
    read(&mut |stereo| {
        match &mut splitter {
            Some(splitter) => splitter.add(stereo, &mut parts),
            None => add_spread(&mut spread, stereo, &mut parts),
        }
        writer.write(&parts, parts[0].len())?;
        parts.iter_mut().for_each(Vec::clear);
        Ok(())
    })?;
    if let Some(splitter) = splitter {
        splitter.finish(&mut parts);
        writer.write(&parts, parts[0].len())?;
    }
    writer.finish()?;
    bar.finish_and_clear();
    if !warn_if_inverted(&input, &reading)? && places.is_none() {
        warn(format!("{} {}", input.display(), Obstacle::NearlyMono));
    }
    Ok(())
}

/// These too add up to (L + R)/2.
fn add_spread(spread: &mut Spread, [left, right]: [&[f32]; 2], parts: &mut Stems) {
    for (left, right) in left.chunks(BLOCK).zip(right.chunks(BLOCK)) {
        let [mid, side] = [0.5, -0.5].map(|gain| {
            Vec::from_iter(left.iter().zip(right).map(|(&l, &r)| 0.5 * sanitize(l) + gain * sanitize(r)))
        });
        let mut sources = [[0.0; BLOCK]; SOURCES];
        spread.add(&mid, &side, &mut sources);
        parts.iter_mut().zip(&sources).for_each(|(part, source)| part.extend(&source[..mid.len()]));
    }
}
