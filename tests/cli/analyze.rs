use super::*;

fn column(desk: &Desk, arguments: &str, key: &str) -> Vec<f64> {
    let json: serde_json::Value =
        serde_json::from_str(&desk.succeed(&format!("analyze --json {arguments}")).0).unwrap();
    json["widths"].as_array().unwrap().iter().map(|row| row[key].as_f64().unwrap()).collect()
}

#[test]
fn five_noises_give_the_designs_table() {
    let table = [
        (1, 0.0),
        (5, 0.04),
        (10, 0.16),
        (15, 0.31),
        (20, 0.47),
        (30, 0.68),
        (40, 0.84),
        (50, 0.88),
        (60, 0.92),
    ];
    let desk = Desk::new();
    assert_eq!(column(&desk, "", "width"), (1..=60).map(f64::from).collect::<Vec<_>>());
    // The table is for the head as stored. The equaliser shifts the weight within each octave.
    for (options, within) in
        [("", 0.01), ("--output headphones --set eq=off", 0.01), ("--output headphones", 0.06)]
    {
        let asw = column(&desk, options, "asw");
        assert!(table.iter().all(|&(width, expected)| (asw[width - 1] - expected).abs() < within), "{asw:?}");
    }
}

#[test]
fn like_sources_get_a_warning_and_silence_an_error() {
    let desk = Desk::new();
    desk.write("same.wav", 44_100, &vec![noises(1, 30_000).remove(0); 5]);
    assert!(desk.succeed("analyze same.wav").1.contains("too alike"));
    let loudness = column(&desk, "same.wav", "loudness");
    assert!(loudness[0] > 5.0 && loudness[29] == 0.0, "{loudness:?}");
    assert!(column(&desk, "same.wav --set source=spread", "asw")[59] > 0.6);
    desk.write("silent.wav", 44_100, &[vec![0.0; 9000]]);
    desk.fail("analyze silent.wav", &["silent.wav", "it is silent"]);
}

#[test]
fn the_printed_settings_match_a_narrowed_song_to_its_original() {
    let desk = Desk::new();
    std::fs::copy(
        concat!(env!("CARGO_MANIFEST_DIR"), "/crates/files/assets/song.ogg"),
        desk.path("song.ogg"),
    )
    .unwrap();
    let json = |arguments: &str| -> serde_json::Value {
        serde_json::from_str(&desk.succeed(&format!("analyze --json {arguments}")).0).unwrap()
    };
    desk.succeed("render song.ogg -o mix.wav --preset master --width 24 --set mid=70 --set high=50");
    let (text, warnings) = desk.succeed("analyze mix.wav --reference song.ogg --set synthesis=0");
    assert_eq!(warnings, "");
    desk.succeed(&format!("render mix.wav -o back.wav --set synthesis=0 {}", text.lines().last().unwrap()));
    let (before, after) = (
        json("mix.wav --reference song.ogg --set synthesis=0"),
        json(&format!("back.wav {}", text.lines().last().unwrap())),
    );
    assert!(text.contains(&format!("--set high={}", before["match"]["high"].as_f64().unwrap())), "{text}");
    let error = |json: &serde_json::Value, key: &str| json["rms_error"][key].as_f64().unwrap();
    let left = error(&json("back.wav --reference song.ogg"), "before");
    assert!(error(&before, "before") > 3.0 && (left - error(&before, "after")).abs() < 0.1, "{left}");
    for band in ["low", "mid", "high"] {
        let [input, reference, output] =
            ["input", "reference", "output"].map(|key| before["bands"][band][key].as_f64().unwrap());
        let rendered = after["bands"][band]["input"].as_f64().unwrap();
        assert!((input - reference).abs() > 1.0, "{band}: {input} against {reference}");
        // The song's lowest bass is mono, and so does not get its side back.
        let within = if band == "low" { (input - reference).abs() } else { 0.5 };
        assert!(
            (rendered - reference).abs() <= within && (output - rendered).abs() < 0.2,
            "{band}: {rendered}"
        );
    }
}

#[test]
fn a_reference_out_of_reach_or_of_the_wrong_kind_is_named() {
    let desk = Desk::new();
    desk.write("mono.wav", 44_100, &noises(1, 30_000));
    desk.write("wide.wav", 48_000, &noises(2, 30_000));
    desk.write("five.wav", 48_000, &noises(5, 3000));
    desk.write("silent.wav", 48_000, &[vec![0.0; 9000]]);
    let warnings = desk.succeed("analyze mono.wav --reference wide.wav --set synthesis=0").1;
    assert!(warnings.contains("dB rms from the reference") && warnings.contains("narrower"), "{warnings}");
    desk.fail("analyze mono.wav --reference five.wav", &["five.wav", "5 channels"]);
    desk.fail("analyze mono.wav --reference silent.wav", &["silent.wav", "it is silent"]);
    desk.fail("analyze mono.wav --reference absent.wav", &["absent.wav"]);
    desk.fail("render mono.wav -o out.wav --set bass=10", &["off or a number from 20 to 500"]);
    assert!(desk.succeed("render mono.wav -o out.wav --set low=50").1.contains("widening=natural"));
}
