//! What the editor's window needs on Windows, beyond baseview 0.4.2.

mod host_frame;
mod keyboard;
pub mod leftovers;
pub mod repaint;
pub mod scale;

pub use host_frame::{Embedding, HostFrame};
pub use keyboard::Keyboard;

use super::resize::Messenger;
use baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::cell::RefCell;
use std::rc::{Rc, Weak};
use windows_sys::Win32::Foundation::HWND;

/// As a number, which can be sent between threads. Zero is no window.
pub fn address(window: &WindowContext) -> isize {
    match window.window_handle().map(|handle| handle.as_raw()) {
        Ok(RawWindowHandle::Win32(handle)) => handle.hwnd.get(),
        _ => 0,
    }
}

/// An editor inside a host's window, as timers find it. It lives on the host's main thread.
struct ChildWindow {
    handle: HWND,
    host: Option<Messenger>,
}

thread_local! {
    static CHILDREN: RefCell<Vec<Weak<ChildWindow>>> = const { RefCell::new(Vec::new()) };
}

impl ChildWindow {
    fn new(address: isize, host: Option<Messenger>) -> Rc<Self> {
        let child = Rc::new(Self { handle: address as HWND, host });
        CHILDREN.with_borrow_mut(|children| {
            children.retain(|child| child.strong_count() > 0);
            children.push(Rc::downgrade(&child));
        });
        child
    }

    fn find(handle: HWND) -> Option<Rc<Self>> {
        CHILDREN.with_borrow(|children| {
            children.iter().filter_map(Weak::upgrade).find(|child| child.handle == handle)
        })
    }
}
