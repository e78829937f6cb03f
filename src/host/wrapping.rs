//! What a format's wrapper and the plugin tell each other, past nice-plug.

use std::cell::Cell;
use std::sync::{Arc, OnceLock};

/// What one format's wrapper and the plugin have to tell each other, past nice-plug.
pub trait Wrapping: Send + Sync {
    /// Whether the present block is part of a bounce. For the audio thread.
    fn is_offline(&self) -> bool;

    /// For a host that asks before it has processed anything.
    fn note_tail(&self, _frames: u32) {}
}

pub type WrappingSlot = Arc<OnceLock<Box<dyn Wrapping>>>;

thread_local! {
    /// nice-plug makes the plugin with no arguments, so its slot is left here for the factory.
    static NEWEST_SLOT: Cell<Option<WrappingSlot>> = const { Cell::new(None) };
}

pub fn new_slot() -> WrappingSlot {
    let slot = WrappingSlot::default();
    NEWEST_SLOT.set(Some(slot.clone()));
    slot
}

/// Gives `mode` to the plugin that this thread has just made, which keeps it for life.
pub fn attach(mode: Box<dyn Wrapping>) -> bool {
    NEWEST_SLOT.take().is_some_and(|slot| slot.set(mode).is_ok())
}
