//! Restoring a song's width: one section for each band, with and without the original.

use super::matching::{level_words, plain_section};
use super::rounds::{Round, group};
use super::section::Section;
use crate::{Drill, Record};
use serde_json::json;

pub fn sections(rounds: &[Round]) -> Vec<Section> {
    let groups = group(rounds, |record| {
        (record.drill == Drill::Restore && record.answer.is_some())
            .then(|| (band(record), record.has_original, record.steps, record.range.map(f32::to_bits)))
    });
    groups.iter().map(|(_, rounds)| section(rounds)).collect()
}

fn band(record: &Record) -> &str {
    if record.band.is_empty() { "whole" } else { &record.band }
}

fn section(rounds: &[Round]) -> Section {
    let first = rounds[0][0];
    let part = if band(first) == "whole" { "whole song".into() } else { format!("{} band", band(first)) };
    let original = match first.has_original {
        Some(true) => ", with the original",
        Some(false) => ", without the original",
        None => "",
    };
    let is_whole_pot = (first.steps, first.range) == (60, [1.0, 60.0]);
    let level = if is_whole_pot { String::new() } else { format!(", {}", level_words(first)) };
    let mut section = plain_section(&format!("{}, {part}{original}{level}", first.drill.name()), rounds);
    section.sentences.push("A bias above zero means that you leave the song too wide.".into());
    (section.data["band"], section.data["original"]) = (json!(band(first)), json!(first.has_original));
    section
}
