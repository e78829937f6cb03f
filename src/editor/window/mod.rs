//! Puts the editor in a window: the host's, or one of its own.
//!
//! It joins baseview and egui itself, as egui-baseview throws dropped files away.
//!
//! `editor/window/` joins baseview and egui itself, because egui-baseview 0.9 throws dropped files away. It and
//! `editor/dialog/` work round these faults of baseview 0.4.2, nice-plug 0.4.2 and
//! rfd 0.18. Check each when one of them is updated. `tests/hosts/editor/` covers the Windows rows. It has run only under
//! Wine 8. The macOS rows follow the libraries' source and are linked, but have never run.
//!
//! | System | Fault | What Widthpot does |
//! | --- | --- | --- |
//! | All | Without OpenGL 2, baseview makes no window or an empty one. | `painter/` asks first on Windows and macOS, and tries again on Linux. It then fills egui's triangles itself. |
//! | All | A VST3 host may keep keys such as Space and Backspace from the window, and offer them by a call. | `host_keys.rs` takes those that the editor can use. |
//! | Windows | The host is told the window's size without display scaling. A VST3 host never gets the corrected size, because nice-plug drops resize requests while the view is being attached. | Scales the size, and reports it again once the window is shown. |
//! | Windows | baseview's message hook swallows every key, including the host's shortcuts. | Installs a hook that runs first, and redirects the keys that the editor does not use to the host's window. |
//! | Windows | That hook takes a key before Windows has translated it, so a dead key is lost. | Translates each key while you type. |
//! | Windows | baseview ignores the delay in a repaint request, so an idle editor redraws 64 times a second. | Waits on a timer, so an idle editor draws 4 frames a second. |
//! | Windows | Each opening leaves a hidden window, which can crash the host once the plugin's library is unloaded. | Destroys it. |
//! | Windows | A file dialog can fall behind the host. | Makes the window that holds the editor its owner. That window takes no input until the dialog closes. |
//! | macOS | A request for a frame is lost if it comes during a frame, so meters would stop. | Asks again after the frame, in the way that baseview remembers. |
//! | macOS | A window that is not the key window hears of no pointer movement, so its first click has no place. | Reads the pointer's place at each click and scroll. |
//! | macOS | The host's menus take Cmd-C and its like from a text field. | Adds `performKeyEquivalent:` to the view. |
//! | macOS | The app has no menu, and quitting from the Dock would skip the last save. | Adds a menu bar, and a delegate that saves. |
//! | macOS | A file dialog stops the host's main thread. | Opens it as a sheet. In a host that does not run `NSApplication`'s loop, it still blocks. |
//! | macOS 13 and older | The view lacks `displayLinkWithTarget:selector:`, and calling it ends the host. | Adds the method to baseview's own view class, with a 60 Hz timer behind it. |
//!
//! Before Windows 10 version 1803, and in Wine 8, baseview misreads the host's DPI awareness, and may stay at 100 %.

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
