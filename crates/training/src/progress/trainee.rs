//! One trainee's part of a report.

use super::rounds::{Round, group};
use super::{Score, Section, heights, lines, matching, pre_and_post, restore, scale, thresholds};

/// It is given one trainee's rounds of one way of listening, and makes a section of every comparable set it knows.
type Analysis = fn(&[Round]) -> Vec<Section>;

const ANALYSES: &[Analysis] = &[
    matching::levels,
    restore::sections,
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
        let mut sections = pre_and_post::sections(rounds);
        for (_, rounds) in group(rounds, |record| Some(record.listening())) {
            sections.extend(ANALYSES.iter().flat_map(|analysis| analysis(&rounds)));
        }
        sections.sort_by_key(|section| std::cmp::Reverse(section.latest));
        let comparisons = sections.iter().filter(|section| section.change.is_some()).count();
        sections.iter_mut().for_each(|section| section.finish(comparisons));
        Self { name: rounds[0][0].trainee.clone(), score: Score::of(rounds), sections }
    }
}

/// What a trainee is called, wherever people read it.
pub fn shown_name(trainee: &str) -> &str {
    if trainee.is_empty() { "Unnamed" } else { trainee }
}
