//! Keeps a VST3 host and the plugin agreed on the parameters when a state is saved or loaded.

use super::vst3_handler::Vst3ControllerShim;
use nice_plug::wrapper::vst3::vst3::ComPtr;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{IComponent, IComponentVtbl};
use nice_plug::wrapper::vst3::vst3::Steinberg::{IBStream, kResultOk, tresult};
use std::sync::Arc;

/// One instance's table of `IComponent` methods.
#[repr(C)]
pub struct Vst3ComponentShim {
    methods: IComponentVtbl,
    original: IComponentVtbl,
    controller: Arc<Vst3ControllerShim>,
}

impl Vst3ComponentShim {
    /// # Safety
    /// Nobody else may have the object yet, and the shim must live as long as it does.
    pub unsafe fn install(component: &ComPtr<IComponent>, controller: Arc<Vst3ControllerShim>) -> Arc<Self> {
        // SAFETY: as the caller promises.
        unsafe {
            let original = *(*component.as_ptr()).vtbl;
            let shim = Arc::new(Self {
                methods: IComponentVtbl { getState: save, setState: load, ..original },
                original,
                controller,
            });
            (*component.as_ptr()).vtbl = Arc::as_ptr(&shim).cast();
            shim
        }
    }
}

// SAFETY, for the methods below: they are only reached through a shim's first field, with the host's valid arguments.

unsafe extern "system" fn save(this: *mut IComponent, stream: *mut IBStream) -> tresult {
    let shim: &Vst3ComponentShim = unsafe { &*(*this).vtbl.cast() };
    shim.controller.apply_waiting();
    unsafe { (shim.original.getState)(this, stream) }
}

unsafe extern "system" fn load(this: *mut IComponent, stream: *mut IBStream) -> tresult {
    let shim: &Vst3ComponentShim = unsafe { &*(*this).vtbl.cast() };
    shim.controller.apply_waiting();
    let before = shim.controller.values();
    let result = unsafe { (shim.original.setState)(this, stream) };
    if result == kResultOk && shim.controller.values() != before {
        shim.controller.announce_values();
    }
    result
}
