//! Finds the pot, the bands and the crossovers that bring a track's width by frequency nearest to a reference's,
//! on a stereo pair.

use super::width_spectrum::{Cell, WidthSpectrum, added_kind, width_db};
use crate::dsp::spectrum::Complex32;
use crate::dsp::svf::warp;
use crate::settings::{Mode, Setting, Settings};
use crate::sources::lookahead::linear_phase::smoothing;
use crate::sources::side_law::{NEUTRAL_WIDTH, is_neutral, side_gain};
use std::ops::Range;

/// What [`solve`] sets.
pub const SOLVED: [Setting; 6] =
    [Setting::Width, Setting::Low, Setting::Mid, Setting::High, Setting::LowHz, Setting::HighHz];
/// In dB rms. A curve that ends within this of the reference's has reached it.
pub const REACHED_DB: f32 = 1.5;

const AUDIBLE: (f32, f32) = (20.0, 20_000.0);
/// No third octave may end 3 dB further off than it began. The rest is room for the model's error.
const MAX_WORSENING_DB: f32 = 2.5;
/// A third octave at this frequency is measured to 1 dB, and a lower one less well.
const DOUBT_HZ: f32 = 150.0;
const MAX_DOUBT_DB: f32 = 2.5;
const BASS_HZ: f32 = 250.0;
/// Side over mid: bass under the first counts as mono, and a side under the second as none.
const MONO_DB: f32 = -20.0;
const NO_SIDE_DB: f32 = -45.0;
/// How much the pot, each band and each crossover are wanted at their defaults, in dB for each factor of e.
/// The middle band most, so that the pot shows the overall width.
const PULL_TO_DEFAULT: [f32; 6] = [0.001, 0.015, 0.04, 0.015, 0.02, 0.02];
/// The search is Storn and Price's differential evolution, as the rules leave the cost with many hollows.
const POPULATION: usize = 40;
const GENERATIONS: usize = 150;

/// Low, mid and high. What Mono Below takes out is in none of them.
pub fn band_edges(settings: &Settings) -> [(f32, f32); 3] {
    let ([low, high], lowest) = (settings.crossovers(), settings.bands().mono_below.unwrap_or(AUDIBLE.0));
    [(lowest, low), (low.max(lowest), high), (high, AUDIBLE.1)]
}

/// Whether [`output_spectrum`] is only a guess. What the pot does to separated sources depends on each of them.
pub fn is_estimate(settings: &Settings) -> bool {
    settings.mode == Mode::Sources && !is_neutral(settings.curve().degrees(settings.width))
}

/// Natural widening, cell by cell.
struct Model<'a> {
    input: &'a WidthSpectrum,
    rate: f32,
    /// For each cell, the warped frequencies whose gains it gets, and their weights.
    frequencies: Vec<Vec<(f32, f32)>>,
}

impl<'a> Model<'a> {
    fn new(input: &'a WidthSpectrum, mode: Mode, rate: f32) -> Self {
        let smoothing = smoothing(rate);
        let around = |hz: f32| {
            let is_smoothed = mode == Mode::Linear && hz < 20.0 * smoothing[smoothing.len() - 1].0;
            let offsets = if is_smoothed { &smoothing[..] } else { &[(0.0, 1.0)] };
            offsets.iter().map(|(offset, weight)| (warp((hz + offset).abs(), rate), *weight)).collect()
        };
        Self { input, rate, frequencies: WidthSpectrum::frequencies().map(around).collect() }
    }

    /// The width has to be in degrees.
    fn output(&self, settings: &Settings) -> WidthSpectrum {
        let (own, added) = (f64::from(side_gain(settings.width)), f64::from(settings.added_gain()));
        let (bands, kind) = (settings.bands(), added_kind(settings));
        let (steady, plain) = (bands.steady_gain(self.rate), bands.response(self.rate));
        let cell = |(cell, frequencies): (&Cell, &Vec<(f32, f32)>)| {
            let response: Complex32 = if settings.is_steady() {
                frequencies.iter().map(|&(warped, weight)| weight * steady(warped)).sum::<f32>().into()
            } else {
                plain(frequencies[0].0)
            };
            let [added_power, added_by_side] = cell.added[kind];
            let side =
                own * own * cell.side + 2.0 * own * added * added_by_side + added * added * added_power;
            Cell {
                mid: cell.mid,
                side: side.max(0.0) * f64::from(response.norm_sqr()),
                mid_by_side: own * cell.mid_by_side * f64::from(response.re),
                ..Cell::default()
            }
        };
        WidthSpectrum { cells: self.input.cells.iter().zip(&self.frequencies).map(cell).collect() }
    }
}

