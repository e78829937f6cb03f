//! One part of a report, and its title.

use super::change::Change;
use super::rounds::Answers;
use crate::Record;
use crate::chart::Chart;
use crate::conditions::{Listening, Pose};
use crate::diagnosis::{guessing_advice, is_guessing};
use crate::statistics::Estimate;
use chrono::NaiveDateTime;
use serde_json::json;

/// About one set of answers that can be compared with each other.
#[derive(Debug, Default)]
pub struct Section {
    pub title: String,
    pub sentences: Vec<String>,
    /// Each a name and its value.
    pub figures: Vec<(&'static str, String)>,
    pub charts: Vec<Chart>,
    pub tables: Vec<Table>,
    /// An object for programs. Its keys are promised for good.
    pub data: serde_json::Value,
    /// Whether an improvement is claimed.
    pub has_improved: bool,
    pub(crate) change: Option<Change>,
    /// The figure in degrees by which a class is compared, and its name.
    pub(crate) standing: Option<(&'static str, Estimate)>,
    pub(crate) latest: Option<NaiveDateTime>,
    pub(crate) conditions: serde_json::Value,
    /// The titles of the exercises that its rounds were part of.
    pub(crate) exercises: Vec<String>,
}

impl Section {
    /// All of `rounds` share one way of listening, which the title adds to `subject`.
    pub(crate) fn new(subject: &str, rounds: &[Answers]) -> Self {
        let answers: usize = rounds.iter().flatten().filter(|record| !record.is_practice).count();
        Self {
            title: title(subject, rounds[0][0]),
            conditions: as_json(rounds[0][0].listening()),
            figures: vec![("Rounds", rounds.len().to_string()), ("Answers", answers.to_string())],
            latest: rounds.iter().flatten().filter_map(|record| record.time).max(),
            exercises: exercises(rounds),
            ..Self::default()
        }
    }

    /// Says which rounds are no better than guessing.
    pub(crate) fn note_guessing(&mut self, rounds: &[Answers]) {
        let guessed: Vec<_> = rounds.iter().map(|round| is_guessing(round)).collect();
        let numbers: Vec<_> = (1..=rounds.len()).filter(|number| guessed[number - 1]).collect();
        let drill = rounds[0][0].drill;
        let advice = guessing_advice(drill);
        // Rounds that are too short to judge alone can be judged together, unless each is its own staircase.
        let is_all = || !drill.is_choice() && is_guessing(&rounds.concat());
        self.sentences.extend(match numbers[..] {
            _ if numbers.len() == rounds.len() || is_all() => {
                Some(format!("These answers are no better than guessing. {advice}"))
            }
            [] => None,
            [.., last] if last == rounds.len() => {
                Some(format!("The latest round is no better than guessing. {advice}"))
            }
            [only] => Some(format!("Round {only} was no better than guessing.")),
            [.., last] => Some(format!(
                "{} rounds were no better than guessing, the last being round {last}.",
                numbers.len()
            )),
        });
        self.data["guessing"] = guessed.into();
    }

    /// Puts the change into words, as one of so many `comparisons` made for this trainee, and completes the data.
    pub(crate) fn finish(&mut self, comparisons: usize) {
        self.data["conditions"] = self.conditions.take();
        self.data["exercises"] = json!(self.exercises);
        if self.exercises.iter().any(|name| !self.title.to_lowercase().contains(&name.to_lowercase())) {
            self.sentences.push(format!("From “{}”.", self.exercises.join("”, “")));
        }
        if let Some(change) = &self.change {
            self.has_improved = change.is_clear(comparisons) && change.estimate.value < 0.0;
            self.sentences.insert(0, change.sentence(comparisons));
            self.data["change"] = json!(change.estimate);
            self.data["improved"] = self.has_improved.into();
        }
    }
}

fn exercises(rounds: &[Answers]) -> Vec<String> {
    let names = rounds.iter().flatten().map(|record| &record.exercise).filter(|name| !name.is_empty());
    std::collections::BTreeSet::from_iter(names).into_iter().cloned().collect()
}

/// The figure that a class's table has no room for.
pub const PACE: &str = "Per answer";

/// `subject`, and whatever is unusual in the way of listening. A class is compared by these titles.
pub fn title(subject: &str, record: &Record) -> String {
    let Listening { has_tone_match, is_strict, head, layout, pose } = record.listening();
    let words = [
        (is_strict && !subject.starts_with("Strict")).then(|| "Strict".into()),
        (!has_tone_match && record.drill.can_match_tone()).then(|| "no Tone Match".into()),
        (!layout.is_empty()).then(|| format!("layout {layout}")),
        (!head.is_empty()).then(|| format!("head {head}")),
        pose.words(),
    ];
    words.into_iter().flatten().fold(subject.into(), |title, words| format!("{title}, {words}"))
}

fn as_json(Listening { has_tone_match, is_strict, head, layout, pose }: Listening) -> serde_json::Value {
    let still = match pose {
        Pose::Still([x, y, yaw]) => {
            Some(json!({ "x": f64::from(x) / 100.0, "y": f64::from(y) / 100.0, "yaw": yaw }))
        }
        Pose::Tracked => None,
    };
    let [head, layout] = [head, layout].map(|name| Some(name).filter(|name| !name.is_empty()));
    json!({ "tone": has_tone_match, "strict": is_strict, "hrir": head, "layout": layout, "tracked": still.is_none(), "pose": still })
}

/// `subject`, and what it was heard on.
pub fn sound_title(subject: &str, Record { material, output, room, .. }: &Record) -> String {
    let sound = [material, output, room].into_iter().filter(|name| !["", "off"].contains(&name.as_str()));
    sound.fold(subject.into(), |title, name| format!("{title}, {name}"))
}

const LISTED_ROUNDS: usize = 8;

/// Figures in rows and columns.
#[derive(Debug)]
pub struct Table {
    pub headings: Vec<&'static str>,
    /// The first cell names the row, and the others are figures.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// One row for each of the latest of so many rounds. The first column numbers them.
    pub(crate) fn of_rounds(
        count: usize,
        headings: &[&'static str],
        row: impl Fn(usize) -> Vec<String>,
    ) -> Self {
        let first = if count > LISTED_ROUNDS { "Latest rounds" } else { "Round" };
        let numbered = |index: usize| [vec![(index + 1).to_string()], row(index)].concat();
        Self {
            headings: [&[first], headings].concat(),
            rows: (count.saturating_sub(LISTED_ROUNDS)..count).map(numbered).collect(),
        }
    }
}
