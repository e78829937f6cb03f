//! Draws the questions of a round.

use crate::drills::diagnose::StereoFault;
use crate::random;
use crate::{Disguise, Placing, exercise::Exercise};
use fastrand::Rng;

/// The most that Strict raises or lowers an octave.
const SPECTRAL_ROVE_DB: f32 = 2.0;

/// What one question asks.
#[derive(Clone, Copy)]
pub enum Task {
    /// Set the pot to the reference, from a start that says nothing of it.
    Set {
        reference: f32,
        start: f32,
    },
    /// The difference is the staircase's to choose.
    Wider {
        second_is_wider: bool,
    },
    Pairs([f32; 4]),
    /// Name what has been done to a song. A mirrored fault is on the other channel.
    Diagnose {
        fault: StereoFault,
        is_mirrored: bool,
    },
    /// Steer the image to a target, which counts from 1 at the left.
    Place {
        target: u8,
        start: f32,
    },
    Height {
        placing: Placing,
        is_practice: bool,
        after_rest: bool,
    },
}

#[derive(Clone)]
pub struct Question {
    pub task: Task,
    /// A level within ±1 dB for each sound, so that what is left of loudness tells nothing.
    pub roves: [f32; 4],
    /// For each side.
    pub disguises: [Disguise; 2],
}

pub fn draw(exercise: &Exercise, rng: &mut Rng) -> Vec<Question> {
    let tasks = (exercise.drill.about().questions)(exercise, rng);
    let question = |task| Question {
        task,
        roves: [(); 4].map(|()| 2.0 * rng.f32() - 1.0),
        disguises: Default::default(),
    };
    let mut questions: Vec<_> = tasks.into_iter().map(question).collect();
    // These come last, so that a seed gives the same questions with and without them.
    for question in questions.iter_mut().filter(|_| exercise.strict) {
        question.disguises = [(); 2].map(|()| Disguise {
            is_mirrored: rng.bool(),
            spectral_rove: std::array::from_fn(|_| SPECTRAL_ROVE_DB * (2.0 * rng.f32() - 1.0)),
        });
    }
    questions
}

/// References that cover the detents evenly, but for the half that an exercise's focus takes.
pub fn over_detents(exercise: &Exercise, rng: &mut Rng) -> Vec<Task> {
    let (count, detents) = (exercise.count, exercise.detents());
    let is_focus = |width: &f32| exercise.focus.is_some_and(|[low, high]| (low..=high).contains(width));
    let focus: Vec<_> = detents.iter().copied().filter(is_focus).collect();
    let focused = if focus.is_empty() { 0 } else { count / 2 };
    let mut references = [evenly(&detents, count - focused, rng), evenly(&focus, focused, rng)].concat();
    random::shuffle(&mut references, rng);
    let task = |reference| Task::Set { reference, start: random::pick(&detents, rng) };
    references.into_iter().map(task).collect()
}

/// One from each of `count` equal parts.
pub fn evenly(values: &[f32], count: usize, rng: &mut Rng) -> Vec<f32> {
    (0..count)
        .map(|part| values[(part * values.len() + rng.u32(..values.len() as u32) as usize) / count])
        .collect()
}
