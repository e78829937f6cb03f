//! The personal scale, from all rounds of Scale together.

use super::rounds::{Round, group};
use super::section::Section;
use super::table::Table;
use crate::Drill;
use crate::scaling::{self, Fit};
use crate::statistics::Estimate;
use serde_json::json;

pub fn sections(rounds: &[Round]) -> Vec<Section> {
    let groups = group(rounds, |record| (record.drill == Drill::Scale).then_some(()));
    groups.iter().map(|((), rounds)| section(rounds)).collect()
}

fn section(rounds: &[Round]) -> Section {
    let mut section = Section::new("Personal scale", rounds);
    section.data = json!({ "kind": "scale" });
    match scaling::fit(&scaling::judgements(rounds.iter().flatten().copied())) {
        Err(unfit) => section.sentences.push(unfit.to_string()),
        Ok(fit) => {
            let (first, last) = (fit.levels[0], fit.levels[fit.levels.len() - 1]);
            if let Some(middle) = halfway(&fit) {
                section
                    .sentences
                    .push(format!("To the ear, {middle:.0}° is halfway from {first}° to {last}°."));
                section.figures.push(("Halfway", format!("{middle:.0}°")));
            }
            if fit.is_restrained {
                let caution =
                    "The answers are too consistent to show their noise, so the intervals are rough.";
                section.sentences.push(caution.into());
            }
            section.charts.push(fit.chart());
            section.tables.push(table(&fit));
            section.data["levels"] = json!(fit.levels);
            section.data["values"] = json!(fit.values);
        }
    }
    section
}

fn halfway(fit: &Fit) -> Option<f32> {
    let above = fit.shares.iter().position(|share| share.value >= 0.5)?;
    let below = above.checked_sub(1)?;
    let part = (0.5 - fit.shares[below].value) / (fit.shares[above].value - fit.shares[below].value);
    Some(fit.levels[below] + part as f32 * (fit.levels[above] - fit.levels[below]))
}

fn table(fit: &Fit) -> Table {
    let row = |(level, Estimate { value, low, high }): (&f32, &Estimate)| {
        let cells = [format!("{level}°"), format!("{value:.2}"), format!("{low:.2} to {high:.2}")];
        cells.map(|cell| cell.replace('-', "−")).into()
    };
    Table {
        headings: vec!["Width Pot", "Heard width", "95% interval"],
        rows: fit.levels.iter().zip(&fit.shares).map(row).collect(),
    }
}
