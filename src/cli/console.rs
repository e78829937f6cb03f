//! Where the program's words go: results to standard output, warnings and progress bars to standard error.

use anyhow::Result;
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use parking_lot::Mutex;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::sync::LazyLock;

/// Shorter files are done before a progress bar could be read.
const LONG_SECONDS: u64 = 30;

static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Closes the console that a double-click opens on Windows. One that a shell shares stays.
#[cfg(windows)]
pub fn close_own() {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};
    let mut processes = [0; 2];
    // SAFETY: the list is as long as stated, and Rust's streams drop what is written after the console has gone.
    unsafe {
        if GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 {
            FreeConsole();
        }
    }
}

#[cfg(not(windows))]
pub fn close_own() {}

/// For an error that would otherwise be seen by nobody.
pub fn show_if_unseen(message: &str) {
    if is_unseen() {
        let dialog = rfd::MessageDialog::new().set_title("Widthpot").set_level(rfd::MessageLevel::Error);
        dialog.set_description(format!("Widthpot cannot start: {message}.")).show();
    }
}

#[cfg(windows)]
fn is_unseen() -> bool {
    use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_UNKNOWN, GetFileType};
    use windows_sys::Win32::System::Console::{GetStdHandle, STD_ERROR_HANDLE};
    // SAFETY: both take any handle, and say so if it is none.
    unsafe { GetFileType(GetStdHandle(STD_ERROR_HANDLE)) == FILE_TYPE_UNKNOWN }
}

/// What Finder or the Dock opens is a child of launchd, the first process.
#[cfg(not(windows))]
fn is_unseen() -> bool {
    cfg!(target_os = "macos") && std::os::unix::process::parent_id() == 1
}

/// A reader that has had enough, as `head` has, is no failure.
pub fn print(text: &str) -> anyhow::Result<()> {
    match std::io::Write::write_all(&mut std::io::stdout(), text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Each warning is given once, however often its file is read.
pub fn warn(text: impl Display) {
    say_once(format!("warning: {text}"));
}

/// Advice, where nothing is wrong.
pub fn note(text: &str) {
    say_once(format!("note: {text}"));
}

fn say_once(text: String) {
    static GIVEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if GIVEN.lock().insert(text.clone()) {
        BARS.suspend(|| say(&text));
    }
}

/// `eprintln!` would panic once the terminal has closed.
fn say(line: &str) {
    drop(std::io::Write::write_all(&mut std::io::stderr(), format!("{line}\n").as_bytes()));
}

pub fn report(error: &anyhow::Error) {
    BARS.suspend(|| say(&format!("error: {error:#}")));
}

pub fn if_long(frames: Option<u64>, rate: u32) -> Option<u64> {
    frames.filter(|&frames| frames > LONG_SECONDS * u64::from(rate))
}

pub fn progress_bar(len: Option<u64>) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left")?;
    Ok(len.map_or_else(ProgressBar::hidden, |len| BARS.add(ProgressBar::new(len))).with_style(style))
}
