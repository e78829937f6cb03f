//! Where the keyboard is when the user has not put it anywhere.

use egui::accesskit::Role;
use egui::{FocusDirection, Id, Key, Popup, Rect, Response, Sense, Ui, WidgetInfo};

fn is_covered(ui: &Ui) -> bool {
    Popup::is_any_open(ui) || ui.memory(|memory| memory.top_modal_layer().is_some())
}

/// `response` has the focus whenever nothing else does, and the arrows do not take it away.
pub fn by_default(ui: &Ui, response: &Response) {
    if ui.memory(|memory| memory.focused().is_none()) && !is_covered(ui) {
        response.request_focus();
        ui.request_repaint();
    }
    // egui's focus lock only holds from the second frame on, and a quick key comes sooner.
    let arrows = [Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
    if response.has_focus() && ui.input(|input| arrows.into_iter().any(|key| input.key_pressed(key))) {
        ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
    }
}

/// Holds the focus on a page with no pot. A button would not do: Space, which is meant for the host's
/// transport, would press it.
pub fn heading(ui: &Ui, rect: Rect, name: &str) {
    let response = ui.interact(rect, ui.scope_id().with(("heading", name)), Sense::FOCUSABLE);
    response.widget_info(|| WidgetInfo::labeled(Role::Heading, true, name));
    by_default(ui, &response);
    super::focus_ring(ui, &response, rect);
}

/// Gives the focus back to the default, if `page` was not shown in the last frame.
pub fn reset_on_entering(ui: &Ui, page: Id) {
    let (id, pass) = (Id::unique("page with the focus"), ui.cumulative_pass_nr());
    if ui.data(|data| data.get_temp(id)) != Some((page, pass))
        && !is_covered(ui)
        && let Some(focused) = ui.memory(|memory| memory.focused())
    {
        ui.memory_mut(|memory| memory.surrender_focus(focused));
    }
    ui.data_mut(|data| data.insert_temp(id, (page, pass + 1)));
}
