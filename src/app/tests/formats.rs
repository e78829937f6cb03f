//! What has been released has to stay. Add to the samples in `tests/formats`, and never change one.

use super::*;
use crate::engine::{Range, Setting, Settings};
use crate::files::preferences::Preferences;
use crate::files::presets;
use serde_json::Value;

fn sample(name: &str) -> std::path::PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "formats", name].iter().collect()
}

#[test]
fn parameters_keep_their_ids_names_defaults_ranges_and_order() {
    let line = |&setting: &Setting| {
        let range = match setting.range() {
            Range::Number { min, max, .. } => format!("{min}..{max}"),
            Range::Choice { ids, .. } => ids.join(" "),
        };
        let default = setting.write(Settings::default().get(setting));
        format!("{}: {}: {default} in {range}", setting.id(), setting.name())
    };
    let released = std::fs::read_to_string(sample("parameters.txt")).unwrap();
    assert_eq!(Setting::ALL.iter().map(line).collect::<Vec<_>>(), released.lines().collect::<Vec<_>>());
}

/// Later versions may add keys, and raise the version.
fn holds(whole: &Value, part: &Value) -> bool {
    match (whole, part) {
        (Value::Object(_), Value::Object(part)) => part.iter().all(|(key, value)| match &**key {
            "version" => whole[key].as_u64() >= value.as_u64(),
            _ => holds(&whole[key], value),
        }),
        (Value::Array(whole), Value::Array(part)) => {
            whole.len() == part.len() && whole.iter().zip(part).all(|(a, b)| holds(a, b))
        }
        _ => whole == part,
    }
}

#[test]
fn a_version_1_state_is_understood_whole_and_saved_again() {
    let json = std::fs::read_to_string(sample("state-1.json")).unwrap();
    let mut rig = Rig::new("output=headphones");
    rig.session.recall(&BTreeMap::from([("widthpot".into(), json.clone())]));
    let stored = rig.session.project.state.stored.lock().clone();
    assert!(stored.unreadable.is_empty() && !stored.is_from_newer_version());
    assert_eq!(stored.hrir_set().measurements[1].ears, [[0.875, 0.25], [0.625, -0.25]]);
    assert_eq!(rig.session.project.mix_settings().width, 42.0);
    let [saved, sample]: [Value; 2] =
        [&rig.saved_fields()["widthpot"], &json].map(|json| serde_json::from_str(json).unwrap());
    assert!(holds(&saved, &sample), "{saved}");
    assert!(rig.play(&widthpot_testkit::impulse(2, 5, 256))[0].iter().any(|sample| sample.abs() > 0.01));
}

#[test]
fn a_version_1_preset_sets_everything() {
    let mut loaded = settings("widening=natural");
    presets::load(&sample("preset-1.toml")).unwrap().apply(&mut loaded);
    let mut expected = settings(
        "width=41.5 output=direct source=spread order=l-r-c-ll-rr gain=-3 match=on eq=off room=studio \
         taper=perceptual follow=anchor x=0.25 y=-0.5 yaw=15 radius=1.5 base=45 rows=two height=0.75",
    );
    expected.calibration.curve =
        [1.0, 8.0, 16.0, 24.0, 30.0, 36.0, 42.0, 50.0, 56.0, 60.0].try_into().unwrap();
    expected.calibration.balance_line = [15.5, -0.25].try_into().unwrap();
    expected.calibration.height_line = [0.125, -0.5].try_into().unwrap();
    expected.calibration.interpolation = crate::engine::hrir::Interpolation::MinimumPhase;
    assert_eq!(loaded, expected);
}

#[test]
fn a_version_2_preset_sets_natural_widening_too() {
    let mut loaded = settings("bass=90");
    presets::load(&sample("preset-2.toml")).unwrap().apply(&mut loaded);
    let values = Setting::ALL[Setting::Height as usize..=Setting::HighHz as usize].iter();
    let values: Vec<_> = values.map(|&setting| setting.write(loaded.get(setting))).collect();
    assert_eq!(values, ["0.75", "natural", "70", "off", "60", "110", "150", "300", "5000"]);
}

#[test]
fn a_version_3_preset_sets_tone_match_and_an_older_one_ends_it() {
    let mut loaded = settings("");
    for (name, tone) in [("preset-3.toml", "tone=on"), ("preset-2.toml", "tone=off")] {
        presets::load(&sample(name)).unwrap().apply(&mut loaded);
        assert_eq!(loaded.tone, settings(tone).tone);
    }
}

#[test]
fn a_version_6_preset_names_a_speaker_pair_which_an_older_one_leaves() {
    let mut loaded = settings("");
    for name in ["preset-6.toml", "preset-5.toml"] {
        presets::load(&sample(name)).unwrap().apply(&mut loaded);
        assert_eq!((loaded.width, loaded.speaker_pair), (41.5, crate::engine::SpeakerPair::Inner));
    }
}

#[test]
fn a_version_5_preset_sets_the_bus_and_an_older_one_resets_only_its_sound() {
    let mut loaded = settings("");
    for (name, values) in [
        ("preset-5.toml", "5.0 250 40 20 60 80 sources film"),
        ("preset-4.toml", "5.0 100 100 100 100 100 sources film"),
    ] {
        presets::load(&sample(name)).unwrap().apply(&mut loaded);
        let later = Setting::ALL.iter().filter(|setting| setting.since() == 5);
        assert_eq!(
            Vec::from_iter(later.map(|&setting| setting.write(loaded.get(setting)))).join(" "),
            values
        );
    }
}

