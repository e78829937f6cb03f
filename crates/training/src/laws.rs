//! A trainee's own level laws, beside the papers'.

use crate::chart::{Mark, Series, Tone};
use crate::engine::panning::balance::Law;
use crate::engine::{Choice, Output};
use crate::progress::figures::NO_FIGURE;
use crate::progress::rounds::{Answers, group};
use crate::progress::section::{Section, sound_title};
use crate::statistics::{self, Estimate, Line, Sample};
use crate::summary::Figures;
use crate::{Drill, Record};
use serde_json::json;

/// The straight line that a listening test measures.
pub(crate) struct LevelLaw {
    /// The published slope and offset.
    pub paper: [f64; 2],
    /// The decimals and unit of each.
    pub units: [(usize, &'static str); 2],
    /// None for a trial that is no point on the line.
    pub asked: fn(&Record) -> Option<f32>,
    /// Whether it lies in the part that the paper fitted.
    pub is_fitted: fn(&Record) -> bool,
}

/// The records are all of one test.
pub fn fit(records: &[&Record]) -> Option<Line> {
    let law = records.first()?.drill.about().law.as_ref()?;
    let fitted = Vec::from_iter(records.iter().copied().filter(|record| (law.is_fitted)(record)));
    statistics::line(&Vec::from_iter(law.points(&fitted)))
}

/// The line that `test` gives on this output from one trainee's answers, once it clearly rises.
pub fn own<'a>(test: Drill, output: Output, records: impl Iterator<Item = &'a Record>) -> Option<Law> {
    let wanted = (test, crate::stimulus::through_speakers(output).id());
    let records = Vec::from_iter(records.filter(|record| (record.drill, &*record.output) == wanted));
    let line = fit(&records).filter(|line| line.slope.low > 0.0)?;
    // Rounded, so that a preset shows what it holds.
    [line.slope, line.offset].map(|part| ((part.value * 1e4).round() / 1e4) as f32).try_into().ok()
}

/// The mean answer to each question, with its interval. Questions this close count as one.
pub(crate) fn means(points: impl Iterator<Item = [f64; 2]>, close: f64) -> Series {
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

impl LevelLaw {
    /// What was asked and what was answered. Practice and split images give none.
    pub fn points(&self, records: &[&Record]) -> impl Iterator<Item = [f64; 2]> {
        let counted = records.iter().filter(|record| !record.is_practice);
        counted.filter_map(|record| Some([(self.asked)(record)?, record.answer?].map(f64::from)))
    }

    /// The slope and the offset in words.
    pub fn figures(&self, records: &[&Record]) -> Figures {
        let line = fit(records);
        let words = |index: usize| {
            let (value, (decimals, unit)) = ([line?.slope, line?.offset][index].value, self.units[index]);
            let scale = 10f64.powi(decimals as i32);
            // Adding zero turns −0 into 0.
            Some(format!("{:.decimals$} {unit}", (value * scale).round() / scale + 0.0).replace('-', "−"))
        };
        ["Slope", "Offset"]
            .into_iter()
            .zip([0, 1].map(|index| words(index).unwrap_or(NO_FIGURE.into())))
            .collect()
    }

    /// One for each sound. `finish` adds what only this test has.
    pub fn sections(&self, rounds: &[Answers], finish: fn(&mut Section, &[&Record])) -> Vec<Section> {
        let section = |(_, rounds): (_, Vec<Answers>)| {
            let (first, records) = (rounds[0][0], rounds.concat());
            let (mut section, line) =
                (Section::new(&sound_title(first.drill.name(), first), &rounds), fit(&records));
            let (slope, offset) = line.map(|line| (line.slope, line.offset)).unzip();
            section.sentences.push(self.sentence(slope));
            section.figures.extend(self.figures(&records));
            section.data = json!({ "kind": first.drill.id(), "slope": slope, "offset": offset });
            finish(&mut section, &records);
            section
        };
        group(rounds, |record| Some(record.conditions().sound)).into_iter().map(section).collect()
    }

    fn sentence(&self, slope: Option<Estimate>) -> String {
        let Some(slope) = slope else { return "There are too few answers for a line yet.".into() };
        let (paper, (decimals, unit)) = (self.paper[0], self.units[0]);
        let verdict = match slope {
            _ if slope.low <= 0.0 => "The answers do not clearly rise yet",
            _ if slope.contains(paper) => "The line is as steep as the paper's",
            _ if slope.value > paper => "The line is steeper than the paper's",
            _ => "The line is flatter than the paper's",
        };
        let interval = format!("{:.decimals$} to {:.decimals$}", slope.low, slope.high).replace('-', "−");
        format!(
            "{verdict}: your slope is {interval} {unit} (95% interval), and the published one is {paper}."
        )
    }
}

pub(crate) fn own_line(records: &[&Record], ends: [f64; 2]) -> Option<Series> {
    let Line { slope, offset } = fit(records)?;
    Some(Series::new("Own", Mark::Line, Tone::Own, ends.map(|x| [x, slope.value * x + offset.value])))
}

#[test]
fn the_reports_draw_the_lines_that_the_engine_plays() {
    let line = |test: Drill| test.about().law.as_ref().unwrap().paper.map(|part| part as f32);
    assert_eq!(
        [Drill::Placement, Drill::Height].map(line),
        [Law::BALANCE, Law::HEIGHT].map(<[f32; 2]>::from)
    );
}
