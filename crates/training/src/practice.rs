//! Today's practice: about ten minutes, picked from the trainee's history.

use super::exercise::{LEVELS, Surroundings};
use super::{Drill, Record, diagnosis, exercise::Exercise};

pub const TITLE: &str = "Today's practice";
const SECONDS: f32 = 600.0;
/// For a trainee with no history, and for looking at each result.
const USUAL_SECONDS: f32 = 15.0;
const FEEDBACK_SECONDS: f32 = 3.0;
/// Mean errors in degrees that move the level up and down, over this many answers.
const GOOD: f32 = 4.0;
const POOR: f32 = 8.0;
const ENOUGH: usize = 10;
const RECENT: usize = 200;
/// From this level on, the next step up is Strict, and only then finer widths.
const FIRST_STRICT: usize = 1;

fn mean_error<'a>(records: impl Iterator<Item = &'a Record>, fewest: usize) -> Option<f32> {
    let errors: Vec<_> = records.filter_map(Record::error).map(f32::abs).collect();
    (errors.len() >= fewest).then(|| errors.iter().sum::<f32>() / errors.len() as f32)
}

/// An index into [`LEVELS`], and whether it is Strict: what was last played, or one step from it.
fn level(latest_first: &[&Record]) -> (usize, bool) {
    let counts = |record: &&Record| {
        record.drill == Drill::Match && (record.range == [1.0, 60.0] || record.exercise == TITLE)
    };
    let matches = || latest_first.iter().copied().filter(counts);
    let Some(last) = matches().next() else { return (0, false) };
    let (level, strict) = (LEVELS.partition_point(|&level| level < last.steps), last.is_strict);
    let is_alike =
        |record: &&Record| (record.steps, record.is_strict, record.range) == (last.steps, strict, last.range);
    // A part of the pot leaves less room for error.
    let error = mean_error(matches().take_while(is_alike).take(3 * ENOUGH), ENOUGH)
        .map(|error| error * 59.0 / (last.range[1] - last.range[0]).max(1.0));
    let (level, strict) = match error {
        Some(..=GOOD) if !strict && level >= FIRST_STRICT => (level, true),
        Some(..=GOOD) => (level + 1, strict),
        Some(POOR..) if strict && level <= FIRST_STRICT => (level, false),
        Some(POOR..) => (level.saturating_sub(1), strict),
        _ => (level, strict),
    };
    (level.min(LEVELS.len() - 1), strict)
}

/// Only Match counts, as the other drills have errors of other sizes.
fn weak_range(latest_first: &[&Record]) -> Option<[f32; 2]> {
    let matches = || latest_first.iter().copied().filter(|record| record.drill == Drill::Match);
    let listening = matches().next()?.listening();
    diagnosis::weak_range(&Vec::from_iter(matches().filter(|record| record.listening() == listening)))
}

/// `history` is one trainee's, oldest first. `other_material` is any that they are not using.
pub fn plan<'a>(history: impl DoubleEndedIterator<Item = &'a Record>, other_material: &str) -> Vec<Exercise> {
    let recent: Vec<_> = history.rev().filter(|record| record.drill.matches_width()).take(RECENT).collect();
    let mut times: Vec<_> = recent
        .iter()
        .filter(|record| record.drill == Drill::Match)
        .filter_map(|record| record.seconds)
        .collect();
    times.sort_by(f32::total_cmp);
    let each = times.get(times.len() / 2).map_or(USUAL_SECONDS, |seconds| seconds.clamp(5.0, 40.0))
        + FEEDBACK_SECONDS;
    let ((level, strict), focus) = (level(&recent), weak_range(&recent));
    let part = |drill, share: f32, seconds: f32, level: usize| Exercise {
        title: TITLE.into(),
        count: (share * SECONDS / seconds).round() as usize,
        steps: LEVELS[level],
        focus,
        strict,
        ..Exercise::of(drill)
    };
    let pause = 2.0 * (level + 1) as f32;
    let easier = level.saturating_sub(1);
    let last = if level < 3 {
        part(Drill::Name, 0.2, each / 2.0, easier)
    } else {
        let answer = Surroundings { material: Some(other_material.into()), room: None };
        Exercise { answer, ..part(Drill::Transfer, 0.2, each, easier) }
    };
    vec![
        part(Drill::Match, 0.55, each, level),
        Exercise { pause, ..part(Drill::Memory, 0.25, each + pause, easier) },
        last,
    ]
}