#[test]
fn a_version_4_preset_sets_the_image_and_an_older_one_resets_it() {
    let mut loaded = settings("");
    let new = ["on", "linear", "-12.5", "1.5", "invert-left"];
    for (name, values) in [("preset-4.toml", new), ("preset-3.toml", ["off", "instant", "0", "0", "normal"])]
    {
        presets::load(&sample(name)).unwrap().apply(&mut loaded);
        let later = Setting::ALL.iter().filter(|setting| setting.since() == 4);
        assert_eq!(Vec::from_iter(later.map(|&setting| setting.write(loaded.get(setting)))), values);
    }
}

#[test]
fn a_version_2_state_keeps_its_reference() {
    let json = std::fs::read_to_string(sample("state-2.json")).unwrap();
    let stored = Stored::from_json(&json);
    assert!(stored.unreadable.is_empty() && !stored.is_from_newer_version());
    let width = stored.reference.as_ref().unwrap().spectrum.width_db(20.0, 250.0).unwrap();
    assert!((width + 6.02).abs() < 0.01);
    let [saved, sample]: [Value; 2] =
        [stored.to_json(), json].map(|json| serde_json::from_str(&json).unwrap());
    assert!(holds(&saved, &sample), "{saved}");
}

#[test]
fn a_version_3_state_keeps_its_head_split_and_drill() {
    let json = std::fs::read_to_string(sample("state-3.json")).unwrap();
    let stored = Stored::from_json(&json);
    assert!(stored.unreadable.is_empty() && !stored.is_from_newer_version());
    assert!(stored.arrangement.splits() && stored.keeps_to_range && !stored.exercise.original);
    assert_eq!(stored.hrir_set().name, "LISTEN 1012");
    let [saved, sample]: [Value; 2] =
        [stored.to_json(), json].map(|json| serde_json::from_str(&json).unwrap());
    assert!(holds(&saved, &sample), "{saved}");
}

#[test]
fn a_version_4_state_keeps_its_preset_and_the_other_side() {
    let json = std::fs::read_to_string(sample("state-4.json")).unwrap();
    let mut rig = Rig::new("width=45 tone=on");
    rig.session.recall(&BTreeMap::from([("widthpot".into(), json.clone())]));
    let project = &rig.session.project;
    assert!(project.stored().unreadable.is_empty() && !project.stored().is_from_newer_version());
    assert!(project.stored().preset.is_some() && !project.has_left_preset());
    let [saved, sample]: [Value; 2] =
        [&rig.saved_fields()["widthpot"], &json].map(|json| serde_json::from_str(json).unwrap());
    assert!(holds(&saved, &sample), "{saved}");
    rig.session.send(Command::SwitchSides);
    assert_eq!(rig.session.project.settings(), settings("width=12.5 output=stereo mode=linear"));
    assert!(rig.session.project.has_left_preset());
}

#[test]
fn a_version_5_state_keeps_its_playlist_and_whose_options_it_has() {
    let json = std::fs::read_to_string(sample("state-5.json")).unwrap();
    let stored = Stored::from_json(&json);
    assert!(stored.unreadable.is_empty() && !stored.is_from_newer_version());
    assert_eq!(
        (stored.playlist.song().unwrap().to_str(), stored.trainee.as_deref()),
        (Some("album/b.flac"), Some("Trainee B"))
    );
    let [saved, sample]: [Value; 2] =
        [stored.to_json(), json].map(|json| serde_json::from_str(&json).unwrap());
    assert!(holds(&saved, &sample), "{saved}");
}

#[test]
fn a_version_6_state_keeps_its_learned_tracker_and_its_choice_for_bounces() {
    let json = std::fs::read_to_string(sample("state-6.json")).unwrap();
    let stored = Stored::from_json(&json);
    assert!(stored.unreadable.is_empty() && !stored.is_from_newer_version() && stored.corrects_bounce);
    assert!(stored.arrangement.fixes_polarity);
    assert_eq!(stored.tracker_mapping.as_ref().unwrap().yaw(&[0.25]), Some(90.0));
    assert_eq!(Stored::from_json(&stored.to_json()), stored);
}

#[test]
fn version_3_settings_a_version_3_log_and_a_version_1_bookmark_bring_a_trainee_back() {
    let rig = Rig::new("");
    let home = rig.session.project.home.clone();
    let places = [home.preferences(), home.results().join("log.csv"), home.bookmarks().join("round.json")];
    for (name, path) in ["settings-3.json", "log-v3.csv", "unfinished-1.json"].into_iter().zip(places) {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::copy(sample(name), path).unwrap();
    }
    let mut rig = rig.restart("");
    rig.send_all([Command::StartRound]);
    let (project, round) = (&rig.session.project, rig.session.quiz.running().unwrap());
    assert_eq!((round.exercise().name(), round.question()), ("Three widths", 3));
    assert_eq!((project.monitoring.volume_db, &*project.head_in_train().name), (-6.0, "LISTEN 1012"));
    assert_eq!(project.preferences.profile().options_of(crate::training::Drill::Memory).unwrap().pause, 10.0);
}

#[test]
fn version_1_settings_are_read_and_damaged_ones_are_kept_aside() {
    let mut rig = Rig::new("");
    let (home, path) = (rig.session.project.home.clone(), rig.session.project.home.preferences());
    std::fs::copy(sample("settings-1.json"), &path).unwrap();
    let read = Preferences::load(&home);
    assert_eq!(
        (&read.trainee[..], read.trainees.len(), read.recent[0][0].to_str()),
        ("Trainee B", 2, Some("songs/verse.wav"))
    );
    assert!(read.result_folders.contains(std::path::Path::new("class/results")));

    std::fs::write(&path, "{\"trainees\": [\"Trai").unwrap();
    rig.session.send(Command::SetTrainee("C".into()));
    assert_eq!(Preferences::load(&home).trainee, "C");
    assert!(std::fs::read_to_string(path.with_added_extension("damaged-1")).unwrap().ends_with("Trai"));
}
