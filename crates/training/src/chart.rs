//! Charts as plain data, for whoever draws them.

use super::Drill;
use super::statistics::Estimate;
use crate::engine::correction::Applied;

#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

impl Chart {
    /// Widths or heights, beside the line on which exact answers lie.
    pub fn of_answers(drill: Drill, answers: Series) -> Self {
        let (axis, ends): (fn(&str) -> Axis, _) =
            if drill.has_height() { (Axis::height, [-12.0, 12.0]) } else { (Axis::width, [1.0, 60.0]) };
        let exact = Series::new("Exact", Mark::Dashes, Tone::Reference, ends.map(|end| [end; 2]));
        Self {
            title: "Answer against reference".into(),
            x: axis("Reference"),
            y: axis("Answer"),
            series: vec![exact, answers],
        }
    }

    /// What a headphone correction does, beside the level at which it plays while it is off.
    pub fn of_correction(on: &Applied, off: &Applied) -> Self {
        let octaves = (0..=480).map(|step| 1000f64.log2() * f64::from(step) / 480.0);
        let line = |applied: &Applied, ear| {
            Vec::from_iter(
                octaves
                    .clone()
                    .map(|octave| [octave, applied.db(ear, 20.0 * octave.exp2() as f32).max(-40.0).into()]),
            )
        };
        let [left, right] = [0, 1].map(|ear| line(on, ear));
        let mut series =
            vec![Series::new("Off", Mark::Dashes, Tone::Reference, line(off, 0).into_iter().step_by(480))];
        if left == right {
            series.push(Series::new("On", Mark::Line, Tone::Own, left));
        } else {
            series.push(Series::new("Left", Mark::Line, Tone::Own, left));
            series.push(Series::new("Right", Mark::Dotted, Tone::Own, right));
        }
        let tick =
            |hz: f64| ((hz / 20.0).log2(), if hz < 1e3 { hz.to_string() } else { format!("{}k", hz / 1e3) });
        let ticks = [20.0, 50.0, 100.0, 200.0, 500.0, 1e3, 2e3, 5e3, 1e4, 2e4].map(tick).into();
        Self::from_zero(
            "Correction",
            Axis { label: "Hz".into(), range: [0.0, 1000f64.log2()], ticks },
            ("Gain", " dB"),
            series,
        )
    }

    /// `y` is a label and a unit. That axis covers zero and all of `series`.
    pub fn from_zero(title: &str, x: Axis, y: (&str, &str), series: Vec<Series>) -> Self {
        let points = series.iter().flat_map(|series| &series.points).map(|point| point[1]);
        let ends = series.iter().flat_map(|series| &series.intervals).flat_map(|bar| [bar[1], bar[2]]);
        Self { title: title.into(), x, y: Axis::covering(y.0, y.1, points.chain(ends).chain([0.0])), series }
    }
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub label: String,
    pub range: [f64; 2],
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// The whole pot.
    pub fn width(label: &str) -> Self {
        let ticks = [1.0, 15.0, 30.0, 45.0, 60.0].map(|width| (width, format!("{width}°")));
        Self { label: label.into(), range: [0.0, 61.0], ticks: ticks.into() }
    }

    fn height(label: &str) -> Self {
        Self { range: [-13.0, 13.0], ..Self::covering(label, "°", [-10.0, 10.0]) }
    }

    pub(crate) fn percent(label: &str) -> Self {
        Self { range: [-4.0, 104.0], ..Self::covering(label, "%", [0.0, 100.0]) }
    }

    /// From one round number to another, with all of `values` between them.
    pub fn covering(label: &str, unit: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extent(values);
        let step = round_step(if high > low { high - low } else { 1.0 });
        let first = (low / step + 1e-6).floor() as i64;
        let last = ((high / step - 1e-6).ceil() as i64).max(first + 1);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let tick = |index: i64| {
            let value = index as f64 * step;
            (value, format!("{value:.decimals$}{unit}").replace('-', "−"))
        };
        Self {
            label: label.into(),
            range: [first as f64 * step, last as f64 * step],
            ticks: (first..=last).map(tick).collect(),
        }
    }

    /// For things that are counted from 1.
    pub fn count(label: &str, count: usize) -> Self {
        let step = round_step(count.max(1) as f64).max(1.0) as usize;
        let first = (step > 2).then_some(1);
        let ticks = first.into_iter().chain((step..=count).step_by(step));
        Self {
            label: label.into(),
            range: [0.5, count.max(1) as f64 + 0.5],
            ticks: ticks.map(|tick| (tick as f64, tick.to_string())).collect(),
        }
    }

    /// The names stand at 0, 1, 2 and so on.
    pub fn categories(label: &str, names: impl IntoIterator<Item = String>) -> Self {
        let ticks: Vec<_> = (0..).map(f64::from).zip(names).collect();
        Self { label: label.into(), range: [-0.5, ticks.len().max(1) as f64 - 0.5], ticks }
    }

    /// Every tick, or every second or third, on an axis that is so many `letters` long.
    pub fn ticks_that_fit(&self, letters: f32) -> impl Iterator<Item = &(f64, String)> {
        let needed: usize = self.ticks.iter().map(|tick| tick.1.chars().count() + 1).sum();
        self.ticks.iter().step_by(((needed as f32 / letters.max(1.0)).ceil() as usize).max(1))
    }

    /// Where `value` lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f32 {
        ((value - self.range[0]) / (self.range[1] - self.range[0])).clamp(0.0, 1.0) as f32
    }
}

fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let ends = values.into_iter().filter(|value| value.is_finite()).map(|value| [value; 2]);
    ends.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or([0.0, 1.0])
}

/// One, two or five times a power of ten, which divides `span` into five parts at most.
fn round_step(span: f64) -> f64 {
    let least = span.max(1e-3) / 5.0;
    let power = 10f64.powf(least.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= 0.999 * least).unwrap_or(10.0)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Dots,
    /// For very many points.
    Specks,
    Rings,
    Dashes,
    /// A line of small dots, for bounds.
    Dotted,
    Line,
    /// Dots on a line. The dots are left out when they would crowd.
    Joined,
}

impl Mark {
    pub fn is_line(self) -> bool {
        matches!(self, Self::Dashes | Self::Dotted | Self::Line | Self::Joined)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    /// The trainee's.
    Own,
    /// What it is compared with.
    Reference,
}

#[derive(Clone, Debug)]
pub struct Series {
    pub label: String,
    pub mark: Mark,
    pub tone: Tone,
    pub points: Vec<[f64; 2]>,
    /// Upright bars, each an x with its lowest and highest y.
    pub intervals: Vec<[f64; 3]>,
}

impl Series {
    pub fn new(label: &str, mark: Mark, tone: Tone, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { label: label.into(), mark, tone, points: points.into_iter().collect(), intervals: Vec::new() }
    }

    /// Points with their intervals.
    pub fn estimates(
        label: &str,
        mark: Mark,
        tone: Tone,
        points: impl IntoIterator<Item = (f64, Estimate)>,
    ) -> Self {
        let (points, intervals) = points.into_iter().map(|(x, y)| ([x, y.value], [x, y.low, y.high])).unzip();
        Self { label: label.into(), mark, tone, points, intervals }
    }

    /// Whether points are too many to be marked one by one.
    pub fn is_crowded(&self) -> bool {
        self.points.len() > 40
    }
}
