//! Five sources at settings that have settled: one matrix, straight from the host's buffers.

use crate::block::{Channel, Feed};
use crate::dsp::vector::write_scaled;
use crate::dsp::{LOUDEST, TINY, db_to_gain, sanitize};
use crate::layout::Layout;
use crate::panning::pan::SOURCES;
use crate::settings::{Output, Settings, Source};
use fearless_simd::{f32x8, prelude::*};
use std::ops::Range;

const LANES: usize = 8;

/// Call [`Self::pan`], and then [`Self::write`]. It lives on the audio thread.
pub struct StillPanner {
    pub is_at_ears: bool,
    /// Nothing rings on from other settings.
    pub is_ready: bool,
    /// By source, and then by loudspeaker.
    gains: [[f32; 5]; SOURCES],
    /// The channels of LL, L, C, R, RR and the spare.
    places: [usize; SOURCES + 1],
    gain: f32,
}

impl StillPanner {
    /// None for settings that need more than this.
    pub fn new(settings: &Settings, feed: Feed, outputs: Layout, gains: [[f32; 5]; SOURCES]) -> Option<Self> {
        let is_plain = matches!(outputs, Layout::ROW | Layout::ROW_AND_SPARE)
            && feed == Feed::Bus(outputs)
            && !settings.layout.is_set()
            && settings.source == Source::Five
            && matches!(settings.output, Output::Speakers | Output::Headphones)
            && !settings.is_matched();
        is_plain.then(|| Self {
            is_at_ears: settings.output.is_at_ears(),
            is_ready: false,
            gains,
            places: outputs.source_channels(settings.order),
            gain: db_to_gain(settings.gain),
        })
    }

    #[inline(always)]
    pub fn pan<S: Simd>(
        &self,
        simd: S,
        channels: &[&mut [f32]],
        span: Range<usize>,
        feeds: &mut [Channel; 5],
    ) {
        let (input, gains) = (|source: usize| &channels[self.places[source]][span.clone()], &self.gains);
        let (inputs, frames) =
            ([input(0), input(1), input(2), input(3), input(4)], span.len().min(feeds[0].len()));
        for start in (0..frames).step_by(LANES) {
            let mut sums = [f32x8::splat(simd, 0.0); 5];
            for (input, gains) in inputs.iter().zip(gains) {
                let samples =
                    input[start..].first_chunk().copied().unwrap_or_else(|| padded(&input[start..]));
                let samples = sanitized(simd, f32x8::load_array_ref(simd, &samples));
                for (sum, &gain) in sums.iter_mut().zip(gains) {
                    *sum = samples.mul_add(gain, *sum);
                }
            }
            for (sum, feed) in sums.into_iter().zip(&mut *feeds) {
                sum.store_array(&mut feed.as_chunks_mut().0[start / LANES]);
            }
        }
    }

    #[inline(always)]
    pub fn write(
        &self,
        feeds: &[Channel; 5],
        ears: &[Channel; 2],
        channels: &mut [&mut [f32]],
        span: Range<usize>,
    ) {
        for (index, &place) in self.places.iter().enumerate() {
            let Some(channel) = channels.get_mut(place).map(|channel| &mut channel[span.clone()]) else {
                continue;
            };
            match (self.is_at_ears, if self.is_at_ears { ears.get(place) } else { feeds.get(index) }) {
                (_, Some(signal)) => write_scaled(channel, signal, self.gain),
                (true, None) => channel.fill(0.0),
                (false, None) => channel.iter_mut().for_each(|spare| *spare = sanitize(*spare)),
            }
        }
    }
}

#[cold]
fn padded(samples: &[f32]) -> [f32; LANES] {
    std::array::from_fn(|lane| samples.get(lane).copied().unwrap_or(0.0))
}

/// As [`sanitize`].
#[inline(always)]
fn sanitized<S: Simd>(simd: S, samples: f32x8<S>) -> f32x8<S> {
    let (size, zero) = (samples.abs(), f32x8::splat(simd, 0.0));
    (size.simd_gt(TINY) & size.simd_le(f32::MAX)).select(samples, zero).min(LOUDEST).max(-LOUDEST)
}
