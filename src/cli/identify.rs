//! `widthpot identify`: a test signal for the channels of a layout.

use super::output::{Depth, Target};
use super::pass;
use super::sound::SoundArguments;
use crate::engine::dsp::{db_to_gain, fade_curve};
use crate::engine::{BusOrder, Feed, FilterBank, Layout, Settings};
use crate::files::audio::{Format, Stream};
use crate::files::built_in::{NOISE, NOISE_RMS};
use anyhow::{Result, ensure};
use std::path::PathBuf;

const RATE: u32 = 48_000;
/// Each place has a second of noise, and then half a second of silence.
const NOISE_FRAMES: usize = RATE as usize;
const FRAMES_EACH: usize = 3 * NOISE_FRAMES / 2;
const FADE_FRAMES: f32 = 480.0;
const LEVEL_DB: f32 = -30.0;

#[derive(clap::Args)]
#[command(mut_arg("width", |width| width.hide(true).conflicts_with("out")))]
pub struct Arguments {
    /// The WAV or FLAC file to write
    #[arg(short, long, value_name = "OUT")]
    out: PathBuf,
    #[command(flatten)]
    depth: Depth,
    #[command(flatten)]
    sound: SoundArguments,
}

pub fn run(Arguments { out, depth, sound }: Arguments) -> Result<()> {
    let (Settings { width, position, source, content, .. }, asked) =
        (Settings::default(), sound.settings(Settings::default())?);
    let (settings, layout) =
        (Settings { width, position, source, content, bus_order: BusOrder::Wav, ..asked }, asked.layout);
    ensure!(layout.is_set(), "name a layout, such as --set layout=7.1.4");
    let out = Target::new(out, depth)?;
    out.ensure_not_input(&Vec::from_iter(sound.files()))?;
    let mut burst = NOISE.stream(RATE)?.read(NOISE_FRAMES)?.swap_remove(0);
    for (frame, sample) in burst.iter_mut().enumerate() {
        *sample *= db_to_gain(LEVEL_DB) / NOISE_RMS
            * fade_curve(frame.min(NOISE_FRAMES - frame) as f32 / FADE_FRAMES);
    }
    burst.resize(FRAMES_EACH, 0.0);
    let (places, channels) = (layout.test_places(), layout.channels());
    let mut chunks = (0..places.len()).map(move |place| {
        let scaled = |gain: &f32| burst.iter().map(|sample| gain * sample).collect();
        layout.test_gains(place)[..channels].iter().map(scaled).collect()
    });
    let stream = Stream::new(Format { rate: RATE, channels, frames: None }, move || Ok(chunks.next()));
    let bank = sound.head_if_needed(&settings)?.map(|head| FilterBank::only(&head, RATE as f32, &settings));
    pass::write((stream, Feed::Bus(Layout::of_surround(layout))), bank, &out, |_| settings)?;
    let line = |(index, place): (usize, &crate::engine::surround::layouts::BusSpeaker)| {
        format!("{:>5.1} s  {}\n", (index * FRAMES_EACH) as f32 / RATE as f32, place.name)
    };
    super::console::print(&places.iter().enumerate().map(line).collect::<String>())
}
