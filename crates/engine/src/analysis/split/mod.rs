//! Splits a stereo song into five parts by where things are panned. It allocates, and works ahead of time.
//!
//! Each bin of the spectrum is shared out by a two-channel Wiener filter. The filter needs the parts'
//! powers, which are estimated from the bin's position and from the previous frame. A plain mask could
//! only divide the mid. This also uses the side, and so can part two instruments that share a bin.

mod frames;
pub mod places;

use crate::dsp::spectrum::Complex32;
use crate::panning::pan::SOURCES;
use frames::{Frames, position};
use places::Places;

/// Instruments do not stand exactly at the five places. This is their variance, against the song's.
const SCATTER: f32 = 0.02;
/// Side that no panning explains, such as reverberation, would become loud parts that cancel. With
/// this, that share of a part is at most 1/(2√0.03) = 2.9 times the bin's mid.
const RESTRAINT: f32 = 0.03;
/// Keeps silence from dividing by zero.
const FLOOR: f32 = 1e-20;
const CENTRE: usize = SOURCES / 2;
const OUTER: [usize; SOURCES - 1] = [0, 1, 3, 4];

/// LL, L, C, R, RR.
pub type Stems = [Vec<f32>; SOURCES];

/// Call [`Self::add`] with the song, piece by piece, and then [`Self::finish`]. The parts are as long
/// as the song, in time with it, and add up to (L + R)/2.
pub struct Splitter {
    frames: Frames,
    places: Places,
    /// For each bin, the parts' powers in the previous frame.
    powers: Vec<[f32; SOURCES]>,
    /// The second half of the previous frame, for each outer part. None before the first frame.
    tails: Option<[Vec<f32>; SOURCES - 1]>,
    /// Samples that have come in and not yet gone out.
    owed: usize,
}

impl Splitter {
    pub fn new(places: Places, rate: f32) -> Self {
        let frames = Frames::new(rate);
        Self { powers: vec![[0.0; SOURCES]; frames.hop() + 1], frames, places, tails: None, owed: 0 }
    }

    /// Appends to `parts` what is ready.
    pub fn add(&mut self, stereo: [&[f32]; 2], parts: &mut Stems) {
        self.owed += stereo[0].len();
        self.frames.push(stereo);
        self.overlap_add(parts);
    }

    pub fn finish(mut self, parts: &mut Stems) {
        self.frames.end();
        self.overlap_add(parts);
    }

    fn overlap_add(&mut self, parts: &mut Stems) {
        while let Some(([left, right], mut rest)) = self.frames.pop() {
            let bins = (left.into_iter().zip(right).zip(&mut self.powers))
                .map(|((left, right), powers)| share_out(left, right, &self.places, powers));
            let bins = Vec::from_iter(bins);
            let mut heads = OUTER.map(|source| {
                let mut frame = self.frames.fourier.inverse(bins.iter().map(|bin| bin[source]));
                frame.iter_mut().zip(&self.frames.window).for_each(|(sample, gain)| *sample *= gain);
                frame
            });
            let tails = heads.each_mut().map(|frame| frame.split_off(rest.len()));
            let Some(tails) = self.tails.replace(tails) else { continue };
            rest.truncate(self.owed);
            self.owed -= rest.len();
            for ((source, head), tail) in OUTER.into_iter().zip(heads).zip(tails) {
                parts[source].extend(head.iter().zip(tail).zip(&mut rest).map(|((head, tail), rest)| {
                    *rest -= head + tail;
                    head + tail
                }));
            }
            // As the remainder, C costs no transform and makes the sum exact.
            parts[CENTRE].extend(rest);
        }
    }
}

/// One bin of each part. `powers` are those of the previous frame, and become this one's.
fn share_out(
    left: Complex32,
    right: Complex32,
    Places { positions, deviation }: &Places,
    powers: &mut [f32; SOURCES],
) -> [Complex32; SOURCES] {
    let (mid, side, at) = (0.5 * (left + right), 0.5 * (right - left), position(left, right));
    let power = mid.norm_sqr();
    // How far the bin is along the way from the place before `source` to that one's own.
    let reached = |source: usize| match source {
        0 => 1.0,
        SOURCES => 0.0,
        _ => ((at - positions[source - 1]) / (positions[source] - positions[source - 1])).clamp(0.0, 1.0),
    };
    let reached: [f32; SOURCES + 1] = std::array::from_fn(reached);
    let expected: [f32; SOURCES] = std::array::from_fn(|source| {
        (reached[source] - reached[source + 1]).powi(2) * power + powers[source] + FLOOR
    });
    let scale = expected.iter().sum::<f32>().recip();
    let shares = expected.map(|power| power * scale);
    let mean: f32 = shares.iter().zip(positions).map(|(share, place)| share * place).sum();
    let offsets = positions.map(|place| place - mean);
    let variance: f32 = shares.iter().zip(offsets).map(|(share, offset)| share * offset * offset).sum();
    // The side that the shares alone do not explain moves sound between the parts, and leaves their sum.
    let surprise = side - mean * mid;
    let spread = (variance + SCATTER * deviation * deviation) * power + RESTRAINT * surprise.norm_sqr();
    let slope = surprise * (power / (spread + FLOOR));
    let bins: [Complex32; SOURCES] =
        std::array::from_fn(|source| shares[source] * (mid + offsets[source] * slope));
    *powers = bins.map(|bin| bin.norm_sqr());
    bins
}
