//! Keeps the VST3 host's handler, which nice-plug takes and does not share, to mark the project as changed.

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IEditController, IEditControllerVtbl,
    ParamID, ParamValue,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{FIDString, IPlugView, tresult};
use nice_plug::wrapper::vst3::vst3::{ComPtr, ComRef};
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// One instance's table of `IEditController` methods.
#[repr(C)]
pub struct Vst3ControllerShim {
    methods: IEditControllerVtbl,
    original: IEditControllerVtbl,
    handler: Mutex<Option<ComPtr<IComponentHandler2>>>,
    /// Where the host last set its handler or asked for the editor.
    main_thread: AtomicUsize,
    /// The project has changed, and the host has not been told yet.
    is_dirty: AtomicBool,
}

impl Vst3ControllerShim {
    /// It comes in an `Arc`, as moving a `Box` would invalidate the object's pointer into it.
    ///
    /// # Safety
    /// Nobody else may have the object yet, and the shim must live as long as it does.
    pub unsafe fn install(controller: &ComPtr<IEditController>) -> Arc<Self> {
        // SAFETY: as the caller promises.
        unsafe {
            let original = *(*controller.as_ptr()).vtbl;
            let shim = Arc::new(Self {
                methods: IEditControllerVtbl {
                    setComponentHandler: set_handler,
                    createView: create_view,
                    getParamNormalized: parameter,
                    ..original
                },
                original,
                handler: Mutex::default(),
                main_thread: AtomicUsize::new(thread_mark()),
                is_dirty: AtomicBool::new(false),
            });
            (*controller.as_ptr()).vtbl = Arc::as_ptr(&shim).cast();
            shim
        }
    }

    /// On Linux, nice-plug reaches the main thread only through an open editor, and otherwise calls this
    /// on a thread of its own. The mark then waits until the host asks for a parameter or the editor.
    pub fn set_dirty(&self) {
        self.is_dirty.store(true, Relaxed);
        if !cfg!(target_os = "linux") {
            self.main_thread.store(thread_mark(), Relaxed);
        }
        self.tell_host();
    }

    /// It never waits on another thread, as some hosts ask for parameters on the audio thread.
    fn tell_host(&self) {
        if self.is_dirty.load(Relaxed) && self.main_thread.load(Relaxed) == thread_mark() {
            self.is_dirty.store(false, Relaxed);
            let handler = self.handler.lock().clone();
            if let Some(handler) = handler {
                // SAFETY: the handler is the host's, and is held.
                unsafe { handler.setDirty(1) };
            }
        }
    }
}

/// Tells living threads apart. `thread::current` may allocate.
fn thread_mark() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

// SAFETY, for the methods below: they are only reached through a shim's first field, with arguments
// that are null or valid.

unsafe fn shim<'a>(this: *mut IEditController) -> &'a Vst3ControllerShim {
    unsafe { &*(*this).vtbl.cast() }
}

unsafe extern "system" fn set_handler(
    this: *mut IEditController,
    handler: *mut IComponentHandler,
) -> tresult {
    unsafe {
        shim(this).main_thread.store(thread_mark(), Relaxed);
        *shim(this).handler.lock() = ComRef::from_raw(handler).and_then(|handler| handler.cast());
        (shim(this).original.setComponentHandler)(this, handler)
    }
}

unsafe extern "system" fn create_view(this: *mut IEditController, name: FIDString) -> *mut IPlugView {
    unsafe {
        shim(this).main_thread.store(thread_mark(), Relaxed);
        shim(this).tell_host();
        (shim(this).original.createView)(this, name)
    }
}

unsafe extern "system" fn parameter(this: *mut IEditController, id: ParamID) -> ParamValue {
    unsafe {
        shim(this).tell_host();
        (shim(this).original.getParamNormalized)(this, id)
    }
}
