//! Writes what the browser's tests and benchmark compare with, into the folder that it is given.

use anyhow::{Context, Result};
use serde_json::json;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;
use widthpot_engine::internal::hrir::BuiltInHead;
use widthpot_engine::internal::{Layout, Loop, Material, Presentation};
use widthpot_files::internal::audio::{AudioWriter, Encoding};
use widthpot_files::internal::built_in::BUILT_IN;
use widthpot_files::internal::correction::Headphones;
use widthpot_files::internal::link;
use widthpot_training::internal::Exercise;
use widthpot_web::Playback;
use widthpot_web::playback::{Sound, cue_message, load_message};
use widthpot_web::protocol::Command;
use widthpot_web::test_page::{RATE, TestPage, asset};

/// Each a rate and the settings of `render`. The first is what a lesson plays, and the last is corrected for headphones.
const SOUNDS: [(f32, &str); 4] = [
    (RATE, "output=headphones width=45 match=on tone=on"),
    (44_100.0, "output=headphones width=12 room=studio match=on tone=on"),
    (RATE, "output=headphones width=30 rows=two height=0.5 match=on"),
    (44_100.0, "output=headphones width=45"),
];
const CORRECTION: &str =
    "Preamp: -6 dB\nFilter: ON LSC Fc 105 Hz Gain 6 dB Q 0.7\nFilter: ON PK Fc 3000 Hz Gain -4 dB Q 2\n";
const SECONDS: f32 = 4.0;
/// The worklet fades in, and `render` does not.
const SILENT_SECONDS: f32 = 0.1;
const SEED: u32 = 7;

fn main() -> Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).context("name a folder")?);
    std::fs::create_dir_all(&folder)?;
    std::fs::write(folder.join("correction.txt"), CORRECTION)?;
    let correction = Headphones::load(&folder.join("correction.txt"))?;
    let mut sounds = Vec::new();
    for (index, (rate, text)) in SOUNDS.into_iter().enumerate() {
        let (piece, frames) = (BUILT_IN[0].load(rate)?, (SECONDS * rate) as usize);
        let silence = vec![0.0; (SILENT_SECONDS * rate) as usize];
        let channels = piece.channels.iter().map(|channel| [&silence, &channel[..frames]].concat());
        let materials = [Arc::new(Material::new(rate, channels.collect()))];
        let mut wav = AudioWriter::create(
            &folder.join(format!("{index}.wav")),
            Encoding::FloatWav,
            rate as u32,
            Layout::ROW,
        )?;
        wav.write(&materials[0].channels, materials[0].frames())?;
        wav.finish()?;

        let (head, settings) = (BuiltInHead::default(), widthpot_testkit::settings(text));
        let headphones = (index == SOUNDS.len() - 1).then_some(&correction);
        let sound = Sound {
            looped: Loop::whole(materials[0].clone()),
            settings,
            presentation: Presentation::default(),
            correction: headphones.map(|_| true),
        };
        let load =
            load_message(rate, &materials, Some((head, &asset(&head.file()))), &[settings], headphones);
        let cue = cue_message(1, Some(&sound), &materials);
        sounds.push(json!({ "rate": rate, "settings": text, "corrected": headphones.is_some(), "frames": frames, "nanoseconds": time(&load, &cue, frames) }));
        std::fs::write(folder.join(format!("{index}.load")), load)?;
        std::fs::write(folder.join(format!("{index}.cue")), cue)?;
    }

    let link = link::write(&Exercise { title: "Parity".into(), count: 6, ..Exercise::default() }, "")?;
    let mut page = TestPage::open(SEED, Default::default());
    page.send(Command::OpenLink { link: link.clone() });
    page.send(Command::SetName { name: "Ada".into() });
    page.press("Start");
    page.press("Skip");
    (0..6).for_each(|_| page.answer());
    let round = json!({ "seed": SEED, "link": link, "log": page.logs()[0] });
    Ok(std::fs::write(folder.join("fixtures.json"), json!({ "sounds": sounds, "round": round }).to_string())?)
}

/// For one frame, in the quickest of several runs.
fn time(load: &[u8], cue: &[u8], frames: usize) -> f64 {
    let mut playback = Playback::default();
    playback.load(load);
    playback.cue(cue);
    let mut run = |_| {
        let start = Instant::now();
        (0..frames / 128).for_each(|_| _ = std::hint::black_box(playback.render(128)));
        start.elapsed().as_nanos() as f64 / frames as f64
    };
    (0..15).map(&mut run).fold(f64::INFINITY, f64::min)
}
