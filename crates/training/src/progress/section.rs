//! One part of a report, and its title.

use super::change::Change;
use super::rounds::Round;
use super::table::Table;
use crate::Record;
use crate::chart::Chart;
use crate::conditions::{Listening, Pose};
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
    pub(super) change: Option<Change>,
    /// The figure in degrees by which a class is compared, and its name.
    pub(super) standing: Option<(&'static str, Estimate)>,
    pub(super) latest: Option<NaiveDateTime>,
    pub(super) conditions: serde_json::Value,
}

impl Section {
    /// All of `rounds` share one way of listening, which the title adds to `subject`.
    pub(super) fn new(subject: &str, rounds: &[Round]) -> Self {
        let answers: usize = rounds.iter().flatten().filter(|record| !record.is_practice).count();
        Self {
            title: title(subject, rounds[0][0]),
            conditions: as_json(rounds[0][0].listening()),
            figures: vec![("Rounds", rounds.len().to_string()), ("Answers", answers.to_string())],
            latest: rounds.iter().flatten().filter_map(|record| record.time).max(),
            ..Self::default()
        }
    }

    /// Puts the change into words, as one of so many `comparisons` made for this trainee, and completes the data.
    pub(super) fn finish(&mut self, comparisons: usize) {
        self.data["conditions"] = self.conditions.take();
        if let Some(change) = &self.change {
            self.has_improved = change.is_clear(comparisons) && change.estimate.value < 0.0;
            self.sentences.insert(0, change.sentence(comparisons));
            self.data["change"] = json!(change.estimate);
            self.data["improved"] = self.has_improved.into();
        }
    }
}

/// The figure that a class's table has no room for.
pub const PACE: &str = "Per answer";

pub const AUDIBLE_STEPS: &str = "Audible steps";

/// `subject`, and whatever is unusual in the way of listening. A class is compared by these titles.
pub fn title(subject: &str, record: &Record) -> String {
    let Listening { has_tone_match, is_strict, head, pose } = record.listening();
    let words = [
        (is_strict && !subject.starts_with("Strict")).then(|| "Strict".into()),
        (!has_tone_match && !record.drill.is_listening_test()).then(|| "no Tone Match".into()),
        (!head.is_empty()).then(|| format!("head {head}")),
        pose.words(),
    ];
    words.into_iter().flatten().fold(subject.into(), |title, words| format!("{title}, {words}"))
}

fn as_json(Listening { has_tone_match, is_strict, head, pose }: Listening) -> serde_json::Value {
    let still = match pose {
        Pose::Still([x, y, yaw]) => {
            Some(json!({ "x": f64::from(x) / 100.0, "y": f64::from(y) / 100.0, "yaw": yaw }))
        }
        Pose::Tracked => None,
    };
    let head = Some(head).filter(|head| !head.is_empty());
    json!({ "tone": has_tone_match, "strict": is_strict, "hrir": head, "tracked": still.is_none(), "pose": still })
}

/// `subject`, and what it was heard on.
pub fn sound_title(subject: &str, Record { material, output, room, .. }: &Record) -> String {
    let sound = [material, output, room].into_iter().filter(|name| !["", "off"].contains(&name.as_str()));
    sound.fold(subject.into(), |title, name| format!("{title}, {name}"))
}
