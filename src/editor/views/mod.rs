//! One file for each view, or part of one.

pub mod bus;
pub mod drop_hint;
pub mod header;
mod law;
pub mod mix;
pub mod notices;
mod outlets;
mod presets;
mod preview;
pub mod progress;
mod results;
pub mod setup;
pub mod train;

fn width_ticks(place: impl Fn(f32) -> f32) -> Vec<(f32, String)> {
    crate::training::ANCHORS.map(|width| (place(width), width.to_string())).into()
}

/// Adds what only a host's user needs to know.
fn with_bounce_note(tip: &str, scene: &super::Scene) -> String {
    let project = &scene.session.project;
    match project.place {
        crate::app::Place::Standalone => tip.into(),
        _ if project.is_audio_unit() => format!("{tip} Turn it off before a bounce."),
        _ => format!("{tip} It is never in an offline bounce."),
    }
}
