//! `widthpot render` and `widthpot demo`.

use super::console::{if_long, progress_bar};
use super::inputs::open_inputs;
use super::output::{Depth, FileFormat, Target, warn_of_clipping};
use super::sound::SoundArguments;
use super::{folder, pass};
use crate::engine::hrir::HrirSet;
use crate::engine::{Feed, FilterBank, Layout, Output, Range, Setting, Settings};
use crate::files::built_in::BUILT_IN;
use crate::files::correction::Headphones;
use crate::files::material;
use anyhow::{Context, Result, ensure};
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Arguments {
    /// One mono, stereo, five- or six-channel file, five stems in the order LL L C R RR, a finished mix with the
    /// channels of --set layout, or a folder of files
    #[arg(required = true, value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// The WAV or FLAC file to write. For a folder of files, the folder to write them to.
    #[arg(short, long, value_name = "OUT")]
    out: PathBuf,
    #[command(flatten)]
    depth: Depth,
    /// What a folder of files is written as [default: wav]
    #[arg(long)]
    format: Option<FileFormat>,
    #[command(flatten)]
    sound: SoundArguments,
    /// Correct for your headphones, by a file of AutoEq, Equalizer APO or Room EQ Wizard, or an impulse response.
    /// The output is then headphones, unless you choose direct or stereo.
    #[arg(long, value_name = "FILE")]
    headphones: Option<PathBuf>,
    /// Move a setting evenly from the start of the file to its end, such as width=1..60
    #[arg(long, value_name = "ID=FROM..TO", value_parser = sweep)]
    sweep: Vec<(Setting, [f32; 2])>,
}

fn sweep(text: &str) -> Result<(Setting, [f32; 2])> {
    let parts = text.split_once('=').and_then(|(id, ends)| Some((id, ends.split_once("..")?)));
    let (id, (from, to)) = parts.context("write it as id=from..to, such as width=1..60")?;
    let setting = Setting::from_id(id)?;
    ensure!(
        matches!(setting.range(), Range::Number { .. }),
        "{id} is a choice, and only numbers can be swept"
    );
    Ok((setting, [setting.parse(from)?, setting.parse(to)?]))
}

#[derive(clap::Args)]
pub struct DemoArguments {
    /// The WAV or FLAC file to write
    #[arg(short, long, value_name = "OUT.wav")]
    out: PathBuf,
}

/// What all files of one command share.
struct Renderer {
    settings: Settings,
    sweep: Vec<(Setting, [f32; 2])>,
    head: Option<Arc<HrirSet>>,
    headphones: Option<Headphones>,
    /// By rate.
    banks: Mutex<BTreeMap<u32, Arc<FilterBank>>>,
}

impl Renderer {
    fn settings_at(&self, share: f32) -> Settings {
        let mut settings = self.settings;
        self.sweep
            .iter()
            .for_each(|&(setting, [from, to])| settings.set(setting, from + share * (to - from)));
        settings
    }

    fn bank(&self, rate: u32) -> Option<Arc<FilterBank>> {
        let head = self.head.as_ref()?;
        let moved =
            [0.0, 1.0].map(|share| self.settings_at(share)).into_iter().find(Settings::needs_every_direction);
        let build = || FilterBank::only(head, rate as f32, &moved.unwrap_or(self.settings));
        Some(self.banks.lock().entry(rate).or_insert_with(build).clone())
    }

    fn render(&self, inputs: &[PathBuf], out: &Target, shows_progress: bool) -> Result<()> {
        let input = open_inputs(inputs, &self.settings)?;
        let format = input.0.format;
        // A sweep has to end where the audio does, whatever the file states.
        let frames =
            if self.sweep.is_empty() { 1 } else { material::open_any(inputs, false)?.count()?.max(1) };
        let settings_at = |frame: u64| self.settings_at((frame as f32 / frames as f32).min(1.0));
        let bar = progress_bar(if_long(format.frames, format.rate).filter(|_| shows_progress))?;
        let peak =
            pass::write(input, self.bank(format.rate), self.headphones.as_ref(), out, settings_at, |done| {
                bar.set_position(done)
            })?;
        bar.finish_and_clear();
        warn_of_clipping(&out.path, out.encoding, peak, &self.settings);
        Ok(())
    }
}

pub fn run(Arguments { inputs, out, depth, format, sound, headphones, sweep }: Arguments) -> Result<()> {
    let usual = Settings::default();
    let settings = sound.settings(if headphones.is_some() {
        Settings { output: Output::Headphones, ..usual }
    } else {
        usual
    })?;
    ensure!(
        headphones.is_none() || settings.output_layout() == Layout::STEREO,
        "--headphones is for two channels; add --output headphones"
    );
    let renderer = Renderer {
        settings,
        sweep,
        head: sound.head_if_needed(&settings)?,
        headphones: headphones.as_deref().map(Headphones::load).transpose()?,
        banks: Mutex::default(),
    };
    if let [from] = &inputs[..]
        && from.is_dir()
    {
        let files = folder::plan(from, &out, format.unwrap_or_default(), depth)?;
        return folder::for_each(&files, |input, out| {
            renderer.render(std::slice::from_ref(input), out, false)
        });
    }
    ensure!(format.is_none(), "--format is for a folder of files; one file's format goes by its ending");
    let out = Target::new(out, depth)?;
    out.ensure_not_input(&Vec::from_iter(sound.files().chain(headphones).chain(inputs.clone())))?;
    renderer.render(&inputs, &out, true)
}

pub fn demo(arguments: DemoArguments) -> Result<()> {
    let out = Target::new(arguments.out, Depth::default())?;
    let (stream, settings) =
        (BUILT_IN[0].stream(48_000)?, Settings { output: Output::Headphones, ..Settings::default() });
    let frames = stream.format.frames.unwrap_or_default();
    let sweep = |frame| Settings {
        width: 60.0 - 59.0 * (2.0 * frame as f32 / frames as f32 - 1.0).abs().min(1.0),
        ..settings
    };
    let bank = FilterBank::only(&HrirSet::built_in(), 48_000.0, &settings);
    pass::write((stream, Feed::Material(Layout::ROW)), Some(bank), None, &out, sweep, drop).map(drop)
}
