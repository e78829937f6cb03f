//! Error and bias in each quarter of the pot.

use super::figures::{NO_FIGURE, degrees, signed, signed_interval};
use super::table::Table;
use crate::training::Record;
use crate::training::chart::{Axis, Chart, Mark, Series, Tone};
use crate::training::statistics::{Estimate, Sample};

const COUNT: usize = 4;
const DEGREES: usize = 15;
/// With fewer answers, a range gets no interval in a chart and is not called the weakest.
const FEWEST: usize = 3;

/// Positive when the answer was too wide.
pub fn error(record: &Record) -> f64 {
    record.answer.map_or(0.0, |answer| f64::from(answer) - f64::from(record.reference))
}

#[derive(Clone, Copy, Default)]
pub struct Errors {
    pub absolute: Sample,
    pub signed: Sample,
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
    }
}

pub struct Ranges([Errors; COUNT]);

fn place(record: &Record) -> usize {
    ((record.reference / DEGREES as f32).ceil() as usize).clamp(1, COUNT) - 1
}

fn name(place: usize) -> String {
    format!("{}–{}°", place * DEGREES + 1, (place + 1) * DEGREES)
}

impl Ranges {
    pub fn new<'a>(records: impl Iterator<Item = &'a Record>) -> Self {
        let mut ranges = [Errors::default(); COUNT];
        records.for_each(|record| ranges[place(record)].add(record));
        Self(ranges)
    }

    /// The mean error for widths like this one.
    pub fn usual_error(&self, record: &Record) -> f64 {
        self.0[place(record)].absolute.mean
    }

    fn with_at_least(&self, count: usize) -> impl Iterator<Item = (usize, &Errors)> {
        self.0.iter().enumerate().filter(move |(_, range)| range.signed.count >= count)
    }

    pub fn advice(&self) -> Option<String> {
        let (place, weakest) =
            self.with_at_least(FEWEST).max_by(|a, b| a.1.absolute.mean.total_cmp(&b.1.absolute.mean))?;
        if self.0.iter().all(|range| range.absolute.mean == 0.0) {
            return Some("Every answer was exact. Try finer steps or a harder drill next.".into());
        }
        let leaning = match weakest.signed.estimate()? {
            bias if bias.low > 0.0 => ", mostly too wide",
            bias if bias.high < 0.0 => ", mostly too narrow",
            _ => "",
        };
        let (name, error) = (name(place), degrees(weakest.absolute.mean));
        (self.with_at_least(FEWEST).count() > 1 && weakest.absolute.mean > 0.0).then(|| {
            format!("Errors are largest at {name} ({error} on average{leaning}), so practise there next.")
        })
    }

    pub fn table(&self) -> Table {
        let row = |(place, range): (usize, &Errors)| {
            vec![
                name(place),
                range.signed.count.to_string(),
                degrees(range.absolute.mean),
                signed(range.signed.mean, "°"),
                range.signed.estimate().map_or(NO_FIGURE.into(), |bias| signed_interval(bias, "°")),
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
            (place as f64, estimate.unwrap_or(Estimate::around(of(range).mean, 0.0)))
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
