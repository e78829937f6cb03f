//! One pass of a stream through the engine, into a file. Reading and writing have threads of their own.

use super::output::Target;
use crate::engine::correction::Corrector;
use crate::engine::dsp::vector::peak;
use crate::engine::{BLOCK, Block, Engine, Feed, FilterBank, Settings};
use crate::files::audio::{AudioWriter, Stream};
use crate::files::correction::Headphones;
use anyhow::Result;
use std::sync::Arc;
use std::sync::mpsc::sync_channel;

const CHUNK: usize = 1 << 14;
/// Chunks that may wait between two threads.
const QUEUE: usize = 4;
/// Frames from one value of a sweep to the next.
const SWEEP_STEP: usize = 128;

/// Gives the peak. `progress` hears the frames that are done. The `bank` may be left out if no head is needed.
pub fn write(
    (mut stream, feed): (Stream, Feed),
    bank: Option<Arc<FilterBank>>,
    headphones: Option<&Headphones>,
    out: &Target,
    settings_at: impl Fn(u64) -> Settings,
    progress: impl Fn(u64),
) -> Result<f32> {
    out.ensure_not_interrupted()?;
    let (rate, layout) = (stream.format.rate, settings_at(0).output_layout());
    let mut engine = Engine::with_head(rate as f32, layout, bank);
    // Whatever the order of the input, a file has WAV's.
    let places = layout.surround().places(settings_at(0).bus_order);
    let mut writer = AudioWriter::create(&out.path, out.encoding, rate, layout)?;
    let mut corrector =
        headphones.map(|own| Corrector::playing(own.applied(true).responses(rate as f32), rate as f32));
    let tails = [0, u64::MAX].map(|frame| engine.tail(&settings_at(frame), feed));
    let tail = tails[0].max(tails[1]) + corrector.as_ref().map_or(0, |corrector| corrector.tail(0));
    let latency = settings_at(0).mode.latency(rate as f32) as u64;
    let step = if [SWEEP_STEP as u64, u64::MAX].map(&settings_at) == [settings_at(0); 2] {
        BLOCK
    } else {
        SWEEP_STEP
    };
    let ((to_engine, read), (to_writer, rendered)) =
        (sync_channel(QUEUE), sync_channel::<Vec<Vec<f32>>>(QUEUE));
    let (mut input, mut output, mut done, mut highest) = (Block::default(), Block::default(), 0u64, 0.0f32);
    std::thread::scope(|scope| {
        scope.spawn(move || {
            loop {
                let mut chunk = stream.read(CHUNK);
                let last = chunk.as_mut().ok().filter(|chunk| chunk[0].is_empty());
                let is_last = last.map(|chunk| chunk.fill(vec![0.0; tail])).is_some() || chunk.is_err();
                if to_engine.send(chunk).is_err() || is_last {
                    return;
                }
            }
        });
        let writing =
            scope.spawn(|| rendered.into_iter().try_for_each(|chunk| writer.write(&chunk, chunk[0].len())));
        for chunk in read {
            out.ensure_not_interrupted()?;
            let chunk = chunk?;
            let mut result =
                Vec::from_iter((0..layout.channels()).map(|_| Vec::with_capacity(chunk[0].len())));
            for start in (0..chunk[0].len()).step_by(step) {
                input.load(chunk.iter().map(|channel| &channel[start..channel.len().min(start + step)]));
                engine.process(&settings_at(done.saturating_sub(latency)), feed, &mut input, &mut output);
                let early = output.frames.min(latency.saturating_sub(done) as usize);
                for (all, place) in result.iter_mut().zip(places) {
                    all.extend_from_slice(&output.channels[place][early..output.frames]);
                }
                done += output.frames as u64;
            }
            if let (Some(corrector), [left, right]) = (&mut corrector, &mut result[..]) {
                corrector.process(left, right);
            }
            highest = result.iter().fold(highest, |highest, channel| highest.max(peak(channel)));
            progress(done);
            if to_writer.send(result).is_err() {
                break;
            }
        }
        drop(to_writer);
        writing.join().unwrap_or_else(|fault| std::panic::resume_unwind(fault))
    })?;
    writer.finish().map(|()| highest)
}
