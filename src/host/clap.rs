//! The CLAP entry point.

use super::clap_shim::create;
use super::instance::Instance;
use super::kinds::{Five, OnBus, Stereo};
use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::{
    CLAP_PLUGIN_FACTORY_ID, CLAP_VERSION, PluginDescriptor, clap_host, clap_plugin, clap_plugin_descriptor,
    clap_plugin_entry, clap_plugin_factory,
};
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;
use std::sync::OnceLock;

struct Class {
    descriptor: PluginDescriptor,
    create: unsafe fn(*const clap_host) -> *const clap_plugin,
}

impl Class {
    fn of<P: ClapPlugin>() -> Self {
        Self { descriptor: PluginDescriptor::for_plugin::<P>(), create: create::<P> }
    }
}

pub struct ClapEntry;

impl ClapEntry {
    pub const ENTRY: clap_plugin_entry = clap_plugin_entry {
        clap_version: CLAP_VERSION,
        init: Some(Self::init),
        deinit: Some(Self::deinit),
        get_factory: Some(Self::get_factory),
    };

    const FACTORY: &clap_plugin_factory = &clap_plugin_factory {
        get_plugin_count: Some(Self::count),
        get_plugin_descriptor: Some(Self::descriptor),
        create_plugin: Some(Self::create),
    };

    /// The Audio Unit knows Widthpot Stereo by its place here.
    fn classes() -> &'static [Class] {
        static CLASSES: OnceLock<Vec<Class>> = OnceLock::new();
        CLASSES.get_or_init(|| {
            vec![
                Class::of::<Instance<Five>>(),
                Class::of::<Instance<Stereo>>(),
                Class::of::<Instance<OnBus>>(),
            ]
        })
    }

    extern "C" fn init(_: *const c_char) -> bool {
        true
    }

    extern "C" fn deinit() {}

    unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
        // SAFETY: the host passes a C string.
        let wanted = !id.is_null() && unsafe { CStr::from_ptr(id) } == CLAP_PLUGIN_FACTORY_ID;
        if wanted { std::ptr::from_ref(Self::FACTORY).cast() } else { null() }
    }

    extern "C" fn count(_: *const clap_plugin_factory) -> u32 {
        Self::classes().len() as u32
    }

    extern "C" fn descriptor(_: *const clap_plugin_factory, index: u32) -> *const clap_plugin_descriptor {
        Self::classes().get(index as usize).map_or(null(), |class| class.descriptor.clap_plugin_descriptor())
    }

    unsafe extern "C" fn create(
        _: *const clap_plugin_factory,
        host: *const clap_host,
        id: *const c_char,
    ) -> *const clap_plugin {
        if host.is_null() || id.is_null() {
            return null();
        }
        // SAFETY: the host passes a C string, and itself for as long as the plugin lives.
        unsafe {
            let class = Self::classes().iter().find(|class| class.descriptor.clap_id() == CStr::from_ptr(id));
            class.map_or(null(), |class| (class.create)(host))
        }
    }
}
