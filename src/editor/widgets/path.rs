//! The course as a path of lessons, in two rows.

use super::{focus_ring, text};
use crate::editor::theme::{self, BACKGROUND, MUTED, PANEL, PURPLE, RAISED, SMALL, SOLID, TEXT};
use crate::training::{Course, LESSONS};
use egui::accesskit::Role;
use egui::{Align2, CursorIcon, Pos2, Rect, Sense, Stroke, Ui, WidgetInfo, vec2};

/// Of the panel that it fills.
pub const HEIGHT: f32 = 164.0;
const RADIUS: f32 = 15.0;
const ACROSS: usize = LESSONS.len().div_ceil(2);

/// Fills the panel, and rings the `chosen` lesson. Gives the one that is clicked, if `can_pick`.
pub fn course_path(ui: &mut Ui, course: &Course, chosen: Option<usize>, can_pick: bool) -> Option<usize> {
    let area = ui.max_rect().expand2(vec2(8.0, 4.0));
    let size = area.size() / vec2(ACROSS as f32, 2.0);
    let cell = |place: usize| {
        Rect::from_min_size(area.min + size * vec2((place % ACROSS) as f32, (place / ACROSS) as f32), size)
    };
    let centre = |place| cell(place).center_top() + vec2(0.0, RADIUS + 7.0);
    let mut picked = None;
    for (place, (lesson, &is_passed)) in LESSONS.iter().zip(&course.passed).enumerate() {
        let (middle, is_chosen) = (centre(place), chosen == Some(place));
        if (place + 1) % ACROSS != 0 && place + 1 < LESSONS.len() {
            let between = middle.x + RADIUS + 8.0..=centre(place + 1).x - RADIUS - 8.0;
            ui.painter().hline(between, middle.y, (2.0, if is_passed { PURPLE } else { RAISED }));
        }
        let sense = if can_pick { Sense::click() } else { Sense::hover() };
        let response = ui.interact(cell(place).shrink(2.0), ui.scope_id().with(lesson.id), sense);
        let name =
            format!("Lesson {}: {}{}", place + 1, lesson.title, if is_passed { ", passed" } else { "" });
        response.widget_info(|| WidgetInfo::selected(Role::Button, can_pick, is_chosen, &name));
        let is_lit = is_chosen || (can_pick && response.hovered());
        if is_chosen {
            ui.painter().circle_stroke(middle, RADIUS + 3.0, (2.0, TEXT));
        }
        if is_passed {
            ui.painter().circle_filled(middle, RADIUS, PURPLE);
            tick(ui, middle);
        } else {
            let (fill, ink) = if is_lit { (SOLID, TEXT) } else { (PANEL, MUTED) };
            ui.painter().circle(middle, RADIUS - 1.0, fill, (1.5, SOLID));
            ui.painter().text(middle, Align2::CENTER_CENTER, place + 1, theme::bold(13.0), ink);
        }
        let title = text::line(
            ui,
            lesson.title,
            theme::regular(SMALL),
            if is_lit { TEXT } else { MUTED },
            size.x - 4.0,
        );
        text::paint(ui, middle + vec2(0.0, RADIUS + 8.0), Align2::CENTER_TOP, title);
        focus_ring(ui, &response, response.rect);
        if can_pick && response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
            ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter));
            picked = Some(place);
        }
    }
    picked
}

fn tick(ui: &Ui, centre: Pos2) {
    let corners = [vec2(-6.0, 0.5), vec2(-2.0, 4.5), vec2(6.0, -4.5)].map(|corner| centre + corner);
    ui.painter().line(corners.into(), Stroke::new(2.4, BACKGROUND));
}
