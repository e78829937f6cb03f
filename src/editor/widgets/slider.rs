//! The large pot, and the small slider for other numbers. Both take typed values.

use super::control::{Control, Gesture};
use super::{focus, focus_ring, text};
use crate::editor::theme::{self, BODY, MUTED, ORANGE, PURPLE, RAISED, ROUNDING, TEXT};
use crate::engine::read_number;
use egui::accesskit::Role;
use egui::text::{CCursor, CCursorRange};
use egui::{
    Align2, Color32, CursorIcon, FontId, Id, Key, Rect, Response, Sense, TextEdit, Ui, WidgetInfo, lerp,
    pos2, vec2,
};

pub const HOW: &str =
    "Drag, scroll or use the arrow keys. Hold Shift for fine steps, and double-click to reset.";

/// A control's value as text, and the way back.
pub struct Readout<'a> {
    pub text: String,
    pub read: &'a dyn Fn(&str) -> Option<f32>,
}

pub struct Pot<'a> {
    pub readout: Readout<'a>,
    /// Values along the track, and their labels.
    pub ticks: Vec<(f32, String)>,
    pub reference: Option<f32>,
}

impl Pot<'_> {
    fn track(area: Rect) -> Rect {
        Rect::from_x_y_ranges(
            area.left() + 4.0..=area.right() - 124.0,
            area.center().y..=area.center().y + 7.0,
        )
    }

    /// Names one `value` above the track. Call it before [`Self::show`], so that the handle covers it.
    pub fn mark(ui: &Ui, control: &Control, value: f32, name: &str) {
        let track = Self::track(ui.max_rect());
        let x = x_of(control, track, value);
        ui.painter().vline(x, track.y_range().expand(7.0), (1.5, MUTED));
        text::tick(ui, pos2(x, track.top() - 13.0), Align2::CENTER_BOTTOM, name);
    }

    /// Fills the panel. The pot has the keyboard whenever nothing else does.
    pub fn show(self, ui: &mut Ui, control: &mut Control) {
        let area = ui.max_rect();
        text::muted(ui, format!("{} ", control.name));
        let track = Self::track(area);
        let response = slide(ui, control, track, 12.0, self.reference, &self.readout, HOW);
        focus::by_default(ui, &response);
        for (value, label) in &self.ticks {
            text::tick(
                ui,
                pos2(x_of(control, track, *value), area.bottom() + 4.0),
                Align2::CENTER_BOTTOM,
                label,
            );
        }
        let rect = Rect::from_center_size(pos2(area.right() - 50.0, track.center().y), vec2(100.0, 46.0));
        typed_value(ui, control, rect, theme::bold(30.0), self.readout);
    }
}

/// The name and the value on one line, and the track under them.
pub fn slider(ui: &mut Ui, control: &mut Control, readout: Readout, tip: &str) {
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), 48.0), Sense::hover());
    ui.painter().text(
        area.left_top() + vec2(0.0, 12.0),
        Align2::LEFT_CENTER,
        control.name,
        theme::regular(BODY),
        MUTED,
    );
    let track = Rect::from_x_y_ranges(area.x_range().shrink(8.0), area.bottom() - 13.0..=area.bottom() - 9.0);
    slide(ui, control, track, 7.5, None, &readout, &format!("{tip}\n{HOW}"));
    let rect = Rect::from_min_size(area.right_top() - vec2(84.0, 0.0), vec2(84.0, 24.0));
    typed_value(ui, control, rect, theme::bold(BODY), readout);
}

fn x_of(control: &Control, track: Rect, value: f32) -> f32 {
    lerp(
        track.x_range(),
        (control.curve.place(value) - control.bounds.0) / (control.bounds.1 - control.bounds.0),
    )
}

fn slide(
    ui: &Ui,
    control: &mut Control,
    track: Rect,
    radius: f32,
    reference: Option<f32>,
    readout: &Readout,
    tip: &str,
) -> Response {
    // Focusable even when it is locked, so that the quiz's keys keep coming here and not to the host.
    let response = ui.interact(
        track.expand(radius),
        ui.scope_id().with(control.name),
        control.sense() | Sense::FOCUSABLE,
    );
    let (min, per_point) = (control.bounds.0, (control.bounds.1 - control.bounds.0) / track.width());
    let curve = control.curve;
    control.interact(ui, &response, radius * per_point, |pointer| {
        curve.degrees(min + (pointer.x - track.left()) * per_point)
    });
    ui.accesskit_node_builder(response.id, |node| node.set_value(readout.text.as_str()));

    let (x, painter) = (x_of(control, track, control.value), ui.painter());
    let origin = x_of(control, track, if min == -control.bounds.1 { 0.0 } else { min });
    painter.rect_filled(track, 4.0, RAISED);
    painter.rect_filled(Rect::from_x_y_ranges(x.min(origin)..=x.max(origin), track.y_range()), 4.0, PURPLE);
    for &detent in control.detents.iter().filter(|_| control.detents.len() <= 30) {
        painter.circle_filled(
            pos2(x_of(control, track, detent), track.center().y),
            2.0,
            if detent < control.value { TEXT } else { MUTED },
        );
    }
    let handle = pos2(x, track.center().y);
    if control.is_enabled() && (response.hovered() || response.dragged()) {
        painter.circle_filled(handle, radius + 4.0, PURPLE.gamma_multiply(0.3));
    }
    if let Some(reference) = reference {
        let mark = Rect::from_center_size(
            pos2(x_of(control, track, reference), handle.y),
            vec2(4.0, 2.0 * radius + 10.0),
        );
        painter.rect_filled(mark, 2.0, ORANGE);
    }
    painter.circle_filled(handle, radius, Color32::WHITE);
    focus_ring(ui, &response, response.rect);
    if control.is_enabled() {
        response.on_hover_cursor(CursorIcon::ResizeHorizontal).on_hover_text(tip)
    } else {
        response
    }
}

