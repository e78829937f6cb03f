//! Plays material round and round.

use crate::block::{Block, Feed, MAX_CHANNELS};
use crate::dsp::vector::add_scaled;
use crate::layout::Layout;

use crate::dsp::fade_curve;
use crate::panning::pan::SOURCES;
use crate::settings::Settings;
use std::ops::Range;
use std::sync::Arc;

/// The seam is a cross-fade of this many seconds.
const SEAM: f32 = 0.02;
pub const SHORTEST_LOOP_SECONDS: f32 = 0.25;

/// Up to sixteen channels of equal length.
pub struct Material {
    pub rate: f32,
    pub channels: Vec<Vec<f32>>,
    /// For stereo stems, each one's side. The channels are then their mids.
    pub sides: Vec<Vec<f32>>,
    /// The part that is meant to be heard. What follows it only serves the seam.
    pub extent: Range<usize>,
}

impl Material {
    /// All of it is meant to be heard.
    pub fn new(rate: f32, channels: Vec<Vec<f32>>) -> Self {
        Self { rate, extent: 0..channels.first().map_or(0, Vec::len), channels, sides: Vec::new() }
    }

    pub fn frames(&self) -> usize {
        self.channels.first().map_or(0, Vec::len)
    }
}

/// A part of some material, and where its channels go.
#[derive(Clone)]
pub struct Loop {
    pub material: Arc<Material>,
    pub region: Range<usize>,
    /// For each of the material's channels, the channel that it is added to and its gain.
    pub routes: [(usize, f32); MAX_CHANNELS],
    pub feed: Feed,
    /// It takes the place of the routes.
    pub remix: Option<Remix>,
}

/// A stereo song's channels, mixed anew.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Remix {
    /// What left and right each give left and right.
    pub gains: [[f32; 2]; 2],
    /// Seconds by which each channel plays early.
    pub leads: [f32; 2],
}

impl PartialEq for Loop {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.material, &other.material)
            && (&self.region, self.routes, self.feed, self.remix)
                == (&other.region, other.routes, other.feed, other.remix)
    }
}

impl Loop {
    /// All of it, channel for channel.
    pub fn whole(material: Arc<Material>) -> Self {
        let routes = std::array::from_fn(|channel| {
            if channel < material.channels.len().min(SOURCES) { (channel, 1.0) } else { (0, 0.0) }
        });
        Self {
            region: material.extent.clone(),
            feed: Feed::Material(Layout::of_count(material.channels.len().min(SOURCES))),
            material,
            routes,
            remix: None,
        }
    }

    /// Only the part from one second of the material to another, if that is long enough to loop.
    pub fn within(self, seconds: Option<[f32; 2]>) -> Self {
        let Material { extent, rate, .. } = &*self.material;
        let frame = |seconds: f32| extent.start + ((seconds * rate) as usize).min(extent.len());
        let region = seconds
            .filter(|[start, end]| end - start >= SHORTEST_LOOP_SECONDS)
            .map(|[start, end]| frame(start)..frame(end));
        Self { region: region.filter(|region| !region.is_empty()).unwrap_or(self.region), ..self }
    }

    /// A finished mix in WAV's order, as it would come from a bus with these settings. Other material stays as it is.
    pub fn as_bed(self, settings: &Settings) -> Self {
        let bus = Feed::Bus(Layout::of_surround(settings.layout));
        if self.material.channels.len() != settings.layout.channels() || !bus.taken_by(settings).is_bed() {
            return self;
        }
        Self {
            routes: settings.layout.places(settings.bus_order).map(|place| (place, 1.0)),
            feed: bus,
            ..self
        }
    }

    /// A stereo song as the sources LL and RR.
    pub fn remixed(self, remix: Remix) -> Self {
        Self { remix: Some(remix), feed: Feed::Material(Layout::ROW), ..self }
    }

    /// Stereo stems bring their sides, for Steady to play. Anything else stays as it is.
    pub fn with_sides(mut self) -> Self {
        if self.feed == Feed::Material(Layout::ROW) && !self.material.sides.is_empty() {
            self.feed = Feed::Material(Layout::STEREO_STEMS);
        }
        self
    }

    /// All of it as the centre source, at the power of one of its channels.
    pub fn centred(mut self) -> Self {
        let gain = self.routes.iter().map(|route| route.1 * route.1).sum::<f32>().max(1.0).sqrt().recip();
        self.routes = self.routes.map(|(_, own)| (SOURCES / 2, own * gain));
        self.feed = Feed::Material(Layout::ROW);
        self
    }
}

/// Reads a [`Loop`] into blocks, with a cross-fade at its seam. It lives on the audio thread.
#[derive(Default)]
pub struct Player {
    /// Frames since the start of the region.
    pub position: usize,
    has_wrapped: bool,
}

impl Player {
    /// Fills `block.frames` frames.
    pub fn play(&mut self, Loop { material, region, routes, feed, remix }: &Loop, block: &mut Block) {
        let sides = if feed.layout() == Layout::STEREO_STEMS { &material.sides[..] } else { &[] };
        block.silence();
        let end = region.end.min(material.frames());
        let seam = ((SEAM * material.rate) as usize).min(end.saturating_sub(region.start) / 4);
        // The sound that would have followed the end fades out over the start.
        let leads =
            remix.map_or([0; 2], |remix| remix.leads.map(|seconds| (seconds * material.rate) as usize));
        let last = material.frames().saturating_sub(seam + leads[0].max(leads[1]));
        let len = end.min(last).saturating_sub(region.start);
        let mut done = 0;
        while done < block.frames && len > 0 {
            if self.position >= len {
                *self = Self { position: 0, has_wrapped: true };
            }
            let count = (block.frames - done).min(len - self.position);
            let fading = if self.has_wrapped { seam.saturating_sub(self.position) } else { 0 };
            let sides = sides.iter().zip(routes.iter().map(|&(channel, gain)| (SOURCES + channel, gain)));
            let routed = material.channels.iter().zip(*routes).chain(sides).filter(|_| remix.is_none());
            let remixed = remix.iter().flat_map(|remix| material.channels.iter().zip(remix.gains).zip(leads));
            let remixed = remixed.flat_map(|((samples, [left, right]), lead)| {
                [(0, left), (SOURCES - 1, right)].map(|route| (&samples[lead..], route))
            });
            for (samples, (channel, gain)) in
                routed.map(|(samples, route)| (&samples[..], route)).chain(remixed)
            {
                let samples = &samples[region.start + self.position..];
                let (faded, rest) =
                    block.channels[channel][done..done + count].split_at_mut(fading.min(count));
                add_scaled(rest, samples.get(faded.len()..).unwrap_or_default(), gain);
                for (frame, (out, &sample)) in faded.iter_mut().zip(samples).enumerate() {
                    let (leaving, share) =
                        (samples[len + frame], fade_curve((self.position + frame) as f32 / seam as f32));
                    *out += gain * (leaving + (sample - leaving) * share);
                }
            }
            self.position += count;
            done += count;
        }
    }
}
