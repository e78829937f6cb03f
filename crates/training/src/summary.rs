//! How one round has gone.

use super::chart::{Axis, Chart, Mark, Series, Tone};
use super::statistics::{Estimate, Sample};
use super::{Drill, Record, Round, diagnosis, laws, scaling, threshold};

/// Headlines about an answer that has just been revealed.
pub fn verdict(record: &Record) -> String {
    match record.error().unwrap_or_default() {
        0.0 if record.drill.is_choice() => "Correct".into(),
        _ if record.drill.is_choice() => "Not this time".into(),
        0.0 => "Exactly right".into(),
        error => format!(
            "{}° too {}",
            (100.0 * error.abs()).round() / 100.0,
            record.drill.ways_to_miss()[usize::from(error < 0.0)]
        ),
    }
}

impl Drill {
    /// The words for an answer above the reference, and for one below it.
    pub fn ways_to_miss(self) -> [&'static str; 2] {
        if self.has_height() { ["high", "low"] } else { ["wide", "narrow"] }
    }
}

fn difference(record: &Record) -> f32 {
    (record.widths[0] - record.widths[1]).abs()
}

impl Round {
    pub fn errors(&self) -> Vec<f32> {
        self.records().iter().filter_map(Record::error).collect()
    }

    fn threshold(&self) -> Option<Estimate> {
        let trials = self.records().iter().map(|record| (difference(record), record.is_right()));
        threshold::estimate(&Vec::from_iter(trials))
    }

    /// Why a figure is missing, or means nothing.
    pub fn lack(&self) -> Option<String> {
        if diagnosis::is_guessing(&Vec::from_iter(self.records())) {
            let advice = diagnosis::guessing_advice(self.drill());
            return Some(format!("This round is no better than guessing. {advice}"));
        }
        (self.drill() == Drill::Threshold && self.threshold().is_none()).then(|| {
            format!(
                "A threshold needs at least {} answers that settle on a difference.",
                threshold::FEWEST_TRIALS
            )
        })
    }

    /// Names and values.
    pub fn figures(&self) -> Vec<(&'static str, String)> {
        let errors = self.errors();
        let or_dash = |figure: Option<String>| figure.filter(|_| !errors.is_empty()).unwrap_or("–".into());
        match self.drill() {
            Drill::Learn | Drill::Scale => Vec::new(),
            drill @ (Drill::Placement | Drill::Height) => {
                laws::figures(drill, &Vec::from_iter(self.records())).into()
            }
            Drill::Threshold => {
                let found = self.threshold();
                vec![
                    ("Threshold", or_dash(found.as_ref().map(|found| format!("{:.1}°", found.value)))),
                    (
                        "95% interval",
                        or_dash(found.map(|found| format!("{:.1}° to {:.1}°", found.low, found.high))),
                    ),
                ]
            }
            _ => {
                // As Progress works it out, so that both round alike.
                let mean = |of: fn(f32) -> f32| {
                    errors.iter().map(|&error| f64::from(of(error))).collect::<Sample>().mean
                };
                let bias = match mean(|error| error) {
                    -0.05..0.05 => "none".into(),
                    bias => {
                        format!("{:.1}° {}", bias.abs(), self.drill().ways_to_miss()[usize::from(bias < 0.0)])
                    }
                };
                let steps: Sample =
                    self.records().iter().filter_map(|record| record.audible_steps).map(f64::from).collect();
                let mut figures = vec![("Mean error", or_dash(Some(format!("{:.1}°", mean(f32::abs)))))];
                figures.extend((steps.count > 0).then(|| ("Audible steps", format!("{:.1}", steps.mean))));
                let own_steps =
                    |record: &Record| self.audibility.as_ref()?.own_steps(record.answer?, record.reference);
                let own: Sample = self.records().iter().filter_map(own_steps).map(f64::from).collect();
                figures.extend(
                    (steps.count > 0 && own.count > 0)
                        .then(|| ("Your own steps", format!("{:.1}", own.mean))),
                );
                figures.push(("Bias", or_dash(Some(bias))));
                figures
            }
        }
    }

    /// Or else why there is none.
    pub fn chart(&self) -> Result<Chart, String> {
        match self.drill() {
            Drill::Scale => scaling::fit(&scaling::judgements(self.records().iter()))
                .map(|fit| fit.chart())
                .map_err(|unfit| unfit.to_string()),
            Drill::Threshold => Ok(self.staircase_chart()),
            drill @ (Drill::Placement | Drill::Height) => {
                Ok(laws::chart(drill, &Vec::from_iter(self.records())))
            }
            _ => {
                let points = self
                    .records()
                    .iter()
                    .filter_map(|record| Some([record.reference.into(), record.answer?.into()]));
                Ok(Chart::of_answers(
                    self.drill(),
                    Series::new("Your answers", Mark::Dots, Tone::Own, points),
                ))
            }
        }
    }

    fn staircase_chart(&self) -> Chart {
        let points = |right: bool| {
            let records = self.records().iter().filter(move |record| record.is_right() == right);
            records.map(|record| [record.question as f64, difference(record).log2().into()])
        };
        let questions = (0..=self.count()).step_by(self.count().div_ceil(50) * 10);
        Chart {
            title: format!("Closing in, around {}°", self.exercise().width),
            x: Axis {
                label: "Question".into(),
                range: [0.0, self.count() as f64 + 1.0],
                ticks: questions.map(|question| (question as f64, question.to_string())).collect(),
            },
            y: Axis {
                label: "Difference".into(),
                range: [-2.3, 6.0],
                ticks: (-2..=5).map(f64::from).map(|power| (power, format!("{}°", power.exp2()))).collect(),
            },
            series: vec![
                Series::new("Correct", Mark::Dots, Tone::Own, points(true)),
                Series::new("Wrong", Mark::Rings, Tone::Reference, points(false)),
            ],
        }
    }
}
