//! A drop-down list.

use super::{focus_ring, text};
use crate::editor::theme::{self, BODY, MUTED, PANEL, PURPLE, RAISED, ROUNDING, ROW, SOLID, TEXT};
use egui::accesskit::Role;
use egui::{
    Align2, CursorIcon, Id, PointerButton, Popup, PopupCloseBehavior, Rect, Response, Sense, Stroke,
    StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

pub struct Select<'a> {
    pub name: &'a str,
    pub tip: &'a str,
    pub width: f32,
}

impl Select<'_> {
    /// Gives the option that the user picks, if it is not the present one.
    pub fn pick<T: PartialEq>(
        self,
        ui: &mut Ui,
        present: &T,
        options: impl IntoIterator<Item = T>,
        label: impl Fn(&T) -> String,
    ) -> Option<T> {
        let mut picked = None;
        self.show(ui, &label(present), |ui| {
            for option in options {
                if item(ui, &label(&option), option == *present) && option != *present {
                    picked = Some(option);
                }
            }
        });
        picked
    }

    pub fn show(self, ui: &mut Ui, shown: &str, items: impl FnOnce(&mut Ui)) {
        // Known by its name, so that it stays open when a row appears above it.
        let rect = ui.allocate_space(vec2(self.width, ROW)).1;
        let response = ui.interact(rect, ui.scope_id().with(("list", self.name)), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(shown.into()),
            ..WidgetInfo::labeled(Role::ComboBox, true, self.name)
        });
        let outline = if response.hovered() { SOLID } else { RAISED };
        ui.painter().rect(rect, ROUNDING, PANEL, Stroke::new(1.3, outline), StrokeKind::Inside);
        let label = text::line(ui, shown, theme::regular(BODY), TEXT, self.width - 42.0);
        text::paint(ui, rect.left_center() + vec2(12.0, 0.0), Align2::LEFT_CENTER, label);
        let tip = rect.right_center() + vec2(-17.0, 2.5);
        ui.painter().line(vec![tip + vec2(-5.0, -5.0), tip, tip + vec2(5.0, -5.0)], Stroke::new(1.6, MUTED));
        focus_ring(ui, &response, rect);
        self.list(ui, response, items);
    }

    /// The list alone, which opens under a button that has been drawn.
    pub fn list(self, ui: &mut Ui, response: Response, items: impl FnOnce(&mut Ui)) {
        if response.clicked() && !response.clicked_by(PointerButton::Primary) {
            ui.data_mut(|data| data.insert_temp(opened_by_key(), response.id));
            ui.data_mut(|data| data.insert_temp(opened_by_key(), true));
        }
        let open = Popup::menu(&response)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .gap(4.0)
            .accessible_name(format!("{} list", self.name))
            .show(|ui| {
                ui.set_width((self.width - 12.0).max(190.0));
                ui.spacing_mut().item_spacing.y = 0.0;
                egui::ScrollArea::vertical().max_height(440.0).min_scrolled_height(440.0).show(ui, items);
            });
        if ui.data(|data| data.get_temp(opened_by_key())) == Some(response.id)
            && !Popup::is_id_open(ui, Popup::default_response_id(&response))
        {
            ui.data_mut(|data| data.remove::<Id>(opened_by_key()));
            ui.data_mut(|data| data.remove::<bool>(opened_by_key()));
            response.request_focus();
        }
        if open.is_none() {
            response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(self.tip);
        }
    }
}

/// Keeps the list that was opened without the mouse, and whether its chosen line has yet to take the
/// focus. The list gets the focus back when it closes.
fn opened_by_key() -> Id {
    Id::unique("list opened by key")
}

/// A cross at the right end of the line that was added last. True when it is clicked.
pub fn delete_button(ui: &mut Ui, name: &str) -> bool {
    let corner = ui.min_rect().right_bottom();
    let rect = Rect::from_min_max(corner - Vec2::splat(ROW - 2.0), corner);
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    let is_hot = response.hovered() || response.has_focus();
    ui.painter().rect_filled(rect, ROUNDING - 2.0, if is_hot { SOLID } else { PANEL });
    for arm in [vec2(4.0, 4.0), vec2(4.0, -4.0)] {
        ui.painter().line_segment(
            [rect.center() - arm, rect.center() + arm],
            (1.5, if is_hot { TEXT } else { MUTED }),
        );
    }
    if response.clicked() {
        ui.close();
    }
    response.on_hover_text(name).clicked()
}

/// Names the lines below it.
pub fn heading(ui: &mut Ui, label: &str) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 22.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, label));
    text::tick(ui, rect.left_bottom() + vec2(8.0, -1.0), Align2::LEFT_BOTTOM, label);
}

/// A heading that shows or hides the lines below it. True while they show.
pub fn fold(ui: &mut Ui, label: &str, tip: &str, starts_open: bool) -> bool {
    let id = ui.scope_id().with(label);
    let rect = ui.allocate_space(vec2(ui.available_width(), ROW - 2.0)).1;
    let response = ui.interact(rect, id, Sense::click());
    let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(starts_open) ^ response.clicked();
    if response.clicked() {
        ui.data_mut(|data| data.insert_temp(id, is_open));
    }
    response.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, is_open, label));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, ROUNDING - 2.0, RAISED);
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    text::tick(ui, rect.left_center() + vec2(8.0, 0.0), Align2::LEFT_CENTER, label);
    let (middle, way) = (rect.right_center() - vec2(14.0, 0.0), if is_open { -2.0 } else { 2.0 });
    let chevron = [vec2(-4.0, -way), vec2(0.0, way), vec2(4.0, -way)].map(|corner| middle + corner);
    ui.painter().line(chevron.into(), Stroke::new(1.4, MUTED));
    response.on_hover_text(tip);
    is_open
}

/// One line of an open list. True when it is picked.
pub fn item(ui: &mut Ui, label: &str, chosen: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW - 2.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, chosen, label));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, ROUNDING - 2.0, RAISED);
    }
    if chosen
        && ui.is_enabled()
        && !ui.is_sizing_pass()
        && ui.data_mut(|data| data.remove_temp(opened_by_key())) == Some(true)
    {
        response.request_focus();
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if chosen {
        ui.painter().circle_filled(rect.left_center() + vec2(11.0, 0.0), 3.0, PURPLE);
    }
    let galley = text::line(ui, label, theme::regular(BODY), TEXT, rect.width() - 28.0);
    let cut_short = galley.elided;
    text::paint(ui, rect.left_center() + vec2(22.0, 0.0), Align2::LEFT_CENTER, galley);
    let response = if cut_short { response.on_hover_text(label) } else { response };
    if response.clicked() && Popup::is_any_open(ui) {
        ui.close();
    }
    response.clicked()
}
