//! Side over mid by frequency, with correlation under it. The bands' gains are on the same scale of dB.

use super::control::Control;
use super::slider::HOW;
use super::{at_press, focus_ring, pointer_origin, text};
use crate::editor::theme::{BACKGROUND, MUTED, PANEL, RAISED, SOLID, TEXT};
use crate::engine::analysis::width_spectrum::WidthSpectrum;
use crate::engine::dsp::db_to_gain;
use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Pos2, Rangef, Rect, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, lerp, pos2,
    remap, remap_clamp, vec2,
};

const HZ: [f32; 2] = [20.0, 20_000.0];
const DB: [f32; 2] = [-36.0, 12.0];
const HANDLE: f32 = 7.0;

/// Draw the bands first, then the curves, and then the handles.
pub struct WidthPlot {
    width: Rect,
    correlation: Rect,
}

impl WidthPlot {
    /// Draws the axes.
    pub fn new(ui: &Ui, rect: Rect) -> Self {
        let inner = Rect::from_min_max(rect.min + vec2(32.0, 10.0), rect.max - vec2(4.0, 20.0));
        let (width, correlation) =
            inner.split_top_bottom_at_y(inner.bottom() - (0.2 * inner.height()).max(42.0));
        let plot = Self { width: width.with_max_y(width.bottom() - 24.0), correlation };
        let painter = ui.painter();
        for area in [plot.width, correlation] {
            painter.rect_filled(area, 4.0, BACKGROUND.lerp_to_gamma(PANEL, 0.3));
        }
        for hz in [50, 100, 200, 500, 1000, 2000, 5000, 10_000] {
            let x = plot.x(hz as f32);
            for area in [plot.width, correlation] {
                painter.vline(x, area.y_range(), (1.0, RAISED.gamma_multiply(0.5)));
            }
            let label = if hz < 1000 { hz.to_string() } else { format!("{}k", hz / 1000) };
            text::tick(ui, pos2(x, rect.bottom()), Align2::CENTER_BOTTOM, label);
        }
        text::tick(ui, pos2(inner.right(), rect.bottom()), Align2::RIGHT_BOTTOM, "Hz");
        let label = |y: f32, value: f32| {
            text::tick(ui, pos2(inner.left() - 8.0, y), Align2::RIGHT_CENTER, text::signed(value, 0))
        };
        for db in [-24.0, -12.0, 0.0, 6.0] {
            painter.hline(inner.x_range(), plot.y_of_db(db), (1.0, RAISED));
            label(plot.y_of_db(db), db);
        }
        painter.hline(inner.x_range(), correlation.center().y, (1.0, RAISED));
        label(correlation.top() + 6.0, 1.0);
        label(correlation.bottom() - 6.0, -1.0);
        text::tick(ui, pos2(rect.left(), correlation.top() - 4.0), Align2::LEFT_BOTTOM, "Correlation");
        ui.interact(inner, ui.scope_id().with("plot"), Sense::hover())
            .widget_info(|| WidgetInfo::labeled(Role::Figure, true, "Width and correlation by frequency"));
        plot
    }

    fn x(&self, hz: f32) -> f32 {
        remap_clamp(hz.clamp(HZ[0], HZ[1]).ln(), HZ[0].ln()..=HZ[1].ln(), self.width.x_range())
    }

    fn hz_at(&self, pointer: Pos2) -> f32 {
        remap(pointer.x, self.width.x_range(), HZ[0].ln()..=HZ[1].ln()).exp()
    }

    fn y_of_db(&self, db: f32) -> f32 {
        lerp(self.width.y_range().flipped(), ((db - DB[0]) / (DB[1] - DB[0])).clamp(0.0, 1.0))
    }

    fn y_of_percent(&self, percent: f32) -> f32 {
        self.y_of_db(20.0 * (percent / 100.0).log10())
    }

    /// The foot of the plot stands for no side at all.
    fn percent_at(&self, y: f32) -> f32 {
        let db = remap(y, self.width.y_range(), DB[1]..=DB[0]);
        if db < DB[0] + 0.1 { 0.0 } else { 100.0 * db_to_gain(db) }
    }

    /// Third octaves with no sound are left out.
    pub fn curve(&self, ui: &Ui, spectrum: &WidthSpectrum, colour: Color32, thickness: f32) {
        let (mut widths, mut correlations) = (Vec::new(), Vec::new());
        for (centre, from, to) in WidthSpectrum::third_octaves() {
            let x = self.x(centre);
            widths.push(spectrum.width_db(from, to).map(|db| pos2(x, self.y_of_db(db))));
            let y_of = |value: f32| lerp(self.correlation.y_range().shrink(2.0), 0.5 - 0.5 * value);
            correlations.push(spectrum.correlation(from, to).map(|value| pos2(x, y_of(value))));
        }
        for (points, thickness) in [(&widths, thickness), (&correlations, 1.5)] {
            for run in points.split(Option::is_none) {
                ui.painter()
                    .line(rounded(run.iter().flatten().copied().collect()), Stroke::new(thickness, colour));
            }
        }
    }

