//! baseview's events as egui's input.

use crate::editor::keys::UsedKeys;
use baseview::{DropData, DropEffect, EventStatus, MouseButton, MouseEvent, ScrollDelta, WindowSize};
use egui::{Event, HoveredFile, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, RawInput, Rect, vec2};
use keyboard_types::{KeyState, KeyboardEvent};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

#[derive(Debug)]
pub struct DroppedPath(pub PathBuf);

impl egui::DroppedFile for DroppedPath {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

/// Gathers events until the next frame takes them, on the window's thread.
pub struct Input {
    raw: RawInput,
    start: Instant,
    pointer: Option<Pos2>,
    modifiers: Modifiers,
    /// Each key goes to the editor or to the host, and never to both.
    shares_keys: bool,
}

impl Input {
    pub fn new(max_texture_side: usize, shares_keys: bool) -> Self {
        let raw = RawInput { max_texture_side: Some(max_texture_side), ..RawInput::default() };
        Self { raw, start: Instant::now(), pointer: None, modifiers: Modifiers::NONE, shares_keys }
    }

    pub fn take(&mut self, size: WindowSize) -> RawInput {
        let screen =
            Rect::from_min_size(Pos2::ZERO, vec2(size.logical.width as f32, size.logical.height as f32));
        (self.raw.time, self.raw.screen_rect) = (Some(self.start.elapsed().as_secs_f64()), Some(screen));
        let viewport = self.raw.viewports.entry(self.raw.viewport_id).or_default();
        (viewport.native_pixels_per_point, viewport.inner_rect) =
            (Some(size.scale_factor as f32), Some(screen));
        self.raw.take()
    }

    pub fn focus(&mut self, has_focus: bool) {
        self.raw.events.push(Event::WindowFocused(has_focus));
    }

    fn hold(&mut self, held: keyboard_types::Modifiers) {
        let mac_cmd = cfg!(target_os = "macos") && held.meta();
        let command = if cfg!(target_os = "macos") { mac_cmd } else { held.ctrl() };
        let modifiers =
            Modifiers { alt: held.alt(), ctrl: held.ctrl(), shift: held.shift(), mac_cmd, command };
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.raw.events.push(Event::ModifiersChanged(modifiers));
        }
    }

    pub fn point_at(&mut self, at: Pos2) {
        self.pointer = Some(at);
        self.raw.events.push(Event::PointerMoved(at));
    }

    pub fn mouse(&mut self, event: MouseEvent, scale: f64) -> EventStatus {
        match event {
            MouseEvent::CursorMoved { position, modifiers } => {
                self.hold(modifiers);
                self.point_at(Pos2::new((position.x / scale) as f32, (position.y / scale) as f32));
            }
            MouseEvent::ButtonPressed { button, modifiers }
            | MouseEvent::ButtonReleased { button, modifiers } => {
                self.hold(modifiers);
                self.button(button, matches!(event, MouseEvent::ButtonPressed { .. }));
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                self.hold(modifiers);
                self.wheel(delta);
            }
            MouseEvent::CursorLeft => {
                self.pointer = None;
                self.raw.events.push(Event::PointerGone);
            }
            MouseEvent::DragEntered { data, .. } | MouseEvent::DragMoved { data, .. } => {
                let hovered = |path| HoveredFile { path: Some(path), ..HoveredFile::default() };
                self.raw.hovered_files = paths(data).into_iter().map(hovered).collect();
                return accept_if(!self.raw.hovered_files.is_empty());
            }
            MouseEvent::DragLeft => self.raw.hovered_files.clear(),
            MouseEvent::DragDropped { data, .. } => {
                self.raw.hovered_files.clear();
                self.raw.dropped_files =
                    paths(data).into_iter().map(|path| Arc::new(DroppedPath(path)) as _).collect();
                return accept_if(!self.raw.dropped_files.is_empty());
            }
            _ => return EventStatus::Ignored,
        }
        EventStatus::Captured
    }

    fn button(&mut self, button: MouseButton, pressed: bool) {
        let button = match button {
            MouseButton::Left => PointerButton::Primary,
            MouseButton::Right => PointerButton::Secondary,
            MouseButton::Middle => PointerButton::Middle,
            _ => return,
        };
        let event =
            self.pointer.map(|pos| Event::PointerButton { pos, button, pressed, modifiers: self.modifiers });
        self.raw.events.extend(event);
    }

