//! Keeps the tracker's port open for as long as the project wants it, or the camera for as long as the user does, and
//! tells the audio thread.

use crate::files::cause;
use crate::tracking::camera::Camera;
use crate::tracking::{Latest, Mapping, Port, Tracking};
use std::sync::Arc;
use triple_buffer::Input;

/// What the audio thread follows. It only borrows this, so it never frees it.
pub type Tracked = Option<(Arc<Latest>, Tracking)>;

struct OpenPort {
    /// Its number, and whether it is open to the network.
    address: (u16, bool),
    port: Arc<Port>,
    mapping: Option<Mapping>,
    latest: Arc<Latest>,
}

/// The camera that the user has turned on. No project can.
pub struct CameraInUse {
    /// The error says why it has not started.
    pub camera: Result<Arc<Camera>, String>,
    pub is_mirrored: bool,
}

/// Holds the head tracker's port or the camera, and sends its poses to the audio thread. Never on the audio thread.
pub struct Tracker {
    input: Input<Tracked>,
    open: Option<OpenPort>,
    /// It takes the place of the port.
    pub camera: Option<CameraInUse>,
    pub problem: Option<String>,
}

impl Tracker {
    pub fn new(input: Input<Tracked>) -> Self {
        Self { input, open: None, camera: None, problem: None }
    }

    pub fn port(&self) -> Option<&Port> {
        self.open.as_ref().map(|open| &*open.port)
    }

    pub fn running_camera(&self) -> Option<&Camera> {
        self.camera.as_ref()?.camera.as_deref().ok()
    }

    pub fn latest(&self) -> Option<Arc<Latest>> {
        self.running_camera()
            .map(|camera| &camera.port.latest)
            .or(self.open.as_ref().map(|open| &open.latest))
            .cloned()
    }

    /// A port that could not be opened is tried again with every call.
    pub fn update(&mut self, mut tracking: Tracking, mapping: Option<Mapping>) {
        self.problem = None;
        self.update_port(tracking.on && self.camera.is_none(), (tracking.port(), tracking.network), mapping);
        if let Some(CameraInUse { camera, is_mirrored }) = &self.camera {
            let status = camera.as_ref().map(|camera| camera.status()).map_err(String::clone);
            let centre = status.as_ref().map_or([0.0; 3], |status| status.centre);
            tracking = Tracking { flips: [*is_mirrored, false, *is_mirrored], centre, ..Tracking::default() };
            self.problem = status.map_or_else(Some, |status| status.problem).map(|clause| sentence(&clause));
        }
        self.input.write(self.latest().map(|latest| (latest, tracking)));
    }

    fn update_port(
        &mut self,
        is_wanted: bool,
        address @ (number, network): (u16, bool),
        mapping: Option<Mapping>,
    ) {
        self.open.take_if(|open| !is_wanted || open.address != address);
        if is_wanted && self.open.is_none() {
            match Port::open(number, network) {
                Ok(port) => {
                    self.open = Some(OpenPort { address, latest: port.latest.clone(), mapping: None, port })
                }
                Err(error) if error.kind() == std::io::ErrorKind::AddrInUse => {
                    self.problem =
                        Some(format!("Port {number} is in use. Close what holds it, or choose another."));
                }
                Err(error) => {
                    self.problem = Some(format!("Port {number} cannot be opened: {}.", cause(&error)))
                }
            }
        }
        if let Some(open) = self.open.as_mut().filter(|open| open.mapping != mapping) {
            open.latest =
                mapping.clone().map_or_else(|| open.port.latest.clone(), |own| open.port.mapped(own));
            open.mapping = mapping;
        }
    }
}

fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
