//! Saving a project and opening it again.

use crate::host::{Library, Plugin, RATE, widthpot, widthpot_stereo};
use crate::signal::noise;
use widthpot_testkit::peak_error_db;

const PROJECT: &[(&str, &str)] = &[
    ("Width Pot", "47.3"),
    ("Output", "Headphones"),
    ("Channel Order", "L R C LL RR"),
    ("Output Gain", "-4.5"),
    ("HRIR EQ", "Off"),
];

fn all_shown(plugin: &mut Plugin) -> Vec<String> {
    plugin.parameters().iter().map(|parameter| plugin.shown(&parameter.name)).collect()
}

#[test]
fn every_value_of_every_parameter_is_restored() {
    for name in Library::built().names() {
        let new = || Library::built().plugin(&name);
        for parameter in new().parameters() {
            for value in parameter.values() {
                let (mut saved, mut restored) = (new(), new());
                saved.set(parameter.at(0, value));
                restored.load(&saved.save()).unwrap();
                assert_eq!(restored.shown(&parameter.name), saved.value_to_text(&parameter, value));
                assert_eq!(restored.save(), saved.save());
            }
        }
    }
}

#[test]
fn a_restored_project_sounds_the_same_from_the_first_sample() {
    let (input, state) = (noise(5, 3000), widthpot(PROJECT).save());
    let expected = widthpot(PROJECT).start(RATE).render(&input);
    assert_ne!(widthpot(&[]).start(RATE).render(&input), expected);

    let mut inactive = widthpot(&[]);
    inactive.load(&state).unwrap();
    assert_eq!(inactive.start(RATE).render(&input), expected, "loaded before activation");

    let mut active = widthpot(&[]).start(RATE);
    active.plugin.load(&state).unwrap();
    assert_eq!(active.render(&input), expected, "loaded after activation");

    let mut idling = widthpot(&[]).start(RATE);
    idling.render(&vec![vec![0.0; 1000]; 5]);
    idling.plugin.load(&state).unwrap();
    assert_eq!(idling.render(&input), expected, "loaded while the host runs silence");
}

/// As CLAP hosts hold it: the length, and then the JSON.
fn sample_project(name: &str) -> Vec<u8> {
    let json = std::fs::read(format!("{}/tests/formats/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    [&(json.len() as u64).to_le_bytes()[..], &json].concat()
}

#[test]
fn a_version_1_project_keeps_its_sound_in_an_instance_that_was_on_natural() {
    let released =
        hound::WavReader::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/project-1.wav"));
    let samples: Vec<f32> = released.unwrap().into_samples().map(Result::unwrap).collect();
    let expected = [0, 1].map(|side| samples.iter().skip(side).step_by(2).copied().collect::<Vec<_>>());
    let mut input = vec![vec![0.0; expected[0].len()]; 2];
    (input[0][0], input[1][100]) = (0.5, 0.25);
    let mut running = widthpot_stereo(&[("Low Width", "20"), ("Mono Below", "300")]).start(RATE);
    running.plugin.load(&sample_project("project-1.json")).unwrap();
    assert!(peak_error_db(&running.render(&input), &expected) < -120.0);
    let shown = ["Widening", "Low Width", "Mono Below"].map(|name| running.plugin.shown(name));
    assert_eq!(shown, ["Classic", "100.00 %", "Off"]);
}

#[test]
fn a_version_2_project_sets_every_parameter_of_natural_widening() {
    let mut plugin = widthpot(&[]);
    plugin.load(&sample_project("project-2.json")).unwrap();
    let expected =
        ["Natural", "70.00 %", "120.0 Hz", "60.00 %", "110.00 %", "150.00 %", "300.0 Hz", "5000.0 Hz"];
    assert_eq!(all_shown(&mut plugin)[17..26], [&["Off"][..], &expected].concat());
}

#[test]
fn a_version_4_project_sets_the_image_and_an_older_one_opens_with_steady_off() {
    let mut plugin = widthpot_stereo(&[]);
    for (project, expected) in [
        ("project-4.json", ["On", "Linear", "-12.50°", "1.50 dB", "Invert left"]),
        ("project-2.json", ["Off", "Instant", "0.00°", "0.00 dB", "Normal"]),
    ] {
        plugin.load(&sample_project(project)).unwrap();
        assert_eq!(
            ["Steady", "Mode", "Position", "Balance", "Input"].map(|name| plugin.shown(name)),
            expected
        );
    }
}

#[test]
fn a_damaged_state_is_refused_and_changes_nothing() {
    let (state, mut plugin) = (widthpot(&[]).save(), widthpot(PROJECT));
    let before = all_shown(&mut plugin);
    for damaged in [&[][..], &state[..state.len() / 2], b"not a saved state"] {
        assert!(plugin.load(damaged).is_err());
        assert_eq!(all_shown(&mut plugin), before);
    }
}
