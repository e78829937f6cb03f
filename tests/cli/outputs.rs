//! What becomes of the file that a render replaces, and of the render's end.

use super::*;
use widthpot_testkit::error_db;

#[test]
fn a_tail_is_kept_cut_or_wrapped_as_a_loop_would_play_it() {
    // The shorter loop is passed several times by its own tail.
    for frames in [30_000, 3000] {
        let (desk, bar) = (Desk::new(), noises(1, frames));
        desk.write("bar.wav", 48_000, &bar);
        desk.write("bars.wav", 48_000, &[bar[0].repeat(8)]);
        let render = |name: &str, tail: &str| {
            desk.render(&format!(
                "{name}.wav --output headphones --set room=dry --set source=c --tail {tail}"
            ))
            .1
            .remove(0)
        };
        let (kept, cut) = (render("bar", "keep"), render("bar", "cut"));
        assert!(kept.len() > frames + 5000 && cut == kept[..frames]);
        let error = error_db(&render("bar", "wrap"), &render("bars", "cut")[7 * frames..]);
        assert!(error < -90.0, "{error}");
    }
}

#[test]
fn in_a_folder_the_file_with_the_outputs_name_keeps_it() {
    let (desk, audio) = (Desk::new(), noises(2, 900));
    std::fs::create_dir(desk.path("in")).unwrap();
    desk.write("in/song.wav", 48_000, &audio);
    desk.succeed("widen in/song.wav --width 1 -o in/song.flac");
    desk.succeed("widen in --format wav -o out");
    assert!(read(&desk.path("out/song.wav")).1 == audio && desk.path("out/song.flac.wav").exists());
}

#[test]
fn a_write_protected_output_stays() {
    let desk = Desk::new();
    desk.write("in.wav", 48_000, &noises(2, 900));
    std::fs::write(desk.path("master.wav"), "Approved").unwrap();
    let mut permissions = desk.path("master.wav").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(desk.path("master.wav"), permissions).unwrap();
    desk.fail("widen in.wav -o master.wav", &["master.wav", "read-only"]);
    assert_eq!(std::fs::read(desk.path("master.wav")).unwrap(), b"Approved");
}

#[cfg(unix)]
#[test]
fn an_output_keeps_its_permissions_and_a_link_stays_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (desk, audio) = (Desk::new(), noises(2, 900));
    desk.write("in.wav", 48_000, &audio);
    std::fs::write(desk.path("real.wav"), "").unwrap();
    std::fs::set_permissions(desk.path("real.wav"), PermissionsExt::from_mode(0o660)).unwrap();
    symlink("real.wav", desk.path("link.wav")).unwrap();
    desk.succeed("widen in.wav -o link.wav");
    assert!(desk.path("link.wav").is_symlink() && read(&desk.path("real.wav")).1 == audio);
    assert_eq!(desk.path("real.wav").metadata().unwrap().permissions().mode() & 0o777, 0o660);
}

#[cfg(unix)]
#[test]
fn a_closed_terminal_leaves_no_file() {
    use std::os::unix::process::CommandExt;
    let desk = Desk::new();
    let mut render = desk.long_render();
    // If the tests run under nohup, the render would inherit that.
    // SAFETY: `signal` may be called between fork and exec.
    unsafe {
        render.pre_exec(|| {
            libc::signal(libc::SIGHUP, libc::SIG_DFL);
            Ok(())
        })
    };
    let render = desk.started(&mut render);
    // SAFETY: it only sends a signal, to this test's own child.
    unsafe { libc::kill(render.id() as i32, libc::SIGHUP) };
    desk.expect_interrupted(render);
}

#[test]
fn samples_that_are_no_numbers_are_pointed_out() {
    let (desk, mut audio) = (Desk::new(), noises(2, 30_000));
    audio[1][24_000] = f32::NAN;
    desk.write("in.wav", 48_000, &audio);
    for command in ["widen in.wav -o out.wav", "split in.wav -o five.wav", "analyze in.wav"] {
        assert!(
            desk.succeed(command).1.contains("from 0.50 s on, some samples are not numbers"),
            "{command}"
        );
    }
}

#[test]
fn an_inverted_channel_is_named_and_can_be_turned_over() {
    let (desk, sound) = (Desk::new(), noises(1, 30_000).remove(0));
    desk.write("stem.wav", 48_000, &[sound.clone(), sound.iter().map(|sample| -sample).collect()]);
    desk.write("rest.wav", 48_000, &[vec![0.0; 9]]);
    let stems = "rest.wav rest.wav stem.wav rest.wav rest.wav";
    for command in [&format!("render {stems}"), "split stem.wav"] {
        let warnings = desk.succeed(&format!("{command} -o out.wav")).1;
        assert!(
            warnings.contains("one channel is inverted") && !warnings.contains("nearly mono"),
            "{warnings}"
        );
    }
    assert!(desk.render(&format!("{stems} --fix-polarity")).1[2] == sound);
}

#[test]
fn typed_numbers_are_read_or_refused() {
    let desk = Desk::new();
    desk.write("in.wav", 48_000, &noises(2, 3000));
    let render = |hertz: &str| {
        desk.render(&format!(
            "in.wav --output stereo --set widening=natural --set high=0 --set high_hz={hertz}"
        ))
        .1
    };
    assert!(render("12,000") == render("12k") && render("12k") != render("1.200Hz"));
    desk.fail("render in.wav -o bad.wav --set high_hz=12", &["12", "500"]);
}
