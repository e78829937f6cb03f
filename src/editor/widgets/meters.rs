//! Peak level meters, and a vectorscope.

use super::{focus_ring, text};
use crate::editor::theme::{self, BACKGROUND, MUTED, PURPLE, RAISED, SMALL, TEXT, WARNING};
use egui::accesskit::Role;
use egui::{Align2, CursorIcon, Mesh, Rect, Sense, Ui, Vec2, WidgetInfo, lerp, pos2, vec2};

const MAX_DOTS: usize = 2000;
/// The scope's rim is this many times the RMS, so that the figure has the same size at any level.
const RIM: f32 = 2.8;
const FLOOR_DB: f32 = -60.0;
const FALL_DB_PER_SECOND: f32 = 30.0;
const HOLD_SECONDS: f32 = 1.5;
const SCALE_HEIGHT: f32 = 20.0;
/// From so many on, the meters of a bus stand in two columns, where its pairs face each other.
const MIN_IN_COLUMNS: usize = 6;
const NAME_WIDTH: f32 = 76.0;

#[derive(Clone, Copy)]
pub struct Meter {
    level: f32,
    held: f32,
    held_for: f32,
}

impl Default for Meter {
    fn default() -> Self {
        Self { level: FLOOR_DB, held: FLOOR_DB, held_for: 0.0 }
    }
}

impl Meter {
    pub fn update(&mut self, peak: f32, seconds: f32) {
        self.level = (20.0 * peak.log10()).max(self.level - FALL_DB_PER_SECOND * seconds).max(FLOOR_DB);
        self.held_for += seconds;
        if self.level >= self.held || self.held_for > HOLD_SECONDS {
            (self.held, self.held_for) = (self.level, 0.0);
        }
    }

    pub fn is_moving(&self) -> bool {
        self.held > FLOOR_DB
    }
}

/// The highest true peak so far.
pub struct Hold<'a> {
    /// In dBTP.
    pub peak: Option<f32>,
    pub is_over: bool,
    /// The dB of trim on offer, and its tooltip.
    pub trim: Option<(f32, &'a str)>,
}

pub enum Asked {
    Reset,
    Trim,
}

/// The held peak and the trim share the scale's line, so that an over moves nothing.
pub fn meters(ui: &mut Ui, channels: &[(String, Meter)], is_bus: bool, hold: Hold) -> Option<Asked> {
    let columns = if is_bus && channels.len() >= MIN_IN_COLUMNS { 2 } else { 1 };
    let rows = channels.len().div_ceil(columns);
    let pitch = (96.0 / rows as f32).clamp(14.0, 19.0);
    let (area, response) = ui
        .allocate_exact_size(vec2(ui.available_width(), pitch * rows as f32 + SCALE_HEIGHT), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Meter, true, "Output levels"));
    let span = egui::Rangef::new(area.left() + NAME_WIDTH, area.right() - 4.0);
    let along = |span: egui::Rangef, db: f32| lerp(span, (1.0 - db / FLOOR_DB).min(1.0));
    for (index, (name, meter)) in channels.iter().enumerate() {
        let y = area.top() + pitch * ((index / columns) as f32 + 0.5);
        let left = area.left() + (index % columns) as f32 * (area.width() / 2.0 + 4.0);
        let span =
            if columns == 1 { span } else { egui::Rangef::new(left + 30.0, left + area.width() / 2.0 - 8.0) };
        let (track, x_of) = (Rect::from_x_y_ranges(span, y - 3.0..=y + 3.0), |db| along(span, db));
        text::tick(ui, pos2(left, y), Align2::LEFT_CENTER, name);
        ui.painter().rect_filled(track, 3.0, RAISED);
        if meter.is_moving() {
            let over = meter.held > 0.0;
            ui.painter().rect_filled(
                track.with_max_x(x_of(meter.level)),
                3.0,
                if over { WARNING } else { PURPLE },
            );
            ui.painter().vline(
                x_of(meter.held),
                track.y_range().expand(1.0),
                (2.0, if over { WARNING } else { TEXT }),
            );
        }
    }
    response.on_hover_text("True-peak output levels in dBTP");
    let (reading, scale) = area.with_min_y(area.bottom() - SCALE_HEIGHT).split_left_right_at_x(span.min);
    let resets = held_peak(ui, reading, &hold);
    let Some((db, tip)) = hold.trim else {
        for db in [-48.0, -36.0, -24.0, -12.0, 0.0].into_iter().filter(|_| columns == 1) {
            text::tick(
                ui,
                pos2(along(span, db), scale.center().y),
                Align2::CENTER_CENTER,
                text::signed(db, 0),
            );
        }
        return resets.then_some(Asked::Reset);
    };
    if trim_button(ui, scale.with_max_x(span.max), db, tip) {
        Some(Asked::Trim)
    } else {
        resets.then_some(Asked::Reset)
    }
}

