//! The placement test of paper 004: a noise is steered to seven targets.

use super::DrillOption::Sound;
use super::matching::MATCH;
use super::{Answer, Description, Hearing, Needs, words};
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use crate::laws::{self, LevelLaw};
use crate::progress::Section;
use crate::questions::Task;
use crate::random;
use crate::statistics::Sample;
use crate::{Record, exercise::Exercise};
use serde_json::json;

pub const TARGETS: u8 = 7;
pub const LEVELS_OF_RATING: u8 = 5;

pub const PLACEMENT: Description = Description {
    id: "placement",
    name: "Placement test",
    task: "Steer a noise to each of seven targets. Your answers can tune stereo panning for a moving listener.",
    prompt: |round| {
        let target = round.target().unwrap_or_default();
        format!("Steer the sound to target {target} of {TARGETS}, counted from the left")
    },
    hint: |round| {
        let headline = format!("Target {}", round.target().unwrap_or_default());
        words(headline, "Steer the sound there, then give both ratings")
    },
    keys: "The arrows steer. Tab leads to the two ratings, and then to Submit",
    answer: Answer::Balance,
    hearing: Hearing::AnswerOnly,
    needs: Needs::OneSource,
    has_right_answer: false,
    options: &[Sound],
    defaults: |exercise| (exercise.count, exercise.surroundings.material) = (21, Some("white".into())),
    questions,
    figures: |round| LAW.figures(&Vec::from_iter(round.records())),
    chart: |round| Ok(chart(&Vec::from_iter(round.records()))),
    guessing: None,
    law: Some(LAW),
    sections: |rounds| LAW.sections(rounds, finish_section),
    ..MATCH
};

const LAW: LevelLaw = LevelLaw {
    // The paper's equation 5.
    paper: [17.0, 0.3],
    units: [(1, "dB"); 2],
    asked: |record| Some(record.reference),
    is_fitted: |record| record.target.is_some_and(|target| (2..TARGETS).contains(&target)),
};

/// Where a target lies along the pair, from −1 to 1.
pub fn place_of(target: u8) -> f32 {
    2.0 * f32::from(target - 1) / f32::from(TARGETS - 1) - 1.0
}

/// Each target equally often, and none twice running.
fn questions(exercise: &Exercise, rng: &mut fastrand::Rng) -> Vec<Task> {
    let (count, detents, mut targets) = (exercise.count, exercise.detents(), Vec::new());
    while targets.len() < count {
        let mut all: Vec<_> = (1..=TARGETS).collect();
        random::shuffle(&mut all, rng);
        if all.first() != targets.last() {
            targets.extend(all);
        }
    }
    targets[..count]
        .iter()
        .map(|&target| Task::Place { target, start: random::pick(&detents, rng) })
        .collect()
}

/// The answers, the trainee's line and the paper's.
fn chart(records: &[&Record]) -> Chart {
    let paper = [-1.0, 1.0].map(|x| [x, LAW.paper[0] * x + LAW.paper[1]]);
    let series =
        [Series::new("Paper", Mark::Dashes, Tone::Reference, paper), laws::means(LAW.points(records), 0.05)];
    Chart {
        title: "Level against target".into(),
        x: Axis {
            range: [-1.08, 1.08],
            ..Axis::covering("Share of the way to a loudspeaker", "", [-1.0, 1.0])
        },
        y: Axis { range: [-22.0, 22.0], ..Axis::covering("Right over left, dB", "", [-20.0, 20.0]) },
        series: series.into_iter().chain(laws::own_line(records, [-0.75, 0.75])).collect(),
    }
}

fn finish_section(section: &mut Section, records: &[&Record]) {
    section.charts.push(chart(records));
    for (index, (name, key)) in
        [("Width", "image_width"), ("Confidence", "confidence")].into_iter().enumerate()
    {
        let ratings: Sample =
            records.iter().filter_map(|record| record.ratings[index]).map(f64::from).collect();
        let mean = (ratings.count > 0).then_some(ratings.mean);
        section.figures.extend(mean.map(|mean| (name, format!("{mean:.1}"))));
        section.data[key] = json!(mean);
    }
}
