use super::*;
use crate::app::tests::{RATE, silence};
use widthpot_testkit::{db, energy, error_db, pink_noises};

#[test]
fn stems_are_loaded_reassigned_muted_and_soloed() {
    let mut window = Window::open(Rig::new("width=60"));
    let noise = pink_noises(1, 1 << 15, RATE).remove(0);
    // Each stem is known by its level.
    let stem = |(level, name): (u8, &str)| {
        let audio = noise.iter().map(|sample| sample * f32::from(level)).collect();
        window.rig().write_wav(&format!("band {name}.wav"), 48_000, &[audio]).display().to_string()
    };
    let paths = [(3, "c"), (1, "ll"), (5, "rr"), (2, "l"), (4, "r")].map(stem).join("; ");
    ["Setup", "Load…"].iter().for_each(|name| window.click(name));
    window.enter(&paths);
    window.click("Play");
    let levels = |window: &mut Window| {
        let output = window.rig().play(&silence(5, 40_000));
        output
            .iter()
            .map(|feed| ((energy(&feed[8000..]) / energy(&noise)).sqrt()).round() as u8)
            .collect::<Vec<_>>()
    };
    assert_eq!(levels(&mut window), [1, 2, 3, 4, 5]);
    window.pick("Stem for LL", "band r");
    window.click("Mute C");
    assert_eq!(levels(&mut window), [4, 2, 0, 1, 5]);
    window.click("Solo L");
    assert_eq!(levels(&mut window), [0, 2, 0, 0, 0]);

    let waveform = window.control("Waveform").rect().shrink(6.0);
    window.drag(&[0.25, 0.5, 0.75].map(|share| waveform.lerp_inside(vec2(share, 0.5))), Modifiers::NONE);
    let [start, end] = window.rig().session.project.state.stored.lock().arrangement.region.unwrap();
    assert!((start - 0.171).abs() < 0.005 && (end - 0.512).abs() < 0.005, "{start} to {end}");
    window.click("Mix");
    assert_eq!(levels(&mut window), [0; 5], "the preview never stays in the mix");
}

#[test]
fn the_test_noise_starts_quietly_walks_round_and_takes_a_trim() {
    let mut window = Window::open(Rig::with_channels("order=l-r-c-ll-rr gain=12", 6));
    let sounding = |window: &mut Window| {
        let output = window.rig().play(&silence(6, 50_000));
        let levels = output.iter().map(|channel| db(energy(&channel[2000..]) / 48_000.0).round());
        (1..).zip(levels).filter(|(_, level)| *level > -100.0).collect::<Vec<_>>()
    };
    window.clicks(&["Setup", "Outputs", "Test noise"]);
    for output in [5, 1, 3, 2, 6, 5] {
        assert_eq!(sounding(&mut window), [(output, -44.0)]);
        window.0.run_steps(38);
    }
    window.clicks(&["Output 2", "Trim value"]);
    window.enter("3 dB");
    assert_eq!(sounding(&mut window), [(2, -41.0)]);
    window.pick("Output", "Headphones");
    window.click("Output 1");
    assert_eq!(sounding(&mut window), [(1, -44.0)]);
    window.click("Mix");
    assert_eq!(sounding(&mut window), []);
}

#[test]
fn a_second_track_joins_a_group_and_takes_the_next_source() {
    let [mut first, mut second] =
        ["width=44", ""].map(|text| Window::open(Rig::with_channels(&format!("output=stereo {text}"), 2)));
    first.clicks(&["Setup", "Group"]);
    first.pick("Group", "New group…");
    first.enter("Horns");
    second.clicks(&["Setup", "Group"]);
    second.pick("Group", "Horns (LL)");
    second.expect("Missing: C, R, RR.");
    second.click("Mix");
    second.expect("44.0°");
}

