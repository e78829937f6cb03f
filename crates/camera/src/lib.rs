//! From a camera's pictures to the pose of a head. Only `widthpot track` uses it, so no host ever opens a camera.
//! It is no part of the released interface, and changes with any release.

mod capture;
mod face;
mod picture;
mod pose;
mod recording;
mod smoothing;
mod tracker;

pub use capture::{Camera, cameras};
pub use face::Face;
pub use picture::Picture;
pub use pose::HeadPose;
pub use recording::Recording;
pub use tracker::HeadTracker;
