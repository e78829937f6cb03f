//! The recorded song, and the comparison of an export with it or with `widthpot render`.

use super::desktop::Desktop;
use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavReader};
use std::ops::Range;
use std::path::{Path, PathBuf};

pub const PACKAGES: &[&str] = &["ffmpeg"];

/// The song as 22 s of 32-bit floats at 48 kHz. Its ends are silent, as hosts fade them.
pub const SONG: &str = "song.wav";
const RATE: u32 = 48_000;

pub const WHOLE: Range<f32> = 0.0..21.9;
/// The automated pot moves between these two.
pub const FIRST_HALF: Range<f32> = 0.0..9.9;
pub const SECOND_HALF: Range<f32> = 10.5..21.9;

pub fn write_song(desktop: &Desktop) -> Result<()> {
    let song = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/files/assets/song.ogg");
    desktop.write("song.ogg", std::fs::read(song).context(song)?)?;
    let filters = format!("aresample={RATE},adelay=500:all=1,apad=whole_dur=22");
    desktop.output("ffmpeg", &["-i", "song.ogg", "-af", &filters, "-c:a", "pcm_f32le", SONG]).map(drop)
}

/// A bed whose channels all differ: the song's two, each pair later and quieter than the last.
pub fn write_bed(desktop: &Desktop, channels: usize) -> Result<String> {
    let spread: String = (0..channels)
        .map(|own| format!("|c{own}={}*c{}", 1.0 - 0.05 * own.saturating_sub(1) as f32, own % 2))
        .collect();
    let delays = Vec::from_iter((0..channels).map(|own| (7 * (own / 2)).to_string())).join("|");
    let (name, filters) = (
        format!("bed{channels}.wav"),
        format!("pan={:#x}{spread},adelay={delays},atrim=end=22", (1 << channels) - 1),
    );
    desktop.output("ffmpeg", &["-i", SONG, "-af", &filters, "-c:a", "pcm_f32le", &name]).map(|_| name)
}

/// The song as `widthpot render` gives it with these further options.
pub fn render(desktop: &Desktop, program: &Path, options: &[&str]) -> Result<PathBuf> {
    let out = format!("render{}.wav", options.concat());
    let common = ["render", SONG, "-o", &out, "--output=stereo", "--set=widening=natural", "--set=steady=on"];
    desktop.output(program, &[&common, options].concat())?;
    Ok(desktop.home.join(out))
}

/// The largest difference within `seconds`, in dBFS.
pub fn difference(export: &Path, expected: &Path, seconds: Range<f32>) -> Result<f32> {
    let (actual, expected) = (read(export, &seconds)?, read(expected, &seconds)?);
    ensure!(actual.len() == expected.len(), "{} has another count of channels", export.display());
    ensure!(actual.iter().all(|sample| sample.is_finite()), "{} holds non-numbers", export.display());
    ensure!(
        expected.iter().any(|sample| sample.abs() > 0.1),
        "the song is missing, so a null proves nothing"
    );
    Ok(20.0 * actual.iter().zip(expected).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max).log10())
}

fn read(path: &Path, seconds: &Range<f32>) -> Result<Vec<f32>> {
    let reader = WavReader::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let spec = reader.spec();
    ensure!(spec.sample_rate == RATE, "{} is {spec:?}", path.display());
    let full_scale = 2_f32.powi(i32::from(spec.bits_per_sample) - 1);
    let samples: Result<Vec<f32>, _> = match spec.sample_format {
        SampleFormat::Float => reader.into_samples().collect(),
        SampleFormat::Int => {
            reader.into_samples::<i32>().map(|read| read.map(|x| x as f32 / full_scale)).collect()
        }
    };
    let index = |second: f32| usize::from(spec.channels) * (second * RATE as f32) as usize;
    let part = samples?.get(index(seconds.start)..index(seconds.end)).map(Vec::from);
    part.with_context(|| format!("{} is too short", path.display()))
}
