use super::*;
use crate::app::Command;
use crate::host::instance::Instance;
use crate::host::kinds::{Five, OnBus};
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::ext::latency::*;
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::process::*;
use nice_plug::wrapper::clap::{CLAP_VERSION, clap_host, clap_plugin};
use std::ffi::{CStr, c_char, c_void};

// SAFETY, for all below: every pointer is null or valid, which is all that a host owes.

thread_local! {
    static MARKS: Cell<u32> = const { Cell::new(0) };
    static RESTARTS: Cell<u32> = const { Cell::new(0) };
    static LATENCIES: Cell<u32> = const { Cell::new(0) };
    static WAKES: Cell<u32> = const { Cell::new(0) };
}

extern "C" fn mark(_: *const clap_host) {
    MARKS.set(MARKS.get() + 1);
}

extern "C" fn wake(_: *const clap_host) {
    WAKES.set(WAKES.get() + 1);
}

extern "C" fn restart(_: *const clap_host) {
    RESTARTS.set(RESTARTS.get() + 1);
}

extern "C" fn latency_changed(_: *const clap_host) {
    LATENCIES.set(LATENCIES.get() + 1);
}

extern "C" fn ignore(_: *const clap_host) {}

unsafe extern "C" fn extension(_: *const clap_host, id: *const c_char) -> *const c_void {
    static STATE: clap_host_state = clap_host_state { mark_dirty: Some(mark) };
    static LATENCY: clap_host_latency = clap_host_latency { changed: Some(latency_changed) };
    match unsafe { CStr::from_ptr(id) } {
        id if id == CLAP_EXT_STATE => (&raw const STATE).cast(),
        id if id == CLAP_EXT_LATENCY => (&raw const LATENCY).cast(),
        _ => std::ptr::null(),
    }
}

static HOST: clap_host = clap_host {
    clap_version: CLAP_VERSION,
    host_data: null_mut(),
    name: c"Test".as_ptr(),
    vendor: c"".as_ptr(),
    url: c"".as_ptr(),
    version: c"1".as_ptr(),
    get_extension: Some(extension),
    request_restart: Some(restart),
    request_process: Some(wake),
    request_callback: Some(ignore),
};

static LOGIC: clap_host = clap_host { name: c"Logic Pro 11.1 (CLAP-as-AUv2)".as_ptr(), ..HOST };

struct Plugin(*const clap_plugin, Arc<SharedSession>);

impl Plugin {
    fn new<K: Kind>() -> Self {
        Self::in_host::<K>(&HOST)
    }

    fn in_host<K: Kind>(host: &'static clap_host) -> Self {
        widthpot_testkit::bank(48_000.0);
        unsafe {
            let plugin = crate::host::clap_shim::create::<Instance<K>>(host);
            assert!((*plugin).init.unwrap()(plugin));
            Self(plugin, NEWEST_SESSION.take().unwrap())
        }
    }

    fn start(&self) {
        unsafe {
            assert!(
                (*self.0).activate.unwrap()(self.0, 48_000.0, 1, 64)
                    && (*self.0).start_processing.unwrap()(self.0)
            )
        };
    }

    fn process(&self, input: &mut Buffers, output: &mut Buffers) -> clap_process_status {
        let bus = |data32, count: usize| clap_audio_buffer {
            data32,
            channel_count: count as u32,
            ..unsafe { std::mem::zeroed() }
        };
        let (mut inputs, mut outputs) = (input.buses(bus), output.buses(bus));
        unsafe {
            let block = clap_process {
                frames_count: FRAMES as u32,
                audio_inputs_count: inputs.len() as u32,
                audio_outputs_count: outputs.len() as u32,
                audio_inputs: start_of(&mut inputs),
                audio_outputs: start_of(&mut outputs),
                ..std::mem::zeroed()
            };
            (*self.0).process.unwrap()(self.0, &block)
        }
    }

    fn play(&self, level: f32) -> clap_process_status {
        self.process(&mut Buffers::new(Buses::Of(1, 2), level), &mut Buffers::new(Buses::Of(1, 2), 0.0))
    }

    /// Seconds of silence until it asks to sleep.
    fn time_to_sleep(&self) -> Option<f32> {
        (0..3000)
            .position(|_| self.play(0.0) == CLAP_PROCESS_SLEEP)
            .map(|blocks| (blocks * FRAMES) as f32 / 48_000.0)
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        unsafe { (*self.0).destroy.unwrap()(self.0) };
    }
}

