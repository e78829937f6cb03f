//! `widthpot doctor`: what a bug report needs.

use super::console::print;
use crate::app::{Place, Session, SharedSession};
use crate::engine::Settings;
use crate::files::folders::Home;
use crate::files::preferences::Preferences;
use crate::files::read_at_most;
use crate::{editor, standalone};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;

const MAX_ERROR_BYTES: u64 = 100_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// Only open the editor, with no sound, and count its frames for so many seconds
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u8).range(1..))]
    editor: Option<u8>,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let home = Home::of_user();
    if let Some(seconds) = arguments.editor {
        return count_frames(seconds, home);
    }
    let failure = |error: anyhow::Error| vec![format!("{error:#}")];
    let cards =
        standalone::devices().map(|cards| cards.iter().map(|[id, name]| format!("{name} ({id})")).collect());
    let error = read_at_most(&home.last_error(), MAX_ERROR_BYTES).unwrap_or_default();
    let others = Preferences::load(&home).result_folders;
    let rows: [(&str, Vec<String>); 8] = [
        ("Version", vec![env!("CARGO_PKG_VERSION").into()]),
        ("System", vec![format!("{}, {}", os_info::get(), std::env::consts::ARCH)]),
        ("Graphics", graphics().unwrap_or_else(failure)),
        ("Sound cards", cards.unwrap_or_else(failure)),
        ("Program", std::env::current_exe().iter().map(|path| path.display().to_string()).collect()),
        ("Data folder", vec![folder(&home.0)]),
        ("Results", [home.results()].iter().chain(&others).map(|path| folder(path)).collect()),
        ("Last error", String::from_utf8_lossy(&error).lines().map(String::from).collect()),
    ];
    let row = |(name, lines): (&str, Vec<String>)| {
        let text = if lines.is_empty() { "none".into() } else { lines.join(&format!("\n{:13}", "")) };
        format!("{name:13}{text}\n")
    };
    print(&rows.map(row).concat())
}

fn folder(path: &Path) -> String {
    let state = match tempfile::tempfile_in(path) {
        Ok(_) => String::new(),
        Err(_) if !path.exists() => " (not made yet)".into(),
        Err(error) => format!(" (cannot be written: {})", crate::files::cause(&error)),
    };
    format!("{}{state}", path.display())
}

/// In a process of its own, as a graphics driver may crash, and with a data folder of its own.
fn graphics() -> Result<Vec<String>> {
    let home = tempfile::tempdir().context("cannot make a folder for the check")?;
    let mut editor = Command::new(std::env::current_exe()?);
    let output = editor.args(["doctor", "--editor", "2"]).env(Home::VARIABLE, home.path()).output()?;
    let (said, complaint) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    let cause = complaint.lines().find_map(|line| line.strip_prefix("error: "));
    ensure!(
        output.status.success(),
        cause.map_or(format!("the editor crashed ({})", output.status), String::from)
    );
    Ok(said.lines().map(String::from).collect())
}

/// It ends the process, as only its user can close a window that has stopped drawing.
fn count_frames(seconds: u8, home: Home) -> Result<()> {
    let (session, _processor) = Session::new(Place::Standalone, Settings::default(), home);
    standalone::open_window(
        SharedSession::new(session),
        Some(editor::FrameCounter::start(move |counter| {
            let counted = counter.painter().context("the editor drew no frame").and_then(|painter| {
                print(&format!("{painter}\n"))?;
                let counts = Vec::from_iter((0..seconds).map(|_| counter.count_for_a_second()));
                print(&format!(
                    "Frames in each second: {}\n",
                    Vec::from_iter(counts.iter().map(u32::to_string)).join(", ")
                ))?;
                ensure!(counts.last() != Some(&0), "the editor stopped drawing");
                Ok(())
            });
            std::process::exit(counted.inspect_err(super::console::report).is_err().into())
        })),
    )
}
