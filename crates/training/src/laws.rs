//! A trainee's own level laws, beside the papers'.

use super::chart::{Axis, Chart, Mark, Series, Tone};
use super::statistics::{self, Estimate, Line, Sample};
use super::{Drill, Placing, Record, TARGETS};

/// The slope and offset of paper 004's equation 5, and of paper 001's equation 6.
pub const BALANCE: [f64; 2] = [17.0, 0.3];
pub const HEIGHT: [f64; 2] = [0.1065, -0.1437];
/// The level differences over which paper 001 found a straight line.
const FITTED_DB: [f64; 2] = [-3.0, 9.0];
const ROW_METRES: f64 = 1.32;
const SCREEN_METRES: f64 = 5.5;
const LIMEN_DEGREES: f64 = 9.0;

fn panned_height(db: f64) -> f64 {
    (HEIGHT[0] * db + HEIGHT[1]).clamp(-ROW_METRES, ROW_METRES)
}

/// In metres, by the paper.
pub(super) fn expected_height(placing: Placing) -> f32 {
    match placing {
        Placing::Rows(db) => ((1000.0 * panned_height(db.into())).round() / 1000.0) as f32,
        Placing::Source(metres) => metres,
        _ => 0.0,
    }
}

/// The heights just below and above that can be told from this one.
fn limens(metres: f64) -> [f64; 2] {
    let elevation = metres.atan2(SCREEN_METRES);
    [-1.0, 1.0].map(|side| (elevation + side * LIMEN_DEGREES.to_radians()).tan() * SCREEN_METRES)
}

/// What was asked and what was answered. Practice and split images give none, and nor do real sources.
fn point(record: &Record) -> Option<[f64; 2]> {
    let asked = if record.drill == Drill::Placement { record.reference } else { record.level_difference? };
    (!record.is_practice).then_some([asked.into(), record.answer?.into()])
}

/// Over the part that the paper fitted. The records are all of one test.
pub fn fit(records: &[&Record]) -> Option<Line> {
    let fitted = |record: &&Record| {
        let point = point(record)?;
        let is_fitted = match record.drill {
            Drill::Placement => record.target.is_some_and(|target| (2..TARGETS).contains(&target)),
            _ => (FITTED_DB[0]..=FITTED_DB[1]).contains(&point[0]),
        };
        is_fitted.then_some(point)
    };
    statistics::line(&records.iter().filter_map(fitted).collect::<Vec<_>>())
}

/// Of the height test's answers with one image, the share within the paper's limen.
pub fn share_within_limen(records: &[&Record]) -> Option<f64> {
    let is_within = |record: &&Record| {
        let [low, high] = limens(record.reference.into());
        (!record.is_practice).then_some(f64::from((low..=high).contains(&record.answer?.into())))
    };
    Some(records.iter().filter_map(is_within).collect::<Sample>())
        .filter(|all| all.count > 0)
        .map(|all| all.mean)
}

/// The mean answer to each question, with its interval. Questions this close count as one.
fn means(points: impl Iterator<Item = [f64; 2]>, close: f64) -> Series {
    let mut points: Vec<_> = points.collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let samples =
        |same: &[[f64; 2]]| [0, 1].map(|axis| same.iter().map(|point| point[axis]).collect::<Sample>());
    let groups: Vec<_> =
        points.chunk_by(|a, b| (a[0] / close).round() == (b[0] / close).round()).map(samples).collect();
    // Two or three answers say little of their own scatter, so it is taken from all questions together.
    let freedom = (points.len() - groups.len()).max(1) as f64;
    let variance = groups.iter().map(|[_, y]| y.squares).sum::<f64>() / freedom;
    let mean =
        |[x, y]: &[Sample; 2]| (x.mean, Estimate::with_variance(y.mean, variance / y.count as f64, freedom));
    Series::estimates("", Mark::Dots, Tone::Own, groups.iter().map(mean))
}

