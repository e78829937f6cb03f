//! Error and bias in each quarter of the pot.

use super::Table;
use super::figures::{NO_FIGURE, degrees, signed, signed_interval};
use super::rounds::Answers;
use crate::Record;
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use crate::diagnosis::{MAX_JUDGED, RANGES, range_of, weak_range};
use crate::statistics::{Estimate, Sample};

const COUNT: usize = RANGES.len();
/// With fewer answers, a range gets no interval in a chart.
const FEWEST: usize = 3;
/// From one end of the pot to the other. The interval of a few answers would reach beyond it.
const LARGEST_ERROR: f64 = (RANGES[COUNT - 1][1] - RANGES[0][0]) as f64;

/// Positive when the answer was too wide.
pub fn error(record: &Record) -> f64 {
    record.answer.map_or(0.0, |answer| f64::from(answer) - f64::from(record.reference))
}

#[derive(Clone, Copy, Default)]
pub struct Errors {
    pub absolute: Sample,
    pub signed: Sample,
    /// Only some answers have them.
    pub audible_steps: Sample,
}

impl Errors {
    pub fn of<'a>(records: impl Iterator<Item = &'a Record>) -> Self {
        let mut errors = Self::default();
        records.for_each(|record| errors.add(record));
        errors
    }

    fn add(&mut self, record: &Record) {
        self.absolute.add(error(record).abs());
        self.signed.add(error(record));
        if let Some(steps) = record.audible_steps {
            self.audible_steps.add(steps.into());
        }
    }
}

pub struct Ranges([Errors; COUNT]);

fn place(record: &Record) -> usize {
    range_of(record.reference)
}

fn name(place: usize) -> String {
    format!("{}–{}°", RANGES[place][0], RANGES[place][1])
}

/// Where to practise, if the latest answers show it.
pub fn advice(rounds: &[Answers]) -> Option<String> {
    let all = rounds.concat();
    let latest = &all[all.len().saturating_sub(MAX_JUDGED)..];
    if latest.len() >= FEWEST && latest.iter().all(|record| record.is_right()) {
        return Some("Every answer was exact. Try finer steps or a harder drill next.".into());
    }
    let weak = range_of(weak_range(latest)?[0]);
    let errors = Errors::of(latest.iter().copied().filter(|record| place(record) == weak));
    let leaning = match errors.signed.estimate()? {
        bias if bias.low > 0.0 => ", mostly too wide",
        bias if bias.high < 0.0 => ", mostly too narrow",
        _ => "",
    };
    let subject = if latest.len() < all.len() { "Recent errors" } else { "Errors" };
    let (name, error) = (name(weak), degrees(errors.absolute.mean));
    Some(format!("{subject} are largest at {name} ({error} on average{leaning}), so practise there next."))
}

impl Ranges {
    pub fn of(rounds: &[Answers]) -> Self {
        let mut ranges = [Errors::default(); COUNT];
        rounds.iter().flatten().for_each(|record| ranges[place(record)].add(record));
        Self(ranges)
    }

    /// The mean error for widths like this one.
    pub fn usual_error(&self, record: &Record) -> f64 {
        self.0[place(record)].absolute.mean
    }

    fn with_at_least(&self, count: usize) -> impl Iterator<Item = (usize, &Errors)> {
        self.0.iter().enumerate().filter(move |(_, range)| range.signed.count >= count)
    }

    pub fn table(&self) -> Table {
        let row = |(place, range): (usize, &Errors)| {
            vec![
                name(place),
                range.signed.count.to_string(),
                degrees(range.absolute.mean),
                signed(range.signed.mean, "°"),
                range
                    .signed
                    .estimate()
                    .map_or(NO_FIGURE.into(), |bias| signed_interval(bias.within(LARGEST_ERROR), "°")),
            ]
        };
        Table {
            headings: vec!["Reference", "Answers", "Mean error", "Bias", "95% interval"],
            rows: self.with_at_least(1).map(row).collect(),
        }
    }

    fn estimates(&self, of: fn(&Errors) -> Sample) -> impl Iterator<Item = (f64, Estimate)> {
        self.with_at_least(1).map(move |(place, range)| {
            let estimate = of(range).estimate().filter(|_| range.signed.count >= FEWEST);
            (place as f64, estimate.unwrap_or(Estimate::around(of(range).mean, 0.0)).within(LARGEST_ERROR))
        })
    }

    /// The series stands `shift` to the right of each range's middle, to make room for another.
    pub fn error_series(&self, label: &str, mark: Mark, tone: Tone, shift: f64) -> Series {
        let points =
            self.estimates(|range| range.absolute).map(|(x, error)| (x + shift, error.at_least(0.0)));
        Series::estimates(label, mark, tone, points)
    }

    pub fn error_chart(series: Vec<Series>) -> Chart {
        Chart::from_zero("Error by range", axis(), ("Mean error", "°"), series)
    }

    pub fn bias_chart(&self) -> Chart {
        let series = vec![
            Series::new("", Mark::Dashes, Tone::Reference, axis().range.map(|x| [x, 0.0])),
            Series::estimates("", Mark::Dots, Tone::Own, self.estimates(|range| range.signed)),
        ];
        Chart::from_zero("Bias by range", axis(), ("Above zero is too wide", "°"), series)
    }
}

fn axis() -> Axis {
    Axis::categories("Reference", (0..COUNT).map(name))
}
