//! AT-SPI, which Orca reads.

use super::Inbox;
use egui::accesskit::{DeactivationHandler, TreeUpdate};
use raw_window_handle::RawWindowHandle;
use std::sync::atomic::Ordering;

/// Used on the window's thread. All that waits for D-Bus runs on AccessKit's own.
pub struct Adapter(accesskit_unix::Adapter);

impl Adapter {
    pub(super) fn new(_: RawWindowHandle, inbox: Inbox) -> Option<Self> {
        // AccessKit's thread never ends, and runs this library's code.
        super::keep_library_loaded();
        Some(Self(accesskit_unix::Adapter::new(inbox.clone(), inbox.clone(), inbox)))
    }

    pub fn update(&mut self, tree: TreeUpdate) {
        self.0.update_if_active(|| tree);
    }

    pub fn set_focus(&mut self, has_focus: bool) {
        self.0.update_window_focus_state(has_focus);
    }

    /// Left to the window manager: X11 refuses a minimised window, which baseview takes as fatal.
    pub fn take_keyboard(&self, _: &egui::Context) {}
}

impl DeactivationHandler for Inbox {
    fn deactivate_accessibility(&mut self) {
        self.is_wanted.store(false, Ordering::Relaxed);
    }
}