    pub fn shade(&self, ui: &Ui, from_hz: f32, to_hz: f32, colour: Color32) {
        let area = Rect::from_x_y_ranges(self.x(from_hz)..=self.x(to_hz), self.width.y_range());
        ui.painter().rect_filled(area, 0.0, colour);
    }

    /// Fills a band from the foot of the plot up to its gain.
    pub fn band(&self, ui: &Ui, [from_hz, to_hz]: [f32; 2], percent: f32, colour: Color32) {
        let (span, y) = (Rangef::new(self.x(from_hz), self.x(to_hz)), self.y_of_percent(percent));
        ui.painter().rect_filled(
            Rect::from_x_y_ranges(span, y..=self.width.bottom()),
            0.0,
            colour.gamma_multiply(0.17),
        );
        ui.painter().hline(span, y, (1.5, colour));
    }

    pub fn band_handle(&self, ui: &Ui, control: &mut Control, [from_hz, to_hz]: [f32; 2], colour: Color32) {
        let centre = pos2(0.5 * (self.x(from_hz) + self.x(to_hz)), self.y_of_percent(control.value));
        // The scale is not linear in the value, so a press beside the handle's centre is made up for in points.
        let offset = pointer_origin(ui).map_or(0.0, |pointer| pointer.y - centre.y);
        let offset = at_press(ui, ui.scope_id().with((control.name, "offset")), offset);
        handle(ui, control, centre, f32::INFINITY, CursorIcon::ResizeVertical, |pointer| {
            self.percent_at(pointer.y - offset)
        });
        ui.painter().circle(centre, HANDLE, colour, (2.0, Color32::WHITE));
    }

    pub fn crossover_handle(&self, ui: &Ui, control: &mut Control, hz: f32) {
        let top = pos2(self.x(hz), self.width.top());
        ui.painter().vline(top.x, self.width.y_range(), (1.0, SOLID));
        handle(ui, control, top, f32::INFINITY, CursorIcon::ResizeHorizontal, |pointer| self.hz_at(pointer));
        ui.painter().rect_filled(Rect::from_center_size(top, vec2(8.0, 16.0)), 3.0, TEXT);
    }

    /// With no `hz` it is off, and waits at the left edge.
    pub fn mono_handle(&self, ui: &Ui, control: &mut Control, hz: Option<f32>) {
        let foot = pos2(self.x(hz.unwrap_or(0.0)), self.width.bottom() - 5.0);
        if let Some(hz) = hz {
            self.shade(ui, 0.0, hz, MUTED.gamma_multiply(0.1));
        }
        if foot.x > self.width.left() + 46.0 {
            text::tick(ui, pos2(foot.x - 8.0, self.width.top() + 10.0), Align2::RIGHT_TOP, "Mono");
        }
        let grip = if hz.is_some() { f32::INFINITY } else { 0.0 };
        let name = std::mem::replace(&mut control.name, "Mono Below handle");
        handle(ui, control, foot, grip, CursorIcon::ResizeHorizontal, |pointer| self.hz_at(pointer));
        control.name = name;
        let corners = [vec2(0.0, -8.0), vec2(7.0, 5.0), vec2(-7.0, 5.0)].map(|corner| foot + corner);
        ui.painter().add(Shape::convex_polygon(
            corners.into(),
            if hz.is_some() { TEXT } else { MUTED },
            Stroke::NONE,
        ));
    }
}

/// Takes input round `centre`. The caller draws the handle itself.
fn handle(
    ui: &Ui,
    control: &mut Control,
    centre: Pos2,
    grip: f32,
    cursor: CursorIcon,
    value_at: impl Fn(Pos2) -> f32,
) {
    let reach = Rect::from_center_size(centre, Vec2::splat(24.0));
    let response = ui.interact(reach, ui.scope_id().with(control.name), control.sense());
    control.interact(ui, &response, grip, value_at);
    if response.hovered() || response.dragged() {
        ui.painter().circle_filled(centre, HANDLE + 5.0, TEXT.gamma_multiply(0.2));
    }
    focus_ring(ui, &response, reach);
    response
        .on_hover_cursor(cursor)
        .on_hover_text(format!("{}\n{HOW}", control.name.trim_end_matches(" handle")));
}

/// Cuts the corners twice, by Chaikin's method.
fn rounded(mut points: Vec<Pos2>) -> Vec<Pos2> {
    for _ in 0..2 {
        let cuts = points.windows(2).flat_map(|pair| [0.25, 0.75].map(|share| pair[0].lerp(pair[1], share)));
        points = points.first().copied().into_iter().chain(cuts).chain(points.last().copied()).collect();
    }
    points
}
