//! Keeps a gain that suits the past from making a new sound too loud.
//!
//! It limits the output's power against that of a reference signal, and not against a fixed level. Music whose
//! balance wavers of itself makes it slow, so that it does not pump. Silence makes it quick again.

use super::covariance::FAULTY;
use crate::block::{BLOCK, Channel, SILENCE};
use crate::dsp::loudness::{HIGH_PASS_HZ, SHELF_GAINS, SHELF_HZ};
use crate::dsp::svf::Svf;
use crate::dsp::vector::add_scaled;
use crate::panning::pan::SOURCES;
use std::ops::Range;

/// In power, over the reference's: for calm sounds, and for those that waver.
const CEILINGS: [f32; 2] = [1.2, 1.55];
/// In power: the limit rests so far above the gain, and brief excesses use that up first.
const SLACK: f32 = 1.5;
/// In seconds: the limit's quickest response, and its slowest while the output is outside [`PLAUSIBLE`].
const ATTACK: f32 = 0.0003;
const URGENT: f32 = 0.002;
const PLAUSIBLE: Range<f32> = 0.5..4.0;
/// In seconds: what the response gains for each unit of wavering, and from a start or a change of the settings.
const PATIENCE: f32 = 100.0;
const PATIENCE_AFTER_CHANGE: f32 = 0.5;
/// Less is no wavering, and an entry itself must not count as more.
const WAVERING: Range<f32> = 0.1..0.2;
/// A patient limit is smoothed over so many seconds, or its ripple would distort.
const SMOOTHING: f32 = 0.004;
/// The time constants of an instant, of the present, of the last moments, of a change, and of the past.
const SECONDS: [f32; 5] = [0.0005, 0.004, 0.05, 0.15, 1.5];
/// A share of the past power under which there is silence.
const SILENT: f32 = 1e-4;
/// The slow figures are worked out once in so many frames, which saves most of the work.
const INTERVAL: usize = 8;

/// Call [`Self::step`] for each frame, and [`Self::settle`] after each block. It lives on the audio thread.
#[derive(Clone, Copy)]
pub struct EntryLimiter {
    rate: f32,
    steps: [f32; 5],
    /// In power: the most gain, and the gain that was last asked for.
    limit: f32,
    wanted: f32,
    /// The share of the power that is taken off, after each of two smoothers.
    depth: [f32; 2],
    /// The reference's power and the signal's: in this instant, at present, and over the last moments.
    powers: [[f32; 2]; 3],
    past_reference: f32,
    /// How far the ratio of those two has swung: lately, and in the past.
    wavering: [f32; 2],
    after_change: f32,
    until_update: usize,
    /// What follows from those: frames of inertia, the ceiling, and the step of the depth's smoothers.
    response: [f32; 3],
}

impl EntryLimiter {
    pub fn new(rate: f32) -> Self {
        Self {
            rate,
            steps: SECONDS.map(|seconds| 1.0 / (seconds * rate)),
            limit: SLACK,
            wanted: 1.0,
            depth: [0.0; 2],
            powers: Default::default(),
            past_reference: 0.0,
            wavering: [0.0; 2],
            after_change: PATIENCE_AFTER_CHANGE,
            until_update: 0,
            response: [0.0; 3],
        }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.rate);
    }

    /// Other settings make the same music waver by another amount, which is not known yet.
    pub fn note_change(&mut self) {
        self.after_change = PATIENCE_AFTER_CHANGE;
    }

    /// The last gain, if it was less than was asked for.
    pub fn limited_gain(&self) -> Option<f32> {
        (self.depth[1] > 0.0).then(|| (self.wanted * (1.0 - self.depth[1])).sqrt())
    }

    /// Whether it takes off more than 3 dB.
    pub fn is_limiting_hard(&self) -> bool {
        self.depth[1] > 0.5
    }

    /// Gives `gain`, or less. The two powers are this frame's, and `power` is from before the gain.
    #[inline(always)]
    pub fn step(&mut self, gain: f32, reference: f32, power: f32) -> f32 {
        let wanted = gain * gain;
        if wanted > self.wanted {
            self.limit *= wanted / self.wanted;
        }
        self.wanted = wanted;
        let applied = lesser(self.limit, wanted);
        for (means, step) in self.powers[..2].iter_mut().zip(self.steps) {
            *means = [(1.0 - step) * means[0] + step * reference, (1.0 - step) * means[1] + step * power];
        }
        if self.until_update == 0 {
            self.update(applied);
        }
        self.until_update -= 1;
        let [frames, ceiling, step] = self.response;
        let inertia = frames * self.powers[1][0] + 1e-20;
        let limit = self.limit * (inertia + ceiling * reference) / (inertia + applied * power);
        self.limit = lesser(if limit > 1e-4 { limit } else { 1e-4 }, SLACK * wanted);
        if self.limit >= wanted && self.depth[1] < 1e-7 {
            self.depth = [0.0; 2];
            return gain;
        }
        self.depth[0] += step * ((1.0 - self.limit / wanted).max(0.0) - self.depth[0]);
        self.depth[1] += step * (self.depth[0] - self.depth[1]);
        gain * (1.0 - self.depth[1]).max(0.0).sqrt()
    }

    #[inline(always)]
    fn update(&mut self, applied: f32) {
        self.until_update = INTERVAL;
        let [_, _, moments, change, past] = self.steps.map(|step| INTERVAL as f32 * step);
        let [instant, present, recent] = self.powers;
        let recent = [0, 1].map(|own| recent[own] + moments * (instant[own] - recent[own]));
        self.powers[2] = recent;
        let to_share = (recent[0] + 1e-20).recip();
        let swing = applied * (instant[1] - instant[0] * (recent[1] * to_share)).abs() * to_share;
        self.wavering[1] += past * (self.wavering[0] - self.wavering[1]);
        self.wavering[0] +=
            change * (swing.clamp(WAVERING.start, WAVERING.end) - WAVERING.start - self.wavering[0]);
        self.past_reference += past * (present[0] - self.past_reference);
        // Before any sound, nothing is known yet.
        self.after_change -= change * self.after_change * f32::from(self.past_reference > 0.0);
        if present[0] < SILENT * self.past_reference {
            (self.wavering, self.after_change) = ([0.0; 2], 0.0);
        }
        let output = applied * present[1];
        if output > PLAUSIBLE.end * present[0] && self.after_change < URGENT {
            // This is another sound, so how the last one wavered says nothing.
            self.wavering = [0.0, self.wavering[1].min(URGENT / PATIENCE)];
        }
        let patience = PATIENCE * self.wavering[1] + self.after_change;
        let heeded = if output < PLAUSIBLE.start * present[0] { patience.min(URGENT) } else { patience };
        let step = (1.0 + self.rate * SMOOTHING.min(0.05 * patience)).recip();
        self.response = [self.rate * (ATTACK + heeded), CEILINGS[1].min(CEILINGS[0] + patience), step];
    }

    pub fn settle(&mut self) {
        let rest = self.wavering.iter_mut().chain([&mut self.after_change]);
        for value in self.powers.as_flattened_mut().iter_mut().chain(rest) {
            *value = if value.is_finite() && *value > 1e-22 { *value } else { 0.0 };
        }
        // However long a silence is, it stays one.
        if self.past_reference > 0.0 {
            self.past_reference = self.past_reference.max(1e-15);
        }
    }
}

