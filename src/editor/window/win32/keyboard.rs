//! Gives the host the keys that the editor does not use. baseview's message hook swallows every key
//! that is addressed to its window, so a hook in front of it addresses those to the parent instead.

use crate::editor::keys::UsedKeys;
use egui::{Context, Key, Modifiers};
use std::cell::RefCell;
use std::collections::HashSet;
use std::ptr::null_mut;
use windows_sys::Win32::Foundation::{LPARAM, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

/// The bit of a key message that marks a repeat.
const WAS_DOWN: LPARAM = 1 << 30;

/// Lives on the window's thread. Make it after the window, since the newest hook runs first.
pub struct Hook {
    handle: HHOOK,
    context: Context,
    /// Repeats and releases go where the press went, or one side would think the key still held.
    held: RefCell<HashSet<WPARAM>>,
}

impl Hook {
    pub fn new(context: Context, route: HOOKPROC) -> Self {
        // SAFETY: the hook is for this thread alone, and is removed before the library can be unloaded.
        let handle = unsafe { SetWindowsHookExW(WH_GETMESSAGE, route, null_mut(), GetCurrentThreadId()) };
        Self { handle, context, held: RefCell::default() }
    }

    pub fn is_for_editor(&self, message: &MSG) -> bool {
        let (used, mut held) = (UsedKeys::latest(&self.context), self.held.borrow_mut());
        match message.message {
            WM_CHAR | WM_SYSCHAR => return used.is_typing,
            WM_KEYDOWN | WM_SYSKEYDOWN if message.lParam & WAS_DOWN == 0 => {
                if used.takes(key(message.wParam as VIRTUAL_KEY), modifiers()) {
                    held.insert(message.wParam);
                } else {
                    held.remove(&message.wParam);
                }
            }
            _ => {}
        }
        held.contains(&message.wParam)
    }
}

impl Drop for Hook {
    fn drop(&mut self) {
        // SAFETY: the handle is this hook's own.
        unsafe { UnhookWindowsHookEx(self.handle) };
    }
}

fn key(code: VIRTUAL_KEY) -> Option<Key> {
    match code {
        VK_TAB => Some(Key::Tab),
        VK_RETURN => Some(Key::Enter),
        VK_ESCAPE => Some(Key::Escape),
        VK_PRIOR => Some(Key::PageUp),
        VK_NEXT => Some(Key::PageDown),
        VK_LEFT => Some(Key::ArrowLeft),
        VK_RIGHT => Some(Key::ArrowRight),
        VK_UP => Some(Key::ArrowUp),
        VK_DOWN => Some(Key::ArrowDown),
        VK_A..=VK_Z => Key::from_name(&char::from(code as u8).to_string()),
        _ => None,
    }
}

fn modifiers() -> Modifiers {
    // SAFETY: it takes no pointer.
    let is_down = |key: VIRTUAL_KEY| unsafe { GetKeyState(key.into()) } < 0;
    Modifiers { ctrl: is_down(VK_CONTROL), alt: is_down(VK_MENU), ..Modifiers::NONE }
}
