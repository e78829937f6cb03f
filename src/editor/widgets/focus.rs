//! Where the keyboard is when the user has not put it anywhere.

use egui::accesskit::Role;
use egui::{FocusDirection, Id, Key, Popup, Rect, Response, Sense, Ui, WidgetInfo};

fn is_covered(ui: &Ui) -> bool {
    Popup::is_any_open(ui) || ui.memory(|memory| memory.top_modal_layer().is_some())
}

/// `response` has the focus whenever nothing else does, and the arrows do not take it away.
pub fn by_default(ui: &Ui, response: &Response) {
    let is_new_page = ui.data(|data| data.get_temp(page_id())) == Some(ui.cumulative_pass_nr());
    if (is_new_page || ui.memory(|memory| memory.focused().is_none())) && !is_covered(ui) {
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

/// Gives the focus back to the default, if `page` was not shown in the last frame. It is not dropped
/// first, or a pot that keeps it would miss this frame's keys.
pub fn reset_on_entering(ui: &Ui, page: Id) {
    let pass = ui.cumulative_pass_nr();
    ui.data_mut(|data| {
        if data.get_temp(page_id()) != Some((page, pass)) {
            data.insert_temp(page_id(), pass);
        }
        data.insert_temp(page_id(), (page, pass + 1));
    });
}

/// Keeps the page that is expected in the next pass, and the pass in which it was entered.
fn page_id() -> Id {
    Id::unique("page with the focus")
}
