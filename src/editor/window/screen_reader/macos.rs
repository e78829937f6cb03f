//! NSAccessibility, which VoiceOver reads.
//!
//! baseview makes a class for each view, and disposes of it with the view. AccessKit's own subclass
//! would outlive that class and keep the view alive, so the methods go into the class itself.

use super::{Inbox, contain};
use accesskit_macos::{self as appkit, NSPoint, QueuedEvents};
use egui::accesskit::TreeUpdate;
use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2::{ffi, msg_send, sel};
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
        // SAFETY: the view is alive, and this is the main thread.
        let class: &AnyClass = unsafe { msg_send![view.cast::<AnyObject>(), class] };
        if !class.name().to_bytes().starts_with(b"BaseviewNSView_") {
            return None;
        }
        // SAFETY: as above. No other view has this class, and each method has the type that is stated.
        let adapter = unsafe {
            for (name, method, types) in [
                (sel!(accessibilityChildren), transmute::<Getter, Imp>(children), c":"),
                (sel!(accessibilityFocusedUIElement), transmute::<Getter, Imp>(focused), c":"),
                (sel!(accessibilityHitTest:), transmute::<HitTest, Imp>(hit_test), c":{CGPoint=dd}"),
            ] {
                ffi::class_addMethod(std::ptr::from_ref(class).cast_mut(), name, method, types.as_ptr());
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
