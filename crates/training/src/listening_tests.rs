//! The plans of the listening tests of paper 004 (placement) and paper 001 (height).

use super::Placing;
use super::task::Task;
use fastrand::Rng;

pub const TARGETS: u8 = 7;
pub const LEVELS_OF_RATING: u8 = 5;
/// Trials of the height test, with its controls.
pub const FULL_FORM: usize = 100;
pub const SHORT_FORM: usize = 27;
/// Between two of the 13 real sources.
const SOURCE_METRES: f32 = 0.22;

/// Each target equally often, and none twice running.
pub fn placements(count: usize, detents: &[f32], rng: &mut Rng) -> Vec<Task> {
    let mut targets = Vec::new();
    while targets.len() < count {
        let mut all: Vec<_> = (1..=TARGETS).collect();
        rng.shuffle(&mut all);
        if all.first() != targets.last() {
            targets.extend(all);
        }
    }
    targets[..count]
        .iter()
        .map(|&target| Task::Place { target, start: detents[rng.usize(..detents.len())] })
        .collect()
}

pub fn heights(count: usize, has_controls: bool, rng: &mut Rng) -> Vec<Task> {
    // Level differences and real sources, each in steps of so many and asked so many times.
    let mut part = |[db_step, source_step]: [usize; 2], [db_times, source_times]: [usize; 2]| {
        let panned: Vec<_> = (-15..=15i8).step_by(db_step).map(|db| Placing::Rows(db.into())).collect();
        let source = |place: i8| Placing::Source((100.0 * SOURCE_METRES * f32::from(place)).round() / 100.0);
        let sources: Vec<_> = (-6..=6).step_by(source_step).filter(|_| has_controls).map(source).collect();
        let mut all = [panned.repeat(db_times), sources.repeat(source_times)].concat();
        rng.shuffle(&mut all);
        all
    };
    let (practice, main) = if count < FULL_FORM {
        (Vec::new(), part([3, 3], [2, 1]))
    } else {
        (part([5, 3], [1, 1]), part([1, 1], [2, 2]))
    };
    let rest = (count >= FULL_FORM).then_some(practice.len() + main.len() / 2);
    let task = |(index, &placing): (usize, &Placing)| Task::Height {
        placing,
        is_practice: index < practice.len(),
        after_rest: rest == Some(index),
    };
    practice.iter().chain(&main).enumerate().map(task).collect()
}
