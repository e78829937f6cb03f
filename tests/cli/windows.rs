//! What only Windows does.

use super::*;
use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::process::CommandExt;
use std::process::Stdio;
use windows_sys::Win32::Storage::FileSystem::FILE_SHARE_READ;
use windows_sys::Win32::System::Console::{
    AttachConsole, CTRL_C_EVENT, FreeConsole, GenerateConsoleCtrlEvent, SetConsoleCtrlHandler,
};
use windows_sys::Win32::System::Threading::CREATE_NO_WINDOW;

#[test]
fn an_output_that_a_player_holds_open_is_named_and_kept() {
    let desk = Desk::new();
    desk.write("in.wav", 48_000, &noises(2, 900));
    fs::write(desk.path("out.wav"), "older").unwrap();
    let player = File::options().read(true).share_mode(FILE_SHARE_READ).open(desk.path("out.wav")).unwrap();
    desk.fail("render in.wav -o out.wav", &["out.wav", "another program has it open"]);
    assert_eq!(fs::read(desk.path("out.wav")).unwrap(), b"older");
    drop(player);
    desk.render("in.wav");
}

#[test]
fn a_name_that_is_reserved_for_a_device_is_refused() {
    let desk = Desk::new();
    desk.write("in.wav", 48_000, &noises(2, 900));
    for name in ["NUL", "con.wav", "Aux.take1.wav", "COM1.wav"] {
        desk.fail(&format!("render in.wav -o {name}"), &[name, "device"]);
    }
}

/// Ctrl-C reaches a whole console, so a process of its own joins that of `render` to send it.
#[test]
fn ctrl_c_leaves_no_file() {
    const TARGET: &str = "WIDTHPOT_TEST_CTRL_C";
    if let Ok(id) = std::env::var(TARGET) {
        // SAFETY: these take plain numbers, and this process has no other use for a console.
        unsafe {
            FreeConsole();
            assert_ne!(AttachConsole(id.parse().unwrap()), 0);
            SetConsoleCtrlHandler(None, 1);
            assert_ne!(GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0), 0);
        }
        return;
    }
    let desk = Desk::new();
    let mut command = desk.long_render();
    let render = desk.started(command.creation_flags(CREATE_NO_WINDOW));
    let mut sender = Command::new(std::env::current_exe().unwrap());
    sender.arg("ctrl_c_leaves_no_file").env(TARGET, render.id().to_string()).stdout(Stdio::null());
    assert!(sender.status().unwrap().success());
    desk.expect_interrupted(render);
}
