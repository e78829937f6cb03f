//! Just enough of an LV2 host to run Calf's MultiSpread, which asks for no host features.

use crate::timing::Process;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;
use std::sync::LazyLock;

const BUNDLE: &CStr = c"/usr/lib/lv2/calf.lv2/";
const URI: &CStr = c"http://calf.sourceforge.net/plugins/MultiSpread";
/// In MultiSpread.ttl, two inputs and two outputs come first. The last two ports are optional.
const FIRST_CONTROL: u32 = 4;

/// `LV2_Descriptor`, as far as it is used.
#[repr(C)]
struct Descriptor {
    uri: *const c_char,
    instantiate: unsafe extern "C" fn(*const Self, f64, *const c_char, *const *const c_void) -> *mut c_void,
    connect_port: unsafe extern "C" fn(*mut c_void, u32, *const f32),
    activate: unsafe extern "C" fn(*mut c_void),
    run: unsafe extern "C" fn(*mut c_void, u32),
    deactivate: unsafe extern "C" fn(*mut c_void),
    cleanup: unsafe extern "C" fn(*mut c_void),
}

fn descriptor() -> &'static Descriptor {
    // SAFETY: Calf follows LV2, whose descriptors live as long as the library, which is never unloaded.
    static LIBRARY: LazyLock<libloading::Library> = LazyLock::new(|| {
        unsafe { libloading::Library::new(format!("{}calf.so", BUNDLE.to_string_lossy())) }.unwrap()
    });
    unsafe {
        let list = LIBRARY.get::<unsafe extern "C" fn(u32) -> *const Descriptor>(b"lv2_descriptor").unwrap();
        let mut all = (0..).map_while(|index| list(index).as_ref());
        all.find(|plugin| CStr::from_ptr(plugin.uri) == URI).expect("Calf has no MultiSpread")
    }
}

/// One active instance, used on the thread that made it.
struct MultiSpread {
    descriptor: &'static Descriptor,
    handle: *mut c_void,
    /// The plugin keeps pointers into these, and writes its meters there.
    _controls: Vec<f32>,
}

impl MultiSpread {
    fn process(&mut self, inputs: [&[f32]; 5], [left, right]: [&mut [f32]; 2]) {
        let frames = inputs[0].len();
        assert!([inputs[1].len(), left.len(), right.len()] == [frames; 3]);
        let buffers = [inputs[0].as_ptr(), inputs[1].as_ptr(), left.as_mut_ptr(), right.as_mut_ptr()];
        // SAFETY: each audio port has a buffer of `frames` for the length of the call.
        unsafe {
            for (port, buffer) in (0..).zip(buffers) {
                (self.descriptor.connect_port)(self.handle, port, buffer);
            }
            (self.descriptor.run)(self.handle, frames as u32);
        }
    }
}

impl Drop for MultiSpread {
    fn drop(&mut self) {
        // SAFETY: the instance is active, and is not used again.
        unsafe {
            (self.descriptor.deactivate)(self.handle);
            (self.descriptor.cleanup)(self.handle);
        }
    }
}

/// With `filters` in each of its four ranges, and the same `amount` in all four.
pub fn multi_spread(filters: f32, amount: f32) -> Process {
    let (bypass, levels, meters, mono, intensity) = ([0.0], [1.0; 2], [0.0; 8], [0.0], [1.0]);
    let mut controls = [&bypass[..], &levels, &meters, &mono, &[filters], &[amount; 4], &intensity].concat();
    let descriptor = descriptor();
    // SAFETY: the calls come in LV2's order, and the controls' buffer lives as long as the instance.
    let handle = unsafe {
        let handle = (descriptor.instantiate)(descriptor, super::RATE, BUNDLE.as_ptr(), [null()].as_ptr());
        assert!(!handle.is_null());
        for index in 0..controls.len() {
            (descriptor.connect_port)(handle, FIRST_CONTROL + index as u32, controls.as_mut_ptr().add(index));
        }
        (descriptor.activate)(handle);
        handle
    };
    let mut plugin = MultiSpread { descriptor, handle, _controls: controls };
    Box::new(move |inputs, outputs| plugin.process(inputs, outputs))
}
