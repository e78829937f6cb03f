//! Today's practice: about five minutes of the weakest skill, of skills that are due again, and of Match at the
//! trainee's level.

use super::course::{Course, LESSONS, Lesson};
use super::exercise::LEVELS;
use super::progress::rounds::Answers;
use super::statistics::median;
use super::summary::hits;
use super::{Drill, Record, diagnosis, exercise::Exercise};
use chrono::{Days, NaiveDate};

pub const TITLE: &str = "Today's practice";
const SECONDS: f32 = 300.0;
/// Shares of that time. Match has what is left.
const WEAKEST_SHARE: f32 = 0.4;
const DUE_SHARE: f32 = 0.18;
const MOST_DUE: usize = 2;
const FEWEST_QUESTIONS: usize = 2;
/// For a trainee with no history, and for looking at each result.
const USUAL_SECONDS: f32 = 12.0;
const FEEDBACK_SECONDS: f32 = 3.0;
/// A skill is judged by so many of its latest answers.
const JUDGED: usize = 20;
/// With this share of a round right, a skill has been kept.
const KEPT: f32 = 0.7;
const LONGEST_DAYS: u64 = 32;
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
fn level(latest_first: &[&Record], first: usize) -> (usize, bool) {
    let counts = |record: &&Record| {
        record.lesson.is_empty() && (record.range == [1.0, 60.0] || record.exercise == TITLE)
    };
    let matches = || latest_first.iter().copied().filter(counts);
    let Some(last) = matches().next() else { return (first, false) };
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

fn weak_range(latest_first: &[&Record]) -> Option<[f32; 2]> {
    let listening = latest_first.first()?.listening();
    let alike = latest_first.iter().copied().filter(|record| record.listening() == listening);
    diagnosis::weak_range(&Vec::from_iter(alike))
}

/// How many questions fill `share` of the time, at the pace of these answers.
fn count(share: f32, latest_first: &[&Record]) -> usize {
    let pace = median(latest_first.iter().filter_map(|record| record.seconds.map(f64::from)));
    let each = pace.map_or(USUAL_SECONDS, |seconds| (seconds as f32).clamp(5.0, 40.0)) + FEEDBACK_SECONDS;
    ((share * SECONDS / each).round() as usize).max(FEWEST_QUESTIONS)
}

/// What a lesson teaches, once the trainee has tried it.
struct Skill<'a> {
    lesson: &'static Lesson,
    latest_first: Vec<&'a Record>,
    due: Option<NaiveDate>,
}

impl<'a> Skill<'a> {
    /// The wait doubles each time that the skill is kept when it is due, and is a day again when it is not kept.
    fn of(lesson: &'static Lesson, rounds: &[Answers<'a>]) -> Option<Self> {
        let own = || rounds.iter().filter(|round| round[0].lesson == lesson.id);
        let (mut days, mut due) = (0, None);
        for (day, round) in own().filter_map(|round| Some((round[0].time?.date(), round))) {
            days = match share_right(round) >= KEPT {
                false => 1,
                true if due.is_none_or(|due| day >= due) => (2 * days).clamp(1, LONGEST_DAYS),
                true => continue,
            };
            due = day.checked_add_days(Days::new(days));
        }
        let latest_first = Vec::from_iter(own().flatten().rev().take(JUDGED).copied());
        (!latest_first.is_empty()).then_some(Self { lesson, latest_first, due })
    }

    fn exercise(&self, share: f32) -> Exercise {
        let count = count(share, &self.latest_first);
        Exercise { title: TITLE.into(), pass_mark: None, count, ..self.lesson.exercise() }
    }
}

fn share_right(records: &[&Record]) -> f32 {
    hits(records.iter().copied()) as f32 / records.len() as f32
}

/// `rounds` are one trainee's, oldest first.
pub fn plan(rounds: &[Answers], today: NaiveDate) -> Vec<Exercise> {
    let mut skills = Vec::from_iter(LESSONS.iter().filter_map(|lesson| Skill::of(lesson, rounds)));
    skills.sort_by_key(|skill| skill.due);
    let strength = |place: &usize| share_right(&skills[*place].latest_first);
    let weakest = (0..skills.len()).min_by(|a, b| strength(a).total_cmp(&strength(b)));
    // With no miss anywhere, nothing is weak.
    let weakest = weakest.filter(|place| strength(place) < 1.0).map(|place| skills.remove(place));
    let due = skills.iter().filter(|skill| skill.due.is_some_and(|due| due <= today)).take(MOST_DUE);
    let parts = Vec::from_iter(
        weakest.iter().map(|skill| (skill, WEAKEST_SHARE)).chain(due.map(|skill| (skill, DUE_SHARE))),
    );

    let matches = rounds.iter().flatten().rev().filter(|record| record.drill == Drill::Match);
    let matches = Vec::from_iter(matches.take(RECENT).copied());
    let (level, strict) = level(&matches, usize::from(Course::of(rounds).next().is_none()));
    let matching = Exercise {
        title: TITLE.into(),
        count: count(1.0 - parts.iter().map(|part| part.1).sum::<f32>(), &matches),
        steps: LEVELS[level],
        focus: weak_range(&matches),
        strict,
        ..Exercise::of(Drill::Match)
    };
    parts.into_iter().map(|(skill, share)| skill.exercise(share)).chain([matching]).collect()
}
