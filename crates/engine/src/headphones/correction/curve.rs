//! One ear's gain against frequency.

use crate::dsp::spectrum::Fourier;
use serde::{Deserialize, Serialize};

/// An equaliser's bands change their shape in the treble with its rate, and its files name none. This is the usual one.
pub const DESIGN_RATE: f32 = 48_000.0;
/// A curve is level above this.
pub const HIGHEST_HZ: f32 = 22_000.0;
const LOWEST_HZ: f32 = 5.0;
const STEPS_IN_OCTAVE: f32 = 192.0;

/// Close enough together for any curve that a filter can follow.
pub fn frequencies() -> impl Iterator<Item = f32> {
    (0u16..)
        .map(|step| LOWEST_HZ * (f32::from(step) / STEPS_IN_OCTAVE).exp2())
        .take_while(|&hz| hz < HIGHEST_HZ)
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    Peak,
    LowShelf,
    HighShelf,
    LowPass,
    HighPass,
    BandPass,
    Notch,
}

/// A biquad of Bristow-Johnson's Audio EQ Cookbook. A shelf has half its gain at `hz`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Band {
    pub shape: Shape,
    pub hz: f32,
    pub gain_db: f32,
    pub q: f32,
}

impl Band {
    fn power(&self, hz: f32) -> f64 {
        let warped = |hz: f32| (std::f64::consts::PI * f64::from(hz / DESIGN_RATE)).tan();
        let (w, a, d) = (
            warped(hz) / warped(self.hz),
            10f64.powf(f64::from(self.gain_db) / 40.0),
            1.0 / f64::from(self.q),
        );
        // The factors of s², s and 1.
        let (above, below) = match self.shape {
            Shape::Peak => ([1.0, d * a, 1.0], [1.0, d / a, 1.0]),
            Shape::LowShelf => ([a, a * a.sqrt() * d, a * a], [a, a.sqrt() * d, 1.0]),
            Shape::HighShelf => ([a * a, a * a.sqrt() * d, a], [1.0, a.sqrt() * d, a]),
            Shape::LowPass => ([0.0, 0.0, 1.0], [1.0, d, 1.0]),
            Shape::HighPass => ([1.0, 0.0, 0.0], [1.0, d, 1.0]),
            Shape::BandPass => ([0.0, d, 0.0], [1.0, d, 1.0]),
            Shape::Notch => ([1.0, 0.0, 1.0], [1.0, d, 1.0]),
        };
        let squared = |[high, band, low]: [f64; 3]| (low - high * w * w).powi(2) + (band * w).powi(2);
        squared(above) / squared(below)
    }
}

/// The sum of a gain, bands and graphs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Curve {
    pub gain_db: f32,
    pub bands: Vec<Band>,
    /// Each has points of hertz and dB, in rising order. They are joined by straight lines over octaves, and level beyond.
    pub graphs: Vec<Vec<[f32; 2]>>,
}

impl Curve {
    /// The magnitude of an impulse response. Its delay and its phase are left out.
    pub fn of_response(taps: &[f32], rate: f32) -> Self {
        let fourier = Fourier::covering((4 * taps.len()).max(4 * rate as usize));
        let (spectrum, bins_per_hz) = (fourier.forward(taps), fourier.size() as f32 / rate);
        let point = |hz: f32| {
            let place = hz * bins_per_hz;
            let [low, high] = [0, 1].map(|next| spectrum[place as usize + next].norm());
            let db = 20.0 * (low + place.fract() * (high - low)).max(1e-9).log10();
            [hz, (1000.0 * db).round() / 1000.0]
        };
        Self {
            graphs: vec![frequencies().take_while(|&hz| hz < 0.499 * rate).map(point).collect()],
            ..Self::default()
        }
    }

    pub fn db(&self, hz: f32) -> f32 {
        let hz = hz.min(HIGHEST_HZ);
        let of_graph =
            |points: &Vec<[f32; 2]>| match points.split_at(points.partition_point(|point| point[0] <= hz)) {
                ([.., low], [high, ..]) => {
                    low[1] + (high[1] - low[1]) * (hz / low[0]).ln() / (high[0] / low[0]).ln()
                }
                ([.., end], []) | ([], [end, ..]) => end[1],
                ([], []) => 0.0,
            };
        let power: f64 = self.bands.iter().map(|band| band.power(hz)).product();
        self.gain_db + 10.0 * power.max(1e-20).log10() as f32 + self.graphs.iter().map(of_graph).sum::<f32>()
    }
}
