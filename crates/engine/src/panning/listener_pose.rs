//! The room as the listener sees it.

use super::pan::{SPEAKER_ANGLES, turn};
use crate::settings::{DISTANCES, Speaker};
use crate::settings::{Follow, Output, Settings};

/// The listener stays this share of their distance away from the loudspeakers.
const CLEARANCE: f32 = 0.1;

/// Metres to the right of the sweet spot and forward of it, and degrees that the head is turned right.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ListenerPose {
    pub x: f32,
    pub y: f32,
    pub yaw: f32,
}

impl ListenerPose {
    fn way_to(self, angle: f32, metres: f32) -> [f32; 2] {
        let (sin, cos) = angle.to_radians().sin_cos();
        [metres * sin - self.x, metres * cos - self.y]
    }

    /// The angle from here, with the head straight, to what the sweet spot sees at `angle`.
    pub fn sees(self, angle: f32, metres: f32) -> f32 {
        let [x, y] = self.way_to(angle, metres);
        if [self.x, self.y] == [0.0; 2] { angle } else { x.atan2(y).to_degrees() }
    }

    /// The same from the nose.
    pub fn hears(self, angle: f32, metres: f32) -> f32 {
        turn(self.yaw, self.sees(angle, metres))
    }

    pub fn metres_to(self, angle: f32, metres: f32) -> f32 {
        let [x, y] = self.way_to(angle, metres);
        if [self.x, self.y] == [0.0; 2] { metres } else { x.hypot(y) }
    }
}

impl Settings {
    pub fn distance_of(&self, speaker: &Speaker) -> f32 {
        speaker.distance.unwrap_or(self.radius).clamp(DISTANCES.0, DISTANCES.1)
    }

    /// The angle and distance of each of the five, from the sweet spot. Virtual ones stand on a circle.
    pub fn row(&self) -> [(f32, f32); 5] {
        let speakers = if self.output.is_at_ears() { Default::default() } else { self.calibration.speakers };
        std::array::from_fn(|index| (SPEAKER_ANGLES[index], self.distance_of(&speakers[index])))
    }

    pub fn pair(&self) -> [(f32, f32); 2] {
        [0, 1].map(|side| ([-self.base, self.base][side], self.distance_of(&self.calibration.pair[side])))
    }

    /// Whether the listener's place changes the sound.
    pub fn follows_listener(&self) -> bool {
        self.output.is_at_ears() || (self.follow != Follow::Off && !self.layout.is_set())
    }

    /// Where the listener is taken to be: in front of the loudspeakers, whatever was asked.
    pub fn seat(&self) -> ListenerPose {
        if !self.follows_listener() {
            return ListenerPose::default();
        }
        let nearest =
            |speakers: &[(f32, f32)]| speakers.iter().map(|speaker| speaker.1).fold(f32::MAX, f32::min);
        let (metres, depth) = match self.output {
            Output::Stereo => (nearest(&self.pair()), self.base.to_radians().cos()),
            _ => (nearest(&self.row()), 1.0),
        };
        let reach = (1.0 - CLEARANCE) * metres;
        // Hosts hand back a zero with a little rounding, which must not count as a move.
        let [x, y, yaw] =
            [self.x, self.y, self.yaw].map(|value| if value.abs() < 1e-4 { 0.0 } else { value });
        let x = x.clamp(-reach, reach);
        ListenerPose { x, y: y.min((reach * reach - x * x).sqrt()).min((depth - CLEARANCE) * metres), yaw }
    }

    pub fn is_out_of_range(&self) -> bool {
        let pose = self.seat();
        self.follows_listener() && (pose.x - self.x).hypot(pose.y - self.y) > 1e-3
    }

    /// With a tracker's pose on top of the parameters'.
    pub fn moved_by(self, [x, y, yaw]: [f32; 3]) -> Self {
        let yaw = if yaw == 0.0 { self.yaw } else { turn(0.0, self.yaw + yaw) };
        Self { x: self.x + x, y: self.y + y, yaw, ..self }
    }
}
