//! Stands between a CLAP host and nice-plug's `process`, and asks the host for what nice-plug cannot.

use super::buses::{Bus, array};
use super::shim_link::{Format, ShimLink};
use crate::app::HostRequest;
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_host_latency};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::process::*;
use nice_plug::prelude::{ClapPlugin, ProcessMode};
use nice_plug::wrapper::clap::{Wrapper, clap_host, clap_plugin};
use std::ffi::CStr;
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Weak};

struct Clap<P: ClapPlugin> {
    wrapper: Weak<Wrapper<P>>,
    /// It outlives the plugin.
    host: &'static clap_host,
    /// An Audio Unit's latency, for the main thread to report.
    latency: Option<Arc<AtomicU32>>,
}

impl<P: ClapPlugin> Clap<P> {
    /// # Safety
    /// `T` must be the table that `id` stands for.
    unsafe fn host_extension<T>(&self, id: &CStr) -> Option<&T> {
        // SAFETY: as the caller promises, and a host's tables last as long as it does.
        unsafe { (self.host.get_extension?)(self.host, id.as_ptr()).cast::<T>().as_ref() }
    }
}

impl<P: ClapPlugin> Format for Clap<P> {
    fn is_offline(&self) -> bool {
        self.wrapper
            .upgrade()
            .is_some_and(|wrapper| wrapper.current_process_mode.load() == ProcessMode::Offline)
    }

    fn note_latency(&self, frames: u32) {
        self.latency.iter().for_each(|latency| latency.store(frames, Relaxed));
        self.report_latency(frames);
    }

    fn report_latency(&self, frames: u32) {
        let Some(wrapper) = self.wrapper.upgrade() else { return };
        if wrapper.current_latency.swap(frames, Relaxed) != frames {
            // SAFETY: the host's own function, called inside `activate` as CLAP demands. An Audio Unit takes it at any time.
            unsafe {
                let latency = self.host_extension::<clap_host_latency>(CLAP_EXT_LATENCY);
                latency.and_then(|latency| latency.changed).inspect(|changed| changed(self.host));
            }
        }
    }

    fn change_latency(&self, frames: u32) -> bool {
        self.latency.iter().for_each(|latency| latency.store(frames, Relaxed));
        // clap-wrapper never restarts an Audio Unit.
        let request =
            if self.latency.is_some() { self.host.request_callback } else { self.host.request_restart };
        // SAFETY: the host's own function, which any thread may call.
        request.inspect(|request| unsafe { request(self.host) });
        true
    }

    fn ask(&self, request: HostRequest) {
        // SAFETY: these are the host's own functions, called on its main thread while the plugin lives.
        unsafe {
            let state = || self.host_extension::<clap_host_state>(CLAP_EXT_STATE);
            let call = match request {
                HostRequest::MarkChanged => state().and_then(|state| state.mark_dirty),
                HostRequest::Wake => self.host.request_process,
            };
            if let Some(call) = call {
                call(self.host);
            }
        }
    }
}

/// What the host holds in place of nice-plug's own table, whose functions go by `plugin_data` alone.
#[repr(C)]
pub(super) struct ClapShim {
    plugin: clap_plugin,
    pub original: clap_plugin,
    pub link: Arc<ShimLink>,
    latency: Option<Arc<AtomicU32>>,
}

/// # Safety
/// `host` must outlive the plugin.
pub unsafe fn create<P: ClapPlugin>(host: *const clap_host) -> *const clap_plugin {
    // SAFETY: as the caller promises.
    let (wrapper, host) = unsafe { (Wrapper::<P>::new(host), &*host) };
    let Some(link) = ShimLink::of_newest() else { return null() };
    // SAFETY: a host's name is a C string.
    let name = (!host.name.is_null()).then(|| unsafe { CStr::from_ptr(host.name) }.to_bytes());
    // clap-wrapper adds this to the host's name, also where a user has wrapped the CLAP themselves.
    let is_wrapped = name.is_some_and(|name| name.ends_with(b"(CLAP-as-AUv2)"));
    let is_audio_unit = is_wrapped || cfg!(all(target_os = "macos", feature = "audio-unit"));
    link.status.is_audio_unit.store(is_audio_unit, Relaxed);
    let latency = is_audio_unit.then(Arc::default);
    link.format
        .get_or_init(|| Box::new(Clap { wrapper: Arc::downgrade(&wrapper), host, latency: latency.clone() }));
    let original = *wrapper.clap_plugin.borrow();
    // The wrapper's `destroy` takes this reference back.
    std::mem::forget(wrapper);
    let get_extension = if link.surround.is_some() {
        Some(super::clap_surround::extension as _)
    } else {
        original.get_extension
    };
    let plugin = clap_plugin {
        process: Some(process),
        destroy: Some(destroy),
        on_main_thread: Some(on_main_thread),
        get_extension,
        ..original
    };
    Box::into_raw(Box::new(ClapShim { plugin, original, link, latency })).cast()
}

// SAFETY, for the functions below: they are only reached through a `ClapShim`'s first field, and what
// the host passes is null or valid.

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    unsafe {
        if let Some(destroy) = plugin.cast::<ClapShim>().as_ref().and_then(|shim| shim.original.destroy) {
            destroy(plugin);
            drop(Box::from_raw(plugin.cast::<ClapShim>().cast_mut()));
        }
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    let Some(shim) = (unsafe { plugin.cast::<ClapShim>().as_ref() }) else { return };
    if let Some((format, latency)) = shim.link.format.get().zip(shim.latency.as_ref()) {
        format.report_latency(latency.load(Relaxed));
    }
    shim.original.on_main_thread.inspect(|original| unsafe { original(plugin) });
}

unsafe extern "C" fn process(plugin: *const clap_plugin, block: *const clap_process) -> clap_process_status {
    unsafe {
        let Some((shim, block)) = plugin.cast::<ClapShim>().as_ref().zip(block.as_ref()) else {
            return CLAP_PROCESS_ERROR;
        };
        let channels = |bus: &clap_audio_buffer| -> Bus { array(bus.data32, bus.channel_count) };
        let input =
            array(block.audio_inputs, block.audio_inputs_count).first().map(channels).unwrap_or_default();
        let outputs = array(block.audio_outputs, block.audio_outputs_count).iter().map(channels);
        let ShimLink { buses, is_idle, status, .. } = &*shim.link;
        let fits = buses.prepare(input, outputs, block.frames_count as usize);
        let Some(original) = shim.original.process.filter(|_| buses.is_active()) else {
            return CLAP_PROCESS_ERROR;
        };
        let mut block = clap_process { audio_inputs: null(), audio_inputs_count: 0, ..*block };
        if !fits {
            (block.audio_outputs, block.audio_outputs_count) = (null_mut(), 0);
        }
        let (agreed, mut trimmed) = (buses.main_channels() as u32, None);
        if let Some(main) = array(block.audio_outputs, block.audio_outputs_count)
            .first()
            .filter(|main| main.channel_count > agreed)
        {
            (block.audio_outputs, block.audio_outputs_count) =
                (trimmed.insert(clap_audio_buffer { channel_count: agreed, ..*main }), 1);
        }
        let result = original(plugin, &block);
        // nice-plug has no word for this.
        let sleeps = fits && result == CLAP_PROCESS_CONTINUE && is_idle.load(Relaxed);
        status.is_asleep.store(sleeps, Relaxed);
        if sleeps { CLAP_PROCESS_SLEEP } else { result }
    }
}
