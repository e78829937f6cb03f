use super::*;

#[test]
fn one_file_and_five_stems_give_the_same_feeds() {
    let (desk, audio) = (Desk::new(), noises(5, 9000));
    desk.write("five.wav", 44_100, &audio);
    (0..5).for_each(|source| desk.write(&format!("{source}.wav"), 44_100, &audio[source..=source]));
    assert_eq!(desk.render("five.wav --width 60"), (44_100, audio.clone()));
    let (_, feeds) = desk.render("five.wav --width 40");
    assert_eq!(feeds[4][77], 0.5 * audio[4][77]);
    assert_eq!(desk.render("0.wav 1.wav 2.wav 3.wav 4.wav --set width=40").1, feeds);
}

#[test]
fn the_latency_of_a_mode_is_taken_out() {
    let (desk, audio) = (Desk::new(), noises(2, 3000));
    desk.write("track.wav", 44_100, &audio);
    let render =
        |options: &str| desk.render(&format!("track.wav --output stereo --set widening=natural {options}")).1;
    for mode in ["linear", "sources"] {
        assert_eq!(render(&format!("--set mode={mode}")), audio);
    }
    let swept = |mode: &str| render(&format!("--set mode={mode} --sweep width=1..30")).concat();
    assert!(widthpot_testkit::error_db(&swept("linear"), &swept("instant")) < -25.0);
}

#[test]
fn the_spare_of_six_channels_is_left_out() {
    let (desk, mut audio) = (Desk::new(), noises(6, 100));
    desk.write("six.wav", 48_000, &audio);
    assert_eq!(desk.render("six.wav --width 60").1, audio[..5]);
    audio.remove(3);
    assert_eq!(desk.render("six.wav --width 60 --set order=l-r-c-ll-rr").1, audio);
}

#[test]
fn headphones_give_two_channels_with_the_tail_and_right_on_the_right() {
    let desk = Desk::new();
    let mut audio = vec![vec![0.0; 10]; 5];
    audio[4][9] = 0.5;
    desk.write("click.wav", 44_100, &audio);
    let (_, ears) = desk.render("click.wav --output headphones --width 60 --set eq=off");
    assert_eq!((ears.len(), ears[0].len()), (2, 10 + 511));
    assert!(energy(&ears[1]) > 10.0 * energy(&ears[0]));
}

#[test]
fn bad_files_flags_and_values_are_named() {
    let desk = Desk::new();
    desk.write("five.wav", 48_000, &noises(5, 9000));
    desk.write("nine.wav", 48_000, &noises(9, 10));
    let whole = std::fs::read(desk.path("five.wav")).unwrap();
    for (name, bytes) in [
        ("empty.wav", &b""[..]),
        ("cut.wav", &whole[..5000]),
        ("stub.wav", &whole[..30]),
        ("page.wav", b"<html>Not found</html>"),
    ] {
        std::fs::write(desk.path(name), bytes).unwrap();
    }
    let cases: [(&str, &[&str]); 14] = [
        ("missing.wav", &["missing.wav", "no such file"]),
        ("empty.wav", &["empty.wav", "empty"]),
        ("cut.wav", &["cut.wav", "cut off"]),
        ("stub.wav", &["stub.wav", "cut off"]),
        ("page.wav", &["page.wav", "not audio", "WAV"]),
        ("nine.wav", &["nine.wav", "9 channels"]),
        ("five.wav five.wav", &["2 files", "five stems"]),
        ("five.wav five.wav five.wav five.wav five.wav", &["five.wav", "mono or stereo"]),
        ("five.wav --width 61", &["61", "1 to 60"]),
        ("five.wav --width nan", &["nan", "1 to 60"]),
        ("five.wav --output ears", &["ears", "headphones"]),
        ("five.wav --set widht=3", &["widht", "width"]),
        ("five.wav --set gain", &["id=value"]),
        ("five.wav --loud", &["--loud"]),
    ];
    cases.iter().for_each(|(arguments, words)| desk.fail(&format!("render {arguments} -o out.wav"), words));
    desk.fail("render five.wav -o nowhere/out.wav", &["nowhere/out.wav", "cannot be written"]);
    desk.fail("render five.wav -o ./five.wav", &["also an input"]);
    assert_eq!(std::fs::read(desk.path("five.wav")).unwrap(), whole);
}

