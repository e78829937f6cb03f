//! The VST3 factory.

use super::instance::Instance;
use super::kinds::{Five, OnBus, Stereo};
use super::vst3_shim::create;
use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::PluginInfo;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::IAudioProcessor;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};
use std::ffi::c_void;

type Create = fn() -> Option<ComPtr<IAudioProcessor>>;

fn class<P: Vst3Plugin>() -> (PluginInfo, Create) {
    (PluginInfo::for_plugin::<P>(), create::<P>)
}

struct Factory(Vec<(PluginInfo, Create)>);

/// A new `IPluginFactory`, which the host releases.
pub fn vst3_factory() -> *mut c_void {
    let factory = ComWrapper::new(Factory(vec![
        class::<Instance<Five>>(),
        class::<Instance<Stereo>>(),
        class::<Instance<OnBus>>(),
    ]));
    factory.to_com_ptr::<IPluginFactory>().map_or(std::ptr::null_mut(), |factory| factory.into_raw().cast())
}

impl Factory {
    /// # Safety
    /// `out` must be null or writable.
    unsafe fn describe<T>(&self, index: int32, out: *mut T, describe: fn(&PluginInfo) -> T) -> tresult {
        let Some((info, _)) = self.0.get(index as usize).filter(|_| !out.is_null()) else {
            return kInvalidArgument;
        };
        // SAFETY: as the caller promises.
        unsafe { out.write(describe(info)) };
        kResultOk
    }
}

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

// SAFETY, for all below: VST3 hosts pass pointers that are valid for their types.
impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        unsafe { self.describe(0, info, PluginInfo::create_factory_info) }
    }

    unsafe fn countClasses(&self) -> int32 {
        self.0.len() as int32
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        unsafe { self.describe(index, info, PluginInfo::create_class_info) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        out: *mut *mut c_void,
    ) -> tresult {
        if class.is_null() || interface.is_null() || out.is_null() {
            return kInvalidArgument;
        }
        unsafe {
            let found = self.0.iter().find(|(info, _)| *info.cid == *class.cast::<[u8; 16]>());
            let Some(object) = found.and_then(|(_, create)| create()) else { return kInvalidArgument };
            let unknown = object.as_ptr().cast::<FUnknown>();
            ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), out)
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        unsafe { self.describe(index, info, PluginInfo::create_class_info_2) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        unsafe { self.describe(index, info, PluginInfo::create_class_info_unicode) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}
