//! The end of a round: a verdict, and one next step.

use crate::audibility::Teachable;
use crate::course::{self, Course, LESSONS};
use crate::drills::DrillOption;
use crate::exercise::{Exercise, HEIGHT_LEVELS, LEVELS};
use crate::progress::matching::test_named;
use crate::{diagnosis, practice, round::Round};

/// Shares of right answers from which a round is too easy, and below which it is too hard.
const EASY: f32 = 0.85;
const HARD: f32 = 0.5;

#[derive(Clone, Debug, PartialEq)]
pub enum NextStep {
    /// The same exercise, with new questions.
    Again,
    /// The lesson at this place in the course.
    Lesson(usize),
    /// A drill with other options.
    Drill(Box<Exercise>),
    /// The next part of today's practice.
    NextPart,
    Course,
    Progress,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// Such as "12 of 12 right".
    pub score: String,
    /// What that means, and what to do about it.
    pub advice: String,
    /// None if there is no pass mark.
    pub has_passed: Option<bool>,
    pub next: NextStep,
    /// For the button that takes that step.
    pub action: String,
}

/// What the next step depends on, besides the round itself.
pub struct Situation<'a> {
    pub course: &'a Course,
    /// A drill's options as the trainee chose them, before they were fitted to the material.
    pub chosen: &'a Exercise,
    pub teachable: Option<Teachable>,
    pub next_part: Option<&'a Exercise>,
}

type Step = (String, NextStep, String);

fn step(advice: impl Into<String>, next: NextStep, action: impl Into<String>) -> Step {
    (advice.into(), next, action.into())
}

fn in_words(count: u32) -> String {
    let words = ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    words.get((count as usize).wrapping_sub(2)).map_or(count.to_string(), |word| (*word).into())
}

impl Round {
    pub fn outcome(&self, situation: &Situation) -> Outcome {
        let (exercise, answered) = (self.exercise(), self.records().len());
        let has_passed = exercise.pass_mark.map(|mark| self.hits() >= mark);
        let score = match self.figures().first() {
            _ if self.drill().counts_hits() => {
                format!("{} of {answered} {}", self.hits(), exercise.tolerance().words())
            }
            Some((name, value)) if self.lack().is_none() && self.drill().is_choice() => {
                format!("{name} {value}")
            }
            _ => format!("{answered} of {} answered", self.count()),
        };
        let (advice, next, action) = match (has_passed, situation.next_part) {
            (_, Some(part)) => {
                step(format!("Next is {}", as_sentence(part.subject())), NextStep::NextPart, "Next part")
            }
            (Some(has_passed), _) => self.after_pass_mark(has_passed, situation.course),
            _ if exercise.title.is_empty() => self.after_drill(situation),
            _ => self.after_exercise(),
        };
        Outcome { score, advice, has_passed, next, action }
    }

    fn after_pass_mark(&self, has_passed: bool, course: &Course) -> Step {
        let (mark, lesson) =
            (self.exercise().pass_mark.unwrap_or_default(), course::place_of(self.exercise()));
        match lesson.map(|place| course.next_after(place)) {
            Some(_) if !has_passed => step(
                format!("You need {mark}. Hear the examples again, and try once more."),
                NextStep::Again,
                "Try again",
            ),
            None if !has_passed => step(format!("You need {mark} to pass."), NextStep::Again, "Try again"),
            None => step("You have passed.", NextStep::Progress, "See Progress"),
            Some(Some(next)) => step(
                format!("You have passed. Next is lesson {}: {}", next + 1, as_sentence(LESSONS[next].title)),
                NextStep::Lesson(next),
                "Next lesson",
            ),
            Some(None) => step(
                "You have finished the course. Five minutes a day will keep it in your ears.",
                NextStep::Course,
                "Finish",
            ),
        }
    }

    fn after_exercise(&self) -> Step {
        match test_named(&self.exercise().title) {
            _ if self.exercise().title == practice::TITLE => {
                step("That is all for today. Come back tomorrow.", NextStep::Progress, "See Progress")
            }
            _ if self.records().len() < self.count() => {
                step("The round is not complete.", NextStep::Again, "New round")
            }
            Some((_, 0)) => {
                step("Take the course, and then the post-test.", NextStep::Course, "To the course")
            }
            Some(_) => step("Progress compares this with your pre-test.", NextStep::Progress, "See Progress"),
            None => step("Progress shows how it compares.", NextStep::Progress, "See Progress"),
        }
    }

    fn after_drill(&self, situation: &Situation) -> Step {
        let (records, chosen) = (Vec::from_iter(self.records()), situation.chosen);
        let share = self.hits() as f32 / records.len().max(1) as f32;
        let other = match self.drill() {
            drill if !drill.about().has_right_answer => {
                return step("Progress pools all your rounds of it.", NextStep::Progress, "See Progress");
            }
            drill if !drill.counts_hits() || records.len() < self.count() || chosen.drill != drill => None,
            _ if share >= EASY => self.other_level(situation, true).or_else(|| harder_still(chosen)),
            _ if share < HARD => self.other_level(situation, false),
            _ => None,
        };
        match other {
            Some((action, exercise)) => step(format!("{action}."), NextStep::Drill(exercise.into()), action),
            None if diagnosis::is_guessing(&records)
                && self.drill().spreads_sources()
                && !self.drill().is_choice() =>
            {
                step("Start with the lessons.", NextStep::Course, "To the course")
            }
            None => step("Play another round.", NextStep::Again, "New round"),
        }
    }

    /// The nearest level that really has more, or fewer, to choose from on this material.
    fn other_level(
        &self,
        &Situation { chosen, teachable, .. }: &Situation,
        is_up: bool,
    ) -> Option<(String, Exercise)> {
        let (levels, noun): (&[u32], _) = match chosen.drill {
            drill if drill.offers(DrillOption::Widths) => (&LEVELS, "widths"),
            drill if drill.offers(DrillOption::Heights) => (&HEIGHT_LEVELS, "heights"),
            _ => return None,
        };
        let mut others = levels.iter().map(|&steps| {
            let exercise = Exercise { steps, ..chosen.clone() };
            (
                teachable.map_or(steps, |teachable| exercise.clone().fitted_to(teachable, false).steps),
                exercise,
            )
        });
        let present = self.exercise().steps;
        let (steps, exercise) = match is_up {
            true => others.find(|other| other.0 > present && other.1.steps > chosen.steps),
            false => others.rfind(|other| other.0 < present),
        }?;
        Some((format!("Try {} {noun}", in_words(steps)), exercise))
    }
}

/// For a drill that has no finer steps.
fn harder_still(chosen: &Exercise) -> Option<(String, Exercise)> {
    match chosen.drill {
        drill if drill.offers(DrillOption::Original) && chosen.original => {
            Some(("Hide the original".into(), Exercise { original: false, ..chosen.clone() }))
        }
        drill if drill.offers(DrillOption::Strict) && !chosen.strict => {
            Some(("Try Strict".into(), Exercise { strict: true, ..chosen.clone() }))
        }
        _ => None,
    }
}

pub(crate) fn as_sentence(title: &str) -> String {
    if title.ends_with('?') { title.into() } else { format!("{title}.") }
}
