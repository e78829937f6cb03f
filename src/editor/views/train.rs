//! The Train view: its start page, or else the question or summary of the round.

use super::{announcements, question, start, summary};
use crate::editor::Scene;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::{focus, layout};
use egui::{Event, Id, Key, Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    focus::reset_on_entering(ui, page(scene));
    let trainer = &scene.session.trainer;
    match (&trainer.round, trainer.finished) {
        (None, _) => start::show(ui, rect, scene),
        (Some(_), false) => question::show(ui, rect, scene),
        (Some(_), true) => summary::show(ui, rect, scene),
    }
    // Last, so that all of it tells of the state after this frame's keys.
    announcements::speak(ui, scene, page(scene));
}

/// Tells the start page, each question and the summary apart.
fn page(scene: &Scene) -> Id {
    let trainer = &scene.session.trainer;
    Id::unique(trainer.round.as_ref().map(|round| (round.question(), trainer.finished)))
}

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
