//! Draws the questions of a round.

use super::task::Task;
use super::{Disguise, Drill, Exercise, listening_tests, restore};
use fastrand::Rng;

/// The widths that the Scale drill compares. They are closer where the ear is keener.
const SCALE_WIDTHS: [f32; 10] = [1.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0];

/// The most that Strict raises or lowers an octave.
const SPECTRAL_ROVE_DB: f32 = 2.0;

pub struct Question {
    pub task: Task,
    /// A level within ±1 dB for each sound, so that what is left of loudness tells nothing.
    pub roves: [f32; 4],
    /// For each side.
    pub disguises: [Disguise; 2],
}

pub fn draw(exercise: &Exercise, rng: &mut Rng) -> Vec<Question> {
    let (count, detents) = (exercise.count, exercise.detents());
    let tasks: Vec<_> = match exercise.drill {
        Drill::Learn => vec![Task::Set { reference: 30.0, start: 30.0 }],
        Drill::Threshold => (0..count).map(|_| Task::Wider { second_is_wider: rng.bool() }).collect(),
        Drill::Scale => pairs(count, rng),
        Drill::Placement => listening_tests::placements(count, &detents, rng),
        Drill::Height => listening_tests::heights(count, exercise.has_controls, rng),
        Drill::Restore => {
            let mut references = evenly(&restore::references(), count, rng);
            rng.shuffle(&mut references);
            references.into_iter().map(|reference| Task::Set { reference, start: restore::START }).collect()
        }
        _ => {
            let is_focus =
                |width: &f32| exercise.focus.is_some_and(|[low, high]| (low..=high).contains(width));
            let focus: Vec<_> = detents.iter().copied().filter(is_focus).collect();
            let focused = if focus.is_empty() { 0 } else { count / 2 };
            let mut references =
                [evenly(&detents, count - focused, rng), evenly(&focus, focused, rng)].concat();
            rng.shuffle(&mut references);
            let task = |reference| Task::Set { reference, start: detents[rng.usize(..detents.len())] };
            references.into_iter().map(task).collect()
        }
    };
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

/// One from each of `count` equal parts.
fn evenly(values: &[f32], count: usize, rng: &mut Rng) -> Vec<f32> {
    (0..count)
        .map(|part| values[(part * values.len() + rng.u32(..values.len() as u32) as usize) / count])
        .collect()
}

/// Pairs that do not overlap, none twice until all have been asked.
fn pairs(count: usize, rng: &mut Rng) -> Vec<Task> {
    let picks = (0..1u32 << SCALE_WIDTHS.len()).filter(|picked| picked.count_ones() == 4);
    let mut all: Vec<[f32; 4]> = picks
        .map(|picked| {
            let mut widths = (0..).zip(SCALE_WIDTHS).filter(|(bit, _)| picked >> bit & 1 == 1);
            [(); 4].map(|()| widths.next().map_or(0.0, |(_, width)| width))
        })
        .collect();
    rng.shuffle(&mut all);
    let either_first =
        |&[a, b, c, d]: &[f32; 4]| Task::Pairs(if rng.bool() { [a, b, c, d] } else { [c, d, a, b] });
    all.iter().cycle().take(count).map(either_first).collect()
}
