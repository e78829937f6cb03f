//! Calls both formats as careless hosts do, which no host library would.

mod clap;
mod vst3;

use super::kinds::{Kind, Stereo};
use crate::app::SharedSession;
use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::Arc;

thread_local! {
    /// The session of the plugin that this thread has just made.
    pub static NEWEST_SESSION: Cell<Option<Arc<SharedSession>>> = const { Cell::new(None) };
}

const FRAMES: usize = 64;

/// Widthpot Stereo on classic Spread, which changes the sound and has a tail.
struct Classic;

impl Kind for Classic {
    const NAME: &str = "";
    const CLAP_ID: &str = "";
    const VST3_ID: [u8; 16] = [0; 16];
    const FEATURES: &[nice_plug::prelude::ClapFeature] = Stereo::FEATURES;
    const LAYOUTS: &[nice_plug::prelude::AudioIOLayout] = Stereo::LAYOUTS;

    fn defaults() -> crate::engine::Settings {
        widthpot_testkit::settings("source=spread")
    }
}

/// What a host passes for one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Buses {
    None,
    /// So many buses of so many channels.
    Of(usize, usize),
    /// One bus that states its channels, with no list of them.
    Unlisted(usize),
    /// One bus, whose last channel is null.
    Holed(usize),
}

/// The memory behind [`Buses`]. Channel k of each bus holds `level` times k + 1.
struct Buffers {
    samples: Vec<Vec<[f32; FRAMES]>>,
    pointers: Vec<Vec<*mut f32>>,
    shape: Buses,
}

impl Buffers {
    fn new(shape: Buses, level: f32) -> Self {
        let (count, channels) = match shape {
            Buses::None => (0, 0),
            Buses::Of(count, channels) => (count, channels),
            Buses::Unlisted(channels) | Buses::Holed(channels) => (1, channels),
        };
        let mut samples =
            vec![Vec::from_iter((1..=channels).map(|channel| [level * channel as f32; FRAMES])); count];
        let listed =
            |bus: &mut Vec<[f32; FRAMES]>| Vec::from_iter(bus.iter_mut().map(|channel| channel.as_mut_ptr()));
        let mut pointers = Vec::from_iter(samples.iter_mut().map(listed));
        if let Buses::Holed(channels) = shape {
            pointers[0][channels - 1] = null_mut();
        }
        Self { samples, pointers, shape }
    }

    fn buses<T>(&mut self, bus: impl Fn(*mut *mut f32, usize) -> T) -> Vec<T> {
        let is_listed = !matches!(self.shape, Buses::Unlisted(_));
        self.pointers
            .iter_mut()
            .map(|own| bus(if is_listed { own.as_mut_ptr() } else { null_mut() }, own.len()))
            .collect()
    }
}

fn start_of<T>(buses: &mut [T]) -> *mut T {
    if buses.is_empty() { null_mut() } else { buses.as_mut_ptr() }
}

/// `process` is one block of a plugin that has agreed to `agreed` channels.
fn survives_every_shape(
    agreed: usize,
    session: &SharedSession,
    mut process: impl FnMut(&mut Buffers, &mut Buffers),
) {
    let counts =
        (0..=11).chain([16, 17]).flat_map(|channels| [1, 2, 4].map(|count| Buses::Of(count, channels)));
    let shapes = Vec::from_iter(counts.chain([Buses::None, Buses::Unlisted(agreed), Buses::Holed(agreed)]));
    for (&from, &to) in shapes.iter().flat_map(|from| shapes.iter().map(move |to| (from, to))) {
        let (mut input, mut output) = (Buffers::new(from, 0.01), Buffers::new(to, f32::NAN));
        process(&mut input, &mut output);
        let Buses::Of(_, outputs @ 1..) = to else { continue };
        assert!(
            output.samples.concat().as_flattened().iter().all(|sample| sample.is_finite()),
            "{from:?} {to:?}"
        );
        let notice = session.with(|session| session.notice()).map(|notice| notice.text).unwrap_or_default();
        let is_surround = session.with(|session| session.project.status.outputs().is_bus());
        let fits = outputs == agreed || (is_surround && outputs > agreed);
        assert_eq!(notice.contains("passes through unchanged"), !fits, "{to:?}: {notice}");
        if outputs != agreed && from == to {
            assert_eq!(output.samples[0], input.samples[0]);
        }
    }
}
