//! A map of directions: azimuth across, and elevation up.

use super::chart::chart;
use crate::engine::hrir::Direction;
use crate::training::chart::{Axis, Chart, Mark, Series, Tone};
use egui::Ui;

pub fn map(ui: &mut Ui, measured: impl Iterator<Item = Direction>, speakers: &[Direction]) {
    let point = |direction: Direction| {
        [((direction.azimuth + 180.0).rem_euclid(360.0) - 180.0).into(), direction.elevation.into()]
    };
    let axis = |label: &str, most: f64, names: &[&str]| {
        let ticks = names.iter().enumerate().map(|(index, name)| {
            (most * (2.0 * index as f64 / (names.len() - 1) as f64 - 1.0), (*name).into())
        });
        Axis { label: label.into(), range: [-most, most], ticks: ticks.collect() }
    };
    let map = Chart {
        title: "Directions in use".into(),
        x: axis("", 180.0, &["Back", "Left", "Front", "Right", "Back"]),
        y: axis("Elevation", 90.0, &["−90°", "−45°", "0°", "+45°", "+90°"]),
        series: vec![
            Series::new("Measured", Mark::Specks, Tone::Own, measured.map(point)),
            Series::new("Loudspeakers", Mark::Rings, Tone::Reference, speakers.iter().copied().map(point)),
        ],
    };
    chart(ui, &map, ui.available_size());
}
