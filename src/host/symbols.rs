//! The symbols that hosts look for in the library.

use super::clap::ClapEntry;
use super::vst3::vst3_factory;
use std::ffi::c_void;

// SAFETY, for all below: these are the names that CLAP and VST3 prescribe, and nothing else in the
// library has them.
#[unsafe(no_mangle)]
#[used]
static clap_entry: nice_plug::wrapper::clap::clap_plugin_entry = ClapEntry::ENTRY;

#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut c_void {
    vst3_factory()
}

#[cfg(all(target_os = "macos", feature = "audio-unit"))]
clap_wrapper::export_auv2!();

macro_rules! module_entry_and_exit {
    ($system:meta, $entry:ident($($argument:ty)?), $exit:ident) => {
        #[cfg($system)]
        #[unsafe(no_mangle)]
        extern "system" fn $entry($(_: $argument)?) -> bool {
            true
        }

        #[cfg($system)]
        #[unsafe(no_mangle)]
        extern "system" fn $exit() -> bool {
            true
        }
    };
}

module_entry_and_exit!(all(unix, not(target_os = "macos")), ModuleEntry(*mut c_void), ModuleExit);
module_entry_and_exit!(target_os = "macos", bundleEntry(*mut c_void), bundleExit);
module_entry_and_exit!(windows, InitDll(), ExitDll);
