//! What the targets in `fuzz/` call. Each reads its bytes as a user's would be read, and then uses
//! whatever was accepted. A refusal is fine; a panic, a hang or a huge allocation is a find.

use crate::engine::correction::Corrector;
use crate::engine::hrir::{Direction, HrirInterpolator, HrirSet, Interpolation, Measurement};
use crate::engine::{BLOCK, Block, Engine, Feed, FilterBank, Layout, Output, Setting, Settings};
use crate::files::audio::Encoding;
use crate::files::audio::metadata::{Change, Metadata};
use crate::files::correction::Headphones;
use crate::files::log::Logs;
use crate::files::{exercises, heads, material, presets};
use crate::plugin::{Stored, versions};
use crate::tracking::packet::{Reader, Reading};
use crate::training::progress::{Filter, Report};
use crate::training::{Exercise, Round, Side};
use std::path::Path;
use std::sync::{Arc, LazyLock};
use widthpot_camera::{Picture, Recording};

/// Low, so that filters are quick to build.
const RATE: f32 = 8000.0;

fn as_file<T>(bytes: &[u8], read: impl FnOnce(&Path) -> anyhow::Result<T>) -> Option<T> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    read(file.path()).ok()
}

pub fn audio(bytes: &[u8]) {
    as_file(bytes, |path| {
        let mut stream = material::open(&[path.into()])?;
        // A few bytes of a compressed file can stand for hours.
        let read = (0..8).try_for_each(|_| stream.read(4096).map(drop));
        for encoding in [Encoding::Wav(16), Encoding::Flac(16), Encoding::Aiff(16)] {
            Metadata::read(path).for_render(
                encoding,
                &Change { rate: stream.format.rate, keeps_channels: false, keeps_length: false },
            );
        }
        read
    });
}

pub fn sofa(bytes: &[u8]) {
    as_file(bytes, heads::load).iter().for_each(listen_through);
}

pub fn log(bytes: &[u8]) {
    // Twice, so that there is a change between rounds to judge.
    if let Some(Logs { rounds, .. }) = as_file(bytes, |path| Logs::read(&[path.into()], |_| Ok(()))) {
        Report::new(&[rounds.clone(), rounds].concat(), &Filter::default());
    }
}

pub fn state(bytes: &[u8]) {
    let Ok(mut state) = serde_json::from_slice(bytes) else { return };
    versions::adapt_parameters(&mut state);
    for stored in state.fields.values().map(|json| Stored::from_json(json)) {
        Stored::from_json(&stored.to_json());
        stored.head.iter().for_each(|head| listen_through(&head.set));
        for output in [0.0, 1.0] {
            let mut settings = Settings { calibration: stored.calibration, ..Settings::default() };
            let values = [(Setting::Output, output), (Setting::Taper, 1.0), (Setting::Follow, 2.0)];
            values.into_iter().for_each(|(setting, value)| settings.set(setting, value));
            play(&settings);
        }
        train(stored.exercise);
    }
}

pub fn preset(bytes: &[u8]) {
    if let Some(preset) = as_file(bytes, presets::load) {
        let mut settings = Settings::default();
        preset.apply(&mut settings);
        play(&settings);
    }
}

pub fn exercise(bytes: &[u8]) {
    as_file(bytes, exercises::load).into_iter().for_each(train);
}

pub fn correction(bytes: &[u8]) {
    if let Some(headphones) = as_file(bytes, Headphones::load).or_else(|| Headphones::from_json(bytes)) {
        let mut ears = [[0.5; BLOCK]; 2];
        let [left, right] = &mut ears;
        Corrector::playing(headphones.applied(true).responses(RATE), RATE).process(left, right);
        assert!(ears.as_flattened().iter().all(|sample| sample.abs() <= 1.0));
    }
}

pub fn picture(bytes: &[u8]) {
    let video = Recording::of_video(std::io::Cursor::new(bytes.to_vec()))
        .into_iter()
        .flat_map(|video| video.pictures);
    video.take(2).chain([Picture::decode(bytes)]).flatten().for_each(|picture| drop(picture.thumbnail(16)));
}

pub fn number(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for setting in Setting::ALL {
        assert!(
            setting
                .typed(&text)
                .is_none_or(|value| (setting.bounds().0..=setting.bounds().1).contains(&value))
        );
    }
}

pub fn link(bytes: &[u8]) {
    crate::files::link::read(&String::from_utf8_lossy(bytes)).into_iter().for_each(train);
}

pub fn packet(bytes: &[u8]) {
    if let Some(Reading::Pose { position, yaws }) = Reader::default().read(bytes) {
        assert!(position.iter().chain(&yaws).all(|value| value.abs() <= 360.0));
    }
}

fn listen_through(set: &HrirSet) {
    set.looks_mirrored();
    let methods = [Interpolation::Fine, Interpolation::Aligned, Interpolation::MinimumPhase];
    for (method, eq) in methods.into_iter().zip([true, false, false]) {
        let head = HrirInterpolator::new(set, RATE, eq, method).shortened(256);
        for direction in [Direction::level(-60.0), Direction { azimuth: 11.0, elevation: 13.5 }] {
            assert!(head.towards(direction).iter().flatten().all(|tap| tap.is_finite()));
        }
    }
}

fn play(settings: &Settings) {
    // The plainest head and no room, since real filters take minutes to build under instrumentation.
    static BANK: LazyLock<Arc<FilterBank>> = LazyLock::new(|| {
        let click = |direction| Measurement { direction, ears: [vec![1.0], vec![1.0]], delays: [0.0; 2] };
        let set = HrirSet {
            name: String::new(),
            rate: RATE,
            measurements: Direction::speakers().map(click).into(),
        };
        let mut settings = Settings { output: Output::Direct, ..Settings::default() };
        settings.set(Setting::Eq, 1.0);
        FilterBank::only(&Arc::new(set), RATE, &settings)
    });
    let (mut input, mut output) = (Block::default(), Block::default());
    input.load([&[0.5; BLOCK][..]; 5]);
    Engine::new(BANK.clone(), settings.output_layout()).process(
        settings,
        Feed::Bus(Layout::ROW),
        &mut input,
        &mut output,
    );
    assert!(output.channels.iter().flatten().all(|sample| sample.is_finite()));
}

fn train(exercise: Exercise) {
    let mut round = Round::new(exercise, 1);
    for _ in 0..4 {
        for side in [Side::First, Side::Second] {
            round.listen(side);
            round.stimulus();
            round.tick(1000.0);
        }
        round.set_answer(20.0);
        round.submit(Some(Side::Second));
        round.advance();
    }
}

/// Nothing else compiles this file between two runs of the fuzzer.
#[test]
fn every_target_gets_through_a_file_and_through_nonsense() {
    type Target = fn(&[u8]);
    let targets: [(Target, &str); 11] = [
        (audio, "project-1.wav"),
        (sofa, "../../assets/kemar.sofa"),
        (log, "log-v1.csv"),
        (state, "project-2.json"),
        (preset, "preset-2.toml"),
        (exercise, "exercise-2.toml"),
        (correction, "headphones-1.json"),
        (picture, "../../docs/images/listener.png"),
        (number, "parameters.txt"),
        (link, "link-1.txt"),
        (packet, "parameters.txt"),
    ];
    for (target, name) in targets {
        target(&std::fs::read(format!("{}/tests/formats/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap());
        target(&[0xFF; 48]);
    }
}
