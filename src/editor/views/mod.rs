//! One file for each view, or part of one.

mod announcements;
mod answer;
pub mod header;
mod height;
mod law;
pub mod mix;
pub mod notices;
mod outlets;
mod placement;
mod presets;
mod preview;
pub mod progress;
mod question;
mod question_stage;
mod results;
pub mod setup;
mod start;
mod summary;
pub mod train;

fn width_ticks(place: impl Fn(f32) -> f32) -> Vec<(f32, String)> {
    crate::training::ANCHORS.map(|width| (place(width), width.to_string())).into()
}
