//! What happens to the finished output only while Mix shows: its true peaks are measured, and the louder of A
//! and B is turned down.

use crate::engine::MAX_CHANNELS;
use crate::engine::dsp::smoother::Smoother;
use crate::engine::dsp::{Transition, db_to_gain, sanitize, sinc};

const OVERSAMPLING: usize = 4;
const TAPS: usize = 24;
const CHUNK: usize = 64;

/// Finds the peaks between samples by oversampling four times, as in ITU-R BS.1770 annex 2.
pub struct TruePeakMeter {
    /// For each point between two samples.
    kernels: [[f32; TAPS]; OVERSAMPLING - 1],
    /// The last samples of each channel, and room for the next chunk.
    windows: [[f32; TAPS - 1 + CHUNK]; MAX_CHANNELS],
    /// Frames until the windows hold only what has really played.
    missing: usize,
}

impl TruePeakMeter {
    pub fn new() -> Self {
        let kernels = std::array::from_fn(|phase| {
            let centre = (TAPS / 2 - 1) as f64 + (phase + 1) as f64 / OVERSAMPLING as f64;
            std::array::from_fn(|tap| sinc::windowed(tap as f64 - centre, TAPS / 2) as f32)
        });
        Self { kernels, windows: [[0.0; _]; _], missing: TAPS }
    }

    /// Some output goes unmeasured. The join would ring, and read as a peak that is not there.
    pub fn skip(&mut self) {
        self.missing = TAPS;
    }

    pub fn measure(&mut self, channels: &[&mut [f32]]) -> [f32; MAX_CHANNELS] {
        let mut peaks = [0.0f32; MAX_CHANNELS];
        for ((channel, window), peak) in channels.iter().zip(&mut self.windows).zip(&mut peaks) {
            let mut missing = self.missing;
            for chunk in channel.chunks(CHUNK) {
                for (slot, &sample) in window[TAPS - 1..].iter_mut().zip(chunk) {
                    *slot = sanitize(sample);
                    *peak = peak.max(slot.abs());
                }
                for kernel in &self.kernels {
                    let mut points = [0.0f32; CHUNK];
                    for (tap, weight) in kernel.iter().enumerate() {
                        points
                            .iter_mut()
                            .zip(&window[tap..])
                            .for_each(|(point, sample)| *point += weight * sample);
                    }
                    *peak = points
                        .iter()
                        .take(chunk.len())
                        .skip(missing)
                        .fold(*peak, |peak, point| peak.max(point.abs()));
                }
                window.copy_within(chunk.len()..chunk.len() + TAPS - 1, 0);
                missing = missing.saturating_sub(chunk.len());
            }
        }
        self.missing = self.missing.saturating_sub(channels.first().map_or(0, |channel| channel.len()));
        peaks
    }
}

/// A gain after the meters, for listening only.
pub struct ListeningTrim(Smoother);

impl ListeningTrim {
    pub fn new(rate: f32) -> Self {
        let mut gain = Smoother::new(rate);
        gain.reset(1.0);
        Self(gain)
    }

    pub fn process(&mut self, channels: &mut [&mut [f32]], db: f32, transition: Transition) {
        self.0.set_target(if db == 0.0 { 1.0 } else { db_to_gain(db) }, transition);
        let start = self.0;
        if start.steady() != Some(1.0) {
            for channel in channels {
                self.0 = start;
                channel.iter_mut().for_each(|sample| *sample *= self.0.step());
            }
        }
    }
}
