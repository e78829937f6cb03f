//! The trainer as a program of its own: a sound card, and the editor in its own window.

mod device;
mod stream;

pub use stream::list as devices;

use crate::app::audio_device::DeviceChoice;
use crate::app::{Place, Session, SharedSession};
use crate::editor;
use crate::engine::{Output, Settings};
use crate::files::folders::Home;
use anyhow::{Context, Result};
use device::Standalone;
use std::sync::Arc;

/// Returns when the window is closed. `asked` holds for this run only.
pub fn run(asked: DeviceChoice) -> Result<()> {
    find_display()?;
    let defaults = Settings { output: Output::Headphones, ..Settings::default() };
    let (mut session, processor) = Session::new(Place::Standalone, defaults, Home::of_user());
    session.device = Some(Box::new(Standalone::start(
        session.project.home.standalone(),
        session.project.state.clone(),
        processor,
        asked,
    )?));
    open_window(SharedSession::new(session), None)
}

const NO_DISPLAY: Unavailable = Unavailable("there is no display to open the trainer on");

fn find_display() -> Result<()> {
    if cfg!(all(unix, not(target_os = "macos"))) {
        std::env::var_os("DISPLAY").filter(|display| !display.is_empty()).context(NO_DISPLAY)?;
    }
    Ok(())
}

pub fn open_window(session: Arc<SharedSession>, counter: Option<editor::FrameCounter>) -> Result<()> {
    find_display()?;
    editor::run_standalone(session, counter).context(NO_DISPLAY)
}

/// The computer lacks what the trainer needs. This error has an exit code of its own.
#[derive(Debug)]
pub struct Unavailable(pub &'static str);

impl std::fmt::Display for Unavailable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.0)
    }
}
