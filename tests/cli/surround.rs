use super::*;
use widthpot_testkit::{peak, peak_error_db, pink_noises};

fn sounding(audio: &[Vec<f32>], frames: std::ops::Range<usize>) -> Vec<usize> {
    (0..audio.len()).filter(|&channel| peak(&audio[channel][frames.clone()]) > 0.0).collect()
}

#[test]
fn a_file_with_the_layouts_count_is_a_bed_and_any_other_is_sources() {
    let (desk, noises) = (Desk::new(), pink_noises(10, 4800, 48_000.0));
    [2, 5, 6, 10].into_iter().for_each(|count| desk.write(&format!("{count}.wav"), 48_000, &noises[..count]));
    let render = |line: &str| {
        let (_, warnings) = desk.succeed(&format!("render {line} -o out.wav"));
        (read(&desk.path("out.wav")).1, warnings)
    };
    for (count, layout) in [(5, "5.0"), (6, "5,1"), (10, "5.1.4")] {
        assert!(render(&format!("{count}.wav --set layout={layout}")).0 == noises[..count]);
    }
    assert!(peak_error_db(&render("2.wav --set layout=7.1").0[..2], &noises[..2]) < -130.0);
    for (line, channels) in [
        ("5.wav --set layout=7.1 --set wrap=300", &[0, 1, 2, 6, 7][..]),
        ("6.wav --set layout=5.0", &[0, 1, 2]),
        ("5.wav --set layout=5.0 --set content=sources", &[0, 1, 2]),
        ("2.wav 2.wav 2.wav 2.wav 2.wav --set layout=5.0", &[0, 1, 2]),
    ] {
        assert_eq!(sounding(&render(line).0, 0..4800), channels, "{line}");
    }
    let (film, warnings) = render("6.wav --set layout=5.1 --set bus_order=film --set wrap=200");
    assert!(film == [0, 2, 1, 5, 3, 4].map(|channel| noises[channel].clone()));
    assert!(
        warnings.contains("is read as L C R Ls Rs LFE") && warnings.contains("wrap does not apply"),
        "{warnings}"
    );
    assert!(render("2.wav --set wrap=200").1.contains("only applies with a layout"));
    desk.fail("render 10.wav -o new.wav", &["10 channels", "--set layout=5.1.4"]);
    desk.fail("render 10.wav -o new.wav --set layout=7.1", &["10 channels"]);
    desk.fail("render 2.wav -o new.flac --set layout=7.1.4", &["at most 8 channels"]);
}

#[test]
fn analyze_predicts_a_bed_and_sources_on_a_layout() {
    let desk = Desk::new();
    desk.write("bed.wav", 48_000, &pink_noises(12, 24_000, 48_000.0));
    for inputs in ["bed.wav", ""] {
        let (json, _) = desk.succeed(&format!("analyze {inputs} --set layout=7.1.4 --json"));
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        let [narrow, usual] = [0, 29].map(|row| json["widths"][row]["asw"].as_f64().unwrap());
        assert!(narrow < 0.05 && usual > 0.5, "{narrow} {usual}");
    }
}

#[test]
fn identify_plays_and_names_each_channel_in_turn() {
    let desk = Desk::new();
    let (names, _) = desk.succeed("identify --set layout=7.1.4 -o out.wav");
    assert_eq!(names.lines().nth(8), Some(" 12.0 s  Left top front"));
    let audio = read(&desk.path("out.wav")).1;
    assert!((0..12).all(|channel| sounding(&audio, 72_000 * channel..72_000 * (channel + 1)) == [channel]));
    desk.fail("identify -o other.wav", &["name a layout"]);
}
