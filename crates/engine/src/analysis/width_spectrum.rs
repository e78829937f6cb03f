//! Width and correlation by frequency, from the mid and side of a stereo signal.

use crate::block::BLOCK;
use crate::dsp::loudness::k_weight;
use crate::dsp::spectrum::{Complex32, Fourier};
use crate::dsp::{Transition, sanitize};
use crate::settings::{Mode, Settings};
use crate::sources::decorrelator::Decorrelator;
use crate::sources::lookahead::frames::added_gain;
use crate::sources::steady::SwingCanceller;
use serde::{Deserialize, Serialize};

/// A cell is a twelfth of an octave. Together they span 20 Hz to 20 kHz, with an edge at 1 kHz.
const CELLS: usize = 120;
const CELLS_BELOW_1_KHZ: f32 = 68.0;
/// Long enough that a third octave at 30 Hz holds a bin.
const FRAME_SECONDS: f32 = 0.15;
const OVERLAP: usize = 4;
/// A mean square of −90 dBFS.
const SILENT: f64 = 1e-9;
/// Side over mid is held within this many dB of 0, so that mono has a figure too.
pub const MAX_WIDTH_DB: f32 = 60.0;

/// Mean squares and products, with mid as (L + R)/2 and side as (L − R)/2.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cell {
    pub mid: f64,
    pub side: f64,
    pub mid_by_side: f64,
    /// For each way of making an added side, as [`added_kind`] counts them: its power, and its product with
    /// the side. They are not stored.
    pub added: [[f64; 2]; 3],
}

/// The plain all-passes, the same with Steady, or the linear-phase filter.
pub fn added_kind(settings: &Settings) -> usize {
    usize::from(settings.is_steady()) + usize::from(settings.mode != Mode::Instant)
}

impl Cell {
    fn add(&mut self, other: &Self, weight: f64) {
        self.mid += weight * other.mid;
        self.side += weight * other.side;
        self.mid_by_side += weight * other.mid_by_side;
        for (sum, other) in self.added.as_flattened_mut().iter_mut().zip(other.added.as_flattened()) {
            *sum += weight * other;
        }
    }
}

/// One frame of a signal, or a weighted sum of frames.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Vec<[f32; 3]>", try_from = "Vec<[f32; 3]>")]
pub struct WidthSpectrum {
    pub cells: Vec<Cell>,
}

impl Default for WidthSpectrum {
    fn default() -> Self {
        Self { cells: vec![Cell::default(); CELLS] }
    }
}

/// Side over mid, from their powers.
pub fn width_db(mid: f64, side: f64) -> f32 {
    (10.0 * ((side / mid) as f32).log10()).clamp(-MAX_WIDTH_DB, MAX_WIDTH_DB)
}

/// In cells from the lowest edge.
fn position(hz: f32) -> f32 {
    12.0 * (hz / 1000.0).log2() + CELLS_BELOW_1_KHZ
}

impl WidthSpectrum {
    /// The centre of each cell.
    pub fn frequencies() -> impl Iterator<Item = f32> {
        (0..CELLS).map(|cell| 1000.0 * ((cell as f32 + 0.5 - CELLS_BELOW_1_KHZ) / 12.0).exp2())
    }

    /// The centre and the two edges of each, from 31.5 Hz to 16 kHz.
    pub fn third_octaves() -> impl Iterator<Item = (f32, f32, f32)> + Clone {
        let hz = |sixths: i32| 1000.0 * (sixths as f32 / 6.0).exp2();
        (-15..=12).map(move |third| (hz(2 * third), hz(2 * third - 1), hz(2 * third + 1)))
    }

    pub fn add(&mut self, other: &Self) {
        self.cells.iter_mut().zip(&other.cells).for_each(|(sum, cell)| sum.add(cell, 1.0));
    }

    pub fn scale(&mut self, factor: f32) {
        for cell in &mut self.cells {
            let before = std::mem::take(cell);
            cell.add(&before, factor.into());
        }
    }

    pub fn is_silent(&self) -> bool {
        self.power() < SILENT
    }

    /// The mean square of a channel.
    pub fn power(&self) -> f64 {
        self.cells.iter().map(|cell| cell.mid + cell.side).sum()
    }

    /// The same, K-weighted.
    pub fn weighted_power(&self) -> f64 {
        let cells = self.cells.iter().zip(Self::frequencies());
        cells.map(|(cell, hz)| f64::from(k_weight(hz)) * (cell.mid + cell.side)).sum()
    }

    /// The cells between two frequencies.
    pub fn span(from_hz: f32, to_hz: f32) -> std::ops::Range<usize> {
        let [from, to] = [from_hz, to_hz].map(|hz| position(hz).round().clamp(0.0, CELLS as f32) as usize);
        from..to
    }

    /// None where the band holds nothing to speak of: under −80 dB of the whole.
    fn band(&self, from_hz: f32, to_hz: f32) -> Option<Cell> {
        let mut sum = Cell::default();
        self.cells.get(Self::span(from_hz, to_hz))?.iter().for_each(|cell| sum.add(cell, 1.0));
        (sum.mid + sum.side > 1e-8 * self.power().max(SILENT)).then_some(sum)
    }

    /// Side over mid.
    pub fn width_db(&self, from_hz: f32, to_hz: f32) -> Option<f32> {
        let Cell { mid, side, .. } = self.band(from_hz, to_hz)?;
        Some(width_db(mid, side))
    }

