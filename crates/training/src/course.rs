//! The lessons, and how far a trainee has come through them.

use crate::exercise::{Exercise, Surroundings};
use crate::progress::rounds::Answers;
use crate::summary::hits;
use crate::{Drill, Record};

pub struct Lesson {
    /// It goes into logs, so it never changes.
    pub id: &'static str,
    pub title: &'static str,
    /// What to listen for.
    pub advice: &'static str,
    drill: Drill,
    /// The id of its built-in material.
    material: &'static str,
    /// How many widths, and their range.
    widths: (u32, [f32; 2]),
    /// So many have to be right, of so many.
    mark: [usize; 2],
}

const WHOLE_POT: [f32; 2] = [1.0, 60.0];
/// Percussion narrows again above 35°.
const NARROW_HALF: [f32; 2] = [1.0, 31.0];

pub static LESSONS: [Lesson; 10] = [
    Lesson {
        id: "three-widths",
        title: "Three widths",
        advice: "Width is how far a sound spreads from left to right. Listen to the two violins at its edges, and not \
                 to the middle. Then make your answer as wide as the reference.",
        drill: Drill::Match,
        material: "quintet",
        widths: (3, WHOLE_POT),
        mark: [10, 12],
    },
    Lesson {
        id: "five-widths",
        title: "Five widths",
        advice: "Pick one violin, and follow it as you switch between the reference and your answer. If it moves \
                 outwards, your answer is too wide. Switch often, as the ear forgets a place within seconds.",
        drill: Drill::Match,
        material: "quintet",
        widths: (5, WHOLE_POT),
        mark: [9, 12],
    },
    Lesson {
        id: "narrow",
        title: "Narrow widths",
        advice: "Near the middle, the players are too close to follow one by one. Listen to the size of the whole: a \
                 point, a ball, and then a row with gaps in it.",
        drill: Drill::Match,
        material: "percussion",
        widths: (4, NARROW_HALF),
        mark: [9, 12],
    },
    Lesson {
        id: "wide",
        title: "Wide widths",
        advice: "Above 30°, the whole hardly seems to grow. Listen instead to where the flute stands on the left, \
                 and the oboe on the right.",
        drill: Drill::Match,
        material: "winds",
        widths: (3, [30.0, 60.0]),
        mark: [10, 12],
    },
    Lesson {
        id: "naming",
        title: "Name the width",
        advice: "Now there is nothing to compare with, as in a mix. Point at the outer violin in your mind, and learn \
                 which number goes with each place.",
        drill: Drill::Name,
        material: "quintet",
        widths: (5, WHOLE_POT),
        mark: [9, 12],
    },
    Lesson {
        id: "memory",
        title: "Hold it in mind",
        advice: "The reference plays once, and a silence follows. A sound fades from memory, but a name does not. So \
                 give the width its number while it plays.",
        drill: Drill::Memory,
        material: "quintet",
        widths: (5, WHOLE_POT),
        mark: [8, 11],
    },
    Lesson {
        id: "transfer",
        title: "Other music",
        advice: "The reference is strings, and your answer is percussion. Short, bright sounds are easier to place, \
                 so the two never sound alike. Compare only where their edges are.",
        drill: Drill::Transfer,
        material: "quintet",
        widths: (4, NARROW_HALF),
        mark: [9, 12],
    },
    Lesson {
        id: "small-steps",
        title: "Small steps",
        advice: "Neighbouring widths are now 12° apart. Stay with the flute on the left or the oboe on the right, and \
                 ask only whether it moves when you switch.",
        drill: Drill::Match,
        material: "winds",
        widths: (6, WHOLE_POT),
        mark: [9, 12],
    },
    Lesson {
        id: "restore",
        title: "Restore a mix",
        advice: "In a finished song, width is the level of the sides against the middle. Compare the guitars with \
                 the kick and the bass. Move the pot until switching to the original changes nothing.",
        drill: Drill::Restore,
        material: "song",
        widths: (60, WHOLE_POT),
        mark: [7, 10],
    },
    Lesson {
        id: "faults",
        title: "What is wrong?",
        advice: "Listen first to the kick and the bass: is the middle solid, and does it lean? Then check that the \
                 guitars are where the original has them.",
        drill: Drill::Diagnose,
        material: "song",
        widths: (60, WHOLE_POT),
        mark: [10, 14],
    },
];

impl Lesson {
    pub fn exercise(&self) -> Exercise {
        let answer = (self.drill == Drill::Transfer).then(|| "percussion".into());
        let exercise = Exercise {
            title: self.title.into(),
            lesson: self.id.into(),
            instructions: self.advice.into(),
            steps: self.widths.0,
            range: self.widths.1,
            pass_mark: Some(self.mark[0]),
            count: self.mark[1],
            // A room would widen everything, and leave less to learn.
            surroundings: Surroundings { material: Some(self.material.into()), room: Some("off".into()) },
            answer: Surroundings { material: answer, room: None },
            ..Exercise::of(self.drill)
        };
        exercise.bounded()
    }
}

/// Its place in [`LESSONS`], if it is a lesson. Practice of a lesson's skill has no pass mark.
pub fn place_of(exercise: &Exercise) -> Option<usize> {
    exercise.pass_mark.and(LESSONS.iter().position(|lesson| lesson.id == exercise.lesson))
}

/// Whether the answers of one round have reached its pass mark. None if it has none.
pub fn has_passed<'a>(round: impl IntoIterator<Item = &'a Record> + Clone) -> Option<bool> {
    Some(round.clone().into_iter().next()?.pass_mark? as usize <= hits(round))
}

/// One trainee's place in the course.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Course {
    /// A tick for each of [`LESSONS`].
    pub passed: [bool; LESSONS.len()],
}

impl Course {
    pub fn of(rounds: &[Answers]) -> Self {
        let is_passed = |lesson: &Lesson| {
            let own = rounds.iter().filter(|round| round[0].lesson == lesson.id);
            own.into_iter().any(|round| has_passed(round.iter().copied()) == Some(true))
        };
        Self { passed: LESSONS.each_ref().map(is_passed) }
    }

    pub fn ticks(&self) -> usize {
        self.passed.iter().filter(|&&is_passed| is_passed).count()
    }

    /// The first lesson without a tick. None once the course is complete.
    pub fn next(&self) -> Option<usize> {
        self.passed.iter().position(|is_passed| !is_passed)
    }

    /// Where to go on from a lesson that has just been passed.
    pub(crate) fn next_after(&self, passed: usize) -> Option<usize> {
        (passed + 1..LESSONS.len()).chain(0..passed).find(|&place| !self.passed[place])
    }
}
