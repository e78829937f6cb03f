//! Trainees side by side, on each level that several of them have played.

use super::Table;
use super::figures::{NO_FIGURE, signed};
use super::section::{PACE, Section};
use super::{Trainee, shown_name};
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use std::collections::BTreeMap;

/// More trainees, or longer names, go under a chart as the numbers of their rows.
const MAX_NAMED: usize = 6;
const LONGEST_NAME: usize = 12;

pub fn sections(trainees: &[Trainee]) -> Vec<Section> {
    let mut by_title = BTreeMap::<&str, Vec<_>>::new();
    for trainee in trainees {
        for section in &trainee.sections {
            by_title.entry(&section.title).or_default().push((shown_name(&trainee.name), section));
        }
    }
    let is_shared = |entries: &&Vec<(&str, &Section)>| entries.iter().any(|entry| entry.0 != entries[0].0);
    let mut shared: Vec<_> = by_title.values().filter(is_shared).collect();
    shared.sort_by_key(|entries| std::cmp::Reverse(entries.len()));
    shared.into_iter().map(|entries| comparison(entries)).collect()
}

fn comparison(entries: &[(&str, &Section)]) -> Section {
    let is_named =
        entries.len() <= MAX_NAMED && entries.iter().all(|entry| entry.0.chars().count() <= LONGEST_NAME);
    let mut section = Section { title: format!("Class: {}", entries[0].1.title), ..Section::default() };
    section.figures.push(("Trainees", entries.len().to_string()));
    let judged = entries.iter().filter(|entry| entry.1.change.is_some()).count();
    let improved = entries.iter().filter(|entry| entry.1.has_improved).count();
    if judged > 0 {
        section
            .sentences
            .push(format!("Clear improvement: {improved} of the {judged} with enough rounds to tell."));
    }

    let fullest = entries.iter().map(|entry| &entry.1.figures).max_by_key(|figures| figures.len());
    let figures: Vec<_> =
        fullest.into_iter().flatten().map(|figure| figure.0).filter(|&name| name != PACE).collect();
    let row = |(index, &(name, own)): (usize, &(&str, &Section))| {
        let figure = |wanted: &&str| {
            own.figures.iter().find(|figure| figure.0 == *wanted).map(|figure| figure.1.clone())
        };
        let change = own.change.as_ref().map(|change| signed(change.estimate.value, change.unit));
        let verdict = own.change.as_ref().map(|_| if own.has_improved { "yes" } else { "no" }.into());
        let cells = figures.iter().map(figure).chain([change, verdict].into_iter().filter(|_| judged > 0));
        let name = if is_named { name.into() } else { format!("{}. {name}", index + 1) };
        [name].into_iter().chain(cells.map(|cell| cell.unwrap_or(NO_FIGURE.into()))).collect()
    };
    let verdicts: &[_] = if judged > 0 { &["Change", "Improved"] } else { &[] };
    let rows = entries.iter().enumerate().map(row).collect();
    section.tables.push(Table { headings: [&["Trainee"], &figures[..], verdicts].concat(), rows });

    if let Some((measure, _)) = entries.iter().find_map(|entry| entry.1.standing) {
        let tick = |(index, entry): (usize, &(&str, _))| {
            if is_named { entry.0.into() } else { (index + 1).to_string() }
        };
        let x = Axis::categories("Trainee", entries.iter().enumerate().map(tick));
        let points =
            (0..).zip(entries).filter_map(|(place, entry)| Some((f64::from(place), entry.1.standing?.1)));
        let series = vec![Series::estimates("", Mark::Dots, Tone::Own, points)];
        section.charts.push(Chart::from_zero(measure, x, ("With 95% intervals", "°"), series));
    }
    section
}