#[test]
fn clipping_is_warned_of() {
    let desk = Desk::new();
    desk.write("loud.wav", 48_000, &vec![vec![0.9; 10]; 5]);
    assert!(desk.succeed("render loud.wav -o out.wav --width 1").1.contains("gain=-14"));
    assert_eq!(desk.succeed("render loud.wav -o out.wav --width 1 --set gain=-14").1, "");
}

#[test]
fn the_demo_is_narrow_at_its_ends_and_wide_in_the_middle() {
    let desk = Desk::new();
    desk.succeed("demo -o sweep.wav");
    let (_, ears) = read(&desk.path("sweep.wav"));
    let side_share = |start: usize| {
        let [left, right] = [0, 1].map(|ear| &ears[ear][start..start + 48_000]);
        energy(&left.iter().zip(right).map(|(left, right)| left - right).collect::<Vec<_>>()) / energy(left)
    };
    assert!(side_share(0) < 0.1 * side_share(ears[0].len() / 2));
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_trainer_says_so() {
    let output = Desk::new().run("");
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&output.stderr).contains("no display"));
}

#[test]
fn a_preset_is_taken_by_name_or_file_and_flags_go_on_top() {
    let desk = Desk::new();
    desk.write("mono.wav", 48_000, &noises(1, 5000));
    let expected = desk.render("mono.wav --width 9 --output stereo --set match=on");
    std::fs::create_dir(desk.path("presets")).unwrap();
    std::fs::write(
        desk.path("presets/Mine.toml"),
        "version = 1\nwidth = 9\noutput = 'Stereo'\nmatch = true\n",
    )
    .unwrap();
    for preset in ["wide-stereo --width 9", "mine", "presets/Mine.toml"] {
        assert!(desk.render(&format!("mono.wav --preset {preset}")) == expected, "{preset}");
    }
    desk.fail(
        "render mono.wav -o x.wav --preset wide",
        &["no preset or file \"wide\"", "wide-stereo", "Mine"],
    );
}

#[test]
fn all_sixty_widths_are_rendered_for_headphones() {
    let desk = Desk::new();
    desk.write("five.wav", 44_100, &noises(5, 2000));
    desk.succeed("widths five.wav -o set");
    assert_eq!(std::fs::read_dir(desk.path("set")).unwrap().count(), 60);
    assert!(read(&desk.path("set/width-07.wav")) == desk.render("five.wav --width 7 --output headphones"));
}

#[test]
fn two_rows_give_ten_channels_and_a_sweep_runs_from_end_to_end() {
    let desk = Desk::new();
    let mut input = vec![vec![0.0; 48_000]; 6];
    input[2].fill(0.5);
    input[5].fill(0.5);
    desk.write("in.wav", 48_000, &input);
    desk.succeed("render in.wav -o out.wav --set rows=two --sweep height=-1..1");
    let reader = hound::WavReader::open(desk.path("out.wav")).unwrap();
    assert_eq!(reader.spec().channels, 10);
    let samples: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
    let frames = samples.as_chunks::<10>().0;
    let [first, last] = [frames[0], frames[47_999]].map(|frame| 20.0 * (frame[2] / frame[7]).log10());
    assert!(
        (first + 11.05).abs() < 0.01 && (last - 13.74).abs() < 0.3 && frames[9][5] == 0.0,
        "{first} {last}"
    );
    desk.fail("render in.wav -o bad.wav --sweep room=off..live", &["only numbers"]);
    desk.fail("render in.wav -o bad.wav --interpolation best", &["fine, aligned, minimum-phase"]);
    assert!(desk.succeed("render in.wav -o out.wav --set follow=align --set y=3").1.contains("out of range"));
}

