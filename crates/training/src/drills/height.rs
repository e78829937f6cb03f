//! Matching height, and the height test of paper 001.

use super::DrillOption::{Form, Heights, Room, Sound};
use super::matching::{COUNTS, MATCH, NAME};
use super::{Answer, Description, Guessing, Hearing, Needs, words};
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use crate::exercise::Surroundings;
use crate::laws::{LevelLaw, means, own_line};
use crate::progress::rounds::{Answers, group};
use crate::progress::{Section, matching::plain_section};
use crate::questions::Task;
use crate::random;
use crate::statistics::Sample;
use crate::{Placing, Record, Side, diagnosis, exercise::Exercise};
use serde_json::json;

pub const MATCH_HEIGHT: Description = Description {
    id: "height-match",
    name: "Match height",
    task: "Switch between a hidden reference and your answer. Move the bar until they sound equally high.",
    prompt: |_| "Match the height".into(),
    hint: |round| match round.side() {
        Side::First => words("Reference", "Its height is hidden. Listen, then match it."),
        Side::Second => words("Your answer", "Make it as high as the reference"),
    },
    answer: Answer::Elevation,
    options: &[COUNTS, Heights],
    defaults: |exercise| exercise.steps = 9,
    stimulus: |stimulus, _, _| {
        (stimulus.width, stimulus.placing) = (RAISED_WIDTH, Placing::Elevation(stimulus.width))
    },
    feedback: |_, record| crate::summary::in_degrees(record),
    guessing: Some(Guessing {
        fewest: crate::diagnosis::FEWEST_SETTINGS,
        test: diagnosis::guesses_in_range,
        advice: "Try fewer heights, or other material.",
    }),
    sections: levels,
    ..MATCH
};

pub const HEIGHT_TEST: Description = Description {
    id: "height",
    name: "Height test",
    task: "Say how high each sound is. Your answers can tune Height to your ears.",
    prompt: |_| "How high is it?".into(),
    hint: |round| match round.is_practice() {
        true => words("How high is it?", "Practice: this answer does not count"),
        false => words("How high is it?", "Click the height that you hear"),
    },
    keys: NAME.keys,
    answer: Answer::Height,
    hearing: Hearing::ReferenceOnly,
    needs: Needs::OneSource,
    has_right_answer: false,
    options: &[Form([SHORT_FORM, FULL_FORM]), Sound, Room],
    defaults: |exercise| {
        exercise.count = FULL_FORM;
        exercise.surroundings = Surroundings { material: Some("white".into()), room: Some("dry".into()) };
    },
    questions,
    figures: |round| LAW.figures(&Vec::from_iter(round.records())),
    chart: |round| Ok(chart(&Vec::from_iter(round.records()))),
    guessing: None,
    law: Some(LAW),
    sections: |rounds| LAW.sections(rounds, finish_section),
    ..MATCH
};

const LAW: LevelLaw = LevelLaw {
    // The paper's equation 6.
    paper: [0.1065, -0.1437],
    units: [(3, "m/dB"), (2, "m")],
    asked: |record| record.level_difference,
    is_fitted: |record| {
        record.level_difference.is_some_and(|db| (FITTED_DB[0]..=FITTED_DB[1]).contains(&db.into()))
    },
};

/// The width at which heights are matched.
pub const RAISED_WIDTH: f32 = 30.0;
/// Trials of the height test, with its controls.
const FULL_FORM: usize = 100;
const SHORT_FORM: usize = 27;
/// Between two of the 13 real sources.
const SOURCE_METRES: f32 = 0.22;
/// The level differences over which paper 001 found a straight line.
const FITTED_DB: [f64; 2] = [-3.0, 9.0];
const ROW_METRES: f64 = 1.32;
const SCREEN_METRES: f64 = 5.5;
const LIMEN_DEGREES: f64 = 9.0;

fn panned_height(db: f64) -> f64 {
    (LAW.paper[0] * db + LAW.paper[1]).clamp(-ROW_METRES, ROW_METRES)
}

/// In metres, by the paper.
pub(crate) fn expected_height(placing: Placing) -> f32 {
    match placing {
        Placing::Rows(db) => ((1000.0 * panned_height(db.into())).round() / 1000.0) as f32,
        Placing::Source(metres) => metres,
        _ => 0.0,
    }
}

/// The heights just below and above that can be told from this one.
fn limens(metres: f64) -> [f64; 2] {
    let elevation = metres.atan2(SCREEN_METRES);
    [-1.0, 1.0].map(|side| (elevation + side * LIMEN_DEGREES.to_radians()).tan() * SCREEN_METRES)
}

