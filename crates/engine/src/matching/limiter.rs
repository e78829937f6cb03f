//! Keeps a gain that suits the past from making a new sound too loud.
//!
//! It limits the output's power against that of a reference signal, and not against a fixed level. Music whose
//! balance wavers of itself makes it slow, so that it does not pump. Silence makes it quick again.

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
    /// Frames for which silence is only the dip of a change of Mode.
    dip: usize,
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
            dip: 0,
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

    /// The same sound comes back within so many frames. That is no entry, and a quick limit would click.
    pub fn note_dip(&mut self, frames: usize) {
        self.note_change();
        self.dip = frames;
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
        // As a branch, so that the division below need not wait for the last frame's.
        let applied = if self.limit < wanted { std::hint::black_box(self.limit) } else { wanted };
        for (means, step) in self.powers[..2].iter_mut().zip(self.steps) {
            *means = [(1.0 - step) * means[0] + step * reference, (1.0 - step) * means[1] + step * power];
        }
        if self.until_update == 0 {
            self.update(applied);
        }
        self.until_update -= 1;
        let [frames, ceiling, step] = self.response;
        let inertia = frames * self.powers[1][0] + 1e-20;
        let limit = self.limit * ((inertia + ceiling * reference) / (inertia + applied * power));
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
        self.dip = self.dip.saturating_sub(INTERVAL);
        if present[0] < SILENT * self.past_reference && self.dip == 0 {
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

#[test]
fn a_sound_that_is_too_loud_is_limited_at_once_after_silence_but_gently_after_a_dip() {
    let gain_after = |dip: usize| {
        let mut limiter = EntryLimiter::new(48_000.0);
        let play = |limiter: &mut EntryLimiter, frames: usize, [reference, power]: [f32; 2]| {
            (0..frames).fold(1.0, |_, _| limiter.step(1.0, reference, power))
        };
        play(&mut limiter, 48_000, [1.0, 1.0]);
        play(&mut limiter, 4800, [0.0, 0.0]);
        limiter.note_dip(dip);
        play(&mut limiter, 2304, [0.0, 0.0]);
        play(&mut limiter, 240, [1.0, 3.0])
    };
    assert!(gain_after(0) < 0.7 && gain_after(4800) > 0.95, "{} {}", gain_after(0), gain_after(4800));
}
