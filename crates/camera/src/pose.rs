//! From a face's landmarks to where the head is, and which way it is turned.

use crate::{Face, Picture};

/// Landmarks that mirror each other, at the eyes, brows, cheeks and mouth. The face's outline is left out, as a turn hides it.
const PAIRS: [[usize; 2]; 9] =
    [[33, 263], [133, 362], [130, 359], [70, 300], [105, 334], [116, 345], [50, 280], [61, 291], [57, 287]];
/// Their mean distance, on a face whose pupils are the usual 63 mm apart.
const PAIR_METRES: f32 = 0.083;
/// From their middle back to the point between the ears.
const TO_EARS_METRES: f32 = 0.09;
/// The model makes a face flatter than it is, and so a turn smaller. This was fitted on one scanned head.
const DEPTH_GAIN: f32 = 1.17;

/// Of the point between the ears, for someone who faces the camera.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct HeadPose {
    /// Metres to their right of the camera's axis.
    pub x: f32,
    /// Metres from the camera, along its axis.
    pub distance: f32,
    /// Degrees to their right.
    pub yaw: f32,
}

impl HeadPose {
    /// `field_of_view` is in degrees, across the picture.
    pub(crate) fn of(face: &Face, picture: &Picture, field_of_view: f32) -> Self {
        let mean = |side: usize, axis: usize| {
            PAIRS.iter().map(|pair| face.landmarks[pair[side]][axis]).sum::<f32>() / PAIRS.len() as f32
        };
        let [across, down, away] = [0, 1, 2].map(|axis| mean(1, axis) - mean(0, axis));
        let (flat, half) = (across.hypot(down), picture.width as f32 / 2.0);
        let focal = half / (field_of_view / 2.0).to_radians().tan();
        let bearing = ((mean(0, 0) + mean(1, 0)) / 2.0 - half).atan2(focal);
        // The model sees the turn against the line from the camera, and not against its axis.
        let yaw = (-DEPTH_GAIN * away).atan2(flat) + bearing;
        // A flat picture stretches what is near its edges.
        let distance = focal * PAIR_METRES / flat.hypot(away) / bearing.cos().sqrt();
        Self {
            x: -distance * bearing.tan() - TO_EARS_METRES * yaw.sin(),
            distance: distance + TO_EARS_METRES * yaw.cos(),
            yaw: yaw.to_degrees(),
        }
    }
}
