//! Plays a [`Processor`] through a sound card.

use super::Unavailable;
use crate::app::audio_device::DeviceChoice;
use crate::engine::{BLOCK, Block, Layout, MAX_CHANNELS};
use crate::plugin::{Processor, Transport};
use anyhow::{Context, Result, bail, ensure};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, FromSample, SampleFormat, SizedSample, Stream, StreamConfig};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

/// A processor that a stream holds. It comes back when the stream ends, or fails to start.
struct ProcessorGuard(Option<Processor>, Sender<Processor>);

impl ProcessorGuard {
    /// A method, so that a closure takes all of it and not the one field.
    fn held(&mut self) -> Option<&mut Processor> {
        self.0.as_mut()
    }
}

impl Drop for ProcessorGuard {
    fn drop(&mut self) {
        if let Some(processor) = self.0.take() {
            drop(self.1.send(processor));
        }
    }
}

/// Owns the output stream, and lends the processor to the sound card's thread while that plays.
pub struct Device {
    stream: Option<Stream>,
    back: (Sender<Processor>, Receiver<Processor>),
}

impl Device {
    pub fn new(processor: Processor) -> Self {
        let back = channel();
        drop(ProcessorGuard(Some(processor), back.0.clone()));
        Self { stream: None, back }
    }

    pub fn play(&mut self, choice: &DeviceChoice) -> Result<()> {
        self.stream = None;
        let processor = self
            .back
            .1
            .recv_timeout(Duration::from_secs(5))
            .context("the last sound card does not let go")?;
        self.stream = Some(play(choice, ProcessorGuard(Some(processor), self.back.0.clone()))?);
        Ok(())
    }
}

fn id_and_name(device: &cpal::Device) -> [String; 2] {
    [device.id().map(|id| id.to_string()), device.description().map(|about| about.name().into())]
        .map(Result::unwrap_or_default)
}

/// Ids and names.
pub fn list() -> Result<Vec<[String; 2]>> {
    // ALSA lists its converters too, which are no sound cards.
    let converters = ["null", "lavrate", "samplerate", "speexrate", "speex", "upmix", "vdownmix"];
    let is_card =
        |[id, _]: &[String; 2]| id.strip_prefix("alsa:").is_none_or(|name| !converters.contains(&name));
    Ok(cpal::default_host().output_devices()?.map(|device| id_and_name(&device)).filter(is_card).collect())
}

fn play(arguments: &DeviceChoice, mut processor: ProcessorGuard) -> Result<Stream> {
    let no_card = || Unavailable("there is no sound card to play through");
    let host = cpal::default_host();
    let device = match &arguments.device {
        Some(name) => host
            .output_devices()?
            .find(|device| id_and_name(device).contains(name))
            .with_context(|| format!("there is no sound card \"{name}\""))?,
        None => host.default_output_device().with_context(no_card)?,
    };
    let usual = device.default_output_config().with_context(no_card)?;
    let config = StreamConfig {
        channels: arguments.channels.unwrap_or(usual.channels()),
        sample_rate: arguments.rate.unwrap_or(usual.sample_rate()),
        buffer_size: arguments.buffer.map_or(BufferSize::Default, BufferSize::Fixed),
    };
    ensure!(config.channels >= 2, "the sound card has one channel, and width needs two");
    if let Some(processor) = processor.held() {
        processor.activate(
            config.sample_rate as f32,
            Layout::NONE,
            Layout::of_count(usize::from(config.channels).min(MAX_CHANNELS)),
        );
    }
    let refused = format!(
        "the sound card cannot play {} channels at {} Hz with that buffer",
        config.channels, config.sample_rate
    );
    let stream = match usual.sample_format() {
        SampleFormat::F32 => open::<f32>(&device, config, processor),
        SampleFormat::I32 => open::<i32>(&device, config, processor),
        SampleFormat::I24 => open::<cpal::I24>(&device, config, processor),
        SampleFormat::I16 => open::<i16>(&device, config, processor),
        other => bail!("the sound card's {other} samples are not supported"),
    };
    let stream = stream.context(refused)?;
    stream.play()?;
    Ok(stream)
}

fn open<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: StreamConfig,
    mut processor: ProcessorGuard,
) -> Result<Stream> {
    let width = usize::from(config.channels);
    let fill = move |interleaved: &mut [T], _: &cpal::OutputCallbackInfo| {
        for part in interleaved.chunks_mut(BLOCK * width) {
            let mut block = Block::default();
            let mut channels = block.channels.each_mut().map(|channel| &mut channel[..part.len() / width]);
            if let Some(processor) = processor.held() {
                processor.process(&mut channels[..width.min(MAX_CHANNELS)], Transport::default());
            }
            for (index, out) in part.iter_mut().enumerate() {
                let sample = block.channels.get(index % width).map_or(0.0, |channel| channel[index / width]);
                *out = T::from_sample(sample.clamp(-1.0, 0.999_999));
            }
        }
    };
    // The editor notices a stream that has stopped by its missing heartbeat.
    Ok(device.build_output_stream(config, fill, |_| {}, None)?)
}
