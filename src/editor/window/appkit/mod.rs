//! What the editor's window needs on macOS, beyond baseview 0.4.2. All of it is for the main thread.

pub mod display_link;
pub mod menu;
pub mod shortcuts;

use baseview::WindowContext;
use objc2::Message;
use objc2::encode::{EncodeReturn, Encoding};
use objc2::rc::Retained;
use objc2::runtime::{AnyObject, Imp, Sel};
use objc2_app_kit::NSView;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::ffi::CString;

pub fn view(window: &WindowContext) -> Option<Retained<NSView>> {
    let RawWindowHandle::AppKit(handle) = window.window_handle().ok()?.as_raw() else { return None };
    // SAFETY: the handle is a living NSView.
    Some(unsafe { handle.ns_view.cast::<NSView>().as_ref() }.retain())
}

/// In points. A window that is not the key window is told of no movement, so a click there comes with no place.
pub fn pointer(window: &WindowContext) -> Option<egui::Pos2> {
    let view = view(window)?;
    let place = view.convertPoint_fromView(view.window()?.mouseLocationOutsideOfEventStream(), None);
    Some(egui::pos2(place.x as f32, place.y as f32))
}

/// Gives `view` a method that returns `R`. baseview makes a class for each view, so no other is touched.
///
/// # Safety
/// `method` must take the receiver, the selector and then `arguments`.
pub unsafe fn add_method<R: EncodeReturn>(view: &AnyObject, name: Sel, method: Imp, arguments: &[Encoding]) {
    let all = [&[R::ENCODING_RETURN, Encoding::Object, Encoding::Sel], arguments].concat();
    let types = CString::new(String::from_iter(all.iter().map(Encoding::to_string))).unwrap_or_default();
    let class = view.class();
    if class.name().to_bytes().starts_with(b"BaseviewNSView_") {
        // SAFETY: as the caller promises. The runtime copies the types.
        unsafe {
            objc2::ffi::class_addMethod(std::ptr::from_ref(class).cast_mut(), name, method, types.as_ptr())
        };
    }
}