fn questions(&Exercise { count, has_controls, .. }: &Exercise, rng: &mut fastrand::Rng) -> Vec<Task> {
    // Level differences and real sources, each in steps of so many and asked so many times.
    let mut part = |[db_step, source_step]: [usize; 2], [db_times, source_times]: [usize; 2]| {
        let panned: Vec<_> = (-15..=15i8).step_by(db_step).map(|db| Placing::Rows(db.into())).collect();
        let source = |place: i8| Placing::Source((100.0 * SOURCE_METRES * f32::from(place)).round() / 100.0);
        let sources: Vec<_> = (-6..=6).step_by(source_step).filter(|_| has_controls).map(source).collect();
        let mut all = [panned.repeat(db_times), sources.repeat(source_times)].concat();
        random::shuffle(&mut all, rng);
        all
    };
    let (practice, main) = if count < FULL_FORM {
        (Vec::new(), part([3, 3], [2, 1]))
    } else {
        (part([5, 3], [1, 1]), part([1, 1], [2, 2]))
    };
    let rest = (count >= FULL_FORM).then_some(practice.len() + main.len() / 2);
    let task = |(index, &placing): (usize, &Placing)| Task::Height {
        placing,
        is_practice: index < practice.len(),
        after_rest: rest == Some(index),
    };
    practice.iter().chain(&main).enumerate().map(task).collect()
}

/// The share of the answers with one image that lie within the paper's limen.
fn share_within_limen(records: &[&Record]) -> Option<f64> {
    let is_within = |record: &&Record| {
        let [low, high] = limens(record.reference.into());
        (!record.is_practice).then_some(f64::from((low..=high).contains(&record.answer?.into())))
    };
    Some(records.iter().filter_map(is_within).collect::<Sample>())
        .filter(|all| all.count > 0)
        .map(|all| all.mean)
}

/// A curve of expected heights, between its limens.
fn with_limens(label: &str, curve: &[[f64; 2]]) -> Vec<Series> {
    let limen = |side: usize, label| {
        Series::new(label, Mark::Dotted, Tone::Reference, curve.iter().map(|&[x, y]| [x, limens(y)[side]]))
    };
    vec![
        Series::new(label, Mark::Dashes, Tone::Reference, curve.iter().copied()),
        limen(0, "±9°"),
        limen(1, ""),
    ]
}

fn height_axis(label: &str) -> Axis {
    Axis { range: [-2.4, 2.4], ..Axis::covering(label, " m", [-2.0, 2.0]) }
}

/// The answers, the trainee's line and the paper's.
fn chart(records: &[&Record]) -> Chart {
    let curve: Vec<_> = (-15..=15).map(f64::from).map(|db| [db, panned_height(db)]).collect();
    let ticks = (-3..=3).map(|step| (f64::from(5 * step), (5 * step).to_string().replace('-', "−")));
    let mut series = with_limens("Paper", &curve);
    series.extend([means(LAW.points(records), 0.5)].into_iter().chain(own_line(records, FITTED_DB)));
    Chart {
        title: "Heard height against level difference".into(),
        x: Axis { label: "Upper over lower, dB".into(), range: [-16.0, 16.0], ticks: ticks.collect() },
        y: height_axis("Heard"),
        series,
    }
}

/// The height test's real sources, if it had any.
fn controls_chart(records: &[&Record]) -> Option<Chart> {
    let controls = records.iter().filter(|record| record.level_difference.is_none() && !record.is_practice);
    let heard =
        means(controls.filter_map(|record| Some([record.reference, record.answer?].map(f64::from))), 0.11);
    (!heard.points.is_empty()).then(|| Chart {
        title: "Real sources".into(),
        x: Axis { range: [-1.45, 1.45], ..Axis::covering("True height", " m", [-1.0, 1.0]) },
        y: height_axis("Heard"),
        series: with_limens("True", &[[-ROW_METRES; 2], [ROW_METRES; 2]])
            .into_iter()
            .chain([heard])
            .collect(),
    })
}

fn finish_section(section: &mut Section, records: &[&Record]) {
    let several = records.iter().filter(|record| record.several_images && !record.is_practice).count();
    let within = share_within_limen(records);
    section.figures.extend(within.map(|share| ("Within 9°", format!("{:.0}%", 100.0 * share))));
    if several > 0 {
        section.sentences.push(format!("Answers with more than one image, which are left out: {several}."));
    }
    section.charts.extend([chart(records)].into_iter().chain(controls_chart(records)));
    (section.data["several_images"], section.data["within_limen"]) = (json!(several), json!(within));
}

/// One section for each number of heights.
fn levels(rounds: &[Answers]) -> Vec<Section> {
    let section = |(steps, rounds): (u32, Vec<Answers>)| {
        let mut section = plain_section(&format!("{}, {steps} heights", MATCH_HEIGHT.name), &rounds);
        let note = "A bias above zero means that you aim high. Heights within 9° are hard to tell apart.";
        section.sentences.push(note.into());
        section
    };
    group(rounds, |record| record.answer.map(|_| record.steps)).into_iter().map(section).collect()
}
