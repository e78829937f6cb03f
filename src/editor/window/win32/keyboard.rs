//! baseview's message hook swallows every key that is addressed to its window, before Windows has made a character of it.
//! A hook in front of that one addresses the keys that the editor does not use to the host, and has the others translated
//! while the user types, so that an accent and a letter make one character.

use crate::editor::keys::UsedKeys;
use baseview::WindowContext;
use egui::{Context, Key, Modifiers};
use std::cell::RefCell;
use std::collections::HashSet;
use std::ptr::null_mut;
use std::rc::{Rc, Weak};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

/// The bit of a key message that marks a repeat.
const WAS_DOWN: LPARAM = 1 << 30;

thread_local! {
    static KEYBOARDS: RefCell<Vec<Weak<Keyboard>>> = const { RefCell::new(Vec::new()) };
}

/// One for all the thread's windows, as baseview has. Two would each translate a key.
struct Hook(HHOOK);

impl Drop for Hook {
    fn drop(&mut self) {
        // SAFETY: the handle is this hook's own.
        unsafe { UnhookWindowsHookEx(self.0) };
    }
}

/// One window's keys. It lives on the window's thread.
pub struct Keyboard {
    hook: Rc<Hook>,
    window: HWND,
    context: Context,
    is_in_host: bool,
    /// Repeats and releases go where the press went, or one side would think the key still held.
    held: RefCell<HashSet<WPARAM>>,
}

fn find(is_wanted: impl Fn(&Keyboard) -> bool) -> Option<Rc<Keyboard>> {
    KEYBOARDS.with_borrow(|all| all.iter().filter_map(Weak::upgrade).find(|keyboard| is_wanted(keyboard)))
}

impl Keyboard {
    /// Call it once baseview has its own hook, since the newest runs first.
    pub fn attach(context: &Context, window: &WindowContext, is_in_host: bool) -> Rc<Self> {
        // SAFETY: the hook is for this thread alone, and is removed before the library can be unloaded.
        let install =
            || unsafe { SetWindowsHookExW(WH_GETMESSAGE, Some(route), null_mut(), GetCurrentThreadId()) };
        let keyboard = Rc::new(Self {
            hook: find(|_| true).map_or_else(|| Rc::new(Hook(install())), |other| other.hook.clone()),
            window: super::address(window) as HWND,
            context: context.clone(),
            is_in_host,
            held: RefCell::default(),
        });
        KEYBOARDS.with_borrow_mut(|all| {
            all.retain(|keyboard| keyboard.strong_count() > 0);
            all.push(Rc::downgrade(&keyboard));
        });
        keyboard
    }

    fn route(&self, message: &mut MSG) {
        let (used, held) = (UsedKeys::latest(&self.context), modifiers());
        // SAFETY, for all three: Windows checks the handle, and the messages are valid.
        if self.is_in_host && !self.is_for_editor(message, &used) {
            message.hwnd = unsafe { GetParent(message.hwnd) };
        } else if message.message == WM_KEYDOWN && used.is_typing && held.ctrl == held.alt {
            // baseview takes the character that this posts in place of the key. AltGr is Ctrl and Alt.
            unsafe { TranslateMessage(message) };
            // It does not know a dead key's message, and would type what the key gives without Shift or AltGr.
            let mut dead = *message;
            if unsafe { PeekMessageW(&mut dead, self.window, WM_DEADCHAR, WM_DEADCHAR, PM_NOREMOVE) } != 0 {
                message.message = WM_NULL;
            }
        }
    }

    fn is_for_editor(&self, message: &MSG, used: &UsedKeys) -> bool {
        let mut held = self.held.borrow_mut();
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

unsafe extern "system" fn route(code: i32, removal: WPARAM, pointer: LPARAM) -> LRESULT {
    // SAFETY: with HC_ACTION, Windows passes a message that the hook may change.
    unsafe {
        if code == HC_ACTION as i32 && removal & PM_REMOVE as WPARAM != 0 {
            let message = &mut *(pointer as *mut MSG);
            if matches!(
                message.message,
                WM_KEYDOWN | WM_KEYUP | WM_CHAR | WM_SYSKEYDOWN | WM_SYSKEYUP | WM_SYSCHAR
            ) && let Some(keyboard) = find(|keyboard| keyboard.window == message.hwnd)
            {
                keyboard.route(message);
            }
        }
        CallNextHookEx(null_mut(), code, removal, pointer)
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
