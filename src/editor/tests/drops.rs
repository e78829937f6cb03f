use super::*;
use crate::app::tests::RATE;
use crate::app::{Page, Programme};
use crate::editor::window::input::DroppedPath;
use crate::plugin::Selection;
use std::path::PathBuf;
use std::sync::Arc;
use widthpot_testkit::{pink_noises, tone};

impl Window {
    /// Gives what was said while the files hovered.
    fn drop_files(&mut self, paths: &[PathBuf]) -> String {
        let hovered = |path: &PathBuf| egui::HoveredFile { path: Some(path.clone()), ..Default::default() };
        self.0.input_mut().hovered_files = paths.iter().map(hovered).collect();
        self.0.run_steps(3);
        let hint = self.words();
        self.0.input_mut().hovered_files.clear();
        self.0.input_mut().dropped_files =
            paths.iter().map(|path| Arc::new(DroppedPath(path.clone())) as _).collect();
        self.settle();
        hint
    }

    fn file(&mut self, name: &str, content: &[u8]) -> [PathBuf; 1] {
        let path = self.rig().home.path().join(name);
        std::fs::write(&path, content).unwrap();
        [path]
    }
}

#[test]
fn a_song_is_a_reference_in_mix_and_material_in_train() {
    let mut window = Window::open(Rig::with_channels("output=stereo source=spread widening=natural", 2));
    let song = [window.rig().write_wav("song.dat", 48_000, &pink_noises(2, 1 << 15, RATE))];
    assert!(window.drop_files(&song).contains("Drop to compare your mix"));
    assert_eq!(window.rig().session.project.stored().reference.as_ref().unwrap().name, "song");
    window.click("Train");
    assert!(window.drop_files(&song).contains("Drop to train on this music"));
    assert_eq!(window.rig().session.project.stored().material, Selection::Files(song.into()));
}

#[test]
fn a_folder_of_stereo_stems_is_placed_by_name() {
    let mut window = Window::open(Rig::new(""));
    std::fs::create_dir(window.rig().home.path().join("stems")).unwrap();
    let stems = ["Far Left", "Left", "Centre", "Right", "Far Right"].map(|name| {
        window.rig().write_wav(&format!("stems/{name}.wav"), 48_000, &pink_noises(2, 1 << 14, RATE))
    });
    window.file("stems/notes.txt", b"Take 3");
    window.drop_files(&[stems[0].parent().unwrap().into()]);
    assert_eq!(window.rig().session.project.stored().material, Selection::Files(stems.clone().into()));
    assert_eq!(window.rig().session.interface.view, View::Train);
    assert!(window.drop_files(&stems[..3]).contains("Drop to train on these songs in turn"));
    window.expect("Song 1 of 3");
    let mixed =
        [stems[0].clone(), window.file("log.csv", b"question,reference,answer\n1,10,12\n")[0].clone()];
    assert!(window.drop_files(&mixed).contains("of different kinds"));
    window.expect("Could not use what was dropped");
}

#[test]
fn a_song_with_an_inverted_channel_is_named_and_mended() {
    let mut window = Window::open(Rig::new(""));
    let mut song = widthpot_testkit::song(RATE, 3.0);
    song[1].iter_mut().for_each(|sample| *sample = -*sample);
    let path = window.rig().write_wav("song.wav", 48_000, &song);
    window.rig().send_all([Command::Select(Selection::Files(vec![path]))]);
    window.click("Setup");
    window.expect("one channel is inverted");
    window.clicks(&["Dismiss", "Fix polarity"]);
    assert!(!window.words().contains("one channel is inverted"));
    assert!(window.rig().session.project.stored().arrangement.fixes_polarity);
}

#[test]
fn a_surround_file_follows_its_label_and_says_so() {
    let mut window = Window::open(Rig::new(""));
    let path = window.rig().write_wav("film.wav", 48_000, &vec![tone(300.0, RATE, 20_000); 6]);
    let mut bytes = std::fs::read(&path).unwrap();
    let mask = bytes.windows(4).position(|name| name == b"fmt ").unwrap() + 28;
    bytes[mask] = 0x3F;
    let file = window.file("film.wav", &bytes);
    window.drop_files(&file);
    window.expect("is labelled 5.1, so its surround channels play as LL and RR. Its LFE channel has sound");
    assert_eq!(
        window.rig().session.project.stored().arrangement.stems.map(|stem| stem.channel),
        [4, 0, 2, 1, 5]
    );
}

#[test]
fn heads_presets_exercises_and_logs_are_known_by_their_content() {
    let mut window = Window::open(Rig::new(""));
    let head = window.file("head", include_bytes!("../../../assets/kemar.sofa"));
    window.drop_files(&head);
    assert!(window.rig().session.project.stored().head.is_some());
    assert!(window.rig().session.interface.shows_page(Page::Headphones));
    let preset =
        window.file("preset.txt", include_bytes!("../../../crates/files/presets/paper-headphones.toml"));
    window.drop_files(&preset);
    assert!(window.rig().session.project.output().is_at_ears());
    let exercise = window.file("exercise.txt", include_bytes!("../../../tests/formats/exercise-3.toml"));
    window.drop_files(&exercise);
    assert!(matches!(window.rig().session.quiz.programme, Programme::Fixed(_)));
    let log = window.file("log.txt", b"question,reference,answer\n1,10,12\n2,40,44\n");
    window.drop_files(&log);
    window.wait_for("1 of 2");
}

#[test]
fn a_mistyped_path_stays_in_its_field() {
    let mut window = Window::open(Rig::new(""));
    let path = window.rig().write_wav("song.wav", 48_000, &pink_noises(1, 1 << 14, RATE));
    window.0.state_mut().editor.dialog.open(dialog::Purpose::Material);
    window.settle();
    window.enter(path.to_str().unwrap().trim_end_matches('v'));
    window.expect("There is no file");
    window.enter("v");
    assert_eq!(window.rig().session.project.stored().material, Selection::Files(vec![path]));
}