fn held_peak(ui: &Ui, rect: Rect, hold: &Hold) -> bool {
    let Some(peak) = hold.peak else { return false };
    let reading = format!("{} dBTP", text::signed(peak, 1));
    let response = ui.interact(rect, ui.scope_id().with("held peak"), Sense::click());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(reading.clone()),
        ..WidgetInfo::labeled(Role::Button, true, "Highest true peak")
    });
    let ink = if hold.is_over { WARNING } else { TEXT };
    ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, &reading, theme::regular(SMALL), ink);
    focus_ring(ui, &response, rect);
    let tip = "The highest true peak so far. Click to start again.";
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tip).clicked()
}

fn trim_button(ui: &Ui, rect: Rect, db: f32, tip: &str) -> bool {
    let response = ui.interact(rect, ui.scope_id().with("trim"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Trim the over"));
    ui.painter().rect_filled(rect, 6.0, WARNING.gamma_multiply(if response.hovered() { 0.4 } else { 0.22 }));
    let label = format!("Over: trim by {db:.1} dB");
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, label, theme::regular(SMALL), TEXT);
    focus_ring(ui, &response, rect);
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tip).clicked()
}

/// One slow reading, from `lowest` to 1.
pub struct Gauge<'a> {
    pub name: &'a str,
    pub value: Option<f32>,
    pub lowest: f32,
    /// Shown when there is no value.
    pub idle: &'a str,
    pub tip: &'a str,
}

impl Gauge<'_> {
    pub fn show(self, ui: &mut Ui) {
        let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), 16.0), Sense::hover());
        let reading = self.value.map_or(self.idle.into(), |value| format!("{value:.2}").replace('-', "−"));
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(reading.clone()),
            ..WidgetInfo::labeled(Role::Meter, true, self.name)
        });
        let track =
            Rect::from_x_y_ranges(area.left() + NAME_WIDTH..=area.right() - 42.0, area.y_range().shrink(5.0));
        let x_of = |value: f32| lerp(track.x_range(), (value - self.lowest) / (1.0 - self.lowest));
        let value = ui.animate_value_with_time(response.id, self.value.unwrap_or(0.0), 0.25);
        ui.painter().rect_filled(track, 3.0, RAISED);
        let bar = Rect::from_x_y_ranges(x_of(value.min(0.0))..=x_of(value.max(0.0)), track.y_range());
        ui.painter().rect_filled(bar, 3.0, if value < 0.0 { WARNING } else { PURPLE });
        if self.lowest < 0.0 {
            ui.painter().vline(x_of(0.0), track.y_range().expand(2.0), (1.0, MUTED));
        }
        text::tick(ui, area.left_center(), Align2::LEFT_CENTER, self.name);
        text::tick(ui, area.right_center(), Align2::RIGHT_CENTER, reading);
        response.on_hover_text(self.tip);
    }
}

/// A vectorscope: the mid upwards, and the side across. `frames` are left and right.
pub fn scope(ui: &Ui, rect: Rect, frames: &[[f32; 2]], presence: f32) {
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