fn own_line(records: &[&Record], ends: [f64; 2]) -> Option<Series> {
    let Line { slope, offset } = fit(records)?;
    Some(Series::new("Own", Mark::Line, Tone::Own, ends.map(|x| [x, slope.value * x + offset.value])))
}

/// A curve of expected heights, between its limens.
fn with_limens(label: &str, curve: &[[f64; 2]]) -> Vec<Series> {
    let limen = |side: usize, label| {
        Series::new(label, Mark::Dotted, Tone::Reference, curve.iter().map(|&[x, y]| [x, limens(y)[side]]))
    };
    vec![
        Series::new(label, Mark::Dashes, Tone::Reference, curve.iter().copied()),
        limen(0, "±9°"),
        limen(1, ""),
    ]
}

fn height_axis(label: &str) -> Axis {
    Axis { range: [-2.4, 2.4], ..Axis::covering(label, " m", [-2.0, 2.0]) }
}

/// The answers, the trainee's line and the paper's.
pub fn chart(drill: Drill, records: &[&Record]) -> Chart {
    let points = records.iter().filter_map(|record| point(record));
    if drill == Drill::Placement {
        let paper = [-1.0, 1.0].map(|x| [x, BALANCE[0] * x + BALANCE[1]]);
        let series = [Series::new("Paper", Mark::Dashes, Tone::Reference, paper), means(points, 0.05)];
        return Chart {
            title: "Level against target".into(),
            x: Axis {
                range: [-1.08, 1.08],
                ..Axis::covering("Share of the way to a loudspeaker", "", [-1.0, 1.0])
            },
            y: Axis { range: [-22.0, 22.0], ..Axis::covering("Right over left, dB", "", [-20.0, 20.0]) },
            series: series.into_iter().chain(own_line(records, [-0.75, 0.75])).collect(),
        };
    }
    let curve: Vec<_> = (-15..=15).map(f64::from).map(|db| [db, panned_height(db)]).collect();
    let ticks = (-3..=3).map(|step| (f64::from(5 * step), (5 * step).to_string().replace('-', "−")));
    let mut series = with_limens("Paper", &curve);
    series.extend([means(points, 0.5)].into_iter().chain(own_line(records, FITTED_DB)));
    Chart {
        title: "Heard height against level difference".into(),
        x: Axis { label: "Upper over lower, dB".into(), range: [-16.0, 16.0], ticks: ticks.collect() },
        y: height_axis("Heard"),
        series,
    }
}

/// The height test's real sources, if it had any.
pub fn controls_chart(records: &[&Record]) -> Option<Chart> {
    let controls = records.iter().filter(|record| record.level_difference.is_none() && !record.is_practice);
    let heard =
        means(controls.filter_map(|record| Some([record.reference, record.answer?].map(f64::from))), 0.11);
    (!heard.points.is_empty()).then(|| Chart {
        title: "Real sources".into(),
        x: Axis { range: [-1.45, 1.45], ..Axis::covering("True height", " m", [-1.0, 1.0]) },
        y: height_axis("Heard"),
        series: with_limens("True", &[[-ROW_METRES; 2], [ROW_METRES; 2]])
            .into_iter()
            .chain([heard])
            .collect(),
    })
}

/// The slope and the offset in words.
pub fn figures(drill: Drill, records: &[&Record]) -> [(&'static str, String); 2] {
    let number = |part: Estimate, decimals: i32, unit: &str| {
        // Adding zero turns −0 into 0.
        let rounded = (part.value * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0;
        format!("{rounded:.*} {unit}", decimals as usize).replace('-', "−")
    };
    let [slope, offset] = match (fit(records), drill) {
        (None, _) => ["–".into(), "–".into()],
        (Some(line), Drill::Placement) => [line.slope, line.offset].map(|part| number(part, 1, "dB")),
        (Some(line), _) => [number(line.slope, 3, "m/dB"), number(line.offset, 2, "m")],
    };
    [("Slope", slope), ("Offset", offset)]
}