#[test]
fn no_count_of_buses_or_channels_crashes() {
    for (agreed, plugin) in
        [(2, Plugin::new::<Stereo>()), (5, Plugin::new::<Five>()), (16, Plugin::new::<OnBus>())]
    {
        assert_eq!(plugin.play(0.1), CLAP_PROCESS_ERROR, "it is not active yet");
        plugin.start();
        survives_every_shape(agreed, &plugin.1, |input, output| {
            assert_ne!(plugin.process(input, output), CLAP_PROCESS_ERROR)
        });
    }
}

#[test]
fn it_sleeps_once_all_is_still_and_an_editor_wakes_it() {
    let plugin = Plugin::new::<Classic>();
    plugin.start();
    assert_eq!(plugin.play(0.1), CLAP_PROCESS_CONTINUE);
    assert!((1.0..1.5).contains(&plugin.time_to_sleep().unwrap()));
    plugin.1.with(|session| session.set_visible(true));
    assert_eq!((WAKES.get(), plugin.time_to_sleep()), (1, None));
    plugin.1.with(|session| session.set_visible(false));
    assert!(plugin.time_to_sleep().is_some());
    assert_eq!(plugin.play(0.1), CLAP_PROCESS_CONTINUE);
}

/// Chooses the Mode with the most latency while it plays. Gives a way to ask for the latency.
fn change_mode(plugin: &Plugin) -> impl Fn() -> u32 {
    use clap_sys::events::*;
    use clap_sys::ext::params::*;
    extern "C" fn one(_: *const clap_input_events) -> u32 {
        1
    }
    unsafe extern "C" fn event(list: *const clap_input_events, _: u32) -> *const clap_event_header {
        unsafe { (*list).ctx.cast() }
    }
    plugin.start();
    unsafe {
        let extension = |id: &CStr| (*plugin.0).get_extension.unwrap()(plugin.0, id.as_ptr());
        let params = &*extension(CLAP_EXT_PARAMS).cast::<clap_plugin_params>();
        let latency = (*extension(CLAP_EXT_LATENCY).cast::<clap_plugin_latency>()).get.unwrap();
        let mut info: clap_param_info = std::mem::zeroed();
        assert!((0..params.count.unwrap()(plugin.0)).any(|index| {
            params.get_info.unwrap()(plugin.0, index, &mut info)
                && CStr::from_ptr(info.name.as_ptr()) == c"Mode"
        }));
        let mut change =
            clap_event_param_value { param_id: info.id, value: info.max_value, ..std::mem::zeroed() };
        change.header.type_ = CLAP_EVENT_PARAM_VALUE;
        let events = clap_input_events { ctx: (&raw mut change).cast(), size: Some(one), get: Some(event) };
        params.flush.unwrap()(plugin.0, &events, std::ptr::null());
        (0..100).for_each(|_| _ = plugin.play(0.1));
        move || latency(plugin.0)
    }
}

#[test]
fn an_audio_unit_announces_a_new_latency_on_the_main_thread_with_no_restart() {
    let plugin = Plugin::in_host::<Stereo>(&LOGIC);
    let latency = change_mode(&plugin);
    assert_eq!(LATENCIES.get(), 0);
    (0..2).for_each(|_| unsafe { (*plugin.0).on_main_thread.unwrap()(plugin.0) });
    assert_eq!((RESTARTS.get(), LATENCIES.get(), latency() > 0), (0, 1, true));
}

#[test]
fn a_new_latency_costs_one_restart_and_is_announced_only_inside_activate() {
    let plugin = Plugin::new::<Stereo>();
    let latency = change_mode(&plugin);
    unsafe {
        (*plugin.0).deactivate.unwrap()(plugin.0);
        (*plugin.0).on_main_thread.unwrap()(plugin.0);
        assert_eq!((RESTARTS.get(), LATENCIES.get(), latency()), (1, 0, 0));
        plugin.start();
        (0..100).for_each(|_| _ = plugin.play(0.1));
        assert_eq!((RESTARTS.get(), LATENCIES.get(), latency() > 0), (1, 1, true));
    }
}

