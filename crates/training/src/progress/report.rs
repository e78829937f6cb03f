//! A report over all trainees.

use super::rounds::{Round, group};
use super::{Filter, Score, Section, Trainee, class};
use crate::{Drill, Record};

/// The name of a log, and its answers.
pub type NamedRound<'a> = (&'a str, &'a [Record]);

#[derive(Debug)]
pub struct Report {
    /// Of all width-matching answers together.
    pub score: Score,
    /// Trainees side by side. Empty unless there are several.
    pub class: Vec<Section>,
    pub trainees: Vec<Trainee>,
    /// How many rounds fit the filter, but are left out.
    pub left_out: usize,
}

impl Report {
    /// Of rounds without names, none of which can be left out.
    pub fn new(rounds: &[Vec<Record>], filter: &Filter) -> Self {
        Self::of_logs(rounds.iter().map(|round| ("", &round[..])), filter)
    }

    /// `logs` are oldest first.
    pub fn of_logs<'a>(logs: impl Iterator<Item = NamedRound<'a>>, filter: &Filter) -> Self {
        let is_wanted = |record: &&Record| record.drill != Drill::Learn && filter.admits(record);
        let (mut rounds, mut left_out) = (Vec::new(), 0);
        for (log, records) in logs {
            let (out, counted): (Round, Round) = records
                .iter()
                .filter(is_wanted)
                .partition(|record| filter.left_out.contains(log, &record.trainee));
            left_out += group(&[out], |record| Some(record.trainee.to_lowercase())).len();
            rounds.push(counted);
        }
        let mut people = group(&rounds, |record| Some(record.trainee.to_lowercase()));
        people.sort_by(|a, b| a.0.cmp(&b.0));
        let trainees: Vec<_> = people.iter().map(|(_, rounds)| Trainee::new(rounds)).collect();
        Self { score: Score::of(&rounds), class: class::sections(&trainees), trainees, left_out }
    }
}
