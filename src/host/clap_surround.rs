//! CLAP's surround and ambisonic extensions for Widthpot Surround, and the types of port that nice-plug lacks.

use super::clap_shim::ClapShim;
use super::kinds::{Kind, OnBus};
use crate::engine::{Choice, Layout, Surround};
use clap_sys::ext::ambisonic::*;
use clap_sys::ext::audio_ports::*;
use clap_sys::ext::audio_ports_config::*;
use clap_sys::ext::surround::*;
use clap_sys::plugin::clap_plugin;
use parking_lot::Mutex;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;

static PORTS: clap_plugin_audio_ports = clap_plugin_audio_ports { count: Some(count_ports), get: Some(port) };
static CONFIGS: clap_plugin_audio_ports_config =
    clap_plugin_audio_ports_config { count: Some(count_configs), get: Some(config), select: Some(select) };
static SURROUND: clap_plugin_surround =
    clap_plugin_surround { is_channel_mask_supported: Some(has_mask), get_channel_map: Some(channel_map) };
static AMBISONIC: clap_plugin_ambisonic =
    clap_plugin_ambisonic { is_config_supported: Some(is_ambix), get_config: Some(ambisonic_config) };

const AMBIX: clap_ambisonic_config = clap_ambisonic_config {
    ordering: CLAP_AMBISONIC_ORDERING_ACN,
    normalization: CLAP_AMBISONIC_NORMALIZATION_SN3D,
};

/// `other` is nice-plug's, for a mono, a stereo or an unnamed port.
fn port_type(bus: Layout, other: *const c_char) -> *const c_char {
    match bus.surround() {
        Surround::Auto => other,
        layout if layout.is_ambisonic() => CLAP_PORT_AMBISONIC.as_ptr(),
        _ => CLAP_PORT_SURROUND.as_ptr(),
    }
}

fn name([inputs, outputs]: [Layout; 2]) -> String {
    let layout = outputs.surround();
    let bus =
        if layout.is_set() { layout.label().into() } else { format!("{} channels", outputs.channels()) };
    match inputs {
        Layout::MONO => format!("Mono to {bus}"),
        Layout::STEREO => format!("Stereo to {bus}"),
        _ => bus,
    }
}

// SAFETY, for all below: they are only reached through a `ClapShim`'s first field, and what the host passes is null or
// valid. An extension's id says what type it has.

unsafe fn original<'a, T>(plugin: *const clap_plugin, id: &CStr) -> Option<&'a T> {
    unsafe {
        (plugin.cast::<ClapShim>().as_ref()?.original.get_extension?)(plugin, id.as_ptr())
            .cast::<T>()
            .as_ref()
    }
}

unsafe fn buses<'a>(plugin: *const clap_plugin) -> Option<&'a Mutex<[Layout; 2]>> {
    unsafe { plugin.cast::<ClapShim>().as_ref() }?.link.surround.as_ref()
}

/// Each direction has one port.
unsafe fn bus(plugin: *const clap_plugin, is_input: bool, port: u32) -> Layout {
    unsafe { buses(plugin) }
        .filter(|_| port == 0)
        .map_or(Layout::NONE, |buses| buses.lock()[usize::from(!is_input)])
}

pub unsafe extern "C" fn extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    if id.is_null() {
        return null();
    }
    match unsafe { CStr::from_ptr(id) } {
        id if id == CLAP_EXT_AUDIO_PORTS => (&raw const PORTS).cast(),
        id if id == CLAP_EXT_AUDIO_PORTS_CONFIG => (&raw const CONFIGS).cast(),
        id if [CLAP_EXT_SURROUND, CLAP_EXT_SURROUND_COMPAT].contains(&id) => (&raw const SURROUND).cast(),
        id if [CLAP_EXT_AMBISONIC, CLAP_EXT_AMBISONIC_COMPAT].contains(&id) => (&raw const AMBISONIC).cast(),
        id => unsafe { original::<c_void>(plugin, id) }.map_or(null(), std::ptr::from_ref),
    }
}

extern "C" fn count_ports(_: *const clap_plugin, _: bool) -> u32 {
    1
}

unsafe extern "C" fn port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_audio_port_info,
) -> bool {
    unsafe {
        let get =
            original::<clap_plugin_audio_ports>(plugin, CLAP_EXT_AUDIO_PORTS).and_then(|ports| ports.get);
        let is_found = get.is_some_and(|get| get(plugin, index, is_input, info));
        if is_found {
            (*info).port_type = port_type(bus(plugin, is_input, index), (*info).port_type);
        }
        is_found
    }
}

extern "C" fn count_configs(_: *const clap_plugin) -> u32 {
    OnBus::LAYOUTS.len() as u32
}

unsafe fn configs<'a>(plugin: *const clap_plugin) -> Option<&'a clap_plugin_audio_ports_config> {
    unsafe { original(plugin, CLAP_EXT_AUDIO_PORTS_CONFIG) }
}

unsafe extern "C" fn config(
    plugin: *const clap_plugin,
    index: u32,
    config: *mut clap_audio_ports_config,
) -> bool {
    unsafe {
        let is_found =
            configs(plugin).and_then(|configs| configs.get).is_some_and(|get| get(plugin, index, config));
        if is_found {
            let (config, buses) = (&mut *config, OnBus::buses(index as usize));
            config.main_input_port_type = port_type(buses[0], config.main_input_port_type);
            config.main_output_port_type = port_type(buses[1], config.main_output_port_type);
            config.name.fill(0);
            config.name.iter_mut().zip(name(buses).bytes()).for_each(|(own, letter)| *own = letter as c_char);
        }
        is_found
    }
}

unsafe extern "C" fn select(plugin: *const clap_plugin, id: u32) -> bool {
    unsafe {
        let is_chosen =
            configs(plugin).and_then(|configs| configs.select).is_some_and(|select| select(plugin, id));
        if let Some(buses) = buses(plugin).filter(|_| is_chosen) {
            *buses.lock() = OnBus::buses(id as usize);
        }
        is_chosen
    }
}

extern "C" fn has_mask(_: *const clap_plugin, mask: u64) -> bool {
    Surround::of_mask(mask).is_some()
}

unsafe extern "C" fn channel_map(
    plugin: *const clap_plugin,
    is_input: bool,
    port: u32,
    map: *mut u8,
    room: u32,
) -> u32 {
    let speakers = unsafe { bus(plugin, is_input, port) }.surround().speakers();
    let speakers = &speakers[..if map.is_null() { 0 } else { speakers.len().min(room as usize) }];
    (0..).zip(speakers).for_each(|(channel, speaker)| unsafe { map.add(channel).write(speaker.bit) });
    speakers.len() as u32
}

unsafe extern "C" fn is_ambix(_: *const clap_plugin, config: *const clap_ambisonic_config) -> bool {
    unsafe { config.as_ref() }
        .is_some_and(|own| (own.ordering, own.normalization) == (AMBIX.ordering, AMBIX.normalization))
}

unsafe extern "C" fn ambisonic_config(
    plugin: *const clap_plugin,
    is_input: bool,
    port: u32,
    config: *mut clap_ambisonic_config,
) -> bool {
    let is_ambisonic = unsafe { bus(plugin, is_input, port) }.surround().is_ambisonic() && !config.is_null();
    if is_ambisonic {
        unsafe { config.write(AMBIX) };
    }
    is_ambisonic
}
