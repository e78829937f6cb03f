//! Cmd-C and its like in a text field. AppKit offers them to the views and then to the host's menus, and baseview's view
//! does not take them.

use crate::editor::keys::UsedKeys;
use baseview::WindowContext;
use egui::Context;
use objc2::encode::Encoding;
use objc2::runtime::{Bool, Imp, NSObjectProtocol, Sel};
use objc2::sel;
use objc2_app_kit::{NSEvent, NSEventModifierFlags, NSView};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// Letters, Backspace, and AppKit's characters for the left and the right arrow. The host keeps the rest, such as Cmd-Q.
const EDITING: [&str; 8] = ["a", "c", "v", "x", "z", "\u{7f}", "\u{f702}", "\u{f703}"];

thread_local! {
    /// By the address of the view.
    static CONTEXTS: RefCell<BTreeMap<usize, Context>> = const { RefCell::new(BTreeMap::new()) };
}

/// It works until it is dropped.
pub struct Shortcuts(usize);

type Method = extern "C" fn(&NSView, Sel, &NSEvent) -> Bool;

impl Shortcuts {
    pub fn take(context: &Context, window: &WindowContext) -> Option<Self> {
        let view = super::view(window)?;
        // SAFETY: the arguments are those of `Method`.
        unsafe {
            let method = std::mem::transmute::<Method, Imp>(perform_key_equivalent);
            super::add_method::<Bool>(&view, sel!(performKeyEquivalent:), method, &[Encoding::Object]);
        }
        let address = std::ptr::from_ref(&*view).addr();
        CONTEXTS.with_borrow_mut(|contexts| contexts.insert(address, context.clone()));
        Some(Self(address))
    }
}

impl Drop for Shortcuts {
    fn drop(&mut self) {
        drop(CONTEXTS.try_with(|contexts| contexts.borrow_mut().remove(&self.0)));
    }
}

extern "C" fn perform_key_equivalent(view: &NSView, _: Sel, event: &NSEvent) -> Bool {
    let context = CONTEXTS.with_borrow(|contexts| contexts.get(&std::ptr::from_ref(view).addr()).cloned());
    let is_taken = context.is_some_and(|context| UsedKeys::latest(&context).is_typing)
        && view.window().and_then(|window| window.firstResponder()).is_some_and(|first| first.isEqual(Some(view)))
        && event.modifierFlags().contains(NSEventModifierFlags::Command)
        // With Cmd held, these are Latin letters on every keyboard.
        && event.characters().is_some_and(|text| EDITING.contains(&&*text.to_string().to_lowercase()));
    if is_taken {
        view.keyDown(event);
    }
    is_taken.into()
}
