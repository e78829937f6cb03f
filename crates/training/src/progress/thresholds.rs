//! Just-noticeable differences over time: one section for each width and sound.

use super::change::Change;
use super::figures::{NO_FIGURE, date, degrees};
use super::guessing;
use super::rounds::{Round, group};
use super::section::{Section, sound_title};
use super::table::Table;
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use crate::statistics::{Estimate, NORMAL_95, Sample};
use crate::{Drill, Record, threshold};
use serde_json::json;

/// Each staircase brings its own variance, which is known and not estimated from the others.
const AMPLE_FREEDOM: f64 = 1000.0;
/// The trials in the shortest round on offer.
const FULL_ROUND: usize = 30;

pub fn sections(rounds: &[Round]) -> Vec<Section> {
    let groups = group(rounds, |record| {
        let [a, b] = pair(record)?;
        Some((((a + b) / 2.0).round() as i32, record.conditions().sound))
    });
    groups.iter().map(|((width, _), rounds)| section(*width, rounds)).collect()
}

fn pair(record: &Record) -> Option<[f32; 2]> {
    record.widths[..].try_into().ok().filter(|_| record.drill == Drill::Threshold)
}

fn estimate(round: &Round) -> Option<Estimate> {
    let trial = |record: &&Record| {
        let [a, b] = pair(record)?;
        Some(((a - b).abs(), record.answer == Some(record.reference)))
    };
    threshold::estimate(&round.iter().filter_map(trial).collect::<Vec<_>>())
}

fn section(width: i32, rounds: &[Round]) -> Section {
    let mut section = Section::new(&sound_title(&format!("Threshold at {width}°"), rounds[0][0]), rounds);
    let estimates: Vec<_> = rounds.iter().map(estimate).collect();
    let found: Vec<_> =
        (1..).zip(&estimates).filter_map(|(number, found)| Some((f64::from(number), (*found)?))).collect();
    // A staircase that was cut short is drawn, but is too rough to tilt the trend.
    let mut lengths: Vec<_> = rounds.iter().map(Vec::len).collect();
    lengths.sort_unstable();
    let fewest = lengths[lengths.len() / 2].min(FULL_ROUND);
    let full = rounds.iter().zip(&estimates).filter(|(round, _)| round.len() >= fewest);
    let full: Vec<_> =
        (1..).zip(full).filter_map(|(number, (_, found))| Some((f64::from(number), (*found)?))).collect();
    let latest = full.last().map(|found| found.1);
    let interval = |found: Estimate| format!("{} to {}", degrees(found.low), degrees(found.high));
    section.sentences.push(match latest {
        Some(latest) => format!(
            "The smallest difference heard in the latest full round is {} (95% interval {}).",
            degrees(latest.value),
            interval(latest)
        ),
        None => "No full round has settled on a threshold yet. Play one to its end.".into(),
    });
    section.figures.push(("Latest", latest.map_or(NO_FIGURE.into(), |latest| degrees(latest.value))));
    section.standing = latest.map(|latest| ("Latest threshold", latest));
    section.change = change(&full);
    let mut series = Series::estimates("", Mark::Joined, Tone::Own, found);
    if series.is_crowded() {
        series.intervals.clear();
    }
    let (x, y) = (Axis::count("Round", rounds.len()), ("Smallest difference heard", "°"));
    section.charts.extend(latest.map(|_| Chart::from_zero("Threshold over time", x, y, vec![series])));
    let row = |index: usize| {
        let found = estimates[index].map(|found| [degrees(found.value), interval(found)]);
        let [value, interval] = found.unwrap_or([NO_FIGURE.into(), NO_FIGURE.into()]);
        vec![value, interval, date(rounds[index][0].time)]
    };
    section.tables.push(Table::of_rounds(rounds.len(), &["Threshold", "95% interval", "Date"], row));
    section.data = json!({ "kind": "threshold", "width": width, "thresholds": estimates });
    guessing::add(&mut section, rounds);
    section
}

/// The trend of the logarithm, as a percentage. Rounds that scatter by more than their own intervals
/// allow make its interval wider.
fn change(found: &[(f64, Estimate)]) -> Option<Change> {
    let span = Some(found.last()?.0 - found[0].0).filter(|&span| span > 0.0)?;
    let times: Sample = found.iter().map(|found| found.0).collect();
    let logs: Sample = found.iter().map(|found| found.1.value.ln()).collect();
    let variance = |found: &(f64, Estimate)| ((found.1.high / found.1.low).ln() / (2.0 * NORMAL_95)).powi(2);
    let own_noise = found.iter().map(variance).collect::<Sample>().mean;
    let slope =
        found.iter().map(|found| (found.0 - times.mean) * found.1.value.ln()).sum::<f64>() / times.squares;
    let scatter = (logs.squares - slope * slope * times.squares) / (found.len() - 2).max(1) as f64;
    let variance = span * span * own_noise.max(scatter) / times.squares;
    let change = Change::new("The threshold", "%", span * slope, variance, AMPLE_FREEDOM);
    let Estimate { value, low, high } = change.estimate;
    let [value, low, high] = [value, low, high].map(|log| 100.0 * log.exp_m1());
    Some(Change { estimate: Estimate { value, low, high }, ..change })
}
