//! A host's window and its message loop.
// SAFETY, for all below: Windows checks window handles, and every pointer is to a local of the right type.

use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};
use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::HiDpi::*;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

/// What the message loop has seen.
#[derive(Default)]
pub struct Seen {
    pub frames: usize,
    /// The presses and releases that a host could act on.
    pub keys: Vec<(u32, VIRTUAL_KEY)>,
}

pub struct Parent(pub HWND);

impl Parent {
    pub fn new() -> Self {
        unsafe {
            // Only the first call in a process counts. Wine 8 refuses it, and there baseview misreads
            // the process's awareness, and follows the display only in a process that has none.
            SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2);
            if GetAwarenessFromDpiAwarenessContext(GetThreadDpiAwarenessContext()) == DPI_AWARENESS_UNAWARE {
                SetThreadDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE);
            }
            let (style, none) = (WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN, null_mut());
            Self(CreateWindowExW(
                WS_EX_TOPMOST,
                w!("STATIC"),
                null(),
                style,
                0,
                0,
                9,
                9,
                none,
                none,
                none,
                null(),
            ))
        }
    }

    pub fn scale(&self) -> f64 {
        f64::from(unsafe { GetDpiForWindow(self.0) }) / 96.0
    }

    /// Null if there is none.
    pub fn editor(&self) -> HWND {
        unsafe { GetWindow(self.0, GW_CHILD) }
    }

    /// The visible window that this one owns, if there is one.
    pub fn dialog(&self) -> Option<HWND> {
        let found = unsafe { FindWindowW(w!("#32770"), null()) };
        unsafe { IsWindowVisible(found) != 0 && GetWindow(found, GW_OWNER) == self.0 }.then_some(found)
    }

    pub fn run(&self, seconds: f64) -> Seen {
        let (mut seen, mut message) = (Seen::default(), MSG::default());
        let end = Instant::now() + Duration::from_secs_f64(seconds);
        while Instant::now() < end {
            if unsafe { PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) } == 0 {
                std::thread::sleep(Duration::from_millis(2));
                continue;
            }
            match message.message {
                WM_PAINT if message.hwnd == self.editor() => seen.frames += 1,
                WM_KEYDOWN | WM_KEYUP if message.hwnd == self.0 => {
                    seen.keys.push((message.message, message.wParam as VIRTUAL_KEY));
                }
                _ => {}
            }
            unsafe {
                TranslateMessage(&message);
                DispatchMessageW(&message);
            }
        }
        seen
    }

    pub fn run_until(&self, what: &str, mut is_done: impl FnMut(Seen) -> bool) {
        assert!((0..400).any(|_| is_done(self.run(0.05))), "waited in vain for {what}");
    }

    /// Until the editor has drawn what follows from its input, however slow the machine.
    pub fn settle(&self) -> Seen {
        let mut all = Seen::default();
        self.run_until("frames", |seen| {
            all.frames += seen.frames;
            all.keys.extend(seen.keys);
            all.frames >= 3
        });
        all
    }

    /// At a place in the editor's points.
    pub fn click(&self, place: [f64; 2]) {
        let [x, y] = place.map(|points| (points * self.scale()) as isize);
        // Or the editor is told at once that the pointer has left. This window is at the screen's origin.
        unsafe { SetCursorPos(x as i32, y as i32) };
        self.settle();
        for message in [WM_MOUSEMOVE, WM_LBUTTONDOWN, WM_LBUTTONUP] {
            unsafe { PostMessageW(self.editor(), message, 0, y << 16 | x) };
        }
        self.settle();
    }

    /// Presses and releases a key in the editor, and says whether the host got it.
    pub fn gets(&self, key: VIRTUAL_KEY) -> bool {
        let mut keys = Vec::new();
        for (message, flags) in [(WM_KEYDOWN, 1), (WM_KEYUP, 0xC000_0001)] {
            unsafe { PostMessageW(self.editor(), message, key.into(), flags) };
            keys.extend(self.settle().keys);
        }
        assert!(keys.is_empty() || keys == [(WM_KEYDOWN, key), (WM_KEYUP, key)], "the host got {keys:?}");
        !keys.is_empty()
    }

    pub fn gets_with(&self, modifier: VIRTUAL_KEY, key: VIRTUAL_KEY) -> bool {
        let mut state = [0; 256];
        state[usize::from(modifier)] = 0x80;
        unsafe { SetKeyboardState(state.as_ptr()) };
        let got = self.gets(key);
        unsafe { SetKeyboardState([0; 256].as_ptr()) };
        got
    }
}

impl Drop for Parent {
    fn drop(&mut self) {
        unsafe { DestroyWindow(self.0) };
    }
}

pub fn size(window: HWND) -> [i32; 2] {
    let mut area = RECT::default();
    unsafe { GetClientRect(window, &mut area) };
    [area.right, area.bottom]
}

pub fn resize(window: HWND, [width, height]: [i32; 2]) {
    unsafe { SetWindowPos(window, null_mut(), 0, 0, width, height, SWP_NOMOVE | SWP_NOZORDER) };
}

/// The classes of this thread's windows that baseview or nice-plug made. Wine hides a fault in one.
pub fn library_windows() -> Vec<String> {
    unsafe extern "system" fn note(window: HWND, names: isize) -> i32 {
        let mut class = [0; 64];
        let length = unsafe { GetClassNameW(window, class.as_mut_ptr(), 64) };
        unsafe { &mut *(names as *mut Vec<String>) }
            .push(String::from_utf16_lossy(&class[..length as usize]));
        1
    }
    let mut names = Vec::<String>::new();
    unsafe { EnumThreadWindows(GetCurrentThreadId(), Some(note), &raw mut names as isize) };
    names.retain(|name| name.starts_with("Baseview") || name.starts_with("nice"));
    names
}