fn in_degrees(settings: &Settings) -> Settings {
    Settings { width: settings.curve().degrees(settings.width), ..*settings }
}

/// What natural widening makes of `input`, before Position moves it.
pub fn output_spectrum(input: &WidthSpectrum, settings: &Settings, rate: f32) -> WidthSpectrum {
    Model::new(input, settings.mode, rate).output(&in_degrees(settings))
}

/// How far one curve is from another, over the third octaves that are compared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distance {
    pub rms_db: f32,
    /// The third octave that is furthest off, and how much too wide it is.
    pub worst_hz: f32,
    pub worst_db: f32,
}

/// What [`solve`] has found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    pub settings: Settings,
    pub before: Distance,
    pub after: Distance,
    /// The reference's bass is wider than this track's mono one.
    pub keeps_bass_mono: bool,
}

/// One third octave, with its widths in dB.
struct Third {
    hz: f32,
    cells: Range<usize>,
    began: f32,
    /// None where the reference is silent, or Mono Below holds the track.
    reference: Option<f32>,
    allowed: Range<f32>,
    is_mono_bass: bool,
}

impl Third {
    fn width_in(&self, spectrum: &WidthSpectrum) -> f32 {
        let cells = spectrum.cells[self.cells.clone()].iter();
        let (mid, side) = cells.fold((0.0, 0.0), |(mid, side), cell| (mid + cell.mid, side + cell.side));
        // With neither, a band at 0 has taken out a sound that was all side.
        width_db(mid.max(1e-30), side)
    }
}

fn thirds(
    input: &WidthSpectrum,
    began: &WidthSpectrum,
    reference: &WidthSpectrum,
    start: &Settings,
) -> Vec<Third> {
    let third = |(hz, from, to): (f32, f32, f32)| {
        let (own, began, reference) =
            (input.width_db(from, to)?, began.width_db(from, to)?, reference.width_db(from, to));
        // A low third octave holds few bins, so its distance is less sure.
        let doubt = (DOUBT_HZ / hz).min(MAX_DOUBT_DB);
        let reach = |towards: f32| MAX_WORSENING_DB + 2.0 * (towards - doubt).max(0.0);
        let mut allowed = reference
            .map_or(f32::MIN..f32::MAX, |aim| began - reach(began - aim)..began + reach(aim - began));
        let is_mono_bass = hz <= BASS_HZ && own < MONO_DB;
        if is_mono_bass {
            allowed.end = allowed.end.min(own.max(began).max(NO_SIDE_DB) + 0.1);
        }
        let reference = reference.filter(|_| hz > band_edges(start)[0].0);
        Some(Third { hz, cells: WidthSpectrum::span(from, to), began, reference, allowed, is_mono_bass })
    };
    WidthSpectrum::third_octaves().filter_map(third).collect()
}

fn distance(thirds: &[Third], output: &WidthSpectrum) -> Option<Distance> {
    let errors =
        thirds.iter().filter_map(|third| Some((third.hz, third.width_in(output) - third.reference?)));
    let (worst_hz, worst_db) = errors.clone().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    let squares: f32 = errors.clone().map(|(_, db)| db * db).sum();
    Some(Distance { rms_db: (squares / errors.count() as f32).sqrt(), worst_hz, worst_db })
}

/// A place in the search: each of [`SOLVED`], from 0 to 1.
type Point = [f32; SOLVED.len()];

fn is_crossover(setting: Setting) -> bool {
    matches!(setting, Setting::LowHz | Setting::HighHz)
}

fn point_of(settings: &Settings) -> Point {
    SOLVED.map(|setting| {
        let ((min, max), value) = (setting.bounds(), settings.get(setting));
        if is_crossover(setting) { (value / min).ln() / (max / min).ln() } else { (value / max).sqrt() }
    })
}

/// The values are rounded as they are shown, so that the rules hold for just what is set.
fn settings_at(point: &Point, start: &Settings) -> Settings {
    let mut settings = *start;
    for (setting, share) in SOLVED.into_iter().zip(point) {
        let (min, max) = setting.bounds();
        let (crossover, other) =
            ((min * (max / min).powf(*share)).round(), (10.0 * max * share * share).round() / 10.0);
        settings.set(setting, if is_crossover(setting) { crossover } else { other });
    }
    settings.high_hz = settings.crossovers()[1];
    if settings.mode == Mode::Sources {
        // Only there is the outcome known.
        settings.width = NEUTRAL_WIDTH;
    }
    settings
}

