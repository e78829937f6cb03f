//! How the user wants their audio files read, and the faults that show only in the samples.

use crate::audio::Stream;
use anyhow::Result;
use std::path::Path;
use std::sync::Arc;

/// Left and right of real music are not this opposite over so many seconds of sound.
const INVERTED_BELOW: f64 = -0.5;
const JUDGED_SECONDS: usize = 30;

#[derive(Clone)]
pub struct Reading {
    /// It counts a file's audio tracks from 1. None is the default one.
    pub track: Option<usize>,
    /// The right channel of a stereo file is turned over if it opposes the left.
    pub fixes_polarity: bool,
    /// It hears what is found while the samples are read, as a sentence without its full stop.
    pub warn: Arc<dyn Fn(String) + Send + Sync>,
}

impl Default for Reading {
    fn default() -> Self {
        Self { track: None, fixes_polarity: false, warn: Arc::new(drop) }
    }
}

impl Reading {
    /// Samples that are no numbers become silence.
    pub fn open(&self, path: &Path) -> Result<Stream> {
        let stream = Stream::open_track(path, self.track)?;
        let turns_over = self.fixes_polarity && self.is_inverted(path)?;
        let (name, rate, mut warn, mut done) =
            (path.display().to_string(), stream.format.rate, Some(self.warn.clone()), 0);
        Ok(stream.through(move |next| {
            let Some(mut chunk) = next()? else { return Ok(None) };
            // With no early end, so that it vectorises.
            let is_sound = |channel: &Vec<f32>| channel.iter().fold(true, |is_sound, sample| is_sound & sample.is_finite());
            for channel in chunk.iter_mut().filter(|channel| !is_sound(channel)) {
                let seconds = (done + channel.iter().take_while(|sample| sample.is_finite()).count()) as f64 / f64::from(rate);
                if let Some(warn) = warn.take() {
                    warn(format!("{name}: from {seconds:.2} s on, some samples are not numbers (NaN or infinite), and become silence"));
                }
                channel.iter_mut().filter(|sample| !sample.is_finite()).for_each(|sample| *sample = 0.0);
            }
            chunk.iter_mut().skip(1).filter(|_| turns_over).flatten().for_each(|sample| *sample = -*sample);
            done += chunk[0].len();
            Ok(Some(chunk))
        }))
    }

    /// Whether it is stereo with one channel upside down, so that its middle cancels.
    pub fn is_inverted(&self, path: &Path) -> Result<bool> {
        let (mut stream, mut sums) = (Stream::open_track(path, self.track)?, Correlation::default());
        let mut heard = 0;
        while stream.format.channels == 2 && heard < JUDGED_SECONDS {
            let second = stream.read(stream.format.rate as usize)?;
            if second[0].is_empty() {
                break;
            }
            sums.add(&second[0], &second[1]);
            heard += usize::from(crate::material::has_sound(&second));
        }
        Ok(sums.value().is_some_and(|correlation| correlation < INVERTED_BELOW))
    }
}

/// Of two channels, over all that has been added.
#[derive(Default)]
pub struct Correlation([f64; 3]);

impl Correlation {
    pub fn add(&mut self, left: &[f32], right: &[f32]) {
        for (&left, &right) in left.iter().zip(right) {
            let [left, right] = [left, right].map(|sample| f64::from(crate::engine::dsp::sanitize(sample)));
            self.0 = [self.0[0] + left * left, self.0[1] + right * right, self.0[2] + left * right];
        }
    }

    /// None if either is silent.
    pub fn value(&self) -> Option<f64> {
        Some(self.0[2] / (self.0[0] * self.0[1]).sqrt()).filter(|value| value.is_finite())
    }
}
