//! What `render` and `widen` do to one input.

use super::console::{if_long, progress_bar, warn};
use super::inputs::open_inputs;
use super::levels::Meter;
use super::output::{Target, warn_of_clipping};
use super::pass::{Pass, highest};
use crate::engine::dsp::db_to_gain;
use crate::engine::hrir::HrirSet;
use crate::engine::{FilterBank, Setting, Settings};
use crate::files::audio::metadata::{Change, Metadata};
use crate::files::audio::{AudioWriter, Chunk};
use crate::files::correction::Headphones;
use crate::files::material;
use crate::files::reading::Reading;
use anyhow::Result;
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// What becomes of the sound that rings on after the input has ended.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Tail {
    /// The file grows by it
    Keep,
    /// The file is as long as the input
    Cut,
    /// The same, and it is added to the start, for a seamless loop
    Wrap,
}

/// What all files of one command share.
pub struct Renderer {
    pub settings: Settings,
    pub sweep: Vec<(Setting, [f32; 2])>,
    pub head: Option<Arc<HrirSet>>,
    pub headphones: Option<Headphones>,
    pub reading: Reading,
    pub tail: Tail,
    /// In dB of true peak.
    pub ceiling: Option<f32>,
    /// An untouched file comes out bit for bit.
    pub keeps_exact: bool,
    /// By rate.
    pub banks: Mutex<BTreeMap<u32, Arc<FilterBank>>>,
}

impl Renderer {
    fn settings_at(&self, share: f32) -> Settings {
        let mut settings = self.settings;
        self.sweep
            .iter()
            .for_each(|&(setting, [from, to])| settings.set(setting, from + share * (to - from)));
        settings
    }

    fn bank(&self, rate: u32) -> Result<Option<Arc<FilterBank>>> {
        let Some(head) = &self.head else { return Ok(None) };
        head.ensure_fits(rate as f32)?;
        let moved =
            [0.0, 1.0].map(|share| self.settings_at(share)).into_iter().find(Settings::needs_every_direction);
        let build = || FilterBank::only(head, rate as f32, &moved.unwrap_or(self.settings));
        Ok(Some(self.banks.lock().entry(rate).or_insert_with(build).clone()))
    }

    /// A wrapped tail and a ceiling each take a pass of their own first, so that no file has to fit in memory.
    pub fn render(&self, inputs: &[PathBuf], out: &Target, shows_progress: bool) -> Result<()> {
        let open = || open_inputs(inputs, &self.reading, &self.settings);
        let (input, layout) = (open()?, self.settings.output_layout());
        let format = input.0.format;
        // A sweep has to end where the audio does, whatever the file states.
        let frames = if self.sweep.is_empty() {
            1
        } else {
            material::open_any(inputs, &self.reading, false)?.count()?.max(1)
        };
        let bar = progress_bar(if_long(format.frames, format.rate).filter(|_| shows_progress))?;
        let pass = Pass {
            bank: self.bank(format.rate)?,
            headphones: self.headphones.as_ref(),
            settings_at: &|frame| self.settings_at((frame as f32 / frames as f32).min(1.0)),
            progress: &|done| bar.set_position(done),
            out,
        };
        let change = Change {
            rate: format.rate,
            keeps_channels: format.channels == layout.channels(),
            keeps_length: self.tail != Tail::Keep,
        };
        let metadata = if let [only] = inputs { Metadata::read(only) } else { Metadata::of_stems(inputs) };
        let (mut extras, lost) = metadata.for_render(out.encoding, &change);
        extras.keeps_exact = self.keeps_exact;
        out.ensure_not_interrupted()?;
        let mut writer = AudioWriter::with_extras(&out.path, out.encoding, format.rate, layout, extras)?;

        let wrapped = if self.tail == Tail::Wrap { wrapped_tail(&pass, open()?)? } else { Chunk::new() };
        let deliver = |input, take: &mut (dyn FnMut(Chunk) -> Result<()> + Send)| {
            let mut done = 0;
            let tail = pass.run(input, |mut chunk: Chunk| {
                for (channel, tail) in chunk.iter_mut().zip(&wrapped) {
                    channel
                        .iter_mut()
                        .zip(tail.iter().skip(done))
                        .for_each(|(sample, ringing)| *sample += ringing);
                }
                done += chunk[0].len();
                take(chunk)
            })?;
            if self.tail == Tail::Keep { take(tail) } else { Ok(()) }
        };
        let mut gain = 1.0;
        if let Some(ceiling) = self.ceiling {
            let mut meter = Meter::of_peaks(layout.channels(), format.rate)?;
            deliver(open()?, &mut |chunk| meter.add(&chunk))?;
            if let Some(over) = meter.true_peak().map(|peak| peak as f32 - ceiling).filter(|&over| over > 0.0)
            {
                gain = db_to_gain(-over);
                warn(format!(
                    "{} is turned down by {over:.2} dB, to a true peak of {ceiling} dBTP",
                    out.path.display()
                ));
            }
        }
        let mut peak = 0.0;
        deliver(input, &mut |mut chunk| {
            if gain != 1.0 {
                chunk.iter_mut().flatten().for_each(|sample| *sample *= gain);
            }
            peak = highest(peak, &chunk);
            writer.write(&chunk, chunk[0].len())
        })?;
        writer.finish()?;
        bar.finish_and_clear();
        warn_of_clipping(&out.path, out.encoding, peak, &self.settings);
        if !lost.is_empty() {
            warn(format!("{} loses {}", out.path.display(), lost.join(", ")));
        }
        Ok(())
    }
}

/// What is added to the start. A tail that is longer than the loop goes round it several times.
fn wrapped_tail(pass: &Pass, input: (crate::files::audio::Stream, crate::engine::Feed)) -> Result<Chunk> {
    let mut frames = 0;
    let mut tail = pass.run(input, |chunk| {
        frames += chunk[0].len();
        Ok(())
    })?;
    for channel in &mut tail {
        let rest = channel.split_off(frames.min(channel.len()));
        rest.chunks(frames.max(1))
            .for_each(|round| channel.iter_mut().zip(round).for_each(|(sum, sample)| *sum += sample));
    }
    Ok(tail)
}
