use super::*;
use crate::engine::tests::{click_db, energy, error_db, pink_noises, tone};
use crate::files::audio::WavWriter;
use std::path::PathBuf;

impl Rig {
    pub fn write_wav(&self, name: &str, rate: u32, audio: &[Vec<f32>]) -> PathBuf {
        let path = self.home.path().join(name);
        let mut writer = WavWriter::create(&path, rate, audio.len()).unwrap();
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
        rig.session.project.params.stored.lock().arrangement.region = region;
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
    rig.session.project.params.stored.lock().arrangement.region = Some([0.1, 0.5]);
    let moved = path.with_file_name("moved.wav");
    std::fs::rename(path, &moved).unwrap();
    let mut restored = Rig::new("");
    restored.session.recall(&rig.saved_fields());
    restored.session.interface.view = View::Train;
    restored.settle();
    assert!(restored.notice().contains("song.wav: no such file"), "{}", restored.notice());
    restored.preview(vec![moved]);
    assert_eq!(
        (restored.notice(), restored.session.project.params.stored.lock().arrangement.region),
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

#[test]
fn a_head_that_is_no_longer_heard_is_freed() {
    let mut rig = Rig::new("output=headphones");
    // By a method of its own, so that no other test shares its filters.
    let method = crate::hrir::Interpolation::Aligned;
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
    let holders = std::sync::Arc::strong_count(&bank);
    rig.session.send(Command::ChangeHead(HeadChange::UseBuiltIn));
    rig.settle();
    rig.play(&silence(5, 8192));
    rig.settle();
    rig.finish_forecast();
    assert_eq!([holders, std::sync::Arc::strong_count(&bank)], [2, 1]);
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
