//! A vectorscope: the mid upwards, and the side across.

use super::text;
use crate::editor::theme::{BACKGROUND, PURPLE, RAISED};
use egui::accesskit::Role;
use egui::{Align2, Mesh, Rect, Sense, Ui, Vec2, WidgetInfo, vec2};

const MAX_DOTS: usize = 2000;
/// The rim is this many times the RMS, so that the figure has the same size at any level.
const RIM: f32 = 2.8;

/// `frames` are left and right.
pub fn show(ui: &Ui, rect: Rect, frames: &[[f32; 2]], presence: f32) {
    let (painter, centre, radius) = (ui.painter(), rect.center(), rect.width() / 2.0);
    painter.circle(centre, radius, BACKGROUND, (1.0, RAISED));
    for (side, name) in [(-1.0, "L"), (1.0, "R")] {
        let reach = vec2(side, -1.0).normalized();
        painter.line_segment([centre - radius * reach, centre + radius * reach], (1.0, RAISED));
        text::tick(ui, centre + (radius + 10.0) * reach, Align2::CENTER_CENTER, name);
    }
    let stride = frames.len().div_ceil(MAX_DOTS).max(1);
    let points: Vec<_> =
        frames.iter().step_by(stride).map(|[left, right]| vec2(right - left, -left - right)).collect();
    let rms = (points.iter().map(|point| point.length_sq()).sum::<f32>() / points.len().max(1) as f32).sqrt();
    let mut dots = Mesh::default();
    for point in points {
        let place = point / (RIM * rms).max(1e-3);
        if place.length() < 0.98 {
            let dot = Rect::from_center_size(centre + radius * place, Vec2::splat(1.4));
            dots.add_colored_rect(dot, PURPLE.gamma_multiply(0.5 * presence));
        }
    }
    painter.add(dots);
    let response = ui.interact(rect, ui.scope_id().with("scope"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Figure, true, "Vectorscope"));
    response.on_hover_text("The output: upright is mono, round is wide, and flat is out of phase");
}