    fn wheel(&mut self, delta: ScrollDelta) {
        let (unit, x, y) = match delta {
            ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, x, y),
            ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, x, y),
        };
        let (phase, source) = (egui::TouchPhase::Move, egui::MouseWheelSource::Unknown);
        self.raw.events.push(Event::MouseWheel {
            unit,
            delta: vec2(x, y),
            modifiers: self.modifiers,
            phase,
            source,
        });
    }

    /// A key that is ignored goes on to the host, on macOS. `pasted` gives the clipboard's text.
    pub fn key(
        &mut self,
        event: &KeyboardEvent,
        used: &UsedKeys,
        pasted: impl FnOnce() -> Option<String>,
    ) -> EventStatus {
        self.hold(event.modifiers);
        let (modifiers, pressed) = (self.modifiers, event.state == KeyState::Down);
        // egui's names are the W3C's.
        let key = Key::from_name(&event.key.to_string());
        let status = if used.takes(key, modifiers) { EventStatus::Captured } else { EventStatus::Ignored };
        if pressed && self.shares_keys && status == EventStatus::Ignored {
            return status;
        }
        let events = &mut self.raw.events;
        events.extend(key.map(|key| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: event.repeat,
            modifiers,
        }));
        // Windows reports AltGr as Ctrl and Alt.
        let is_shortcut = (modifiers.command || modifiers.ctrl) && !modifiers.alt;
        // The letter counts, and on a keyboard without Latin ones, the key's place.
        let letter = key.or_else(|| Key::from_name(event.code.to_string().strip_prefix("Key")?));
        events.extend(match (&event.key, letter) {
            _ if !pressed => None,
            (_, Some(Key::X)) if is_shortcut => Some(Event::Cut),
            (_, Some(Key::C)) if is_shortcut => Some(Event::Copy),
            (_, Some(Key::V)) if is_shortcut => pasted().map(Event::Paste),
            (_, Some(Key::Insert)) if modifiers.shift => pasted().map(Event::Paste),
            (keyboard_types::Key::Character(text), _) if !is_shortcut => Some(Event::Text(text.clone())),
            _ => None,
        });
        status
    }
}

fn paths(data: DropData) -> Vec<PathBuf> {
    if let DropData::Files(paths) = data { paths } else { Vec::new() }
}

fn accept_if(has_files: bool) -> EventStatus {
    if has_files { EventStatus::AcceptDrop(DropEffect::Copy) } else { EventStatus::Ignored }
}

#[cfg(test)]
mod tests {
    use super::*;
    use baseview::dpi::{PhysicalPosition, PhysicalSize};

    fn take(input: &mut Input) -> RawInput {
        input.take(WindowSize::from_physical(PhysicalSize::new(100, 100), 1.0))
    }

    #[test]
    fn a_key_goes_to_the_editor_or_to_the_host() {
        use keyboard_types::Modifiers as Held;
        let (mut input, used) = (Input::new(1, true), UsedKeys { is_typing: false, keys: vec![Key::R] });
        let mut is_taken = |text: &str, modifiers| {
            let key = keyboard_types::Key::Character(text.into());
            let status = input.key(&KeyboardEvent { key, modifiers, ..Default::default() }, &used, || None);
            let has_arrived = take(&mut input).events.iter().any(|event| matches!(event, Event::Key { .. }));
            assert_eq!(has_arrived, status == EventStatus::Captured);
            has_arrived
        };
        assert!(is_taken("r", Held::empty()) && is_taken("R", Held::SHIFT));
        assert!(!is_taken("r", Held::CONTROL) && !is_taken(" ", Held::empty()));
    }

    #[test]
    fn files_hover_until_they_are_dropped_and_then_come_once() {
        let (mut input, data) = (Input::new(1, false), DropData::Files(vec!["song.wav".into()]));
        let (position, modifiers) = (PhysicalPosition::new(1.0, 1.0), Default::default());
        let counts = |input: &mut Input| {
            Some(take(input)).map(|raw| [raw.hovered_files.len(), raw.dropped_files.len()])
        };
        let status = input.mouse(MouseEvent::DragEntered { position, modifiers, data: data.clone() }, 1.0);
        assert_eq!(status, EventStatus::AcceptDrop(DropEffect::Copy));
        assert_eq!([counts(&mut input), counts(&mut input)], [Some([1, 0]); 2]);
        input.mouse(MouseEvent::DragDropped { position, modifiers, data }, 1.0);
        assert_eq!([counts(&mut input), counts(&mut input)], [Some([0, 1]), Some([0, 0])]);
    }
}
