//! Five sources at settings that have settled: one matrix, straight from the host's buffers.

use crate::block::{Channel, Feed};
use crate::dsp::vector::write_scaled;
use crate::dsp::{db_to_gain, sanitize};
use crate::layout::Layout;
use crate::panning::pan::SOURCES;
use crate::settings::{Output, Settings, Source};
use std::ops::Range;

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
    pub fn pan(&self, channels: &[&mut [f32]], span: Range<usize>, feeds: &mut [Channel; 5]) {
        let input = |source: usize| &channels[self.places[source]][span.clone()];
        let (inputs, gains) = ([input(0), input(1), input(2), input(3), input(4)], self.gains);
        pan(&gains, inputs, feeds);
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

/// With no fused multiply-add, so that it gives the same bits as the long way.
#[inline(always)]
fn pan(gains: &[[f32; 5]; SOURCES], [ll, l, c, r, rr]: [&[f32]; SOURCES], feeds: &mut [Channel; 5]) {
    let frames = ll.len().min(feeds[0].len());
    let (ll, l, c, r, rr) = (&ll[..frames], &l[..frames], &c[..frames], &r[..frames], &rr[..frames]);
    for frame in 0..frames {
        let sources = [
            sanitize(ll[frame]),
            sanitize(l[frame]),
            sanitize(c[frame]),
            sanitize(r[frame]),
            sanitize(rr[frame]),
        ];
        for speaker in 0..5 {
            let mut sum = gains[0][speaker] * sources[0];
            for source in 1..SOURCES {
                sum += gains[source][speaker] * sources[source];
            }
            feeds[speaker][frame] = sum;
        }
    }
}
