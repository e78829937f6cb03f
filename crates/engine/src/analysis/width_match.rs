//! Finds the pot and the bands that give a track the width of a reference, on a stereo pair.

use super::width_spectrum::{Cell, WidthSpectrum};
use crate::dsp::db_to_gain;
use crate::settings::{Setting, Settings};
use crate::sources::side_bands::BandResponses;
use crate::sources::side_law::{NEUTRAL_WIDTH, side_gain};

/// What [`solve`] sets.
pub const SOLVED: [Setting; 4] = [Setting::Width, Setting::Low, Setting::Mid, Setting::High];

const AUDIBLE: (f32, f32) = (20.0, 20_000.0);
const ROUNDS: usize = 30;
/// How much each band is wanted at 100 %. The middle one most, so that the pot shows the overall width.
const PULL_TO_FLAT: [f32; 3] = [0.01, 0.025, 0.01];

/// Low, mid and high. What Mono Below takes out is in none of them.
pub fn band_edges(settings: &Settings) -> [(f32, f32); 3] {
    let ([low, high], lowest) = (settings.crossovers(), settings.bands().mono_below.unwrap_or(AUDIBLE.0));
    [(lowest, low), (low.max(lowest), high), (high, AUDIBLE.1)]
}

/// Side over mid in each band, in dB.
pub fn band_widths(spectrum: &WidthSpectrum, settings: &Settings) -> [Option<f32>; 3] {
    band_edges(settings).map(|(from, to)| spectrum.width_db(from, to))
}

fn parts(settings: &Settings, rate: f32) -> Vec<BandResponses> {
    WidthSpectrum::frequencies().map(|hz| settings.bands().responses_at(hz, rate)).collect()
}

fn through(input: &WidthSpectrum, parts: &[BandResponses], settings: &Settings) -> WidthSpectrum {
    let (own, added) = (f64::from(side_gain(settings.width)), f64::from(settings.added_gain()));
    let weights = settings.bands().weights();
    let cell = |(cell, parts): (&Cell, &BandResponses)| {
        let response = parts.response(&weights);
        let side =
            own * own * cell.side + 2.0 * own * added * cell.added_by_side + added * added * cell.added;
        Cell {
            mid: cell.mid,
            side: side.max(0.0) * f64::from(response.norm_sqr()),
            mid_by_side: own * cell.mid_by_side * f64::from(response.re),
            ..Cell::default()
        }
    };
    WidthSpectrum { cells: input.cells.iter().zip(parts).map(cell).collect() }
}

/// What natural widening makes of `input`.
pub fn output_spectrum(input: &WidthSpectrum, settings: &Settings, rate: f32) -> WidthSpectrum {
    let settings = Settings { width: settings.curve().degrees(settings.width), ..*settings };
    through(input, &parts(&settings, rate), &settings)
}

/// `settings` with [`SOLVED`] set as near as they reach. None if the two have no band in common.
pub fn solve(
    input: &WidthSpectrum,
    reference: &WidthSpectrum,
    settings: &Settings,
    rate: f32,
) -> Option<Settings> {
    let (parts, targets) = (parts(settings, rate), band_widths(reference, settings));
    let shortfalls = |trial: &Settings| -> [Option<f32>; 3] {
        let widths = band_widths(&through(input, &parts, trial), trial);
        std::array::from_fn(|band| Some(targets[band]? - widths[band]?))
    };
    shortfalls(settings).iter().flatten().next()?;
    let fit = |width: f32| {
        let mut trial = Settings { width, low: 100.0, mid: 100.0, high: 100.0, ..*settings };
        for _ in 0..ROUNDS {
            for (&band, shortfall) in SOLVED[1..].iter().zip(shortfalls(&trial)) {
                // Never zero, from which no factor leads back.
                trial.set(band, (trial.get(band) * db_to_gain(shortfall.unwrap_or(0.0))).max(0.01));
            }
        }
        let miss: f32 = shortfalls(&trial).iter().flatten().map(|db| db.abs()).sum();
        let bend = trial.bands().gains.into_iter().zip(PULL_TO_FLAT);
        let bend: f32 = bend.map(|(gain, pull)| pull * (20.0 * gain.log10()).abs()).sum();
        (miss + bend + 1e-4 * (width - NEUTRAL_WIDTH).abs(), trial)
    };
    let (_, mut best) =
        (2..=120).map(|halves| fit(halves as f32 / 2.0)).min_by(|a, b| a.0.total_cmp(&b.0))?;
    best.width = settings.curve().place(best.width);
    for setting in SOLVED {
        best.set(setting, (10.0 * best.get(setting)).round() / 10.0);
    }
    Some(best)
}
