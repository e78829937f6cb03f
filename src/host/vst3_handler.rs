//! Keeps the VST3 host's handler, which nice-plug takes and does not share, and the values that nice-plug ignores.

use crate::plugin::Parameters;
use atomic_float::AtomicF64;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait, IEditController,
    IEditControllerTrait, IEditControllerVtbl, ParamID, ParamValue, RestartFlags_,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{FIDString, IPlugView, kResultOk, tresult};
use nice_plug::wrapper::vst3::vst3::{ComPtr, ComRef};
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// One instance's table of `IEditController` methods.
#[repr(C)]
pub struct Vst3ControllerShim {
    methods: IEditControllerVtbl,
    original: IEditControllerVtbl,
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
    /// Where the host last set its handler or asked for the editor.
    main_thread: AtomicUsize,
    /// The project has changed, and the host has not been told yet.
    is_dirty: AtomicBool,
    /// The same for the parameters, after a state was loaded.
    has_new_values: AtomicBool,
    params: Arc<Parameters>,
    /// Each parameter's id, and what the host has set since the last block, or NaN. While processing is on, nice-plug waits
    /// for the value to come with the audio. But a host may save first.
    waiting: Vec<(ParamID, AtomicF64)>,
}

impl Vst3ControllerShim {
    /// It comes in an `Arc`, as moving a `Box` would invalidate the object's pointer into it.
    ///
    /// # Safety
    /// Nobody else may have the object yet, and the shim must live as long as it does.
    pub unsafe fn install(controller: &ComPtr<IEditController>, params: Arc<Parameters>) -> Arc<Self> {
        // SAFETY: as the caller promises.
        unsafe {
            let original = *(*controller.as_ptr()).vtbl;
            let waiting = (0..controller.getParameterCount()).map(|place| {
                let mut info = std::mem::zeroed();
                controller.getParameterInfo(place, &mut info);
                (info.id, AtomicF64::new(f64::NAN))
            });
            let shim = Arc::new(Self {
                waiting: waiting.collect(),
                params,
                has_new_values: AtomicBool::new(false),
                methods: IEditControllerVtbl {
                    setComponentHandler: set_handler,
                    createView: create_view,
                    getParamNormalized: parameter,
                    setParamNormalized: set_parameter,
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

    /// Has the host read every parameter again.
    pub fn announce_values(&self) {
        self.has_new_values.store(true, Relaxed);
        self.tell_host();
    }

    /// It never waits on another thread, as some hosts ask for parameters on the audio thread.
    fn tell_host(&self) {
        let has_news = self.is_dirty.load(Relaxed) || self.has_new_values.load(Relaxed);
        if has_news && self.main_thread.load(Relaxed) == thread_mark() {
            let [is_dirty, has_new_values] =
                [&self.is_dirty, &self.has_new_values].map(|flag| flag.swap(false, Relaxed));
            let Some(handler) = self.handler.lock().clone() else { return };
            // SAFETY, for both: the handler is the host's, and is held.
            if has_new_values {
                unsafe { handler.restartComponent(RestartFlags_::kParamValuesChanged) };
            }
            if let Some(handler) = handler.cast::<IComponentHandler2>().filter(|_| is_dirty) {
                unsafe { handler.setDirty(1) };
            }
        }
    }

    pub fn values(&self) -> impl PartialEq + use<> {
        (self.params.values(), self.params.is_bypassed())
    }

    fn waiting_for(&self, id: ParamID) -> Option<&AtomicF64> {
        self.waiting.iter().find(|own| own.0 == id).map(|own| &own.1)
    }

    /// A block brings the host's values itself, each at its own sample. For the audio thread.
    pub fn forget_waiting(&self) {
        self.waiting.iter().for_each(|own| own.1.store(f64::NAN, Relaxed));
    }

    pub fn apply_waiting(&self) {
        for (place, value) in self.waiting.iter().map(|own| own.1.swap(f64::NAN, Relaxed)).enumerate() {
            if value.is_finite() {
                self.params.set_normalized(place, value as f32);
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
        *shim(this).handler.lock() = ComRef::from_raw(handler).map(|handler| handler.to_com_ptr());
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
        let waiting =
            shim(this).waiting_for(id).map(|own| own.load(Relaxed)).filter(|value| value.is_finite());
        waiting.unwrap_or_else(|| (shim(this).original.getParamNormalized)(this, id))
    }
}

unsafe extern "system" fn set_parameter(
    this: *mut IEditController,
    id: ParamID,
    value: ParamValue,
) -> tresult {
    unsafe {
        let (result, value) =
            ((shim(this).original.setParamNormalized)(this, id, value), value.clamp(0.0, 1.0));
        let is_taken = (shim(this).original.getParamNormalized)(this, id) as f32 == value as f32;
        if let Some(waiting) = shim(this).waiting_for(id).filter(|_| result == kResultOk) {
            waiting.store(if is_taken { f64::NAN } else { value }, Relaxed);
        }
        result
    }
}
