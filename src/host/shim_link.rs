//! What a format's wrapper and the plugin tell each other, past nice-plug.

use super::buses::BusGuard;
use super::kinds::OnBus;
use crate::app::HostRequest;
use crate::engine::Layout;
use crate::plugin::Parameters;
use crate::plugin::link::Status;
use parking_lot::Mutex;
use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

/// What the plugin needs of one format.
pub trait Format: Send + Sync {
    /// Whether the present block is part of a bounce. For the audio thread.
    fn is_offline(&self) -> bool;

    /// For a host that asks before it has processed anything.
    fn note_tail(&self, _frames: u32) {}

    /// The latency at activation, before nice-plug hears of it.
    fn note_latency(&self, _frames: u32) {}

    /// Tells the host, if it is new. On the main thread.
    fn report_latency(&self, _frames: u32) {}

    /// False leaves it to nice-plug. For the audio thread.
    fn change_latency(&self, _frames: u32) -> bool {
        false
    }

    /// On the host's main thread.
    fn ask(&self, request: HostRequest);
}

/// Shared by one plugin and the shims in front of it.
pub struct ShimLink {
    pub format: OnceLock<Box<dyn Format>>,
    pub buses: Arc<BusGuard>,
    /// After the last block, there was nothing left to do.
    pub is_idle: AtomicBool,
    pub status: Arc<Status>,
    pub params: Arc<Parameters>,
    /// For Widthpot Surround, the inputs and outputs that the host has chosen. The audio thread never locks them.
    pub surround: Option<Mutex<[Layout; 2]>>,
}

thread_local! {
    /// nice-plug makes the plugin with no arguments, so this is left here for the factory.
    static NEWEST: Cell<Option<Arc<ShimLink>>> = const { Cell::new(None) };
}

impl ShimLink {
    pub fn new(status: Arc<Status>, params: Arc<Parameters>, is_surround: bool) -> Arc<Self> {
        let buses = Arc::new(BusGuard::new(status.clone(), is_surround));
        let surround = is_surround.then(|| Mutex::new(OnBus::buses(0)));
        let link = Arc::new(Self {
            format: OnceLock::new(),
            buses,
            is_idle: AtomicBool::new(false),
            status,
            params,
            surround,
        });
        NEWEST.set(Some(link.clone()));
        link
    }

    /// The link of the plugin that this thread has just made, which keeps it for life.
    pub fn of_newest() -> Option<Arc<Self>> {
        NEWEST.take()
    }
}
