//! The drills in which the pot is set to a width. Every other drill is written as it differs from [`MATCH`].

use super::DrillOption::{self, AnswerSound, Count, Pause, Strict, Widths};
use super::{Answer, Description, Guessing, Hearing, Needs, words};
use crate::questions::{self, Task};
use crate::{Record, Side, diagnosis, progress, round::Round, summary};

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
    miss: in_audible_steps,
    figures: summary::error_figures,
    lack: |_| None,
    chart: |round| Ok(summary::answers_chart(round)),
    guessing: Some(Guessing {
        test: diagnosis::guesses_in_range,
        advice: "To get to know narrow and wide, choose Learn on the start page of Train.",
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
    ..MATCH
};

fn in_audible_steps(round: &Round, record: &Record) -> Option<[String; 2]> {
    let (known, answer, reference) = (round.audibility.as_ref()?, record.answer?, record.reference);
    if known.is_inaudible(answer, reference) {
        let headline = format!("{}° off: too close to hear", (answer - reference).abs());
        return Some(words(headline, "Less than one audible step, by a model of hearing"));
    }
    let own = known.own_steps(answer, reference).map(|own| format!(", or {own:.1} of your own"));
    let note = format!("{:.1} audible steps{}", known.steps(answer, reference), own.unwrap_or_default());
    Some([summary::verdict(record), note])
}