fn search(known: [Point; 2], cost: impl Fn(&Point) -> f32) -> Point {
    let mut rng = fastrand::Rng::with_seed(1);
    let random = std::iter::repeat_with(|| std::array::from_fn(|_| rng.f32()));
    let mut all: Vec<_> =
        known.into_iter().chain(random).take(POPULATION).map(|own| (cost(&own), own)).collect();
    for _ in 0..GENERATIONS {
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        for index in 0..POPULATION {
            let [good, a, b] =
                [POPULATION / 4, POPULATION, POPULATION].map(|among| all[rng.usize(..among)].1);
            let (own, step) = (all[index].1, 0.4 + 0.6 * rng.f32());
            let moved = |at: usize| (own[at] + step * (good[at] - own[at] + a[at] - b[at])).clamp(0.0, 1.0);
            let trial = std::array::from_fn(|at| if rng.f32() < 0.9 { moved(at) } else { own[at] });
            all[index] = Some((cost(&trial), trial)).filter(|new| new.0 < all[index].0).unwrap_or(all[index]);
        }
    }
    all.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(known[0], |best| best.1)
}

/// Sets [`SOLVED`] in `start` to go `amount`, from 0 to 1, of the way to the reference. The settings stay if
/// none are nearer. None if the two have no third octave in common.
pub fn solve(
    input: &WidthSpectrum,
    reference: &WidthSpectrum,
    start: &Settings,
    amount: f32,
    rate: f32,
) -> Option<Fit> {
    let (model, defaults) = (Model::new(input, start.mode, rate), point_of(&Settings::default()));
    let known = settings_at(&point_of(&in_degrees(start)), start);
    let start = &if is_estimate(start) {
        Settings { width: start.curve().place(known.width), ..*start }
    } else {
        *start
    };
    let began = model.output(&in_degrees(start));
    let thirds = thirds(input, &began, reference, start);
    let before = distance(&thirds, &began)?;
    // The rms error against the aims, and the dB by which the rules are broken.
    let judge = |output: &WidthSpectrum, aims: &[Option<f32>]| {
        let (mut squares, mut broken) = (0.0, 0.0);
        for (third, aim) in thirds.iter().zip(aims) {
            let width = third.width_in(output);
            squares += aim.map_or(0.0, |aim| (width - aim).powi(2));
            broken += (width - third.allowed.end).max(third.allowed.start - width).max(0.0);
        }
        ((squares / aims.iter().flatten().count() as f32).sqrt(), broken)
    };
    let fit = |aims: &[Option<f32>], from: Point| {
        search([point_of(&known), from], |point| {
            let settings = settings_at(point, start);
            let (error, broken) = judge(&model.output(&settings), aims);
            let bend = |(setting, pull): (Setting, f32)| {
                pull * ((settings.get(setting) + 1.0) / (Settings::default().get(setting) + 1.0)).ln().abs()
            };
            let penalty = if broken > 0.0 { 0.5 + 20.0 * broken } else { 0.0 };
            error + penalty + SOLVED.into_iter().zip(PULL_TO_DEFAULT).map(bend).sum::<f32>()
        })
    };
    let mut aims = Vec::from_iter(thirds.iter().map(|third| third.reference));
    let mut best = fit(&aims, defaults);
    if amount < 1.0 {
        let whole = model.output(&settings_at(&best, start));
        let part = |third: &Third| third.began + amount * (third.width_in(&whole) - third.began);
        aims = thirds.iter().map(|third| third.reference.map(|_| part(third))).collect();
        best = fit(&aims, best);
    }
    let solved = settings_at(&best, start);
    let output = model.output(&solved);
    let after = distance(&thirds, &output)
        .filter(|after| after.rms_db < before.rms_db && judge(&output, &aims).1 == 0.0);
    let settings = after.map_or(*start, |_| Settings { width: start.curve().place(solved.width), ..solved });
    let is_held = |third: &Third| {
        third.is_mono_bass && third.reference.is_some_and(|aim| aim > third.allowed.end + 3.0)
    };
    Some(Fit {
        settings,
        before,
        after: after.unwrap_or(before),
        keeps_bass_mono: thirds.iter().any(is_held),
    })
}
