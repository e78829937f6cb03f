//! Keeps the editor and the host's window the same size, through the calls that open the editor.

use super::{ChildWindow, scale};
use crate::editor::window::resize::Messenger;
use baseview::{Window, WindowContext};
use nice_plug_core::editor::dpi::LogicalSize;
use parking_lot::Mutex;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::sync::Arc;

/// What is known of the window outside its own callbacks. It outlives the window, and any thread may ask.
#[derive(Default)]
pub struct Embedding {
    scale: Mutex<Option<f64>>,
    /// A new window's address, until it is adopted.
    built: Mutex<Option<isize>>,
}

impl Embedding {
    /// The latest window's, or else a guess, since hosts ask for the size before there is a window.
    pub fn scale(&self) -> f64 {
        self.scale.lock().unwrap_or_else(scale::of_system)
    }

    pub fn set_scale(&self, scale: f64) {
        *self.scale.lock() = Some(scale);
    }

    pub fn built(&self, window: &WindowContext) {
        *self.built.lock() = Some(super::address(window));
    }
}

/// One opening of the editor, on the host's main thread.
pub struct HostFrame {
    embedding: Arc<Embedding>,
    host_scale: Cell<Option<f64>>,
    host: Option<Messenger>,
    child: OnceCell<Rc<ChildWindow>>,
}

impl HostFrame {
    pub fn new(embedding: Arc<Embedding>, host_scale: Option<f64>, host: Option<Messenger>) -> Self {
        *embedding.built.lock() = None;
        Self { embedding, host_scale: host_scale.into(), host, child: OnceCell::new() }
    }

    /// Call it wherever baseview may have made the window: at once for VST3, and with the parent for CLAP.
    pub fn adopt(&self, window: &Window, size: LogicalSize<f32>) {
        let Some(address) = self.embedding.built.lock().take() else { return };
        let child = self.child.get_or_init(|| ChildWindow::new(address, self.host.clone()));
        // In a host with the first kind of per-monitor awareness, baseview sizes the window for the
        // monitor but draws at the scale that it is given, and forgets one given before the parent.
        // If either call fails, the host is still told the size that results.
        let _ = window.suggest_fallback_scale_factor(self.host_scale.get().unwrap_or(child.monitor_scale()));
        let _ = window.resize(size);
        self.embedding.set_scale(window.size().scale_factor);
    }

    pub fn show(&self, window: &Window) -> Result<(), baseview::Error> {
        let size = window.size().physical;
        window.show()?;
        // baseview has now asked the host for room, and after a refusal has shrunk to the size at 100 %.
        let _ = window.resize(size);
        if let Some(child) = self.child.get() {
            child.report_size_soon();
        }
        Ok(())
    }

    /// After baseview has been told. It prefers the system's scale in most hosts.
    pub fn host_set_scale(&self, scale: f64, window: &Window) {
        self.host_scale.set(Some(scale));
        match self.child.get() {
            Some(child) => {
                self.embedding.set_scale(window.size().scale_factor);
                child.report_size_soon();
            }
            None => self.embedding.set_scale(scale),
        }
    }
}
