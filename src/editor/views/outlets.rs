//! The names of what the outputs feed.

use crate::editor::Scene;
use crate::editor::widgets::text;
use crate::engine::panning::pan::SPEAKER_ANGLES;
use crate::engine::{Output, Rows};

/// A loudspeaker or an ear.
pub struct Outlet {
    pub name: String,
    pub short_name: String,
    pub angle: f32,
    /// None if another track carries it.
    pub channel: Option<usize>,
}

/// From left to right, and the upper row before the lower. A bus has WAV's order.
pub fn of(scene: &Scene) -> Vec<Outlet> {
    let heard = scene.session.project.heard();
    let outputs = scene.session.project.status.outputs();
    if scene.session.project.lacks_layout() || (heard.layout.is_set() && heard.output == Output::Speakers) {
        let count = if heard.layout.is_set() { heard.layout.channels() } else { outputs.channels() };
        let outlet = |(index, channel): (usize, usize)| {
            let name = heard
                .layout
                .speakers()
                .get(index)
                .map_or((channel + 1).to_string(), |own| own.short_name.into());
            Outlet { short_name: name.clone(), name, angle: 0.0, channel: Some(channel) }
        };
        return heard
            .layout
            .places(heard.bus_order)
            .into_iter()
            .enumerate()
            .take(count)
            .map(outlet)
            .collect();
    }
    if heard.output != Output::Speakers {
        let (kind, angle) =
            if heard.output.is_at_ears() { ("ear", 90.0) } else { ("loudspeaker", heard.base) };
        let outlet = |(channel, side): (usize, &str)| Outlet {
            name: format!("{side} {kind}"),
            short_name: side.into(),
            angle: [-angle, angle][channel],
            channel: Some(channel),
        };
        return ["Left", "Right"].into_iter().enumerate().map(outlet).collect();
    }
    let rows: &[_] =
        if heard.rows == Rows::Two { &[("Upper", "↑"), ("Lower", "↓")] } else { &[("Loudspeaker", "")] };
    let speakers = rows.iter().flat_map(|row| SPEAKER_ANGLES.map(|angle| (row, angle)));
    let outlet = |((&(row, arrow), angle), channel)| {
        let degrees = text::signed(angle, 0);
        Outlet {
            name: format!("{row} at {degrees}°"),
            short_name: format!("{arrow}{degrees}°"),
            angle,
            channel,
        }
    };
    speakers.zip(heard.speaker_channels(outputs)).map(outlet).collect()
}
