//! Five loudspeakers from three stereo buses.

use super::*;

const RATE: f32 = 48_000.0;
/// The loudspeakers of each pair's left and right output.
const PAIRS: [(&str, &[usize]); 3] = [("outer", &[0, 4]), ("inner", &[1, 3]), ("centre", &[2])];

/// With one loudspeaker further away, so that the others are delayed.
fn calibrated(text: &str) -> Settings {
    let mut settings = insert(text);
    settings.calibration.speakers[0].distance = Some(5.0);
    settings
}

#[test]
fn three_stereo_buses_carry_what_one_of_five_channels_does() {
    let input = vec![tone(220.0, RATE, 20_000), tone(3000.0, RATE, 20_000)];
    for text in ["width=30", "width=52 match=on", "width=12 widening=classic position=20"] {
        let five = run(RATE, calibrated(&format!("{text} output=speakers")), &input);
        for (pair, speakers) in PAIRS {
            let settings = calibrated(&format!("{text} speaker_pair={pair}"));
            let mut expected = Vec::from_iter(speakers.iter().map(|&speaker| five[speaker].clone()));
            expected.resize(2, vec![0.0; 20_000]);
            assert!(
                run_with(&mut engine(RATE, 2), &input, &[BLOCK], |_| settings) == expected,
                "{text} {pair}"
            );
            let on_five = Settings { output: Output::Speakers, ..settings };
            assert!(run(RATE, on_five, &input) == five, "a wider bus ignores it");
        }
    }
}

#[test]
fn a_change_of_pair_does_not_click() {
    let input = vec![tone(300.0, RATE, 400_000); 2];
    let steps = ["off", "inner", "centre", "outer", "off", "inner"];
    for width in [30, 45] {
        let steps = steps.map(|pair| calibrated(&format!("width={width} speaker_pair={pair}")));
        let output = run_with(&mut engine(RATE, 2), &input, &[BLOCK], |frame| steps[frame / 70_000]);
        assert!(click_db(&output, RATE) < -85.0, "{}", click_db(&output, RATE));
    }
}
