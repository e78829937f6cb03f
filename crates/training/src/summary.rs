//! How one round has gone.

use crate::chart::{Chart, Mark, Series, Tone};
use crate::progress::figures::{NO_FIGURE, degrees};
use crate::progress::ranges::Errors;
use crate::{Record, diagnosis, round::Round};

/// Each is a name and its value.
pub type Figures = Vec<(&'static str, String)>;

/// What is said of an answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Feedback {
    pub headline: String,
    /// What the first side was, and the second.
    pub sides: [String; 2],
    /// It may be empty.
    pub note: String,
}

/// How many are near enough to count as right.
pub fn hits<'a>(records: impl IntoIterator<Item = &'a Record>) -> usize {
    records.into_iter().filter(|record| record.is_hit()).count()
}

pub(crate) fn in_degrees(record: &Record) -> Feedback {
    let sides = [("Reference", record.reference), ("Answer", record.answer.unwrap_or_default())];
    let sides = sides.map(|(name, degrees)| format!("{name} {degrees}").replace('-', "−"));
    Feedback { headline: verdict(record), sides, note: String::new() }
}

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
    /// None until the answer is revealed.
    pub fn feedback(&self) -> Option<Feedback> {
        Some((self.drill().about().feedback)(self, self.revealed()?))
    }

    /// The widths to draw for the answer and for the reference. Neither gives a secret away.
    pub fn bars(&self) -> [Option<f32>; 2] {
        (self.drill().about().bars)(self)
    }

    /// The trainee's own threshold, if a miss is smaller. No model may say so in its place.
    pub(crate) fn threshold_covering(&self, record: &Record) -> Option<f32> {
        let (miss, middle) = (record.error()?.abs(), (record.answer? + record.reference) / 2.0);
        let distance = |threshold: &&[f32; 2]| (threshold[0] - middle).abs();
        let &[place, threshold] =
            self.thresholds.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        // The ear is keener at narrower widths than where it was measured.
        (0.0 < miss && miss < threshold * (middle / place).min(1.0)).then_some(threshold)
    }

    pub fn hits(&self) -> usize {
        hits(self.records())
    }

    pub fn errors(&self) -> Vec<f32> {
        self.records().iter().filter_map(Record::error).collect()
    }

    /// Why a figure is missing, or means nothing.
    pub fn lack(&self) -> Option<String> {
        if diagnosis::is_guessing(&Vec::from_iter(self.records())) {
            // The advice points to the course, and a lesson has its own next step.
            let is_lesson = crate::course::place_of(self.exercise()).is_some();
            let advice = if is_lesson { "" } else { diagnosis::guessing_advice(self.drill()) };
            return Some(format!("This round is no better than guessing. {advice}").trim_end().into());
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
    let Errors { absolute, signed, .. } = Errors::of(round.records().iter());
    let or_dash = |figure| if signed.count > 0 { figure } else { NO_FIGURE.into() };
    let bias = match signed.mean {
        -0.05..0.05 => "none".into(),
        bias => format!("{} {}", degrees(bias.abs()), round.drill().ways_to_miss()[usize::from(bias < 0.0)]),
    };
    vec![("Mean error", or_dash(degrees(absolute.mean))), ("Bias", or_dash(bias))]
}

pub fn answers_chart(round: &Round) -> Chart {
    let point = |record: &Record| Some([record.reference, record.answer?].map(f64::from));
    let points = round.records().iter().filter_map(point);
    Chart::of_answers(round.drill(), Series::new("Your answers", Mark::Dots, Tone::Own, points))
}
