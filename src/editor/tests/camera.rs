//! A shell script stands in for the program, or starts it on a video.

use super::*;
use crate::app::tests::{RATE, silence};
use std::path::Path;
use std::process::Command as Process;

/// The script's process number is in `helper.pid` beside it.
fn with_program(window: &mut Window, script: &str) {
    let home = window.rig().session.project.home.clone();
    let (text, program) = (home.0.join("text"), home.0.join("helper"));
    std::fs::write(&text, format!("#!/bin/sh\necho $$ > \"$0.pid\"\n{script}\n")).unwrap();
    // By another process, as a file that this one has just written may still be open in a child of another test.
    assert!(Process::new("install").arg(text).arg(&program).status().unwrap().success());
    crate::tracking::program::remember(&home, &program);
}

fn is_running(home: &Path) -> bool {
    let number = std::fs::read_to_string(home.join("helper.pid")).unwrap_or_default();
    Process::new("sh").args(["-c", &format!("kill -0 {number}")]).output().unwrap().status.success()
}

#[test]
fn the_camera_is_open_only_while_it_is_chosen_and_no_project_opens_it() {
    let mut window = Window::open(Rig::new("output=headphones"));
    let home = window.rig().session.project.home.0.clone();
    let script = r#"echo '{"cameras": ["Built in", "-USB"]}'
        case "$*" in
            *--camera=-USB) echo '{"preview": {"width": 2, "greys": "AAAA/w==", "face": [[1, 1]]}}'; exec cat;;
            *) echo '{"failed": "another program is using the camera"}';;
        esac"#;
    with_program(&mut window, script);
    window.clicks(&["Setup", "Tracking", "Camera"]);
    window.wait_for("The head is not tracked. Another program is using the camera.");
    window.pick("Which camera", "-USB");
    window.wait_for("Following your face.");
    let saved = window.rig().saved_fields();
    assert!(is_running(&home));
    window.click("Off");
    window.rig().session.recall(&saved);
    window.settle();
    assert!(!is_running(&home));
    window.click("Camera");
    window.wait_for("Following your face.");
    let Rig { session, processor, home: _kept, .. } = window.0.into_state().rig;
    drop((session, processor));
    assert!(!is_running(&home));
}

#[test]
fn a_program_that_ends_without_a_word_is_said_to_have_stopped() {
    let mut window = Window::open(Rig::new(""));
    with_program(&mut window, "exit 2");
    window.clicks(&["Setup", "Tracking", "Camera"]);
    window.wait_for("The Widthpot program has stopped");
    window.expect("Try again");
}

/// Milliseconds by which the right loudspeaker of a pair plays after the left.
fn right_after_left(rig: &mut Rig) -> f32 {
    let mut input = silence(2, 4096);
    input.iter_mut().for_each(|channel| channel[3000] = 0.5);
    let arrival = |feed: &Vec<f32>| {
        (0..feed.len()).max_by(|&a, &b| feed[a].abs().total_cmp(&feed[b].abs())).unwrap() as f32
    };
    let feeds = rig.play(&input);
    1000.0 * (arrival(&feeds[1]) - arrival(&feeds[0])) / RATE
}

#[test]
#[ignore = "needs the built program, WIDTHPOT_PYTHON and WIDTHPOT_HEAD_SCAN: `cargo xtask test` runs it"]
fn with_python_the_loudspeakers_delays_follow_a_head_in_a_video() {
    const PLACES: [f32; 3] = [0.0, 0.3, -0.2];
    let variable = |name| std::path::PathBuf::from(std::env::var_os(name).expect(name));
    let mut window = Window::open(Rig::with_channels("output=stereo follow=align source=spread width=1", 2));
    let folder = window.rig().session.project.home.0.clone();
    let mut render = Process::new(variable("WIDTHPOT_PYTHON"));
    render.args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/head.py")]).arg(&folder);
    assert!(render.args(PLACES.map(|x| x.to_string())).status().unwrap().success());
    // Through a pipe, so that the test and not the clock says when the head moves on.
    let (pipe, program) =
        (folder.join("video"), variable("WIDTHPOT_BUNDLES").with_file_name("debug/widthpot"));
    assert!(Process::new("mkfifo").arg(&pipe).status().unwrap().success());
    with_program(&mut window, &format!("exec '{}' \"$@\" --from '{}'", program.display(), pipe.display()));
    window.clicks(&["Setup", "Tracking", "Camera"]);
    let mut video = std::fs::File::create(pipe).unwrap();
    let settings = window.rig().session.project.settings();
    for (part, x) in PLACES.into_iter().enumerate() {
        let mut play = |name: String| {
            std::io::copy(&mut std::fs::File::open(folder.join(name)).unwrap(), &mut video).unwrap()
        };
        play(format!("{part}-move"));
        let (across, ahead) = settings.base.to_radians().sin_cos();
        let metres = |side: f32| (side * settings.radius * across - x).hypot(settings.radius * ahead);
        let (wanted, mut heard) = (1000.0 * (metres(-1.0) - metres(1.0)) / 343.0, 0.0);
        let mut streak = 0;
        let has_followed = (0..600).any(|_| {
            play(format!("{part}-still"));
            window.0.run_steps(1);
            heard = right_after_left(window.rig());
            // 3 cm make 0.09 ms.
            streak = if (heard - wanted).abs() < 0.09 { streak + 1 } else { 0 };
            streak == 15
        });
        println!(
            "{x} m to the right: the right loudspeaker plays {heard:.2} ms after the left, for {wanted:.2}"
        );
        assert!(has_followed);
        window.wait_for("Following your face.");
    }
}
