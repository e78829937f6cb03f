//! Limits, and what `render` leaves behind when it cannot finish.

use super::*;
use std::fs::{self, File};

const KEMAR: &[u8] = include_bytes!("../../assets/kemar.sofa");

fn desk_with_input() -> Desk {
    let desk = Desk::new();
    desk.write("five.wav", 48_000, &noises(5, 9000));
    desk
}

#[test]
fn a_file_that_is_no_head_is_named_with_its_cause() {
    let desk = desk_with_input();
    for (bytes, cause) in [
        (&b""[..], "empty"),
        (&KEMAR[..KEMAR.len() / 2], "cut off"),
        (b"<!DOCTYPE html><title>Sign in</title>", "download the file itself"),
    ] {
        fs::write(desk.path("head.sofa"), bytes).unwrap();
        desk.fail("render five.wav -o out.wav --hrir head.sofa", &["head.sofa", cause]);
    }
    desk.fail("render five.wav -o out.wav --hrir missing.sofa", &["missing.sofa", "no such file"]);
}

#[test]
fn a_wav_file_is_not_given_the_name_of_another_format() {
    let desk = desk_with_input();
    for command in ["render five.wav -o out.ogg", "demo -o out.MP3"] {
        desk.fail(command, &["only WAV, FLAC and AIFF"]);
    }
}

#[test]
fn a_file_beyond_its_limit_is_refused_by_its_size() {
    let desk = desk_with_input();
    for (command, megabytes) in [
        ("render five.wav -o out.wav --hrir", 600),
        ("report", 100),
        ("render five.wav -o out.wav --preset", 1),
    ] {
        File::create(desk.path("large")).unwrap().set_len(megabytes * 1_000_000 + 1).unwrap();
        desk.fail(&format!("{command} large"), &["large", &format!("limit of {megabytes} MB")]);
    }
    fs::write(desk.path("long.csv"), format!("question,reference,answer\n{}", "1,2,3\n".repeat(1_000_001)))
        .unwrap();
    desk.fail("report long.csv", &["long.csv", "1000000 rows"]);
    fs::write(desk.path("wide.csv"), "a,".repeat(100_000)).unwrap();
    desk.fail("report wide.csv", &["wide.csv", "line too long"]);
}

#[test]
fn the_head_and_the_preset_are_not_overwritten() {
    let desk = desk_with_input();
    fs::write(desk.path("head.sofa"), KEMAR).unwrap();
    fs::create_dir(desk.path("presets")).unwrap();
    fs::write(desk.path("presets/own.toml"), "width = 9").unwrap();
    for options in [
        "--hrir head.sofa -o head.sofa",
        "--preset presets/own.toml -o presets/own.toml",
        "--preset own -o presets/own.toml",
    ] {
        desk.fail(&format!("render five.wav {options}"), &["also an input"]);
    }
}

#[test]
fn names_with_spaces_and_any_letters_are_read_and_written() {
    let (desk, input) = (Desk::new(), noises(2, 900));
    desk.write("Première prise 歌.wav", 48_000, &input);
    let mut render = desk.command("render --preset mono-safe-bass --set bass=off");
    render.arg(desk.path("Première prise 歌.wav")).args(["-o", "Ширина 🎧.wav"]);
    assert!(render.status().unwrap().success());
    assert!(read(&desk.path("Ширина 🎧.wav")).1 == input);
}

#[cfg(unix)]
mod unix {
    use super::*;
    use std::os::unix::fs::symlink;

    #[test]
    fn an_input_survives_under_any_other_name() {
        let desk = desk_with_input();
        let before = fs::read(desk.path("five.wav")).unwrap();
        symlink("five.wav", desk.path("soft.wav")).unwrap();
        desk.fail("render five.wav -o soft.wav", &["also an input"]);
        desk.fail("render soft.wav -o five.wav", &["also an input"]);
        fs::hard_link(desk.path("five.wav"), desk.path("hard.wav")).unwrap();
        desk.succeed("render five.wav -o hard.wav");
        assert!(fs::read(desk.path("five.wav")).unwrap() == before);
    }

    #[test]
    fn a_pipe_is_not_replaced_by_a_file() {
        let desk = desk_with_input();
        assert!(Command::new("mkfifo").arg(desk.path("pipe")).status().unwrap().success());
        desk.fail("render five.wav -o pipe", &["pipe", "name a file"]);
    }

    #[test]
    fn a_signal_leaves_no_file() {
        let desk = Desk::new();
        for signal in ["-INT", "-TERM"] {
            let render = desk.started(&mut desk.long_render());
            Command::new("sh").args(["-c", &format!("kill {signal} {}", render.id())]).status().unwrap();
            desk.expect_interrupted(render);
        }
    }
}
