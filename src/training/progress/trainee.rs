//! One trainee's part of a report.

use super::rounds::Round;
use super::{Score, Section, heights, lines, matching, scale, thresholds};

/// It is given all of one trainee's rounds, and makes a section of every comparable set it knows.
type Analysis = fn(&[Round]) -> Vec<Section>;

const ANALYSES: &[Analysis] = &[
    matching::tests,
    matching::levels,
    thresholds::sections,
    scale::sections,
    heights::sections,
    lines::sections,
];

#[derive(Debug)]
pub struct Trainee {
    /// Empty for an unnamed one.
    pub name: String,
    pub score: Score,
    /// The latest practised first.
    pub sections: Vec<Section>,
}

impl Trainee {
    pub(super) fn new(rounds: &[Round]) -> Self {
        let mut sections: Vec<_> = ANALYSES.iter().flat_map(|analysis| analysis(rounds)).collect();
        sections.sort_by_key(|section| std::cmp::Reverse(section.latest));
        let comparisons = sections.iter().filter(|section| section.change.is_some()).count();
        sections.iter_mut().for_each(|section| section.judge(comparisons));
        Self { name: rounds[0][0].trainee.clone(), score: Score::of(rounds), sections }
    }
}

pub fn shown_name(trainee: &str) -> &str {
    if trainee.is_empty() { "Unnamed" } else { trainee }
}
