//! `widthpot render`, `widthpot widen` and `widthpot demo`.

use super::console::{note, warn};
use super::inputs::ReadArguments;
use super::output::{Depth, FileFormat, Target};
use super::renderer::{Renderer, Tail};
use super::sound::SoundArguments;
use super::{folder, pass};
use crate::engine::hrir::HrirSet;
use crate::engine::{Feed, FilterBank, Layout, Output, Range, Setting, Settings, read_number};
use crate::files::audio::{Content, Stream, content_of};
use crate::files::built_in::BUILT_IN;
use crate::files::correction::Headphones;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// One mono, stereo, five- or six-channel file, five stems in the order LL L C R RR, a finished mix with the
    /// channels of --set layout, or a folder of files
    #[arg(required = true, value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// The WAV, FLAC or AIFF file to write. For a folder of files, the folder to write them to.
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
    /// What becomes of the sound that rings on after the input [default: keep]
    #[arg(long)]
    tail: Option<Tail>,
    /// Turn the whole file down if its true peak would be above this, such as -1
    #[arg(long, value_name = "DB", allow_hyphen_values = true, value_parser = ceiling)]
    ceiling: Option<f32>,
    #[command(flatten)]
    read: ReadArguments,
}

#[derive(clap::Args)]
#[command(mut_arg("inputs", |own| own.help("A mono or stereo file, or a folder of them").num_args(1)))]
#[command(mut_arg("bits", |own| own.help("Bits per sample: 16, 24, or 32 for float [default: as the input]")))]
#[command(mut_arg("format", |own| own.help("What a folder of files is written as [default: as each input]")))]
#[command(mut_arg("output", |own| own.help("stereo, headphones or direct [default: stereo]")))]
#[command(mut_arg("tail", |own| own.help("What becomes of the sound that rings on after the input [default: cut]")))]
pub struct WidenArguments {
    #[command(flatten)]
    all: Arguments,
}

fn ceiling(text: &str) -> Result<f32> {
    let db = read_number(text.to_lowercase().trim_end_matches("tp").trim_end_matches("fs"), "dB");
    db.filter(|db| (-60.0..=0.0).contains(db)).context("it must be a number from -60 to 0")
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

#[derive(Clone, Copy, PartialEq)]
enum Command {
    Render,
    /// As a new Widthpot Stereo, and with all else as the input has it.
    Widen,
}

pub fn run(arguments: Arguments) -> Result<()> {
    process(arguments, Command::Render)
}

pub fn widen(arguments: WidenArguments) -> Result<()> {
    process(arguments.all, Command::Widen)
}

fn process(arguments: Arguments, command: Command) -> Result<()> {
    let Arguments { inputs, out, depth, format, sound, headphones, sweep, tail, ceiling, read } = arguments;
    let is_widen = command == Command::Widen;
    let usual = if is_widen { Settings::stereo_insert() } else { Settings::default() };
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
        reading: read.reading(),
        tail: tail.unwrap_or(if is_widen { Tail::Cut } else { Tail::Keep }),
        ceiling,
        keeps_exact: is_widen,
        banks: Default::default(),
    };
    let others = Vec::from_iter(sound.files().chain(headphones));
    let render = |inputs: &[PathBuf], out: &Path, shows_progress: bool| {
        let (mut out, first) =
            (Target::new(out.into(), depth)?, Stream::open_track(&inputs[0], renderer.reading.track)?);
        out.ensure_not_input(&[inputs, &others].concat())?;
        let channels = if inputs.len() == 1 { first.format.channels } else { inputs.len() };
        if is_widen {
            ensure!(
                channels <= 2,
                "{}: it has {channels} channels, and widen takes mono or stereo; use render",
                inputs[0].display()
            );
            out = out.with_depth_of(&first, depth);
        }
        renderer.render(inputs, &out, shows_progress)?;
        if !is_widen && channels == 2 && settings.output_layout() == Layout::ROW && !sound.names_output() {
            note(
                "render has spread stereo over five loudspeakers; to set its width and keep it stereo, use `widthpot widen`",
            );
        }
        Ok(())
    };
    if let [from] = &inputs[..]
        && from.is_dir()
    {
        let ending = |input: &Path| {
            format.map_or_else(
                || if is_widen { own_ending(input) } else { "wav".into() },
                |own| own.ending().into(),
            )
        };
        let files = folder::plan(from, &out, depth, ending)?;
        return folder::for_each(&files, |input, out| render(std::slice::from_ref(input), out, false));
    }
    ensure!(format.is_none(), "--format is for a folder of files; one file's format goes by its ending");
    render(&inputs, &out, true)
}

/// That of the input's format, or of WAV if Widthpot does not write that.
fn own_ending(input: &Path) -> String {
    let own = input.extension().unwrap_or_default().to_string_lossy();
    let format = match content_of(input) {
        Content::Wav => FileFormat::Wav,
        Content::Flac => FileFormat::Flac,
        Content::Aiff => FileFormat::Aiff,
        _ => {
            warn(format!("{} becomes a WAV file, as Widthpot does not write its format", input.display()));
            FileFormat::Wav
        }
    };
    if FileFormat::of_ending(&own) == Some(format) { own.into() } else { format.ending().into() }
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
    pass::write((stream, Feed::Material(Layout::ROW)), Some(bank), &out, sweep).map(drop)
}
