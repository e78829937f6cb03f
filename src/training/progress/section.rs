//! One part of a report, and its title.

use super::change::Change;
use super::rounds::Round;
use super::table::Table;
use crate::training::Record;
use crate::training::chart::Chart;
use crate::training::statistics::Estimate;
use chrono::NaiveDateTime;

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
}

impl Section {
    pub(super) fn new(title: String, rounds: &[Round]) -> Self {
        let answers: usize = rounds.iter().flatten().filter(|record| !record.is_practice).count();
        Self {
            title,
            figures: vec![("Rounds", rounds.len().to_string()), ("Answers", answers.to_string())],
            latest: rounds.iter().flatten().filter_map(|record| record.time).max(),
            ..Self::default()
        }
    }

    /// Puts the change into words, as one of so many `comparisons` made for this trainee.
    pub(super) fn judge(&mut self, comparisons: usize) {
        if let Some(change) = &self.change {
            self.has_improved = change.is_clear(comparisons) && change.estimate.value < 0.0;
            self.sentences.insert(0, change.sentence(comparisons));
            self.data["change"] = serde_json::json!(change.estimate);
            self.data["improved"] = self.has_improved.into();
        }
    }
}

/// The figure that a class's table has no room for.
pub const PACE: &str = "Per answer";

/// `subject`, and what it was heard on.
pub fn sound_title(subject: &str, Record { material, output, room, .. }: &Record) -> String {
    let sound = [material, output, room].into_iter().filter(|name| !["", "off"].contains(&name.as_str()));
    sound.fold(subject.into(), |title, name| format!("{title}, {name}"))
}
