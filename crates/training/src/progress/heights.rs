//! Matching height: one section for each level.

use super::matching::plain_section;
use super::rounds::{Round, group};
use super::section::Section;
use crate::Drill;

pub fn sections(rounds: &[Round]) -> Vec<Section> {
    let groups = group(rounds, |record| {
        record.answer.filter(|_| record.drill == Drill::HeightMatch).map(|_| record.steps)
    });
    groups.iter().map(|(steps, rounds)| section(*steps, rounds)).collect()
}

fn section(steps: u32, rounds: &[Round]) -> Section {
    let mut section = plain_section(&format!("{}, {steps} heights", Drill::HeightMatch.name()), rounds);
    section
        .sentences
        .push("A bias above zero means that you aim high. Heights within 9° are hard to tell apart.".into());
    section
}