#[test]
fn the_mono_check_sums_the_pair_but_not_in_a_bounce() {
    let mut window = Window::open(Rig::with_channels("output=stereo width=60", 2));
    window.expect("Five sources need five inputs");
    let noises = pink_noises(2, 8192, RATE);
    window.click("Mono check");
    window.rig().play(&noises);
    window.0.run_steps(60);
    let output = window.rig().play(&noises);
    window.0.run_steps(1);
    window.expect("Correlation\n1.00");
    assert!(error_db(&output[0], &output[1]) < -100.0);
    window.rig().offline = true;
    let output = window.rig().play(&noises);
    assert!(error_db(&output[0][..64], &output[1][..64]) > -20.0);
}

#[test]
fn a_head_is_picked_from_the_list_and_comes_back_after_a_sofa_file() {
    let mut window = Window::open(Rig::new("output=headphones"));
    window.clicks(&["Setup", "Head and room"]);
    window.pick("Head", "LISTEN 1015 (human)");
    let path = window.rig().home.path().join("mine.sofa");
    std::fs::write(&path, include_bytes!("../../../assets/kemar.sofa")).unwrap();
    window.rig().session.send(Command::ChangeHead(HeadChange::Load(path)));
    window.settle();
    window.expect("MIT KEMAR, normal pinna (SOFA file)");
    window.click("Use built-in");
    assert_eq!(window.rig().session.project.head().name, "LISTEN 1015");
}

#[test]
fn find_your_head_is_blind_and_is_done_with_keys_alone() {
    let mut window = Window::open(Rig::new(""));
    window.clicks(&["Setup", "Head and room", "Find your head…"]);
    window.expect("Put on your headphones");
    window.press(Key::Enter);
    for (question, answer) in [("most in front", Key::Enter), ("most outside", Key::N)] {
        window.press(answer);
        window.expect(question);
        [Key::Num2, Key::Num3, Key::Num5, Key::Num4].into_iter().for_each(|key| window.press(key));
        window.expect("Pick head 4");
        assert!(!window.words().contains("LISTEN") && !window.words().contains("KEMAR"));
        window.press(answer);
    }
    let stage = window.rig().session.playback.head_finder.search().unwrap().stage();
    let crate::app::Stage::Finished(Some(head)) = stage else { panic!("{stage:?}") };
    window.expect(&format!("You picked {}.", head.name()));
    window.expect("only hear it when Output is Headphones or Direct");
    window.press(Key::Enter);
    assert_eq!(window.rig().session.project.stored().built_in_head, head);
    assert!(window.0.state().gestures.borrow().is_empty());

    window.clicks(&["Find your head…", "Start"]);
    window.assert_every_control_is_named_and_reached_by_tab();
    window.press(Key::Escape);
    window.expect("Load SOFA…");
}

#[test]
fn a_stereo_track_takes_a_pair_of_the_five_loudspeakers_with_no_complaint() {
    let mut window = Window::open(Rig::with_channels("output=stereo", 2));
    window.clicks(&["Setup", "Outputs"]);
    window.pick("Of five speakers", "Outer two");
    assert_eq!(window.rig().session.project.output(), crate::engine::Output::Speakers);
    window.expect("Loudspeaker at −60°");
    assert!(!window.words().contains("fewer outputs"));
}

#[test]
fn a_headphone_correction_is_loaded_set_and_removed() {
    let mut window = Window::open(Rig::new("output=stereo"));
    let file = window.rig().correction_file();
    window.clicks(&["Setup", "Headphone EQ"]);
    window.expect("Your headphones are not corrected");
    window.click("Load file…");
    window.enter(file.to_str().unwrap());
    for words in ["Mine ParametricEQ", "Keep Natural tone on", "It is heard while the output is Headphones"] {
        window.expect(words);
    }
    window.click("Amount value");
    window.enter("60");
    window.click("Include in bounces");
    assert_eq!(window.rig().session.project.headphone_correction(), "Mine ParametricEQ (60 %)");
    window.click("Correction");
    let project = &window.rig().session.project;
    assert!(project.headphone_correction().is_empty() && project.stored().corrects_bounce);
    window.click("Remove");
    window.expect("Your headphones are not corrected");
}
