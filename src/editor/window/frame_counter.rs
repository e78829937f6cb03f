//! Shows whether a window keeps drawing by itself, and with what.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

const SECONDS_TO_OPEN: usize = 60;

#[derive(Clone, Default)]
pub struct FrameCounter {
    frames: Arc<AtomicU32>,
    painter: Arc<OnceLock<String>>,
}

impl FrameCounter {
    /// `watch` runs on a thread of its own.
    pub fn start(watch: impl FnOnce(Self) + Send + 'static) -> Self {
        let counter = Self::default();
        let shared = counter.clone();
        std::thread::spawn(move || watch(shared));
        counter
    }

    /// Within each frame. It asks for the next at once, as a moving meter does.
    pub(super) fn count(&self, context: &egui::Context, painter: &str) {
        self.painter.get_or_init(|| painter.into());
        self.frames.fetch_add(1, Relaxed);
        context.request_repaint();
    }

    /// Waits for the first frame.
    pub fn painter(&self) -> Option<&str> {
        (0..10 * SECONDS_TO_OPEN).find_map(|_| {
            std::thread::sleep(Duration::from_millis(100));
            self.painter.get().map(String::as_str)
        })
    }

    pub fn count_for_a_second(&self) -> u32 {
        self.frames.store(0, Relaxed);
        std::thread::sleep(Duration::from_secs(1));
        self.frames.load(Relaxed)
    }
}
