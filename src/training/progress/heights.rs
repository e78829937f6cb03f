//! Matching height: one section for each level.

use super::figures::{degrees, signed};
use super::matching::{Score, latest_rounds};
use super::ranges::Errors;
use super::rounds::{Round, group};
use super::section::Section;
use super::{change, curves};
use crate::training::Drill;

pub fn sections(rounds: &[Round]) -> Vec<Section> {
    let groups = group(rounds, |record| {
        record.answer.filter(|_| record.drill == Drill::HeightMatch).map(|_| record.steps)
    });
    groups.iter().map(|(steps, rounds)| section(*steps, rounds)).collect()
}

fn section(steps: u32, rounds: &[Round]) -> Section {
    let mut section = Section::new(format!("{}, {steps} heights", Drill::HeightMatch.name()), rounds);
    let (errors, last) = (Errors::of(rounds.iter().flatten().copied()), (rounds.len() - 1).max(1) as f64);
    section.change = change::of_error("Mean error", rounds, |index| index as f64 / last);
    section
        .sentences
        .push("A bias above zero means that you aim high. Heights within 9° are hard to tell apart.".into());
    section
        .figures
        .extend([("Mean error", degrees(errors.absolute.mean)), ("Bias", signed(errors.signed.mean, "°"))]);
    section.standing = errors.absolute.estimate().map(|error| ("Mean error", error.at_least(0.0)));
    let mean = |records: &[&_]| Some(Errors::of(records.iter().copied()).absolute.mean);
    section.charts.extend(curves::by_round("Learning curve", ("Mean error", "°"), rounds, mean));
    section.charts.push(curves::answers(rounds));
    section.tables.push(latest_rounds(rounds));
    section.data = serde_json::json!(Score::from(errors));
    section.data["kind"] = Drill::HeightMatch.id().into();
    section
}
