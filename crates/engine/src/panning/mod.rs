//! The third stage: what each source gives each loudspeaker, wherever the listener sits.

pub mod balance;
pub mod geometry;
pub mod listener_pose;
pub mod pan;
pub mod taper;
