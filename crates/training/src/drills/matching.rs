//! The drills in which the pot is set to a width. Every other drill is written as it differs from [`MATCH`].

use super::DrillOption::{self, AnswerSound, Count, Pause, Strict, Widths};
use super::{Answer, Description, Guessing, Hearing, Needs, Tolerance, words};
use crate::introduction::Example;
use crate::questions::{self, Task};
use crate::stimulus::Stimulus;
use crate::summary::Feedback;
use crate::{Record, Side, diagnosis, exercise::Exercise, progress, round::Round, summary};

pub const COUNTS: DrillOption = Count(&[5, 10, 20, 30, 60]);
const WITHOUT_SWITCHING: &str = "The arrows move your answer, and Enter submits";

pub const MATCH: Description = Description {
    id: "match",
    name: "Match",
    task: "Switch between a hidden reference and your answer. Move the pot until they sound equally wide.",
    prompt: |_| "Match the width".into(),
    hint: |round| match round.side() {
        Side::First => words("Reference", "Its width is hidden. Listen, then match it."),
        Side::Second => words("Your answer", "Make it as wide as the reference"),
    },
    sides: [["Reference", "Hear the hidden sound"], ["Answer", "Hear what you have set"]],
    keys: "R plays the reference and A your answer. The arrows move it, and Enter submits",
    answer: Answer::Width,
    hearing: Hearing::Both,
    needs: Needs::FiveSources,
    has_right_answer: true,
    options: &[COUNTS, Widths, Strict],
    defaults: |_| {},
    questions: questions::over_detents,
    stimulus: |_, _, _| {},
    feedback,
    tolerance: Tolerance::of_degrees,
    bars: |round| {
        [round.wait().is_none().then_some(round.answer()), round.revealed().map(|record| record.reference)]
    },
    examples: each_width,
    figures: summary::error_figures,
    lack: |_| None,
    chart: |round| Ok(summary::answers_chart(round)),
    guessing: Some(Guessing {
        fewest: crate::diagnosis::FEWEST_SETTINGS,
        test: diagnosis::guesses_in_range,
        advice: "The first lessons of the course teach narrow and wide.",
    }),
    law: None,
    sections: progress::matching::levels,
};

pub const LEARN: Description = Description {
    id: "learn",
    name: "Learn",
    task: "Explore the pot freely, and get to know five anchor widths.",
    prompt: |_| "Explore the widths".into(),
    hint: |round| words(format!("Width {}", round.answer()), "Move the pot, or click an anchor"),
    keys: "The arrows move the pot, Tab leads to the anchors, and Enter ends",
    answer: Answer::Free,
    hearing: Hearing::AnswerOnly,
    options: &[],
    defaults: |exercise| exercise.count = 1,
    questions: |_, _| vec![Task::Set { reference: 30.0, start: 30.0 }],
    stimulus: |stimulus, _, _| stimulus.rove_db = 0.0,
    figures: |_| Vec::new(),
    guessing: None,
    ..MATCH
};

pub const MEMORY: Description = Description {
    id: "memory",
    name: "Memory",
    task: "The reference plays once. After a pause, set the width that you remember.",
    prompt: |_| "Remember the width".into(),
    keys: WITHOUT_SWITCHING,
    hearing: Hearing::ReferenceOnce,
    options: &[COUNTS, Widths, Pause, Strict],
    ..MATCH
};

pub const NAME: Description = Description {
    id: "name",
    name: "Name it",
    task: "Hear one width and state it, with nothing to compare.",
    prompt: |_| "How wide is this?".into(),
    hint: |_| words("How wide is this?", "Set the pot to the width that you hear"),
    keys: WITHOUT_SWITCHING,
    hearing: Hearing::ReferenceOnly,
    defaults: |exercise| exercise.steps = 5,
    ..MATCH
};

pub const TRANSFER: Description = Description {
    id: "transfer",
    name: "Transfer",
    task: "Match a width on other material, or in another room.",
    options: &[COUNTS, Widths, AnswerSound, Strict],
    defaults: |exercise| exercise.answer.material = Some("winds".into()),
    examples: both_ends_on_both_sides,
    ..MATCH
};

fn feedback(round: &Round, record: &Record) -> Feedback {
    let note = round
        .threshold_covering(record)
        .map(|threshold| format!("Too close to hear: you measured your threshold as {threshold:.1}°"));
    Feedback { note: note.unwrap_or_default(), ..summary::in_degrees(record) }
}

fn example(width: f32, side: Side, name: String, detail: &str) -> Example {
    let stimulus = Stimulus { width, ..Stimulus::default() };
    Example::new([&name, &format!("This is {width}°"), detail], stimulus, side, Some(width))
}

fn each_width(exercise: &Exercise) -> Vec<Example> {
    let detail = |width: f32| match width {
        ..5.0 => "It all comes from one point",
        ..20.0 => "The players sit close together",
        ..38.0 => "Each player has a place of their own",
        _ => "The outer players are far to the sides",
    };
    let of = |width: f32| example(width, Side::First, format!("{width}°"), detail(width));
    exercise.detents().into_iter().map(of).collect()
}

fn both_ends_on_both_sides(exercise: &Exercise) -> Vec<Example> {
    let sides = [
        (Side::First, "Reference", "The reference's music"),
        (Side::Second, "Answer", "Your answer's music"),
    ];
    let pair = |width: f32| {
        sides.map(|(side, name, detail)| example(width, side, format!("{name} {width}°"), detail))
    };
    exercise.range.into_iter().flat_map(pair).collect()
}
