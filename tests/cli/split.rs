use super::*;
use widthpot_testkit::{error_db, mix};

#[test]
fn five_tones_come_out_from_left_to_right() {
    let desk = Desk::new();
    let tones = [0.11, 0.05, 0.17, 0.08, 0.14]
        .map(|step: f64| Vec::from_iter((0..50_001).map(|at| 0.1 * (step * f64::from(at)).sin() as f32)));
    let stereo =
        [-1.0, 1.0].map(|side: f32| mix(&tones, &[-0.8, -0.4, 0.0, 0.4, 0.8].map(|at| 1.0 + side * at)));
    desk.write("song.wav", 44_100, &stereo);
    assert_eq!(desk.succeed("split song.wav -o five.wav"), Default::default());
    let (rate, parts) = read(&desk.path("five.wav"));
    assert!(
        rate == 44_100
            && parts.len() == 5
            && error_db(&mix(&parts, &[1.0; 5]), &mix(&stereo, &[0.5; 2])) < -130.0
    );
    for (part, tone) in parts.iter().zip(&tones) {
        assert!(error_db(part, tone) < -25.0, "{}", error_db(part, tone));
    }
}

#[test]
fn mono_is_spread_with_a_warning() {
    let (desk, noise) = (Desk::new(), noises(1, 20_000).remove(0));
    for channels in [1, 2] {
        desk.write("mono.wav", 48_000, &vec![noise.clone(); channels]);
        let (_, warning) = desk.succeed("split mono.wav -o five.wav");
        assert!(warning.contains("mono.wav is nearly mono, so it is spread"), "{warning}");
        let (_, parts) = read(&desk.path("five.wav"));
        assert!(error_db(&mix(&parts, &[1.0; 5]), &noise) < -120.0);
        assert!(parts.iter().all(|part| energy(part) > 0.1 * energy(&noise)));
    }
}

#[test]
fn what_cannot_be_split_or_written_is_refused() {
    let desk = Desk::new();
    desk.write("song.wav", 48_000, &noises(2, 100));
    desk.write("five.wav", 48_000, &noises(5, 100));
    desk.fail("split five.wav -o out.wav", &["five.wav", "5 channels"]);
    desk.fail("split none.wav -o out.wav", &["none.wav", "no such file"]);
    desk.fail("split song.wav -o ./song.wav", &["also an input"]);
    desk.fail("split song.wav -o out.ogg", &["only WAV, FLAC and AIFF"]);
    desk.fail("split song.wav -o nowhere/out.wav", &["cannot be written"]);
}

#[cfg(unix)]
#[test]
fn an_interrupted_split_leaves_no_file() {
    let desk = Desk::new();
    desk.write_long();
    let split = desk.started(&mut desk.command("split long.wav -o out.wav"));
    Command::new("sh").args(["-c", &format!("kill -INT {}", split.id())]).status().unwrap();
    desk.expect_interrupted(split);
}
