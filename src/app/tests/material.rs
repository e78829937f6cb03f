use super::*;
use crate::engine::Feed;
use crate::files::audio::{AudioWriter, Encoding};
use std::path::PathBuf;
use widthpot_testkit::{click_db, energy, error_db, pink_noises, tone};

impl Rig {
    pub fn write_wav(&self, name: &str, rate: u32, audio: &[Vec<f32>]) -> PathBuf {
        let path = self.home.path().join(name);
        let mut writer =
            AudioWriter::create(&path, Encoding::FloatWav, rate, Layout::of_count(audio.len())).unwrap();
        writer.write(audio, audio[0].len()).unwrap();
        writer.finish().unwrap();
        path
    }

    fn preview(&mut self, paths: Vec<PathBuf>) {
        (self.session.interface.view, self.session.interface.previewing) = (View::Setup, true);
        self.session.send(Command::LoadFiles(paths));
        self.settle();
    }

    fn notice(&self) -> String {
        self.session.notice().map(|notice| notice.text).unwrap_or_default()
    }
}

#[test]
fn a_loop_has_no_seam_wherever_it_is_cut() {
    for region in [None, Some([0.1013, 0.4007])] {
        let mut rig = Rig::new("");
        rig.preview(vec![rig.write_wav("tone.wav", 44_100, &[tone(300.0, 44_100.0, 22_111)])]);
        rig.session.project.state.stored.lock().arrangement.region = region;
        rig.settle();
        let output = rig.play(&silence(5, 72_000));
        assert!(energy(&output.concat()) > 5000.0);
        assert!(click_db(&output, RATE) < -70.0, "{region:?}: {}", click_db(&output, RATE));
    }
}

#[test]
fn stems_of_unequal_rate_and_length_stay_in_time() {
    let mut rig = Rig::new("width=60");
    let stems = [
        ("x_RR", 96_000, 2),
        ("x_C", 44_100, 2),
        ("x_LL", 22_050, 1),
        ("x_R", 48_000, 2),
        ("x_L", 32_000, 2),
    ];
    let write = |(name, rate, halves): (&str, u32, usize)| {
        rig.write_wav(&format!("{name}.wav"), rate, &[tone(300.0, rate as f32, rate as usize * halves / 2)])
    };
    rig.preview(stems.map(write).into());
    let (output, expected) = (rig.play(&silence(5, 40_000)), tone(300.0, RATE, 40_000));
    assert!(output.iter().all(|channel| error_db(&channel[6000..20_000], &expected[6000..20_000]) < -40.0));
    assert!(energy(&output[0][30_000..]) < 1e-6 && energy(&output[1][30_000..]) > 1000.0);
}

#[test]
fn a_bad_file_is_named_and_the_last_good_sound_goes_on() {
    let mut rig = Rig::new("");
    let good = rig.write_wav("good.wav", 48_000, &pink_noises(2, 1 << 15, RATE));
    rig.preview(vec![good.clone()]);
    rig.preview(vec![rig.write_wav("three.wav", 48_000, &silence(3, 10))]);
    assert!(rig.notice().contains("three.wav: it has 3 channels"), "{}", rig.notice());
    assert!(energy(&rig.play(&silence(5, 4096)).concat()) > 1.0);
    assert_eq!(rig.session.project.stored().material.clone(), Selection::Files(vec![good.clone()]));
    assert_eq!(crate::files::preferences::Preferences::load(&rig.session.project.home).recent, [[good]]);
}

#[test]
fn missing_material_is_named_and_can_be_located() {
    let mut rig = Rig::new("");
    let path = rig.write_wav("song.wav", 48_000, &pink_noises(2, 1 << 15, RATE));
    rig.preview(vec![path.clone()]);
    rig.session.project.state.stored.lock().arrangement.region = Some([0.1, 0.5]);
    let moved = path.with_file_name("moved.wav");
    std::fs::rename(path, &moved).unwrap();
    let mut restored = Rig::new("");
    restored.session.recall(&rig.saved_fields());
    restored.session.interface.view = View::Train;
    restored.settle();
    assert!(restored.notice().contains("song.wav: no such file"), "{}", restored.notice());
    restored.preview(vec![moved]);
    assert_eq!(
        (restored.notice(), restored.session.project.state.stored.lock().arrangement.region),
        (String::new(), Some([0.1, 0.5]))
    );
}

