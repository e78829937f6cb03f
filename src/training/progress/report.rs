//! A report over all trainees.

use super::rounds::{Round, group};
use super::{Filter, Score, Section, Trainee, class};
use crate::training::{Drill, Record};

#[derive(Debug)]
pub struct Report {
    /// Of all width-matching answers together.
    pub score: Score,
    /// Trainees side by side. Empty unless there are several.
    pub class: Vec<Section>,
    pub trainees: Vec<Trainee>,
}

impl Report {
    /// `rounds` are oldest first.
    pub fn new(rounds: &[Vec<Record>], filter: &Filter) -> Self {
        let is_wanted = |record: &&Record| record.drill != Drill::Learn && filter.admits(record);
        let rounds: Vec<Round> =
            rounds.iter().map(|round| round.iter().filter(is_wanted).collect()).collect();
        let mut people = group(&rounds, |record| Some(record.trainee.to_lowercase()));
        people.sort_by(|a, b| a.0.cmp(&b.0));
        let trainees: Vec<_> = people.iter().map(|(_, rounds)| Trainee::new(rounds)).collect();
        Self { score: Score::of(&rounds), class: class::sections(&trainees), trainees }
    }
}