#[test]
fn an_audio_unit_is_widthpot_stereo_and_plays_only_the_track() {
    use crate::host::clap::ClapEntry;
    use clap_sys::factory::plugin_factory::*;
    // The bundle's Info.plist names the second plugin.
    let second = unsafe {
        let factory = ClapEntry::ENTRY.get_factory.unwrap()(CLAP_PLUGIN_FACTORY_ID.as_ptr())
            .cast::<clap_plugin_factory>();
        CStr::from_ptr((*(*factory).get_plugin_descriptor.unwrap()(factory, 1)).name)
    };
    assert_eq!(second, c"Widthpot Stereo");

    for (host, plays_quiz) in [(&HOST, true), (&LOGIC, false)] {
        let (plugin, home) = (Plugin::in_host::<Stereo>(host), tempfile::tempdir().unwrap());
        plugin.start();
        plugin.1.with(|session| {
            session.project.home.0 = home.path().into();
            session.interface.view = crate::app::View::Train;
            session.set_visible(true);
        });
        let mut is_changed = false;
        for command in [Command::StartRound, Command::PlayWhileRecording] {
            let settle = |session: &mut crate::app::Session| {
                session.update(0.0);
                !session.is_busy()
            };
            while !plugin.1.with(settle) {}
            plugin.1.with(|session| session.send(command));
            while !plugin.1.with(settle) {}
            for _ in 0..500 {
                let (mut input, mut output) =
                    (Buffers::new(Buses::Of(1, 2), 0.1), Buffers::new(Buses::Of(1, 2), 0.0));
                plugin.process(&mut input, &mut output);
                is_changed |= input.samples != output.samples;
            }
        }
        assert!(plugin.1.with(|session| session.quiz.running().is_some()));
        assert_eq!(is_changed, plays_quiz);
    }
}

#[test]
fn joining_a_group_marks_the_project_and_keeps_it_awake() {
    let plugin = Plugin::new::<Stereo>();
    plugin.start();
    plugin.1.with(|session| session.set_visible(true));
    assert_eq!(MARKS.get(), 0);
    plugin.1.with(|session| session.send(Command::CreateGroup("Strings".into())));
    plugin.1.with(|session| session.set_visible(false));
    assert_eq!((MARKS.get(), plugin.time_to_sleep()), (1, None));
}

#[test]
fn surround_names_its_ports_by_the_surround_and_ambisonic_extensions() {
    use clap_sys::ext::{ambisonic::*, audio_ports::*, audio_ports_config::*, surround::*};
    let plugin = Plugin::new::<OnBus>();
    unsafe {
        let extension = |id: &CStr| (*plugin.0).get_extension.unwrap()(plugin.0, id.as_ptr());
        let configs = &*extension(CLAP_EXT_AUDIO_PORTS_CONFIG).cast::<clap_plugin_audio_ports_config>();
        let ports = &*extension(CLAP_EXT_AUDIO_PORTS).cast::<clap_plugin_audio_ports>();
        let surround = &*extension(CLAP_EXT_SURROUND).cast::<clap_plugin_surround>();
        let ambisonic = &*extension(CLAP_EXT_AMBISONIC).cast::<clap_plugin_ambisonic>();
        // Hosts save a configuration by its number.
        for (id, name, kinds, map) in [
            (6, c"5.1", [c"surround"; 2], &[0, 1, 2, 3, 4, 5][..]),
            (16, c"Stereo to 7.1.4", [c"stereo", c"surround"], &[0, 1, 2, 3, 4, 5, 9, 10, 12, 14, 15, 17]),
            (26, c"Mono to AmbiX 3", [c"mono", c"ambisonic"], &[]),
        ] {
            let (mut config, mut port, mut scene): (_, _, clap_ambisonic_config) = std::mem::zeroed();
            assert!(configs.get.unwrap()(plugin.0, id, &mut config) && configs.select.unwrap()(plugin.0, id));
            assert_eq!(CStr::from_ptr(config.name.as_ptr()), name);
            assert_eq!(
                [config.main_input_port_type, config.main_output_port_type].map(|kind| CStr::from_ptr(kind)),
                kinds
            );
            assert!(
                ports.get.unwrap()(plugin.0, 0, false, &mut port)
                    && CStr::from_ptr(port.port_type) == kinds[1]
            );
            let mut found = [0; 16];
            let count = surround.get_channel_map.unwrap()(plugin.0, false, 0, found.as_mut_ptr(), 16);
            assert_eq!(&found[..count as usize], map);
            assert_eq!(ambisonic.get_config.unwrap()(plugin.0, false, 0, &mut scene), map.is_empty());
            assert_eq!((scene.ordering, scene.normalization) == (1, 1), map.is_empty(), "ACN and SN3D");
        }
    }
    plugin.start();
    assert_eq!(plugin.1.with(|session| session.project.layout()), crate::engine::Surround::Ambix3);
}
