//! Draws a [`Chart`].

use super::text;
use crate::editor::theme::{self, BODY, MUTED, ORANGE, PURPLE, RAISED, SMALL, TEXT};
use crate::engine::hrir::Direction;
use crate::training::chart::{Axis, Chart, Mark, Series, Tone};
use egui::accesskit::Role;
use egui::{Align2, Color32, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, lerp, pos2, vec2};

const LETTER_WIDTH: f32 = 6.8;

pub fn chart(ui: &mut Ui, chart: &Chart, size: Vec2) {
    let (area, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Figure, true, &chart.title));
    if !ui.is_rect_visible(area) {
        return;
    }
    text::paint(
        ui,
        area.left_top(),
        Align2::LEFT_TOP,
        text::line(ui, &chart.title, theme::bold(BODY), TEXT, area.width()),
    );
    text::tick(ui, area.left_top() + vec2(0.0, 22.0), Align2::LEFT_TOP, &chart.y.label);
    legend(ui, chart, area.right_top() + vec2(0.0, 30.0));
    let plot = Rect::from_min_max(area.min + vec2(42.0, 52.0), area.max - vec2(12.0, 38.0));
    let place = |[x, y]: [f64; 2]| {
        pos2(lerp(plot.x_range(), chart.x.share(x)), plot.bottom() - plot.height() * chart.y.share(y))
    };
    for (value, label) in &chart.y.ticks {
        let y = place([0.0, *value]).y;
        ui.painter().hline(plot.x_range(), y, (1.0, RAISED));
        text::tick(ui, pos2(plot.left() - 8.0, y), Align2::RIGHT_CENTER, label);
    }
    for (value, label) in chart.x.ticks_that_fit(plot.width() / LETTER_WIDTH) {
        text::tick(ui, pos2(place([*value, 0.0]).x, plot.bottom() + 6.0), Align2::CENTER_TOP, label);
    }
    text::tick(ui, pos2(plot.center().x, area.bottom()), Align2::CENTER_BOTTOM, &chart.x.label);
    for series in &chart.series {
        let bar = Stroke::new(1.5, colour(series).gamma_multiply(0.55));
        for &[x, low, high] in &series.intervals {
            ui.painter().line_segment([place([x, low]), place([x, high])], bar);
        }
        draw(ui, series, series.points.iter().copied().map(place).collect());
    }
}

fn colour(series: &Series) -> Color32 {
    match series.tone {
        Tone::Own => PURPLE,
        Tone::Reference => ORANGE,
    }
}

fn draw(ui: &Ui, series: &Series, points: Vec<Pos2>) {
    let (colour, painter) = (colour(series), ui.painter());
    let dots = |radius: f32, colour: Color32| {
        painter.extend(points.iter().map(|&point| Shape::circle_filled(point, radius, colour)))
    };
    match series.mark {
        Mark::Dots => dots(4.5, colour),
        Mark::Specks => dots(2.2, colour.gamma_multiply(0.6)),
        Mark::Rings => {
            painter.extend(points.iter().map(|&point| Shape::circle_stroke(point, 6.0, (2.0, colour))))
        }
        Mark::Dashes => painter.extend(Shape::dashed_line(&points, Stroke::new(1.5, colour), 6.0, 4.0)),
        Mark::Dotted => painter.extend(Shape::dotted_line(&points, colour, 5.0, 0.9)),
        Mark::Line | Mark::Joined => {
            if series.mark == Mark::Joined && !series.is_crowded() {
                dots(3.5, colour);
            }
            painter.line(points, Stroke::new(2.0, colour));
        }
    }
}

fn legend(ui: &Ui, chart: &Chart, mut right: Pos2) {
    for series in chart.series.iter().rev().filter(|series| !series.label.is_empty()) {
        let label =
            ui.painter().text(right, Align2::RIGHT_CENTER, &series.label, theme::regular(SMALL), MUTED);
        let end = label.left_center() - vec2(8.0, 0.0);
        let sample =
            if series.mark.is_line() { vec![end - vec2(16.0, 0.0), end] } else { vec![end - vec2(6.0, 0.0)] };
        right = sample[0] - vec2(20.0, 0.0);
        draw(ui, series, sample);
    }
}

/// A map of directions: azimuth across, and elevation up.
pub fn direction_map(ui: &mut Ui, measured: impl Iterator<Item = Direction>, speakers: &[Direction]) {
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
