//! Running audio through a plugin. Any allocation that the test's allocator sees in it is a failure.

use super::{Change, Plugin};
use clack_extensions::latency::PluginLatency;
use clack_extensions::tail::PluginTail;
use clack_host::prelude::*;
use std::ops::Range;
use widthpot_testkit::Audio;
use widthpot_testkit::allocator::without_allocating;

const LONGEST_BLOCK: u32 = 4096;

pub struct Running {
    /// Only None while being dropped.
    processor: Option<StartedPluginAudioProcessor<()>>,
    pub plugin: Plugin,
}

impl Plugin {
    pub fn start(mut self, sample_rate: f64) -> Running {
        let config =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count: LONGEST_BLOCK };
        let processor = self.instance.activate(|_, _| (), config).unwrap().start_processing().unwrap();
        Running { processor: Some(processor), plugin: self }
    }
}

impl Running {
    fn processor(&mut self) -> &mut StartedPluginAudioProcessor<()> {
        self.processor.as_mut().unwrap()
    }

    pub fn latency(&mut self) -> u32 {
        self.plugin.extension::<PluginLatency>().get(&self.plugin.instance.plugin_handle())
    }

    pub fn tail(&mut self) -> usize {
        self.plugin.extension::<PluginTail>().get(&self.processor().plugin_handle()).to_raw() as usize
    }

    pub fn reset(&mut self) {
        without_allocating(|| self.processor().reset());
    }

    pub fn render(&mut self, input: &Audio) -> Audio {
        self.render_with(input, &[512], &[])
    }

    /// Takes the block lengths in turn, again and again. `changes` are in order of time.
    pub fn render_with(&mut self, input: &Audio, blocks: &[usize], changes: &[Change]) -> Audio {
        let (inputs, outputs) = self.plugin.channels();
        assert_eq!(input.len(), inputs, "the input must fit the layout");
        let frames = input[0].len();
        // Not a number, so that a sample that is never written shows.
        let (mut input, mut output) = (input.clone(), vec![vec![f32::NAN; frames]; outputs]);
        let (mut start, mut blocks) = (0, blocks.iter().cycle());
        while start < frames {
            let end = frames.min(start + blocks.next().unwrap());
            self.process(&mut input, &mut output, start..end, changes);
            start = end;
        }
        assert!(output.iter().flatten().all(|sample| sample.is_finite()), "the output is not all finite");
        output
    }

    fn process(&mut self, input: &mut Audio, output: &mut Audio, block: Range<usize>, changes: &[Change]) {
        let due = changes.iter().filter(|change| block.contains(&change.frame));
        let events: Vec<_> = due.map(|change| change.event(block.start)).collect();
        let [input_buses, output_buses] = self.plugin.buses();
        assert_eq!(input_buses.len(), 1, "this host has no side-chains");
        let mut input_ports = AudioPorts::with_capacity(input.len(), 1);
        let mut output_ports = AudioPorts::with_capacity(output.len(), output_buses.len());
        let channels = input.iter_mut().map(|channel| InputChannel::variable(&mut channel[block.clone()]));
        let channels = AudioPortBufferType::f32_input_only(channels);
        let input = input_ports.with_input_buffers([AudioPortBuffer { latency: 0, channels }]);
        let mut channels = output.iter_mut().map(|channel| &mut channel[block.clone()]);
        let mut output = output_ports.with_output_buffers(output_buses.into_iter().map(|width| {
            let bus: Vec<_> = channels.by_ref().take(width).collect();
            AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_output_only(bus.into_iter()) }
        }));
        let (events, mut replies) = (InputEvents::from_buffer(&events), OutputEvents::void());
        without_allocating(|| {
            self.processor().process(&input, &mut output, &events, &mut replies, None, None).unwrap();
        });
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.plugin.instance.deactivate(processor.stop_processing());
        }
    }
}
