//! Keeps the tracker's port open for as long as the project wants it, and tells the audio thread.

use crate::files::cause;
use crate::tracking::{Latest, Port, Tracking};
use std::sync::Arc;
use triple_buffer::Input;

/// What the audio thread follows. It only borrows this, so it never frees it.
pub type Tracked = Option<(Arc<Latest>, Tracking)>;

/// Holds the head tracker's port, and sends its poses to the audio thread. Never on the audio thread.
pub struct Tracker {
    input: Input<Tracked>,
    /// With its number, and whether it is open to the network.
    port: Option<((u16, bool), Arc<Port>)>,
    pub problem: Option<String>,
}

impl Tracker {
    pub fn new(input: Input<Tracked>) -> Self {
        Self { input, port: None, problem: None }
    }

    pub fn latest(&self) -> Option<Arc<Latest>> {
        self.port.as_ref().map(|(_, port)| port.latest.clone())
    }

    /// A port that could not be opened is tried again with every call.
    pub fn update(&mut self, tracking: Tracking) {
        let wanted @ (number, network) = (tracking.port(), tracking.network);
        self.port.take_if(|(open, _)| !tracking.on || *open != wanted);
        self.problem = None;
        if tracking.on && self.port.is_none() {
            match Port::open(number, network) {
                Ok(port) => self.port = Some((wanted, port)),
                Err(error) if error.kind() == std::io::ErrorKind::AddrInUse => {
                    self.problem =
                        Some(format!("Port {number} is in use. Close what holds it, or choose another."));
                }
                Err(error) => {
                    self.problem = Some(format!("Port {number} cannot be opened: {}.", cause(&error)))
                }
            }
        }
        self.input.write(self.latest().map(|latest| (latest, tracking)));
    }
}
