//! Puts the editor in a window: the host's, or one of its own.
//!
//! It joins baseview and egui itself, as egui-baseview throws dropped files away.

mod app;
#[cfg(target_os = "macos")]
mod appkit;
mod frame_counter;
mod handler;
mod host_keys;
pub(super) mod input;
mod painter;
mod plugin;
mod resize;
mod screen_reader;
mod visibility;
#[cfg(windows)]
mod win32;

pub use frame_counter::FrameCounter;
pub use plugin::PluginWindow;

use crate::app::SharedSession;
use app::App;
use std::sync::Arc;

/// Returns when the window is closed.
pub fn run_standalone(session: Arc<SharedSession>, counter: Option<FrameCounter>) -> anyhow::Result<()> {
    // SAFETY: the process is ours, and has no other windows.
    unsafe { baseview::assume_standalone_in_process() };
    let mut app = App::new(session);
    app.counter = counter;
    #[cfg(target_os = "macos")]
    let _delegate = appkit::menu::install({
        let app = app.clone();
        move || {
            app.set_visible(false);
            app.session.with(crate::app::Session::finish);
        }
    });
    app.set_visible(true);
    let settings = handler::settings(app.size());
    #[cfg(windows)]
    let settings = settings.with_fallback_scale_factor(win32::scale::of_system());
    let result = handler::create(settings, &app, || None).and_then(baseview::Window::run_until_closed);
    app.set_visible(false);
    result.map_err(|error| anyhow::anyhow!("{error}"))
}