#[test]
fn hrir_takes_a_built_in_heads_name_unless_a_file_has_it() {
    let desk = Desk::new();
    desk.write("five.wav", 44_100, &noises(5, 2000));
    let through = |option: &str| desk.render(&format!("five.wav --output headphones {option}")).1;
    let ids = ["kemar", "listen-1005", "listen-1012", "listen-1015", "listen-1040"];
    let sounds = ids.map(|id| through(&format!("--hrir {id}")));
    assert!(sounds[0] == through("") && sounds[4] == through("--hrir LISTEN-1040"));
    assert!((0..5).all(|index| !sounds[..index].contains(&sounds[index])));
    desk.fail("render five.wav -o out.wav --hrir listen-1", &["listen-1:", &ids.join(", ")]);
    let help = desk.succeed("render --help").0;
    assert!(ids.iter().all(|id| help.contains(id)));

    std::fs::write(desk.path("listen-1005"), include_bytes!("../../assets/kemar.sofa")).unwrap();
    assert!(through("--hrir listen-1005") == sounds[0]);
}

#[test]
fn stereo_stems_stay_stereo_with_steady_and_are_otherwise_folded_with_a_warning() {
    let (desk, pad) = (Desk::new(), noises(2, 24_000));
    desk.write("pad.wav", 48_000, &pad);
    desk.write("dual.wav", 48_000, &[pad[0].clone(), pad[0].clone()]);
    desk.write("rest.wav", 48_000, &[vec![0.0; 9]]);
    desk.write("mid.wav", 48_000, &widthpot_testkit::mid_and_side(&pad)[..1]);
    let stems = |centre| format!("rest.wav rest.wav {centre}.wav rest.wav rest.wav --output stereo");
    let warnings = |arguments: String| desk.succeed(&format!("render {arguments} -o out.wav")).1;
    assert!(warnings(stems("pad")).contains("folded to mono; to keep them stereo, use --set steady=on"));
    assert_eq!(warnings(stems("dual")) + &warnings(stems("pad") + " --set steady=on"), "");
    assert_eq!(desk.render(&stems("pad")), desk.render(&stems("mid")));
    // At the centre's 3 dB down, as the pan law has it.
    let kept = desk.render(&(stems("pad") + " --set steady=on")).1.concat();
    let expected = Vec::from_iter(pad.concat().iter().map(|sample| sample * 0.5f32.sqrt()));
    assert!(widthpot_testkit::error_db(&kept, &expected) < -100.0);

    let predicted = |arguments: String| {
        let json = desk.succeed(&format!("analyze {arguments} --json")).0;
        serde_json::from_str::<serde_json::Value>(&json).unwrap()["widths"][29]["asw"].as_f64().unwrap()
    };
    let of_pad = predicted("pad.wav --output stereo --set widening=natural".into());
    assert!((predicted(stems("pad") + " --set steady=on") - of_pad).abs() < 0.01);
    assert!(predicted(stems("pad")) < of_pad - 0.3);
}

/// Each line of the sample has a preset's name and title, and what version 0.2.0 made of the song's first 1.5 s:
/// the first two outputs at every 8000th frame.
#[test]
fn every_released_preset_keeps_its_sound_by_name_and_by_title() {
    let desk = Desk::new();
    desk.write("song.wav", 44_100, &widthpot_testkit::song(44_100.0, 1.5));
    let released =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/presets-0.2.csv"))
            .unwrap();
    assert_eq!(released.lines().count(), 11);
    for line in released.lines() {
        let fields = Vec::from_iter(line.split(','));
        let expected = Vec::from_iter(fields[2..].iter().map(|field| field.parse::<f32>().unwrap()));
        for name in &fields[..2] {
            assert!(
                desk.command("render song.wav -o out.wav --preset")
                    .arg(name)
                    .output()
                    .unwrap()
                    .status
                    .success()
            );
            let output = read(&desk.path("out.wav")).1;
            let picked =
                Vec::from_iter((1..=8).flat_map(|step| [0, 1].map(|side| output[side][8000 * step])));
            let error = widthpot_testkit::error_db(&picked, &expected);
            assert!(error < -80.0, "{name}: {error:.1} dB");
        }
    }
}
