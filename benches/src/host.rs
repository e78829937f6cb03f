//! Just enough of a CLAP host to time the built plugin.

use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_host::events::event_types::ParamValueEvent;
use clack_host::prelude::*;
use std::ffi::{CStr, CString};

const SURROUND: &CStr = c"widthpot.widthpot-surround";
const CONFIG_7_1_4: ClapId = ClapId::new(15);

pub struct Plugin {
    processor: Option<StartedPluginAudioProcessor<()>>,
    instance: PluginInstance<()>,
    ports: [AudioPorts; 2],
    /// Sent with the next block.
    pub events: Vec<ParamValueEvent>,
}

impl Plugin {
    /// "Widthpot" at 48 kHz, with parameters set by the words that a host shows.
    pub fn start(settings: &[(&str, &str)]) -> Self {
        Self::at_rate(settings, 48_000.0)
    }

    pub fn at_rate(settings: &[(&str, &str)], rate: f64) -> Self {
        Self::new(&Self::bundle(), c"widthpot.widthpot", settings, rate)
    }

    /// The same for "Widthpot Stereo".
    pub fn stereo(settings: &[(&str, &str)]) -> Self {
        Self::new(&Self::bundle(), c"widthpot.widthpot-stereo", settings, 48_000.0)
    }

    /// "Widthpot Surround" on a 7.1.4 bus.
    pub fn surround(settings: &[(&str, &str)]) -> Self {
        Self::new(&Self::bundle(), SURROUND, settings, 48_000.0)
    }

    /// One that only copies its five channels.
    pub fn copier() -> Self {
        // SAFETY: the entry is a static, and follows CLAP.
        Self::new(
            &unsafe { PluginEntry::load_from_raw(&crate::copier::ENTRY, c"") }.unwrap(),
            c"copier",
            &[],
            48_000.0,
        )
    }

    fn bundle() -> PluginEntry {
        // SAFETY: the bundle is this project's own, and follows CLAP.
        unsafe { PluginEntry::load(crate::built("WIDTHPOT_BUNDLES").join("Widthpot.clap")) }.unwrap()
    }

    /// The settings come before activation, as those of a project do.
    fn new(entry: &PluginEntry, id: &CStr, settings: &[(&str, &str)], sample_rate: f64) -> Self {
        let host = HostInfo::new("Benchmark", "Widthpot", "", "1").unwrap();
        let mut instance = PluginInstance::new(|_| (), |_| (), entry, id, &host).unwrap();
        if id == SURROUND {
            let configs: PluginAudioPortsConfig = instance.plugin_shared_handle().get_extension().unwrap();
            configs.select(&instance.plugin_handle(), CONFIG_7_1_4).unwrap();
        }
        let ports = [(); 2].map(|()| AudioPorts::with_capacity(12, 1));
        let mut plugin = Self { processor: None, instance, ports, events: Vec::new() };
        let events: Vec<_> = settings.iter().map(|(name, text)| plugin.event(name, text)).collect();
        if let Some(params) = plugin.instance.plugin_shared_handle().get_extension::<PluginParams>() {
            let mut handle = plugin.instance.inactive_plugin_handle().unwrap();
            params.flush(&mut handle, &InputEvents::from_buffer(&events), &mut OutputEvents::void());
        }
        let config = PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count: 1024 };
        plugin.processor = plugin.instance.activate(|_, _| (), config).unwrap().start_processing().ok();
        plugin
    }

    pub fn latency(&mut self) -> usize {
        let latency: PluginLatency = self.instance.plugin_shared_handle().get_extension().unwrap();
        latency.get(&self.instance.plugin_handle()) as usize
    }

    pub fn event(&mut self, name: &str, text: &str) -> ParamValueEvent {
        let params: PluginParams = self.instance.plugin_shared_handle().get_extension().unwrap();
        let (handle, mut buffer) = (self.instance.plugin_handle(), ParamInfoBuffer::new());
        let named = |index| {
            params
                .get_info(&handle, index, &mut buffer)
                .filter(|info| info.name == name.as_bytes())
                .map(|info| info.id)
        };
        let id = (0..params.count(&handle)).find_map(named).unwrap();
        let value = params.text_to_value(&handle, id, &CString::new(text).unwrap()).unwrap();
        ParamValueEvent::new(0, id, Pckn::match_all(), value)
    }

    pub fn process<const N: usize>(&mut self, inputs: [&[f32]; N], buffers: &mut [[[f32; 1024]; N]; 2]) {
        let frames = inputs[0].len();
        let ([input_ports, output_ports], [input, output]) = (&mut self.ports, buffers);
        input.iter_mut().zip(inputs).for_each(|(own, input)| own[..frames].copy_from_slice(input));
        let channels = AudioPortBufferType::f32_input_only(
            input.iter_mut().map(|channel| InputChannel::variable(&mut channel[..frames])),
        );
        let input = input_ports.with_input_buffers([AudioPortBuffer { latency: 0, channels }]);
        let channels =
            AudioPortBufferType::f32_output_only(output.iter_mut().map(|channel| &mut channel[..frames]));
        let mut output = output_ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        let events = InputEvents::from_buffer(&self.events);
        self.processor
            .as_mut()
            .unwrap()
            .process(&input, &mut output, &events, &mut OutputEvents::void(), None, None)
            .unwrap();
        self.events.clear();
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        self.instance.deactivate(self.processor.take().unwrap().stop_processing());
    }
}
