//! How one round has gone.

use crate::chart::{Chart, Mark, Series, Tone};
use crate::progress::figures::{NO_FIGURE, degrees};
use crate::progress::{ranges::Errors, section::AUDIBLE_STEPS};
use crate::statistics::Sample;
use crate::{Record, diagnosis, round::Round};

/// Each is a name and its value.
pub type Figures = Vec<(&'static str, String)>;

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

impl Round {
    /// A headline and a note on the answer, once it is revealed. The note may be empty.
    pub fn feedback(&self) -> Option<[String; 2]> {
        let record = self.revealed()?;
        let miss = (self.drill().about().miss)(self, record).filter(|_| !record.is_right());
        Some(miss.unwrap_or_else(|| [verdict(record), String::new()]))
    }

    pub fn errors(&self) -> Vec<f32> {
        self.records().iter().filter_map(Record::error).collect()
    }

    /// Why a figure is missing, or means nothing.
    pub fn lack(&self) -> Option<String> {
        if diagnosis::is_guessing(&Vec::from_iter(self.records())) {
            let advice = diagnosis::guessing_advice(self.drill());
            return Some(format!("This round is no better than guessing. {advice}"));
        }
        (self.drill().about().lack)(self)
    }

    pub fn figures(&self) -> Figures {
        (self.drill().about().figures)(self)
    }

    /// Or else why there is none.
    pub fn chart(&self) -> Result<Chart, String> {
        (self.drill().about().chart)(self)
    }
}

/// The summary of a drill whose errors are in degrees.
pub fn error_figures(round: &Round) -> Figures {
    let Errors { absolute, signed, audible_steps } = Errors::of(round.records().iter());
    let or_dash = |figure| if signed.count > 0 { figure } else { NO_FIGURE.into() };
    let bias = match signed.mean {
        -0.05..0.05 => "none".into(),
        bias => format!("{} {}", degrees(bias.abs()), round.drill().ways_to_miss()[usize::from(bias < 0.0)]),
    };
    let mut figures = vec![("Mean error", or_dash(degrees(absolute.mean)))];
    if audible_steps.count > 0 {
        let own_steps =
            |record: &Record| round.audibility.as_ref()?.own_steps(record.answer?, record.reference);
        let own: Sample = round.records().iter().filter_map(own_steps).map(f64::from).collect();
        figures.push((AUDIBLE_STEPS, format!("{:.1}", audible_steps.mean)));
        figures.extend((own.count > 0).then(|| ("Your own steps", format!("{:.1}", own.mean))));
    }
    figures.push(("Bias", or_dash(bias)));
    figures
}

pub fn answers_chart(round: &Round) -> Chart {
    let point = |record: &Record| Some([record.reference, record.answer?].map(f64::from));
    let points = round.records().iter().filter_map(point);
    Chart::of_answers(round.drill(), Series::new("Your answers", Mark::Dots, Tone::Own, points))
}
