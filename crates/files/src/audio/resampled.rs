//! Changes a stream's rate, and keeps its timing and duration.

use super::{Format, Stream};
use crate::engine::dsp::sanitize;
use anyhow::Result;
use rubato::audioadapter_buffers::direct::SequentialSliceOfVecs;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

pub fn resampled(mut stream: Stream, rate: u32) -> Result<Stream> {
    let Format { rate: from, channels, frames } = stream.format;
    if from == rate {
        return Ok(stream);
    }
    let scaled = move |frames: u64| (u128::from(frames) * u128::from(rate)).div_ceil(u128::from(from)) as u64;
    let mut resampler = Fft::<f32>::new_custom(
        from as usize,
        rate as usize,
        2048,
        1,
        channels,
        WindowFunction::BlackmanHarris2,
        FixedSync::Both,
    )?;
    let (warnings, mask) = (std::mem::take(&mut stream.warnings), stream.mask);
    let mut delay = resampler.output_delay();
    let (mut taken, mut given) = (0, 0);
    let mut resampled = Stream::new(Format { rate, channels, frames: frames.map(scaled) }, move || {
        let (wanted, made) = (resampler.input_frames_next(), resampler.output_frames_next());
        let mut input = stream.read(wanted)?;
        taken += input[0].len() as u64;
        if given == scaled(taken) {
            return Ok(None);
        }
        for channel in &mut input {
            channel.iter_mut().for_each(|sample| *sample = sanitize(*sample));
            channel.resize(wanted, 0.0);
        }
        let mut output = vec![vec![0.0; made]; channels];
        resampler.process_into_buffer(
            &SequentialSliceOfVecs::new(&input, channels, wanted)?,
            &mut SequentialSliceOfVecs::new_mut(&mut output, channels, made)?,
            None,
        )?;
        let skipped = delay.min(made);
        let kept = (made - skipped).min((scaled(taken) - given) as usize);
        delay -= skipped;
        given += kept as u64;
        Ok(Some(output.iter().map(|channel| channel[skipped..skipped + kept].to_vec()).collect()))
    });
    (resampled.warnings, resampled.mask) = (warnings, mask);
    Ok(resampled)
}