/// One instruction, where `min` takes several for the sake of non-numbers.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The sources, and enough silence to fill a vector.
const LANES: usize = 8;

/// The K-weighted power of two mixes of the sources, frame by frame.
pub struct MixPowers {
    /// What each source gives each loudspeaker, in each mix.
    pub gains: [[[f32; 5]; SOURCES]; 2],
    shelf: Svf<LANES>,
    high_pass: Svf<LANES>,
}

impl MixPowers {
    pub fn new(rate: f32) -> Self {
        let (shelf, high_pass) = (Svf::new(SHELF_HZ, rate), Svf::damped(HIGH_PASS_HZ, 2.0, rate));
        Self { gains: Default::default(), shelf, high_pass }
    }

    /// The first mix leaves each channel as it is.
    pub fn of_channels(rate: f32) -> Self {
        let unchanged = std::array::from_fn(|from| std::array::from_fn(|to| f32::from(from == to)));
        Self { gains: [unchanged, Default::default()], ..Self::new(rate) }
    }

    pub fn reset(&mut self) {
        self.shelf.reset();
        self.high_pass.reset();
    }

    #[inline(always)]
    pub fn measure(&mut self, sources: [&[f32]; SOURCES], frames: Range<usize>) -> [Channel; 2] {
        let (mut rows, mut shelf, mut high_pass) = ([[0.0; LANES]; BLOCK], self.shelf, self.high_pass);
        let rows = &mut rows[..frames.len()];
        for (lane, source) in sources.iter().enumerate() {
            rows.iter_mut().zip(&source[frames.clone()]).for_each(|(row, sample)| row[lane] = *sample);
        }
        for row in rows.iter_mut() {
            // A fault would otherwise ring in the filters for long.
            row.iter_mut().for_each(|sample| *sample = -lesser(-lesser(*sample, FAULTY), FAULTY));
            let parts = shelf.step(*row);
            for (lane, shelved) in row.iter_mut().enumerate() {
                *shelved =
                    parts.low[lane] + SHELF_GAINS[0] * parts.band[lane] + SHELF_GAINS[1] * parts.high[lane];
            }
            *row = high_pass.step(*row).high;
        }
        let mut weighted = [SILENCE; SOURCES];
        for (lane, source) in weighted.iter_mut().enumerate() {
            source.iter_mut().zip(&*rows).for_each(|(sample, row)| *sample = row[lane]);
        }
        (self.shelf, self.high_pass) = (shelf, high_pass);
        self.shelf.settle();
        self.high_pass.settle();
        let mut powers = [SILENCE; 2];
        for (power, gains) in powers.iter_mut().zip(&self.gains) {
            for speaker in (0..5).filter(|&speaker| gains.iter().any(|gains| gains[speaker] != 0.0)) {
                let mut feed = SILENCE;
                for (source, gains) in weighted.iter().zip(gains).filter(|(_, gains)| gains[speaker] != 0.0) {
                    add_scaled(&mut feed, &source[..frames.len()], gains[speaker]);
                }
                power.iter_mut().zip(&feed[..frames.len()]).for_each(|(sum, sample)| *sum += sample * sample);
            }
        }
        powers
    }
}
