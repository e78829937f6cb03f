//! From a head tracker or a camera to a pose.

pub mod camera;
pub mod learn;
pub mod packet;
mod port;
pub mod program;
#[cfg(test)]
pub mod tests;

pub use learn::Mapping;
pub use port::{Latest, Port};

use serde::{Deserialize, Serialize};

/// Metres to the right and forward, and degrees of turn to the right.
pub type Pose = [f32; 3];

/// Seconds that the pose takes to glide home once the tracker has stopped.
const HOMING_SECONDS: f32 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sender {
    #[default]
    Opentrack,
    /// Quaternions turn the head about their third axis.
    Osc,
    /// They turn it about their second.
    OscYUp,
}

impl Sender {
    pub const ALL: [Self; 3] = [Self::Opentrack, Self::Osc, Self::OscYUp];

    pub fn usual_port(self) -> u16 {
        if self == Self::Opentrack { 4242 } else { 9000 }
    }
}

/// What the user has chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tracking {
    pub on: bool,
    pub sender: Sender,
    /// None is the sender's usual one.
    pub port: Option<u16>,
    /// Whether other computers and phones may send.
    pub network: bool,
    pub flips: [bool; 3],
    /// What the tracker says at the sweet spot, facing the front.
    pub centre: Pose,
}

impl Tracking {
    pub fn port(&self) -> u16 {
        self.port.unwrap_or(self.sender.usual_port())
    }

    fn pose(&self, raw: Pose) -> Pose {
        let mut pose: Pose = std::array::from_fn(|axis| raw[axis] - self.centre[axis]);
        pose[2] = (pose[2] + 180.0).rem_euclid(360.0) - 180.0;
        let signed = |axis: usize| if self.flips[axis] { -pose[axis] } else { pose[axis] };
        std::array::from_fn(|axis| Some(signed(axis)).filter(|value| value.is_finite()).unwrap_or(0.0))
    }
}

/// Follows a tracker from the audio thread, and goes home without one.
#[derive(Default)]
pub struct Follower {
    last: Pose,
    /// From 1 while packets arrive, to 0 at home.
    presence: f32,
}

impl Follower {
    /// The pose for a block of so many `seconds`.
    pub fn step(&mut self, tracker: Option<(&Latest, &Tracking)>, seconds: f32) -> Pose {
        match tracker.and_then(|(latest, tracking)| Some(tracking.pose(latest.raw(tracking.sender)?))) {
            Some(pose) => (self.last, self.presence) = (pose, 1.0),
            None => self.presence = (self.presence - seconds / HOMING_SECONDS).max(0.0),
        }
        let share = self.presence * self.presence * (3.0 - 2.0 * self.presence);
        self.last.map(|value| share * value)
    }
}
