//! Width matching over time, and answer against reference.

use super::ranges::{Ranges, error};
use super::rounds::Answers;
use crate::Record;
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use crate::statistics::{Sample, median};
use chrono::{Days, NaiveDate};
use std::collections::BTreeMap;

/// Longer histories are drawn with several rounds to a point, and only their latest answers.
const MAX_POINTS: usize = 120;
const MAX_SPECKS: usize = 400;
const ADJUSTED: (&str, &str) = ("Mean error, adjusted for the widths asked", "°");

pub fn charts(rounds: &[Answers], ranges: &Ranges) -> [Option<Chart>; 3] {
    let mean = rounds.iter().flatten().map(|record| error(record).abs()).collect::<Sample>().mean;
    // A round of hard widths is not a worse round: its errors are set against the usual ones there.
    let adjusted = |records: &[&Record]| {
        let [own, usual] = records.iter().fold([0.0; 2], |[own, usual], record| {
            [own + error(record).abs(), usual + ranges.usual_error(record)]
        });
        Some(if usual > 0.0 { mean * own / usual } else { 0.0 })
    };
    let seconds =
        |records: &[&Record]| median(records.iter().filter_map(|record| record.seconds.map(f64::from)));
    [
        by_round("Learning curve", ADJUSTED, rounds, adjusted),
        by_day(rounds, adjusted),
        by_round("Time per answer", ("Median", " s"), rounds, seconds),
    ]
}

pub fn by_round(
    title: &str,
    y: (&str, &str),
    rounds: &[Answers],
    measure: impl Fn(&[&Record]) -> Option<f64>,
) -> Option<Chart> {
    let together = rounds.len().div_ceil(MAX_POINTS).max(1);
    let point = |(index, some): (usize, &[Answers])| {
        Some([(index * together) as f64 + (some.len() + 1) as f64 / 2.0, measure(&some.concat())?])
    };
    let series =
        Series::new("", Mark::Joined, Tone::Own, rounds.chunks(together).enumerate().filter_map(point));
    (series.points.len() > 1)
        .then(|| Chart::from_zero(title, Axis::count("Round", rounds.len()), y, vec![series]))
}

pub fn percent_right(records: &[&Record]) -> Option<f64> {
    (!records.is_empty())
        .then(|| 100.0 * crate::summary::hits(records.iter().copied()) as f64 / records.len() as f64)
}

fn by_day(rounds: &[Answers], measure: impl Fn(&[&Record]) -> Option<f64>) -> Option<Chart> {
    let mut days = BTreeMap::<NaiveDate, Vec<&Record>>::new();
    for (time, record) in rounds.iter().flatten().filter_map(|&record| Some((record.time?, record))) {
        days.entry(time.date()).or_default().push(record);
    }
    let first = *days.first_key_value()?.0;
    let since_first = |day: &NaiveDate| (*day - first).num_days() as u64;
    let span = Some(since_first(days.last_key_value()?.0)).filter(|&span| span > 0)?;
    let tick = |day: u64| {
        let name = (first + Days::new(day)).format(if span > 300 { "%b %Y" } else { "%-d %b" });
        (day as f64, name.to_string())
    };
    let x = Axis {
        label: "Day".into(),
        range: [-0.08, 1.08].map(|share| share * span as f64),
        ticks: (0..=span).step_by(span.div_ceil(4) as usize).map(tick).collect(),
    };
    let points = days.iter().filter_map(|(day, records)| Some([since_first(day) as f64, measure(records)?]));
    Some(Chart::from_zero("By day", x, ADJUSTED, vec![Series::new("", Mark::Joined, Tone::Own, points)]))
}

pub fn answers(rounds: &[Answers]) -> Chart {
    let point = |record: &&Record| Some([record.reference, record.answer?].map(f64::from));
    let points: Vec<_> = rounds.iter().flatten().rev().filter_map(point).take(MAX_SPECKS).collect();
    let label = if points.len() == MAX_SPECKS { format!("Latest {MAX_SPECKS}") } else { "Answers".into() };
    let mark = if points.len() > 30 { Mark::Specks } else { Mark::Dots };
    Chart::of_answers(rounds[0][0].drill, Series::new(&label, mark, Tone::Own, points))
}
