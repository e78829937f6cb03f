//! Shows the system's file dialog in front of the editor, without blocking the host.

use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawWindowHandle, WindowHandle,
};
use std::path::PathBuf;
use std::sync::mpsc::Sender;

/// None if the dialog was cancelled or never opened.
pub type Answer = Option<Vec<PathBuf>>;

#[derive(Clone, Copy)]
pub enum Choice {
    File,
    Files,
    Folder,
}

pub struct Request {
    pub title: &'static str,
    pub choice: Choice,
    /// A name and its extensions.
    pub filter: Option<(&'static str, &'static [&'static str])>,
    pub owner: Option<Owner>,
}

/// The editor's window. It is set in every frame, and used only in the same frame.
#[derive(Clone, Copy)]
pub struct Owner(pub RawWindowHandle);

// SAFETY: a Win32 handle is valid on any thread, and an AppKit one is followed only on the main thread.
unsafe impl Send for Owner {}

impl HasWindowHandle for Owner {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: Windows checks its handles, and `ask` keeps an AppKit view alive.
        Ok(unsafe { WindowHandle::borrow_raw(self.0) })
    }
}

impl HasDisplayHandle for Owner {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Err(HandleError::NotSupported)
    }
}

/// If the thread cannot start, the closed channel says so.
fn answer_on_thread(sender: Sender<Answer>, wait: impl FnOnce() -> Answer + Send + 'static) {
    drop(std::thread::Builder::new().name("widthpot-dialog".into()).spawn(move || sender.send(wait())));
}

#[cfg(not(target_os = "macos"))]
pub fn ask(request: Request, sender: Sender<Answer>) {
    let mut dialog = rfd::FileDialog::new().set_title(request.title);
    if let Some((name, extensions)) = request.filter {
        dialog = dialog.add_filter(name, extensions);
    }
    if let Some(owner) = request.owner.and_then(top_level) {
        dialog = dialog.set_parent(&owner);
    }
    answer_on_thread(sender, move || match request.choice {
        Choice::File => dialog.pick_file().map(|file| vec![file]),
        Choice::Files => dialog.pick_files(),
        Choice::Folder => dialog.pick_folder().map(|folder| vec![folder]),
    });
}

/// A child window cannot own a dialog.
#[cfg(windows)]
fn top_level(owner: Owner) -> Option<Owner> {
    use windows_sys::Win32::UI::WindowsAndMessaging::{GA_ROOT, GetAncestor};

    let RawWindowHandle::Win32(mut handle) = owner.0 else { return None };
    // SAFETY: Windows checks the handle.
    handle.hwnd = std::num::NonZero::new(unsafe { GetAncestor(handle.hwnd.get() as _, GA_ROOT) } as isize)?;
    Some(Owner(handle.into()))
}

/// A desktop portal places its dialog by itself.
#[cfg(not(any(windows, target_os = "macos")))]
fn top_level(_: Owner) -> Option<Owner> {
    None
}

#[cfg(target_os = "macos")]
pub use sheet::ask;

/// rfd runs its blocking dialogs on the main thread, whichever thread asks. Its others are sheets.
#[cfg(target_os = "macos")]
mod sheet {
    use super::{Answer, Choice, Owner, Request, answer_on_thread};
    use objc2::msg_send;
    use objc2::rc::Retained;
    use objc2::runtime::AnyObject;
    use raw_window_handle::RawWindowHandle;
    use std::ffi::c_void;
    use std::sync::Arc;
    use std::sync::mpsc::Sender;
    use std::task::{Context, Poll, Wake};

    type Pending = (Request, Sender<Answer>, Retained<AnyObject>);

    unsafe extern "C" {
        static _dispatch_main_q: c_void;
        fn dispatch_async_f(queue: *const c_void, context: *mut c_void, work: extern "C" fn(*mut c_void));
    }

    /// For the main thread. The sheet opens after this frame, as AppKit may ask for another meanwhile.
    pub fn ask(request: Request, sender: Sender<Answer>) {
        let Some(Owner(RawWindowHandle::AppKit(handle))) = request.owner else { return };
        // SAFETY: the view is being drawn, so it is alive. `open` gets the box once, on this thread.
        unsafe {
            let Some(view) = Retained::retain(handle.ns_view.as_ptr().cast()) else { return };
            let pending: Box<Pending> = Box::new((request, sender, view));
            dispatch_async_f(&raw const _dispatch_main_q, Box::into_raw(pending).cast(), open);
        }
    }

    extern "C" fn open(pending: *mut c_void) {
        // SAFETY: `ask` made the box.
        let (request, sender, view) = *unsafe { Box::from_raw(pending.cast::<Pending>()) };
        // SAFETY: it is an NSView.
        let window: Option<Retained<AnyObject>> = unsafe { msg_send![&*view, window] };
        // rfd panics if the view has left its window.
        let (Some(owner), Some(_)) = (request.owner, window) else { return };
        let mut dialog = rfd::AsyncFileDialog::new().set_title(request.title).set_parent(&owner);
        if let Some((name, extensions)) = request.filter {
            dialog = dialog.add_filter(name, extensions);
        }
        match request.choice {
            Choice::File => answer(sender, dialog.pick_file(), |file| vec![file]),
            Choice::Files => answer(sender, dialog.pick_files(), |files| files),
            Choice::Folder => answer(sender, dialog.pick_folder(), |folder| vec![folder]),
        }
    }

    struct Unpark(std::thread::Thread);

    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }

    fn answer<T: 'static>(
        sender: Sender<Answer>,
        sheet: impl Future<Output = Option<T>> + Send + 'static,
        files: fn(T) -> Vec<rfd::FileHandle>,
    ) {
        answer_on_thread(sender, move || {
            let waker = Arc::new(Unpark(std::thread::current())).into();
            let mut sheet = std::pin::pin!(sheet);
            loop {
                match sheet.as_mut().poll(&mut Context::from_waker(&waker)) {
                    Poll::Ready(chosen) => {
                        return Some(files(chosen?).iter().map(|file| file.path().into()).collect());
                    }
                    Poll::Pending => std::thread::park(),
                }
            }
        });
    }
}
