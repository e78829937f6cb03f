//! Which keys the editor uses. The host keeps the rest, such as Space for its transport.

use egui::{Context, Event, FullOutput, Id, Key, Modifiers, Popup, RawInput};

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

/// Gives each key to the editor or to the host, and never to both. For macOS, where egui-baseview gives
/// egui every key, and also the host unless a widget has the focus.
pub struct ExclusiveKeys;

impl ExclusiveKeys {
    /// Holds the focus between frames, if no widget does.
    fn placeholder() -> Id {
        Id::unique("focus between frames")
    }
}

impl egui::Plugin for ExclusiveKeys {
    fn debug_name(&self) -> &'static str {
        "exclusive keys"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        context.memory_mut(|memory| memory.surrender_focus(Self::placeholder()));
        let used = UsedKeys::latest(context);
        input.events.retain(|event| match event {
            Event::Key { key, pressed: true, modifiers, .. } => used.takes(Some(*key), *modifiers),
            _ => true,
        });
    }

    fn output_hook(&mut self, context: &Context, _: &mut FullOutput) {
        if !context.egui_wants_keyboard_input() {
            context.memory_mut(|memory| memory.request_focus(Self::placeholder()));
        }
    }
}

#[test]
fn exclusive_keys_hold_the_focus_only_between_frames_and_drop_the_hosts_keys() {
    let context = Context::default();
    context.add_plugin(ExclusiveKeys);
    let arrives = |key, modifiers| {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        let input = RawInput { events: vec![event(true), event(false)], ..Default::default() };
        let mut has_arrived = false;
        let mut output = context.run_ui(input, |ui| {
            assert!(!ui.egui_wants_keyboard_input());
            has_arrived |= ui.input(|input| input.key_pressed(key));
            claim(ui, Key::R);
            UsedKeys::update(ui);
        });
        output.textures_delta.clear();
        assert!(context.egui_wants_keyboard_input());
        has_arrived
    };
    assert!(!arrives(Key::R, Modifiers::NONE), "no frame has claimed it yet");
    assert!(arrives(Key::R, Modifiers::NONE));
    assert!(!arrives(Key::R, Modifiers::COMMAND));
    assert!(!arrives(Key::Space, Modifiers::NONE));
}
