//! The screen from the front: two rows of loudspeakers, and the bar between them.

use super::control::Control;
use super::plan::cabinet;
use super::stage::Caption;
use super::{at_press, pointer_origin, text};
use crate::editor::theme::{self, BACKGROUND, ORANGE, PANEL, PURPLE, RAISED, ROUNDING, SOLID};
use crate::engine::panning::pan::{self, SPEAKER_ANGLES};
use egui::{Align2, Color32, CursorIcon, Pos2, Rect, Sense, Ui, lerp, pos2, vec2};

const CABINET: f32 = 24.0;
const CAPTION_HEIGHT: f32 = 76.0;

/// Heights run from −1 at the lower row to 1 at the upper.
pub struct Screen<'a> {
    pub width: f32,
    /// The purple bar.
    pub height: Option<f32>,
    /// The orange bar.
    pub reference: Option<f32>,
    pub dimmed: bool,
    /// The heights to choose from, if there are few.
    pub rungs: &'a [f32],
    pub caption: Option<Caption>,
}

/// A control that a drag sets, and its value for a width or a height.
pub type Axis<'a, 'b> = (&'a mut Control<'b>, &'a dyn Fn(f32) -> f32);

impl Screen<'_> {
    /// Fills what is left of the panel. In the mix, `across` has the width and the position.
    pub fn show(self, ui: &mut Ui, across: Option<(Axis, &mut Control)>, up: Axis) {
        let middle = across.as_ref().map_or(0.0, |(_, position)| position.value);
        let mut area = ui.available_rect_before_wrap();
        if let Some(caption) = &self.caption {
            caption.show(ui, area, 26.0);
            area.min.y += CAPTION_HEIGHT;
        }
        let screen = area.shrink2(vec2(52.0, CABINET / 2.0 + 0.03 * area.height()));
        let at = |degrees: f32, height: f32| {
            screen.center()
                + screen.size() * vec2((middle + degrees).clamp(-60.0, 60.0) / 120.0, -height / 2.0)
        };
        ui.painter().rect_filled(screen.expand2(vec2(22.0, 0.0)), ROUNDING, BACKGROUND);
        ui.painter().hline(screen.x_range().expand(22.0), screen.center().y, (1.0, RAISED));
        text::tick(ui, pos2(area.left() - 4.0, screen.center().y), Align2::LEFT_CENTER, "Ears");
        for &rung in self.rungs {
            ui.painter().hline(
                egui::Rangef::point(screen.center().x).expand(34.0),
                at(0.0, rung).y,
                (1.0, SOLID),
            );
        }
        for place in
            SPEAKER_ANGLES.into_iter().flat_map(|angle| [1.0, -1.0].map(|row| at(angle - middle, row)))
        {
            cabinet(ui, place, CABINET, 0.0, false);
        }
        let bar = |height: f32, thickness: f32, colour: Color32| {
            let rect =
                Rect::from_two_pos(at(-self.width, height), at(self.width, height)).expand(thickness / 2.0);
            ui.painter().rect_filled(rect, thickness / 2.0, colour);
            rect
        };
        // Thinner and longer than the purple bar, so that both show when they meet.
        if let Some(reference) = self.reference {
            let rect = bar(reference, 6.0, ORANGE).expand2(vec2(18.0, 0.0));
            ui.painter().rect_filled(rect, 3.0, ORANGE);
            // On the right, as "Ears" is on the left, and just clear of the loudspeakers at either row.
            let inwards = if reference.abs() > 0.85 { 22.0 * reference.signum() } else { 0.0 };
            let place = rect.right_center() + vec2(8.0, inwards);
            let name = text::line(ui, "Reference", theme::regular(theme::SMALL), ORANGE, f32::INFINITY);
            let backing = Align2::LEFT_CENTER.anchor_size(place, name.size()).expand2(vec2(4.0, 0.0));
            ui.painter().rect_filled(backing, 0.0, BACKGROUND);
            text::paint(ui, place, Align2::LEFT_CENTER, name);
        }
        let Some(height) = self.height else { return };
        let strength = if self.dimmed { 0.45 } else { 1.0 };
        let colour = PANEL.lerp_to_gamma(PURPLE, strength);
        let rect = bar(height, if self.width > 0.0 { 13.0 } else { 20.0 }, colour);
        if self.dimmed && self.width > 0.0 {
            let inwards = if height.abs() > 0.85 { 22.0 * height.signum() } else { 0.0 };
            let place = rect.right_center() + vec2(8.0, inwards);
            ui.painter().text(
                place,
                Align2::LEFT_CENTER,
                "Your answer",
                theme::regular(theme::SMALL),
                PURPLE,
            );
        }
        for angle in pan::source_angles(self.width) {
            ui.painter().circle_filled(
                at(angle, height),
                3.5,
                colour.lerp_to_gamma(Color32::WHITE, strength),
            );
        }
        // In the mix only the bar takes hold, and without a jump. An answer goes to where the click is.
        let (reach, grip) = if across.is_some() { (rect.expand(12.0), f32::MAX) } else { (area, 0.0) };
        let response = ui.interact(reach, ui.scope_id().with("front bar"), up.0.sense() - Sense::FOCUSABLE);
        let height_at = |pointer: Pos2| lerp(1.0..=-1.0, (pointer.y - screen.top()) / screen.height());
        let name = std::mem::replace(&mut up.0.name, "Height bar");
        up.0.interact(ui, &response, grip, |pointer| up.1(height_at(pointer)));
        up.0.name = name;
        let is_middle = |pointer: Pos2| (pointer.x - at(0.0, height).x).abs() < (rect.width() / 8.0).max(8.0);
        let is_middle = at_press(ui, response.id.with("part"), pointer_origin(ui).is_some_and(is_middle));
        let degrees_at = |pointer: Pos2| (pointer.x - screen.center().x) * 120.0 / screen.width();
        let tip = match across {
            Some((_, position)) if is_middle => {
                position.drag(ui, &response, grip, degrees_at);
                "Drag up and down for height, and sideways to move the image"
            }
            Some(((width, value_of), _)) => {
                width.drag(ui, &response, grip, |pointer| value_of((degrees_at(pointer) - middle).abs()));
                "Drag up and down for height, and sideways for width"
            }
            None => "Drag to set the height",
        };
        if up.0.is_enabled() {
            response.on_hover_cursor(CursorIcon::Move).on_hover_text_at_pointer(tip);
        }
    }
}