#[test]
fn a_project_from_another_system_opens_and_asks_for_its_material() {
    let folder = if cfg!(windows) { "/Users/zoë/Größe 2/" } else { r"C:\Users\zoë\Größe 2\" };
    for (names, shown) in [(&["verse"][..], "verse"), (&["ll", "l", "c", "r", "rr"], "Größe 2 stems")] {
        let files: Vec<_> = names.iter().map(|name| format!("{folder}{name}.wav")).collect();
        let state = serde_json::json!({"material": {"files": files}, "results": folder, "rove": false});
        let mut rig = Rig::new("");
        rig.session.recall(&[("widthpot".into(), state.to_string())].into());
        rig.session.interface.view = View::Train;
        rig.settle();
        let notice = rig.session.notice().unwrap();
        assert!(notice.text.contains("is missing") && notice.remedies == [Remedy::Locate], "{}", notice.text);
        assert_eq!(
            (rig.session.project.stored().material.clone().name(), rig.session.results_folder()),
            (shown.into(), rig.session.project.home.results())
        );
        // It is still whole when it goes back.
        let saved: serde_json::Value = serde_json::from_str(&rig.saved_fields()["widthpot"]).unwrap();
        assert!(["material", "results", "rove"].iter().all(|key| saved[key] == state[key]));
    }
}

#[test]
fn capture_takes_what_the_track_last_played() {
    let mut rig = Rig::new("");
    rig.session.send(Command::Capture);
    rig.settle();
    assert!(rig.notice().contains("nothing to capture"));
    let mut input = pink_noises(2, 1 << 19, RATE);
    input.extend(silence(3, 1 << 19));
    rig.play(&input);
    rig.play(&silence(5, 200_000));
    rig.session.send(Command::Capture);
    rig.settle();
    let material = rig.session.assets.material.loaded.as_ref().unwrap().material.clone().unwrap();
    assert!(material.channels.len() == 2 && (420_000..480_000).contains(&material.frames()));
    assert!(input[1].ends_with(&material.channels[1]));
}

/// A second of three tones: left, centre and right.
fn three_tones() -> [Audio; 2] {
    let tones = [300.0, 700.0, 1500.0].map(|hz| tone(hz, RATE, 48_000));
    let channel = |own: &[f32]| own.iter().zip(&tones[1]).map(|(own, centre)| 0.1 * (own + centre)).collect();
    [vec![channel(&tones[0]), channel(&tones[2])], tones.into()]
}

impl Rig {
    fn edit_material(&mut self, edit: Edit) {
        self.session.send(Command::Edit(edit));
        self.settle();
    }

    fn trained_feed(&self) -> Feed {
        self.session.assets.looped(&self.session.project).unwrap().feed
    }

    /// The material that the log names for one more answer.
    fn answer_once(&mut self) -> String {
        self.start_quiz(self.session.project.stored().material.clone());
        self.session.send(Command::Submit(None));
        self.session.send(Command::LeaveRound);
        self.settle();
        self.logged()
            .into_iter()
            .map(|mut row| row.remove("material").unwrap())
            .collect::<Vec<_>>()
            .join(", ")
    }
}

#[test]
fn a_new_song_is_split_and_its_parts_can_be_soloed() {
    let (mut rig, [song, tones]) = (Rig::new("width=60 order=l-r-c-ll-rr"), three_tones());
    rig.preview(vec![rig.write_wav("song.wav", 48_000, &song)]);
    let output = rig.play(&silence(5, 40_000));
    rig.edit_material(Edit::SoloStem(0, true));
    rig.play(&silence(5, 8000));
    let solo = rig.play(&silence(5, 40_000));
    let likeness = |heard: &[f32], tone: &[f32]| {
        let product: f64 = heard[8000..].iter().zip(&tone[8000..]).map(|(a, b)| f64::from(a * b)).sum();
        product.powi(2) / (energy(&heard[8000..]) * energy(&tone[8000..heard.len()])).max(1e-9)
    };
    let outputs = Layout::ROW.source_channels(crate::engine::Order::Surround);
    for (source, tone) in [0, 2, 4].into_iter().zip(&tones) {
        assert!(likeness(&output[outputs[source]], tone) > 0.99, "{source}");
    }
    assert!(energy(&solo[outputs[0]]) > 0.999 * energy(&solo.concat()) && energy(&solo.concat()) > 1.0);
}

#[test]
fn a_split_song_stays_stereo_for_mix_and_has_its_own_name_in_logs() {
    let (mut rig, [song, _]) = (Rig::new(""), three_tones());
    rig.preview(vec![rig.write_wav("song.wav", 48_000, &song)]);
    rig.edit_material(Edit::Region(Some([0.25, 0.75])));
    let Session { assets, project, .. } = &rig.session;
    let stereo = assets.stereo_loop(project).unwrap();
    assert!(
        error_db(&stereo.material.channels.concat(), &song.concat()) < -200.0
            && stereo.region == (12_000..36_000)
    );
    assert!(assets.preview(View::Mix, project) == Some(stereo));
    assert_eq!(rig.trained_feed(), Feed::Material(Layout::ROW));
    rig.session.project.place = Place::Standalone;
    assert_eq!(rig.session.assets.mix_feed(&rig.session.project), Feed::Material(Layout::STEREO));
    assert_eq!(rig.answer_once(), "song (split)");
    rig.edit_material(Edit::Split(false));
    let names = rig.answer_once();
    assert!(["song (split), song", "song, song (split)"].contains(&names.as_str()), "{names}");
}

#[test]
fn an_old_project_stays_spread_until_it_is_split_and_then_recalls_that() {
    let (mut rig, [song, _]) = (Rig::new(""), three_tones());
    let path = rig.write_wav("song.wav", 48_000, &song);
    let state = serde_json::json!({"material": {"files": [path]}, "arrangement": {"spread": false}});
    let recall = |rig: &mut Rig, fields| {
        rig.session.recall(&fields);
        rig.session.interface.view = View::Train;
        rig.settle();
        rig.trained_feed()
    };
    assert_eq!(
        recall(&mut rig, [("widthpot".into(), state.to_string())].into()),
        Feed::Material(Layout::STEREO)
    );
    // The song is in memory, so the split does not need its file.
    std::fs::remove_file(&path).unwrap();
    rig.edit_material(Edit::Split(true));
    assert_eq!(rig.trained_feed(), Feed::Material(Layout::ROW));
    rig.write_wav("song.wav", 48_000, &song);
    assert_eq!(recall(&mut Rig::new(""), rig.saved_fields()), Feed::Material(Layout::ROW));
}

#[test]
fn a_nearly_mono_song_is_spread_and_says_so() {
    let mut rig = Rig::new("");
    rig.preview(vec![rig.write_wav("mono.wav", 48_000, &vec![tone(300.0, RATE, 24_000); 2])]);
    rig.session.interface.view = View::Train;
    assert!(rig.session.assets.material.loaded.as_ref().unwrap().is_nearly_mono());
    assert!(rig.notice().contains("nearly mono"), "{}", rig.notice());
    assert_eq!((rig.trained_feed(), rig.answer_once()), (Feed::Material(Layout::STEREO), "mono".into()));
}

#[test]
fn a_head_that_is_no_longer_heard_is_freed() {
    let mut rig = Rig::new("output=headphones");
    // By a method of its own, so that no other test shares its filters.
    let method = crate::engine::hrir::Interpolation::Aligned;
    rig.session.send(Command::ChangeHead(HeadChange::Interpolation(method)));
    rig.settle();
    rig.play(&silence(5, 8192));
    let path = rig.home.path().join("passing.sofa");
    std::fs::write(&path, include_bytes!("../../../assets/kemar.sofa")).unwrap();
    rig.session.send(Command::ChangeHead(HeadChange::Load(path)));
    rig.settle();
    rig.play(&silence(5, 8192));
    rig.finish_forecast();
    let bank = crate::engine::FilterBank::shared(&rig.session.project.head(), method, RATE);
    // Threads that build filters or predict widths hold them for a moment.
    let comes_to = |holders, rig: &mut Rig| {
        (0..6000).any(|_| {
            rig.play(&silence(5, 441));
            rig.settle();
            std::thread::sleep(std::time::Duration::from_millis(10));
            std::sync::Arc::strong_count(&bank) == holders
        })
    };
    assert!(comes_to(2, &mut rig), "the engine holds them");
    rig.session.send(Command::ChangeHead(HeadChange::UseBuiltIn));
    assert!(comes_to(1, &mut rig), "they are still held");
}

#[test]
fn a_project_keeps_its_head_and_a_change_of_head_does_not_click() {
    let mut rig = Rig::new("output=headphones room=dry");
    let path = rig.home.path().join("mine.sofa");
    std::fs::write(&path, include_bytes!("../../../assets/kemar.sofa")).unwrap();
    rig.session.send(Command::ChangeHead(HeadChange::Load(path.clone())));
    rig.settle();
    std::fs::remove_file(&path).unwrap();
    let mut input = silence(5, 16_000);
    input[4] = tone(300.0, RATE, 16_000);
    let mut output = rig.play(&input);
    rig.session.send(Command::ChangeHead(HeadChange::SwapEars(true)));
    rig.settle();
    output.iter_mut().zip(rig.play(&input)).for_each(|(all, new)| all.extend(new));
    assert!(
        rig.notice().contains("mirrored") && click_db(&output, RATE) < -75.0,
        "{}",
        click_db(&output, RATE)
    );

    rig.session.send(Command::ChangeHead(HeadChange::Load(path)));
    rig.settle();
    assert!(
        rig.notice().contains("mine.sofa: no such file")
            && rig.session.project.stored().head.as_ref().is_some()
    );
    let mut restored = Rig::new("output=headphones room=dry");
    restored.session.recall(&rig.saved_fields());
    rig.processor.reset();
    let noise = pink_noises(5, 8192, RATE);
    let expected = rig.play(&noise);
    assert!(
        restored.play(&noise) == expected && Rig::new("output=headphones room=dry").play(&noise) != expected
    );
}

#[test]
fn mix_plays_stereo_stems_in_stereo_with_steady_and_training_never_does() {
    let (pad, mut rig) = (pink_noises(2, 1 << 15, RATE), Rig::with_channels("output=stereo", 2));
    rig.session.project.place = Place::Standalone;
    let stem = |name| {
        rig.write_wav(
            &format!("x_{name}.wav"),
            48_000,
            &if name == "L" { pad.clone() } else { silence(1, 9) },
        )
    };
    rig.preview(["LL", "L", "C", "R", "RR"].map(stem).into());
    assert!(rig.notice().contains("Mix keeps them stereo while Steady is on"), "{}", rig.notice());
    // The pad goes to the centre, and its side has to come along.
    rig.session.send(Command::Edit(Edit::AssignStem { source: 2, channel: 1 }));
    let mut side_over_mid = |view, steady| {
        rig.session.interface.view = view;
        rig.session.project.params.set(crate::engine::Setting::Steady, steady);
        rig.settle();
        rig.play(&silence(2, 1 << 14));
        let [mid, side] = widthpot_testkit::mid_and_side(&rig.play(&silence(2, 1 << 15)));
        energy(&side) / energy(&mid)
    };
    assert!((side_over_mid(View::Mix, 1.0) - 1.0).abs() < 0.1);
    assert!(side_over_mid(View::Mix, 0.0) < 1e-9 && side_over_mid(View::Setup, 1.0) < 1e-9);
}
