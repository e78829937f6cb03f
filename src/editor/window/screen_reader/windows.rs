//! UI Automation, which NVDA, JAWS and Narrator read. AccessKit's own subclass refuses a window that
//! is already visible, and lets panics out of its window procedure.

use super::{Inbox, contain};
use accesskit_windows::{self as uia, QueuedEvents};
use egui::accesskit::TreeUpdate;
use parking_lot::Mutex;
use raw_window_handle::RawWindowHandle;
use std::sync::Arc;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::SetFocus;
use windows_sys::Win32::UI::Shell::{DefSubclassProc, RemoveWindowSubclass, SetWindowSubclass};
use windows_sys::Win32::UI::WindowsAndMessaging::{PostMessageW, WM_APP, WM_GETOBJECT, WM_NCDESTROY};

// Both can call the window procedure, so they wait until the frame is over.
const RAISE_EVENTS: u32 = WM_APP + 0x1ACC;
const TAKE_KEYBOARD: u32 = RAISE_EVENTS + 1;

/// Shared with the subclass, on the window's thread. Never locked during a call to UI Automation.
struct State {
    adapter: uia::Adapter,
    inbox: Inbox,
    events: Vec<QueuedEvents>,
}

pub struct Adapter {
    window: isize,
    state: Arc<Mutex<State>>,
}

impl Adapter {
    pub(super) fn new(handle: RawWindowHandle, inbox: Inbox) -> Option<Self> {
        let RawWindowHandle::Win32(handle) = handle else { return None };
        let window = handle.hwnd.get();
        let adapter = uia::Adapter::new(uia::HWND(window as HWND), false, inbox.clone());
        let state = Arc::new(Mutex::new(State { adapter, inbox, events: Vec::new() }));
        let shared = Arc::into_raw(state.clone());
        // SAFETY: the window is this thread's. The subclass owns `shared`, if it is installed.
        unsafe {
            if SetWindowSubclass(window as HWND, Some(subclass), 0, shared as usize) == 0 {
                drop(Arc::from_raw(shared));
                return None;
            }
        }
        Some(Self { window, state })
    }

    pub fn update(&mut self, tree: TreeUpdate) {
        self.change(|adapter| adapter.update_if_active(|| tree));
    }

    pub fn set_focus(&mut self, has_focus: bool) {
        self.change(|adapter| adapter.update_window_focus_state(has_focus));
    }

    /// baseview's own way takes an earlier call's error for its own.
    pub fn take_keyboard(&self, _: &egui::Context) {
        self.post(TAKE_KEYBOARD);
    }

    fn post(&self, message: u32) {
        // SAFETY: the message carries no pointers.
        unsafe { PostMessageW(self.window as HWND, message, 0, 0) };
    }

    fn change(&self, work: impl FnOnce(&mut uia::Adapter) -> Option<QueuedEvents>) {
        let mut state = self.state.lock();
        if let Some(events) = work(&mut state.adapter) {
            state.events.push(events);
            self.post(RAISE_EVENTS);
        }
    }
}

unsafe extern "system" fn subclass(
    window: HWND,
    message: u32,
    wparam: WPARAM,
    lparam: LPARAM,
    id: usize,
    shared: usize,
) -> LRESULT {
    let shared = shared as *const Mutex<State>;
    // SAFETY: the subclass holds a reference until the window's last message. This call takes its own,
    // as that message may arrive inside it.
    let state = unsafe {
        Arc::increment_strong_count(shared);
        Arc::from_raw(shared)
    };
    match message {
        WM_GETOBJECT => {
            if let Some(Some(provider)) = contain(|| root_provider(&state, wparam, lparam)) {
                return provider;
            }
        }
        RAISE_EVENTS => {
            let events = std::mem::take(&mut state.lock().events);
            contain(|| events.into_iter().for_each(QueuedEvents::raise));
            return 0;
        }
        TAKE_KEYBOARD => {
            // SAFETY: the window is this thread's.
            unsafe { SetFocus(window) };
            return 0;
        }
        // SAFETY: no message follows this one, so the reference is given up once.
        WM_NCDESTROY => unsafe {
            RemoveWindowSubclass(window, Some(subclass), id);
            Arc::decrement_strong_count(shared);
        },
        _ => {}
    }
    // SAFETY: the arguments are the system's own.
    unsafe { DefSubclassProc(window, message, wparam, lparam) }
}

fn root_provider(state: &Mutex<State>, wparam: WPARAM, lparam: LPARAM) -> Option<LRESULT> {
    let provider = {
        let State { adapter, inbox, .. } = &mut *state.lock();
        adapter.handle_wm_getobject(uia::WPARAM(wparam), uia::LPARAM(lparam), inbox)?
    };
    let result: uia::LRESULT = provider.into();
    Some(result.0)
}
