//! The Scale drill: which of two pairs differs more. All its rounds together give a personal scale.

use super::DrillOption::Count;
use super::matching::MATCH;
use super::threshold::THRESHOLD;
use super::{Answer, Description, Hearing, words};
use crate::progress::rounds::Answers;
use crate::progress::{Section, Table};
use crate::questions::Task;
use crate::random;
use crate::scaling::{self, Fit};
use crate::statistics::Estimate;
use fastrand::Rng;
use serde_json::json;

pub const SCALE: Description = Description {
    id: "scale",
    name: "Scale",
    task: "Which pair differs more? Your answers give your own scale for the pot.",
    prompt: |_| "Which pair differs more in width?".into(),
    hint: |round| {
        let which = if round.sound().is_some_and(|sound| sound % 2 == 0) { "narrower" } else { "wider" };
        words(round.side_name(), format!("Two widths take turns: now the {which}"))
    },
    sides: [["Pair A", "Hear its two widths in turn"], ["Pair B", "Hear its two widths in turn"]],
    keys: THRESHOLD.keys,
    answer: Answer::Choice(["Pair A differs more", "Pair B differs more"]),
    hearing: Hearing::Pairs,
    has_right_answer: false,
    options: &[Count(&[30, 60, 120, 210])],
    defaults: |exercise| exercise.count = 60,
    questions: |exercise, rng| pairs(exercise.count, rng),
    figures: |_| Vec::new(),
    chart: |round| {
        let fit = scaling::fit(&scaling::judgements(round.records().iter()));
        fit.map(|fit| fit.chart()).map_err(|unfit| unfit.to_string())
    },
    guessing: None,
    sections: |rounds| vec![section(rounds)],
    ..MATCH
};

/// The widths that the Scale drill compares. They are closer where the ear is keener.
const SCALE_WIDTHS: [f32; 10] = [1.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0];

/// Pairs that do not overlap, none twice until all have been asked.
fn pairs(count: usize, rng: &mut Rng) -> Vec<Task> {
    let picks = (0..1u32 << SCALE_WIDTHS.len()).filter(|picked| picked.count_ones() == 4);
    let mut all: Vec<[f32; 4]> = picks
        .map(|picked| {
            let mut widths = (0..).zip(SCALE_WIDTHS).filter(|(bit, _)| picked >> bit & 1 == 1);
            [(); 4].map(|()| widths.next().map_or(0.0, |(_, width)| width))
        })
        .collect();
    random::shuffle(&mut all, rng);
    let either_first =
        |&[a, b, c, d]: &[f32; 4]| Task::Pairs(if rng.bool() { [a, b, c, d] } else { [c, d, a, b] });
    all.iter().cycle().take(count).map(either_first).collect()
}

fn section(rounds: &[Answers]) -> Section {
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
