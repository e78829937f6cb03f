//! What opentrack and OSC trackers send.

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
    /// opentrack says that it has stopped.
    Stopped,
}

/// None for anything that holds no sound pose.
pub fn read(bytes: &[u8]) -> Option<Reading> {
    let is_osc = (bytes.starts_with(b"/") || bytes.starts_with(b"#bundle\0")) && bytes.len() <= MAX_BYTES;
    // One of opentrack's packets in 256 starts with a slash too.
    match is_osc.then(|| rosc::decoder::decode_udp(bytes).ok()).flatten() {
        Some((_, OscPacket::Message(message))) if message.args.is_empty() => opentrack(bytes),
        Some((_, packet)) => osc(&packet),
        None if bytes.starts_with(b"#bundle\0") => None,
        None => opentrack(bytes),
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

/// Of a bundle, the last pose counts.
fn osc(packet: &OscPacket) -> Option<Reading> {
    match packet {
        OscPacket::Bundle(bundle) => bundle.content.iter().rev().find_map(osc),
        OscPacket::Message(message) => pose([0.0; 2], yaws(message)?),
    }
}

fn yaws(message: &OscMessage) -> Option<[f64; 2]> {
    let number = |argument: &OscType| match *argument {
        OscType::Int(value) => Some(f64::from(value)),
        OscType::Long(value) => Some(value as f64),
        OscType::Float(value) => Some(f64::from(value)).filter(|value| value.is_finite()),
        OscType::Double(value) => Some(value).filter(|value| value.is_finite()),
        _ => None,
    };
    let numbers: Vec<_> = message.args.iter().map(number).collect::<Option<_>>()?;
    match (message.addr.as_str(), &numbers[..]) {
        ("/ypr" | "/SceneRotator/ypr", &[yaw, _, _]) | ("/yaw" | "/SceneRotator/yaw", &[yaw]) => {
            Some([yaw; 2])
        }
        ("/quaternion" | "/SceneRotator/quaternions" | "/bridge/quat", &[w, x, y, z]) => {
            // In a form that holds for any length, as some senders scale to whole numbers.
            let about_z = (2.0 * (w * z + x * y)).atan2(w * w + x * x - y * y - z * z);
            let about_y = (2.0 * (w * y + x * z)).atan2(w * w + z * z - x * x - y * y);
            ([w, x, y, z] != [0.0; 4]).then(|| [about_z, about_y].map(f64::to_degrees))
        }
        _ => None,
    }
}
