//! What opentrack and OSC trackers send.

use super::Pose;
use rosc::{OscMessage, OscPacket, OscType};

/// Well above any tracker's packet. It also bounds how deeply bundles can nest.
pub const MAX_BYTES: usize = 2048;
/// Further from the camera than this, a position is a fault.
const MAX_METRES: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Pose {
        /// Metres to the right and forward.
        position: [f32; 2],
        /// Degrees if a quaternion's third axis is up, and if its second is.
        yaws: [f32; 2],
    },
    /// A part of a quaternion, whose other parts are still to come.
    Part,
    /// opentrack says that it has stopped.
    Stopped,
}

/// Reads one sender's packets in turn, as some send a quaternion in four messages.
#[derive(Default)]
pub struct Reader {
    quaternion: [f64; 4],
    /// Which of its parts have come since the last pose.
    are_new: [bool; 4],
    /// The address of the last OSC message that was not understood.
    pub unknown_address: Option<String>,
    /// The address and the numbers of each OSC message in the last packet.
    pub messages: Vec<(String, Vec<f64>)>,
}

impl Reader {
    /// None for anything that holds no sound pose.
    pub fn read(&mut self, bytes: &[u8]) -> Option<Reading> {
        self.messages.clear();
        let is_osc = (bytes.starts_with(b"/") || bytes.starts_with(b"#bundle\0")) && bytes.len() <= MAX_BYTES;
        // One of opentrack's packets in 256 starts with a slash too.
        match is_osc.then(|| rosc::decoder::decode_udp(bytes).ok()).flatten() {
            Some((_, OscPacket::Message(message))) if message.args.is_empty() => {
                opentrack(bytes).or_else(|| self.message(&message))
            }
            Some((_, packet)) => self.osc(&packet),
            None if bytes.starts_with(b"#bundle\0") => None,
            None => opentrack(bytes),
        }
    }

    /// The last pose of a bundle counts.
    fn osc(&mut self, packet: &OscPacket) -> Option<Reading> {
        match packet {
            OscPacket::Bundle(bundle) => bundle
                .content
                .iter()
                .filter_map(|part| self.osc(part))
                .max_by_key(|reading| *reading != Reading::Part),
            OscPacket::Message(message) => self.message(message),
        }
    }

    fn message(&mut self, message: &OscMessage) -> Option<Reading> {
        let numbers = message.args.iter().map(number).collect::<Option<Vec<_>>>().unwrap_or_default();
        self.messages.push((message.addr.clone(), message.args.iter().filter_map(number).collect()));
        let part = ["qw", "qx", "qy", "qz"].iter().position(|name| {
            message.addr.strip_prefix("/SceneRotator").unwrap_or(&message.addr).strip_prefix('/')
                == Some(name)
        });
        match (message.addr.as_str(), part, &numbers[..]) {
            ("/ypr" | "/SceneRotator/ypr", _, &[yaw, _, _]) | ("/yaw" | "/SceneRotator/yaw", _, &[yaw]) => {
                pose([0.0; 2], [yaw; 2])
            }
            // ADM-OSC counts a turn to the left as positive.
            ("/adm/lis/ypr", _, &[yaw, _, _]) => pose([0.0; 2], [-yaw; 2]),
            (
                "/quaternion" | "/quaternions" | "/SceneRotator/quaternions" | "/bridge/quat",
                _,
                &[w, x, y, z],
            ) => turned([w, x, y, z]),
            (_, Some(part), &[value]) => self.take_part(part, value),
            _ => {
                self.unknown_address = Some(message.addr.clone());
                None
            }
        }
    }

    /// Parts of two quaternions can make any angle, so it waits for all four, or for one to come again.
    fn take_part(&mut self, part: usize, value: f64) -> Option<Reading> {
        let mut whole = self.are_new[part].then_some(self.quaternion);
        if whole.is_some() {
            self.are_new = [false; 4];
        }
        (self.quaternion[part], self.are_new[part]) = (value, true);
        if self.are_new == [true; 4] {
            (whole, self.are_new) = (Some(self.quaternion), [false; 4]);
        }
        whole.map_or(Some(Reading::Part), turned)
    }
}

fn pose(position: [f64; 2], yaws: [f64; 2]) -> Option<Reading> {
    let is_sound =
        position.iter().all(|metres| metres.abs() < MAX_METRES) && yaws.iter().all(|yaw| yaw.abs() < 1e6);
    is_sound.then(|| Reading::Pose {
        position: position.map(|metres| metres as f32),
        yaws: yaws.map(|yaw| (yaw % 360.0) as f32),
    })
}

/// Centimetres to the LEFT, up and back, then yaw to the right, pitch and roll in degrees. opentrack
/// documents no signs; these are the ones that its FlightGear output and SteamVR input imply.
fn opentrack(bytes: &[u8]) -> Option<Reading> {
    let (numbers, []) = bytes.as_chunks() else { return None };
    let numbers = <[[u8; 8]; 6]>::try_from(numbers).ok()?.map(f64::from_le_bytes);
    let [x, _, z, yaw, ..] = numbers;
    match numbers {
        _ if numbers.iter().any(|number| !number.is_finite()) => None,
        _ if numbers == [0.0; 6] => Some(Reading::Stopped),
        _ => pose([-x / 100.0, -z / 100.0], [yaw; 2]),
    }
}

/// The packet that opentrack would send.
pub fn as_opentrack([x, y, yaw]: Pose) -> Vec<u8> {
    // A height of 1 cm, as six zeros would mean that it has stopped.
    [-100.0 * x, 1.0, -100.0 * y, yaw, 0.0, 0.0].map(|value| f64::from(value).to_le_bytes()).concat()
}

fn number(argument: &OscType) -> Option<f64> {
    match *argument {
        OscType::Int(value) => Some(f64::from(value)),
        OscType::Long(value) => Some(value as f64),
        OscType::Float(value) => Some(f64::from(value)).filter(|value| value.is_finite()),
        OscType::Double(value) => Some(value).filter(|value| value.is_finite()),
        _ => None,
    }
}

/// In a form that holds for a quaternion of any length, as some senders scale to whole numbers.
fn turned([w, x, y, z]: [f64; 4]) -> Option<Reading> {
    let about_z = (2.0 * (w * z + x * y)).atan2(w * w + x * x - y * y - z * z);
    let about_y = (2.0 * (w * y + x * z)).atan2(w * w + z * z - x * x - y * y);
    pose([0.0; 2], [about_z, about_y].map(f64::to_degrees)).filter(|_| [w, x, y, z] != [0.0; 4])
}
