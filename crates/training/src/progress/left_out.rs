//! The rounds that a user has chosen not to count.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// For the name of each log, the trainees in lower case. A log written by hand may hold several.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct LeftOut(BTreeMap<String, BTreeSet<String>>);

impl LeftOut {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, log: &str, trainee: &str) -> bool {
        self.0.get(log).is_some_and(|trainees| trainees.contains(&trainee.to_lowercase()))
    }

    pub fn set(&mut self, log: &str, trainee: &str, is_left_out: bool) {
        let trainees = self.0.entry(log.into()).or_default();
        if is_left_out {
            trainees.insert(trainee.to_lowercase());
        } else {
            trainees.remove(&trainee.to_lowercase());
            self.0.retain(|_, trainees| !trainees.is_empty());
        }
    }

    /// Makes the changes that led from `before` to `after`, and keeps all else.
    pub fn follow(&mut self, before: &Self, after: &Self) {
        for (from, other, is_left_out) in [(before, after, false), (after, before, true)] {
            for (log, trainees) in &from.0 {
                let changed = trainees.iter().filter(|trainee| !other.contains(log, trainee));
                changed.for_each(|trainee| self.set(log, trainee, is_left_out));
            }
        }
    }
}

/// None if there are none.
pub fn left_out_sentence(count: usize) -> Option<String> {
    match count {
        0 => None,
        1 => Some("1 round is left out.".into()),
        _ => Some(format!("{count} rounds are left out.")),
    }
}
