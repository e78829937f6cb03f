//! What the limiters measure.

use super::covariance::FAULTY;
use super::k_weighting::KWeighting;
use crate::block::{Channel, SILENCE};
use crate::dsp::vector::vectors;
use crate::panning::pan::SOURCES;
use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use std::ops::Range;

/// The K-weighted power of channels, or of mixes of them, frame by frame.
pub struct MixPowers {
    weighting: KWeighting,
    weighted: [Channel; SOURCES],
}

impl MixPowers {
    pub fn new(rate: f32) -> Self {
        Self { weighting: KWeighting::new(rate), weighted: [SILENCE; SOURCES] }
    }

    pub fn reset(&mut self) {
        self.weighting.reset();
    }

    #[inline(always)]
    fn weigh<S: Simd>(&mut self, simd: S, channels: &[&[f32]], frames: Range<usize>) {
        for (own, channel) in self.weighted.iter_mut().zip(channels) {
            for (own, sample) in own.iter_mut().zip(&channel[frames.clone()]) {
                // A fault would otherwise ring in the filters for long.
                *own = crate::dsp::within(*sample, FAULTY);
            }
        }
        self.weighting.process(simd, &mut self.weighted[..channels.len()], frames.len());
    }

    /// Of up to five channels together.
    pub fn of_channels(&mut self, channels: &[&[f32]], frames: usize) -> Channel {
        let mut power = SILENCE;
        dispatch!(Level::new(), simd => {
            self.weigh(simd, channels, 0..frames);
            for channel in &self.weighted[..channels.len()] {
                for (sum, sample) in power.iter_mut().zip(&channel[..frames]) {
                    *sum += sample * sample;
                }
            }
        });
        power
    }

    /// `mixes` hold what each source gives each loudspeaker.
    pub fn of_mixes(
        &mut self,
        sources: [&[f32]; SOURCES],
        frames: Range<usize>,
        mixes: &[[[f32; 5]; SOURCES]; 2],
    ) -> [Channel; 2] {
        let (mut powers, whole) = ([SILENCE; 2], frames.len().next_multiple_of(16));
        dispatch!(Level::new(), simd => {
            self.weigh(simd, &sources, frames.clone());
            for (power, gains) in powers.iter_mut().zip(mixes) {
                for speaker in 0..5 {
                    let gains = [gains[0][speaker], gains[1][speaker], gains[2][speaker], gains[3][speaker], gains[4][speaker]];
                    if gains == [0.0; SOURCES] {
                        continue;
                    }
                    for (at, (sum, first)) in power[..whole].as_chunks_mut().0.iter_mut().zip(vectors(simd, &self.weighted[0])).enumerate() {
                        let mut feed = first * gains[0];
                        for (source, &gain) in self.weighted.iter().zip(&gains).skip(1) {
                            feed = f32x16::load_array_ref(simd, &source.as_chunks().0[at]).mul_add(gain, feed);
                        }
                        feed.mul_add(feed, f32x16::load_array_ref(simd, sum)).store_array(sum);
                    }
                }
            }
        });
        powers
    }
}
