//! Which keys the editor uses. The host keeps the rest, such as Space for its transport.

use egui::{Context, Event, Id, Key, Modifiers, Popup, RawInput};

const ALWAYS: [Key; 3] = [Key::Tab, Key::PageUp, Key::PageDown];
const ARROWS: [Key; 4] = [Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];

/// The shortcuts that views have listened for in this frame.
#[derive(Clone, Default)]
struct Shortcuts(Vec<Key>);

/// Keeps `key` from the host until the next frame.
pub fn claim(context: &Context, key: Key) {
    context.data_mut(|data| data.get_temp_mut_or_default::<Shortcuts>(Id::NULL).0.push(key));
}

/// What the latest frame can use. Made at the end of each frame, and read on the window's thread as
/// keys arrive.
#[derive(Clone, Default)]
pub struct UsedKeys {
    pub is_typing: bool,
    pub keys: Vec<Key>,
}

impl UsedKeys {
    pub fn update(context: &Context) -> Self {
        let mut keys = context.data_mut(|data| data.remove_temp::<Shortcuts>(Id::NULL)).unwrap_or_default().0;
        keys.extend(ALWAYS);
        let focused = context.memory(|memory| memory.focused()).and_then(|id| context.read_response(id));
        let has_popup =
            Popup::is_any_open(context) || context.memory(|memory| memory.top_modal_layer().is_some());
        if has_popup || focused.is_some() {
            keys.extend(ARROWS);
        }
        // The pot has the focus whenever nothing else does, and uses neither of these.
        if has_popup || focused.is_some_and(|focused| !focused.sense.senses_drag()) {
            keys.extend([Key::Enter, Key::Escape]);
        }
        let used = Self { is_typing: context.text_edit_focused(), keys };
        context.data_mut(|data| data.insert_temp(Id::NULL, used.clone()));
        used
    }

    pub fn latest(context: &Context) -> Self {
        context.data(|data| data.get_temp(Id::NULL)).unwrap_or_default()
    }

    /// `key` is None if egui has no name for it.
    pub fn takes(&self, key: Option<Key>, modifiers: Modifiers) -> bool {
        let is_plain = !(modifiers.ctrl || modifiers.command || modifiers.alt);
        self.is_typing || (is_plain && key.is_some_and(|key| self.keys.contains(&key)))
    }
}

/// Keeps a held key from giving one answer after another.
pub struct HeldKeys;

impl egui::Plugin for HeldKeys {
    fn debug_name(&self) -> &'static str {
        "held keys"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        // X11 sends each repeat as a release and a press together, which would pass for a new press.
        for index in (1..input.events.len()).rev() {
            if let Some(
                [Event::Key { key: up, pressed: false, .. }, Event::Key { key, pressed: true, repeat, .. }],
            ) = input.events.get_mut(index - 1..=index)
                && up == key
            {
                *repeat = true;
                input.events.remove(index - 1);
            }
        }
        // egui would press a focused button with every repeat.
        input
            .events
            .retain(|event| !matches!(event, Event::Key { key: Key::Enter | Key::Space, repeat: true, .. }));
    }
}