    /// The correlation of left and right. A sound in one of them alone has 0.
    pub fn correlation(&self, from_hz: f32, to_hz: f32) -> Option<f32> {
        let Cell { mid, side, mid_by_side, .. } = self.band(from_hz, to_hz)?;
        let left_by_right =
            ((mid + side).powi(2) - 4.0 * mid_by_side.powi(2)).max(1e-6 * (mid + side).powi(2));
        Some(((mid - side) / left_by_right.sqrt()).clamp(-1.0, 1.0) as f32)
    }
}

impl From<WidthSpectrum> for Vec<[f32; 3]> {
    fn from(spectrum: WidthSpectrum) -> Self {
        spectrum
            .cells
            .iter()
            .map(|cell| [cell.mid, cell.side, cell.mid_by_side].map(|sum| sum as f32))
            .collect()
    }
}

impl TryFrom<Vec<[f32; 3]>> for WidthSpectrum {
    type Error = &'static str;

    fn try_from(rows: Vec<[f32; 3]>) -> Result<Self, Self::Error> {
        let is_sound =
            |row: &[f32; 3]| row.iter().all(|sum| sum.is_finite()) && row[0] >= 0.0 && row[1] >= 0.0;
        if rows.len() != CELLS || !rows.iter().all(is_sound) {
            return Err("it must be 120 rows of mid, side and their product");
        }
        let cell = |row: [f32; 3]| {
            let [mid, side, mid_by_side] = row.map(f64::from);
            Cell { mid, side, mid_by_side, ..Cell::default() }
        };
        Ok(Self { cells: rows.into_iter().map(cell).collect() })
    }
}

/// Turns a stereo signal into one [`WidthSpectrum`] a hop. It allocates, so it is not for the audio thread.
pub struct WidthAnalyzer {
    rate: f32,
    fourier: Fourier,
    window: Vec<f32>,
    /// For each bin: its cell, and the two responses that make an added side.
    bins: Vec<(Option<usize>, [Complex32; 2])>,
    /// Steady's added side has no fixed response, so it is really made.
    steady: (Decorrelator, SwingCanceller),
    /// The mid, the side, and that added side.
    frames: [Vec<f32>; 3],
}

impl WidthAnalyzer {
    pub fn new(rate: f32) -> Self {
        let fourier = Fourier::covering((FRAME_SECONDS * rate) as usize);
        let size = fourier.size();
        // A Hann window, scaled so that the bins' powers add up to the mean square.
        let scale = (16.0f32 / 3.0).sqrt() / size as f32;
        let window =
            (0..size).map(|at| scale * (std::f32::consts::PI * at as f32 / size as f32).sin().powi(2));
        let cell =
            |hz| Some(position(hz)).filter(|at| (0.0..CELLS as f32).contains(at)).map(|at| at as usize);
        let bin = |(hz, plain)| (cell(hz), [plain, Complex32::new(0.0, added_gain(hz, rate))]);
        let bins = fourier.frequencies(rate).zip(Decorrelator::response(&fourier, rate)).map(bin).collect();
        let mut steady = (Decorrelator::new(rate), SwingCanceller::new(rate));
        steady.1.set_target(true, Transition::Jump);
        let frames = [(); 3].map(|()| vec![0.0; size - size / OVERLAP]);
        Self { rate, window: window.collect(), fourier, bins, steady, frames }
    }

    fn hop(&self) -> usize {
        self.window.len() / OVERLAP
    }

    pub fn hop_seconds(&self) -> f32 {
        self.hop() as f32 / self.rate
    }

    pub fn push(&mut self, left: &[f32], right: &[f32], mut on_frame: impl FnMut(&WidthSpectrum)) {
        for (&left, &right) in left.iter().zip(right) {
            let (left, right) = (sanitize(left), sanitize(right));
            self.frames[0].push(0.5 * (left + right));
            self.frames[1].push(0.5 * (left - right));
            if self.frames[0].len() == self.window.len() {
                on_frame(&self.take_frame());
            }
        }
    }

    /// Gives the frames that the end of the signal is still part of.
    pub fn finish(mut self, on_frame: impl FnMut(&WidthSpectrum)) {
        let silence = vec![0.0; self.window.len()];
        self.push(&silence, &silence, on_frame);
    }

    fn take_frame(&mut self) -> WidthSpectrum {
        let hop = self.hop();
        let [mid, _, added] = &mut self.frames;
        let start = added.len();
        added.extend(&mid[start..]);
        for (mid, added) in mid[start..].chunks(BLOCK).zip(added[start..].chunks_mut(BLOCK)) {
            self.steady.0.process(added);
            self.steady.1.process(mid, added);
        }
        let [mid, side, steady] = self.frames.each_mut().map(|samples| {
            let windowed: Vec<_> =
                samples.iter().zip(&self.window).map(|(sample, gain)| sample * gain).collect();
            samples.drain(..hop);
            self.fourier.forward(&windowed)
        });
        let mut frame = WidthSpectrum::default();
        for (((mid, side), steady), &(cell, [plain, linear])) in
            mid.into_iter().zip(side).zip(steady).zip(&self.bins)
        {
            let (Some(cell), added) = (cell, [plain * mid, steady, linear * mid]) else { continue };
            let bin = Cell {
                mid: mid.norm_sqr().into(),
                side: side.norm_sqr().into(),
                mid_by_side: (mid * side.conj()).re.into(),
                added: added.map(|added| [added.norm_sqr(), (added * side.conj()).re].map(f64::from)),
            };
            frame.cells[cell].add(&bin, 1.0);
        }
        frame
    }
}
