//! The keys that a quiz is played with.

use crate::editor::widgets::button::Button;
use crate::editor::widgets::layout;
use egui::{Event, Key, Rect, Ui};

/// Takes a press of `key`, unless the user is typing or in a list. A held key counts once.
pub fn shortcut(ui: &Ui, key: Key) -> bool {
    let busy = ui.text_edit_focused()
        || egui::Popup::is_any_open(ui)
        || ui.memory(|memory| memory.top_modal_layer().is_some());
    if !busy {
        crate::editor::keys::claim(ui, key);
    }
    let is_press = |event: &Event| matches!(event, Event::Key { key: pressed, pressed: true, repeat: false, modifiers, .. } if *pressed == key && !modifiers.command && !modifiers.alt);
    !busy && ui.input(|input| input.events.iter().any(is_press))
}

/// The main button at the foot of a side panel. Enter presses it, unless another button has the focus.
pub fn main_button(ui: &mut Ui, rect: Rect, label: &str, tip: &str, enabled: bool) -> bool {
    let response = layout::within(ui, "main", rect, Default::default(), |ui| {
        Button::new(label, tip).primary().key("Enter").enabled(enabled).show(ui)
    });
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.read_response(id));
    let free = focused.is_none_or(|focused| focused.sense.senses_drag() || !focused.sense.senses_click());
    response.clicked() || (enabled && free && shortcut(ui, Key::Enter))
}
