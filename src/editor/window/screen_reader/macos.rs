//! NSAccessibility, which VoiceOver reads.
//!
//! baseview makes a class for each view, and disposes of it with the view. AccessKit's own subclass
//! would outlive that class and keep the view alive, so the methods go into the class itself.

use super::{Inbox, contain};
use crate::editor::window::appkit::add_method;
use accesskit_macos::{self as appkit, NSPoint, QueuedEvents};
use egui::accesskit::TreeUpdate;
use objc2::runtime::{AnyObject, Imp, Sel};
use objc2::{Encode, sel};
use raw_window_handle::RawWindowHandle;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::c_void;
use std::mem::transmute;
use std::ptr::null_mut;

type Getter = extern "C" fn(*mut AnyObject, Sel) -> *mut c_void;
type HitTest = extern "C" fn(*mut AnyObject, Sel, NSPoint) -> *mut c_void;

thread_local! {
    /// By the address of the view. AppKit's objects may not leave the main thread.
    static VIEWS: RefCell<BTreeMap<usize, (appkit::Adapter, Inbox)>> = const { RefCell::new(BTreeMap::new()) };
}

/// Stands for an entry of `VIEWS`, on the main thread.
pub struct Adapter {
    view: usize,
}

impl Adapter {
    pub(super) fn new(handle: RawWindowHandle, inbox: Inbox) -> Option<Self> {
        let RawWindowHandle::AppKit(handle) = handle else { return None };
        let view = handle.ns_view.as_ptr();
        // SAFETY: the view is alive, this is the main thread, and each method has the arguments that are stated.
        let adapter = unsafe {
            for (name, method, arguments) in [
                (sel!(accessibilityChildren), transmute::<Getter, Imp>(children), &[][..]),
                (sel!(accessibilityFocusedUIElement), transmute::<Getter, Imp>(focused), &[]),
                (
                    sel!(accessibilityHitTest:),
                    transmute::<HitTest, Imp>(hit_test),
                    &[objc2_foundation::NSPoint::ENCODING],
                ),
            ] {
                add_method::<*mut AnyObject>(&*view.cast(), name, method, arguments);
            }
            appkit::Adapter::new(view, false, inbox.clone())
        };
        VIEWS.with_borrow_mut(|views| views.insert(view as usize, (adapter, inbox)));
        Some(Self { view: view as usize })
    }

    pub fn update(&mut self, tree: TreeUpdate) {
        self.change(|adapter| adapter.update_if_active(|| tree));
    }

    pub fn set_focus(&mut self, has_focus: bool) {
        self.change(|adapter| adapter.update_view_focus_state(has_focus));
    }

    pub fn take_keyboard(&self, context: &egui::Context) {
        context.send_viewport_cmd(egui::ViewportCommand::Focus);
    }

    fn change(&self, work: impl FnOnce(&mut appkit::Adapter) -> Option<QueuedEvents>) {
        if let Some(events) = VIEWS.with_borrow_mut(|views| work(&mut views.get_mut(&self.view)?.0)) {
            events.raise();
        }
    }
}

impl Drop for Adapter {
    fn drop(&mut self) {
        contain(|| drop(VIEWS.with_borrow_mut(|views| views.remove(&self.view))));
    }
}

/// Gives nil if the view has no adapter any more.
fn ask<T>(
    view: *mut AnyObject,
    query: impl FnOnce(&mut appkit::Adapter, &mut Inbox) -> *mut T,
) -> *mut c_void {
    let answer = || {
        VIEWS.with_borrow_mut(|views| {
            views.get_mut(&(view as usize)).map(|(adapter, inbox)| query(adapter, inbox))
        })
    };
    contain(answer).flatten().unwrap_or(null_mut()).cast()
}

extern "C" fn children(view: *mut AnyObject, _: Sel) -> *mut c_void {
    ask(view, |adapter, inbox| adapter.view_children(inbox))
}

extern "C" fn focused(view: *mut AnyObject, _: Sel) -> *mut c_void {
    ask(view, |adapter, inbox| adapter.focus(inbox))
}

extern "C" fn hit_test(view: *mut AnyObject, _: Sel, point: NSPoint) -> *mut c_void {
    ask(view, |adapter, inbox| adapter.hit_test(point, inbox))
}
