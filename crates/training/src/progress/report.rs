//! A report over all trainees, and each one's part of it.

use super::assignments::{self, Assignment};
use super::rounds::{Answers, group};
use super::{Filter, Score, Section, class, overview, pre_and_post};
use crate::Record;

/// The name of a log, and its answers.
pub type NamedRound<'a> = (&'a str, &'a [Record]);

#[derive(Debug)]
pub struct Report {
    /// All width-matching answers, taken together.
    pub score: Score,
    /// Trainees side by side. Empty unless there are several.
    pub class: Vec<Section>,
    pub trainees: Vec<Trainee>,
    pub assignments: Vec<Assignment>,
    /// How many rounds fit the filter, but are left out.
    pub left_out: usize,
}

impl Report {
    /// For rounds without names, none of which can be left out.
    pub fn new(rounds: &[Vec<Record>], filter: &Filter) -> Self {
        Self::of_logs(rounds.iter().map(|round| ("", &round[..])), filter)
    }

    /// `logs` are oldest first.
    pub fn of_logs<'a>(logs: impl Iterator<Item = NamedRound<'a>>, filter: &Filter) -> Self {
        let is_wanted = |record: &&Record| record.drill.asks_questions() && filter.admits(record);
        let (mut rounds, mut left_out) = (Vec::new(), 0);
        for (log, records) in logs {
            let (out, counted): (Answers, Answers) = records
                .iter()
                .filter(is_wanted)
                .partition(|record| filter.left_out.contains(log, &record.trainee));
            left_out += group(&[out], |record| Some(record.trainee.to_lowercase())).len();
            rounds.push(counted);
        }
        let mut people = group(&rounds, |record| Some(record.trainee.to_lowercase()));
        people.sort_by(|a, b| a.0.cmp(&b.0));
        let trainees: Vec<_> = people.iter().map(|(_, rounds)| Trainee::new(rounds)).collect();
        let assignments = assignments::of(&Vec::from_iter(people.iter().map(|(_, rounds)| &rounds[..])));
        Self { score: Score::of(&rounds), class: class::sections(&trainees), trainees, assignments, left_out }
    }

    /// Each exercise that several trainees have done, and then each level that several have played.
    pub fn class_sections(&self) -> impl Iterator<Item = &Section> {
        let is_shared = |own: &&Assignment| own.grades.iter().filter(|grade| grade.rounds > 0).count() > 1;
        self.assignments.iter().filter(is_shared).map(|own| &own.section).chain(&self.class)
    }
}

#[derive(Debug)]
pub struct Trainee {
    /// Empty for an unnamed one.
    pub name: String,
    pub score: Score,
    pub overview: Section,
    /// The latest practised first.
    pub sections: Vec<Section>,
}

impl Trainee {
    fn new(rounds: &[Answers]) -> Self {
        let mut sections = pre_and_post::sections(rounds);
        for (_, rounds) in group(rounds, |record| Some(record.listening())) {
            let mut drills = group(&rounds, |record| Some(record.drill));
            drills.sort_by_key(|(drill, _)| *drill);
            sections.extend(drills.iter().flat_map(|(drill, rounds)| (drill.about().sections)(rounds)));
        }
        sections.sort_by_key(|section| std::cmp::Reverse(section.latest));
        let comparisons = sections.iter().filter(|section| section.change.is_some()).count();
        sections.iter_mut().for_each(|section| section.finish(comparisons));
        let overview = overview::section(rounds, &sections);
        Self { name: rounds[0][0].trainee.clone(), score: Score::of(rounds), overview, sections }
    }
}

/// What a trainee is called, wherever people read it.
pub fn shown_name(trainee: &str) -> &str {
    if trainee.is_empty() { "Unnamed" } else { trainee }
}
