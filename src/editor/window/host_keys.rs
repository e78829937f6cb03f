//! Keys that a VST3 host keeps from the window and offers by a call instead, as Reaper does on macOS with Space, Backspace
//! and the arrows.

use crate::editor::keys::UsedKeys;
use egui::{Context, Event, Key};
use nice_plug_core::editor::{Modifiers, VirtualKeyCode};
use parking_lot::Mutex;
use std::sync::Arc;

/// The host's main thread fills it, and the next frame empties it.
#[derive(Clone, Default)]
pub struct HostKeys {
    events: Arc<Mutex<Vec<Event>>>,
    /// None until the window has had it. Reaper on macOS may never give it.
    has_focus: Arc<Mutex<Option<bool>>>,
}

impl HostKeys {
    pub fn set_focus(&self, has_focus: bool) {
        *self.has_focus.lock() = Some(has_focus);
    }

    /// False leaves the key to the host. Some hosts offer every key to an open editor, wherever the user works.
    pub fn offer(&self, context: &Context, code: VirtualKeyCode, pressed: bool, held: Modifiers) -> bool {
        let (command, is_mac) = (held.contains(Modifiers::COMMAND), cfg!(target_os = "macos"));
        let modifiers = egui::Modifiers {
            alt: held.contains(Modifiers::ALT),
            ctrl: if is_mac { held.contains(Modifiers::CONTROL) } else { command },
            shift: held.contains(Modifiers::SHIFT),
            mac_cmd: is_mac && command,
            command,
        };
        let Some((key, text)) = meaning(code) else { return false };
        let used = UsedKeys::latest(context);
        let is_taken = used.takes(Some(key), modifiers) && self.has_focus.lock().unwrap_or(used.is_typing);
        // A release always arrives, or the key would stay held after it has ended the typing.
        if is_taken || !pressed {
            let mut events = self.events.lock();
            events.push(Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
            events.extend(text.filter(|_| pressed && !command).map(|text| Event::Text(text.into())));
        }
        is_taken
    }

    pub fn take(&self) -> Vec<Event> {
        std::mem::take(&mut self.events.lock())
    }
}

/// egui's key, and what it types.
fn meaning(code: VirtualKeyCode) -> Option<(Key, Option<&'static str>)> {
    use VirtualKeyCode::*;
    let typed = |text| Some((Key::from_name(text)?, Some(text)));
    let digits = [Numpad0, Numpad1, Numpad2, Numpad3, Numpad4, Numpad5, Numpad6, Numpad7, Numpad8, Numpad9];
    if let Some(digit) = digits.iter().position(|&own| own == code) {
        return typed(&"0123456789"[digit..=digit]);
    }
    match code {
        Space => typed(" "),
        Equals => typed("="),
        NumpadAdd => typed("+"),
        NumpadSubtract => typed("-"),
        NumpadDivide => typed("/"),
        NumpadDecimal => typed("."),
        NumpadSeparator => typed(","),
        Return | NumpadEnter => Some((Key::Enter, None)),
        Backspace | Delete | Tab | Escape | Home | End | PageUp | PageDown | ArrowLeft | ArrowRight
        | ArrowUp | ArrowDown => Some((Key::from_name(&format!("{code:?}"))?, None)),
        _ => None,
    }
}

#[test]
fn a_text_field_gets_the_keys_that_a_host_offers_and_the_host_keeps_them_otherwise() {
    use VirtualKeyCode::*;
    let (context, keys, mut text) = (Context::default(), HostKeys::default(), String::from("Ana"));
    crate::editor::set_up(&context);
    let mut frame = |takes_focus| {
        let input = egui::RawInput { events: keys.take(), ..Default::default() };
        let mut output = context.run_ui(input, |ui| {
            let field = ui.text_edit_singleline(&mut text);
            if takes_focus {
                field.request_focus();
            }
            UsedKeys::update(ui);
        });
        output.textures_delta.clear();
    };
    let press =
        |code| [true, false].map(|is_down| keys.offer(&context, code, is_down, Modifiers::empty()))[0];
    frame(false);
    assert_eq!([Space, Backspace, Tab].map(press), [false; 3]);
    [true, false].into_iter().for_each(&mut frame);
    assert!(!press(F5));
    for code in [End, Backspace, Space, Numpad7, ArrowLeft, NumpadSubtract, Home, Delete, Return] {
        assert!(press(code), "{code:?}");
        frame(false);
    }
    keys.set_focus(true);
    assert_eq!([Space, Tab].map(press), [false, true]);
    // A field that is left open while the user works in the host.
    [true, false].into_iter().for_each(&mut frame);
    keys.set_focus(false);
    assert!(!press(Space));
    assert_eq!(text, "n -7");
}
