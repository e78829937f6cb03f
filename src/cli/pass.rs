//! One pass of a stream through the engine. Reading and what takes the result have threads of their own.

use super::output::Target;
use crate::engine::correction::Corrector;
use crate::engine::dsp::vector::peak;
use crate::engine::{BLOCK, Block, Engine, Feed, FilterBank, Settings};
use crate::files::audio::{AudioWriter, Chunk, Stream};
use crate::files::correction::Headphones;
use anyhow::Result;
use std::sync::Arc;
use std::sync::mpsc::sync_channel;

const CHUNK: usize = 1 << 14;
/// Chunks that may wait between two threads.
const QUEUE: usize = 4;
/// Frames from one value of a sweep to the next.
const SWEEP_STEP: usize = 128;

pub struct Pass<'a> {
    /// It may be left out if no head is needed.
    pub bank: Option<Arc<FilterBank>>,
    pub headphones: Option<&'a Headphones>,
    pub settings_at: &'a dyn Fn(u64) -> Settings,
    /// It hears the frames that are done.
    pub progress: &'a dyn Fn(u64),
    pub out: &'a Target,
}

impl Pass<'_> {
    /// `take` gets as many frames as the input has, in WAV's order of channels. What rings on after them is returned.
    pub fn run(
        &self,
        (mut stream, feed): (Stream, Feed),
        mut take: impl FnMut(Chunk) -> Result<()> + Send,
    ) -> Result<Chunk> {
        let (Self { settings_at, out, .. }, rate) = (self, stream.format.rate as f32);
        out.ensure_not_interrupted()?;
        let first = settings_at(0);
        let (layout, latency) = (first.output_layout(), first.mode.latency(rate) as u64);
        let (mut engine, places) =
            (Engine::with_head(rate, layout, self.bank.clone()), layout.surround().places(first.bus_order));
        let mut corrector =
            self.headphones.map(|own| Corrector::playing(own.applied(true).responses(rate), rate));
        let tails = [0, u64::MAX].map(|frame| engine.tail(&settings_at(frame), feed));
        let tail = tails[0].max(tails[1]) + corrector.as_ref().map_or(0, |corrector| corrector.tail(0));
        let step =
            if [SWEEP_STEP as u64, u64::MAX].map(settings_at) == [first; 2] { BLOCK } else { SWEEP_STEP };
        let (mut input, mut output, mut done) = (Block::default(), Block::default(), 0u64);
        let mut render = |chunk: &Chunk| {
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
            (self.progress)(done);
            result
        };
        let ((to_engine, read), (to_taker, rendered)) = (sync_channel(QUEUE), sync_channel::<Chunk>(QUEUE));
        std::thread::scope(|scope| {
            scope.spawn(move || {
                loop {
                    let chunk = stream.read(CHUNK);
                    let is_last = !chunk.as_ref().is_ok_and(|chunk| !chunk[0].is_empty());
                    if to_engine.send(chunk).is_err() || is_last {
                        return;
                    }
                }
            });
            let taking = scope.spawn(move || rendered.into_iter().try_for_each(&mut take));
            // The frames that the latency still holds back.
            let (mut owed, mut ringing) = (0, Chunk::new());
            for chunk in read {
                out.ensure_not_interrupted()?;
                let chunk = chunk?;
                let is_last = chunk[0].is_empty();
                owed += chunk[0].len();
                let mut result =
                    if is_last { render(&vec![vec![0.0; tail]; chunk.len()]) } else { render(&chunk) };
                if is_last {
                    ringing =
                        result.iter_mut().map(|channel| channel.split_off(owed.min(channel.len()))).collect();
                }
                owed -= result[0].len();
                if to_taker.send(result).is_err() {
                    break;
                }
            }
            drop(to_taker);
            taking.join().unwrap_or_else(|fault| std::panic::resume_unwind(fault)).map(|()| ringing)
        })
    }
}

pub fn highest(so_far: f32, chunk: &Chunk) -> f32 {
    chunk.iter().fold(so_far, |highest, channel| highest.max(peak(channel)))
}

/// Into a file with its tail and no tags. Gives the peak.
pub fn write(
    input: (Stream, Feed),
    bank: Option<Arc<FilterBank>>,
    out: &Target,
    settings_at: impl Fn(u64) -> Settings,
) -> Result<f32> {
    out.ensure_not_interrupted()?;
    let mut writer =
        AudioWriter::create(&out.path, out.encoding, input.0.format.rate, settings_at(0).output_layout())?;
    let mut peak = 0.0;
    let mut take = |chunk: Chunk| {
        peak = highest(peak, &chunk);
        writer.write(&chunk, chunk[0].len())
    };
    let tail = Pass { bank, headphones: None, settings_at: &settings_at, progress: &drop, out }
        .run(input, &mut take)?;
    take(tail)?;
    writer.finish().map(|()| peak)
}