const REFUSAL_SECONDS: f64 = 5.0;

fn refuse(ui: &Ui, id: Id, message: String) {
    super::live_region::announce(ui, id, &message);
    let until = ui.input(|input| input.time) + REFUSAL_SECONDS;
    ui.data_mut(|data| data.insert_temp(id, (message, until)));
    ui.request_repaint();
}

/// Under the value, until its time is up or the user clicks.
fn show_refusal(ui: &Ui, id: Id, rect: Rect) {
    let Some((message, until)) = ui.data(|data| data.get_temp::<(String, f64)>(id)) else { return };
    if ui.input(|input| input.time > until || input.pointer.any_pressed()) {
        return ui.data_mut(|data| data.remove::<(String, f64)>(id));
    }
    let area = egui::Area::new(id.with("refusal")).order(egui::Order::Tooltip).interactable(false);
    area.pivot(Align2::RIGHT_TOP).fixed_pos(rect.right_bottom()).show(ui, |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_max_width(250.0);
            text::styled(ui, message, theme::regular(BODY), theme::WARNING)
        })
    });
}

/// The value, which becomes a text field when it is clicked.
pub fn typed_value(ui: &mut Ui, control: &mut Control, rect: Rect, font: FontId, readout: Readout) {
    let id = ui.scope_id().with((control.name, "typed"));
    let name = format!("{} value", control.name);
    if let Some(mut draft) = ui.data_mut(|data| data.remove_temp::<String>(id)) {
        let field = TextEdit::singleline(&mut draft).id(id).font(font).align(Align2::RIGHT_CENTER);
        if ui.place(rect, field).accessible_name(name).has_focus() {
            ui.data_mut(|data| data.insert_temp(id, draft));
            return;
        }
        // The Enter that ends the typing must not also submit an answer.
        ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
        // An unchanged text is rounded, and must not change the value either.
        if draft != readout.text && !ui.input(|input| input.key_pressed(Key::Escape)) {
            match (readout.read)(&draft).filter(|value| (control.bounds.0..=control.bounds.1).contains(value))
            {
                Some(value) => control.set(value),
                None => refuse(
                    ui,
                    id,
                    format!("{} cannot be \"{}\". It stays at {}.", control.name, draft.trim(), readout.text),
                ),
            }
        }
        return;
    }
    show_refusal(ui, id, rect);
    let response = ui.interact(rect, id, if control.is_enabled() { Sense::click() } else { Sense::hover() });
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(readout.text.clone()),
        ..WidgetInfo::labeled(Role::Button, control.is_enabled(), &name)
    });
    if control.is_enabled() && response.hovered() {
        ui.painter().rect_filled(rect, ROUNDING, RAISED);
    }
    ui.painter().text(rect.right_center() - vec2(4.0, 0.0), Align2::RIGHT_CENTER, &readout.text, font, TEXT);
    focus_ring(ui, &response, rect);
    if response.clicked() {
        ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
        let mut state = egui::text_edit::TextEditState::default();
        state.cursor.set_char_range(Some(CCursorRange::two(
            CCursor::new(0),
            CCursor::new(readout.text.chars().count()),
        )));
        state.store(ui, id);
        ui.data_mut(|data| data.insert_temp(id, readout.text));
        response.request_focus();
    }
    if control.is_enabled() {
        response.on_hover_cursor(CursorIcon::Text).on_hover_text("Click to type a value");
    }
}

/// A number that is no parameter.
pub struct Number<'a> {
    pub name: &'a str,
    pub tip: &'a str,
    pub unit: &'a str,
    pub bounds: (f32, f32),
    pub default: f32,
    pub step: f32,
}

impl Number<'_> {
    /// Gives a new value when the user sets one.
    pub fn show(self, ui: &mut Ui, value: f32) -> Option<f32> {
        let (mut new, typed) = (None, std::cell::Cell::new(false));
        let on_gesture = |gesture| {
            if let Gesture::Set(value) = gesture {
                new = Some(if typed.get() { value } else { (value / self.step).round() * self.step });
            }
        };
        let (bounds, default, step) = (self.bounds, self.default, self.step);
        let mut control = Control {
            bounds,
            default,
            step,
            fine_step: step,
            on_gesture: Some(Box::new(on_gesture)),
            ..Control::fixed(self.name, value)
        };
        let readout = Readout {
            text: text::amount(value, bounds.0, step, self.unit),
            read: &|text| read_number(text, self.unit).inspect(|_| typed.set(true)),
        };
        slider(ui, &mut control, readout, self.tip);
        drop(control);
        new
    }
}
