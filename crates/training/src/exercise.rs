//! The plan of one round.

use super::listening_tests::{FULL_FORM, SHORT_FORM};
use super::restore::Band;
use super::{Drill, POST_TEST, PRE_TEST, STRICT_POST_TEST, STRICT_PRE_TEST};
use serde::{Deserialize, Serialize};

/// The numbers of widths to choose from, from coarse to fine.
pub const LEVELS: [u32; 5] = [5, 10, 20, 30, 60];
/// The same for heights.
pub const HEIGHT_LEVELS: [u32; 3] = [5, 9, 25];
pub const MAX_QUESTIONS: usize = 1000;
pub const LONGEST_PAUSE: f32 = 600.0;
/// Nearer the ends, there is no room for a difference that everyone hears.
pub const THRESHOLD_WIDTHS: [f32; 2] = [5.0, 55.0];

/// What stands in for the trainee's own choices.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Surroundings {
    /// The id of built-in material, or a path.
    pub material: Option<String>,
    pub room: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Exercise {
    pub title: String,
    pub drill: Drill,
    pub count: usize,
    pub range: [f32; 2],
    pub steps: u32,
    /// Half of the references come from here.
    #[serde(skip)]
    pub focus: Option<[f32; 2]>,
    /// Height test: whether real sources can be played.
    #[serde(skip)]
    pub has_controls: bool,
    /// Memory: the seconds of silence.
    pub pause: f32,
    /// Threshold: the width under test.
    pub width: f32,
    pub surroundings: Surroundings,
    /// Transfer: how the answer differs.
    pub answer: Surroundings,
    pub feedback: bool,
    pub seed: Option<u64>,
    /// The sources are mirrored and the spectrum is roved, at random.
    pub strict: bool,
    /// Restore: what is wrong, and whether the original can be heard before the answer.
    pub band: Band,
    pub original: bool,
}

impl Default for Exercise {
    fn default() -> Self {
        Self::of(Drill::Match)
    }
}

impl Exercise {
    pub fn of(drill: Drill) -> Self {
        let answer =
            Surroundings { material: (drill == Drill::Transfer).then(|| "winds".into()), room: None };
        Self {
            title: String::new(),
            drill,
            count: drill.lengths().1,
            range: [1.0, 60.0],
            steps: match drill {
                Drill::Name => 5,
                Drill::HeightMatch => 9,
                _ => 60,
            },
            has_controls: false,
            focus: None,
            pause: 5.0,
            width: 20.0,
            surroundings: Surroundings {
                material: match drill {
                    Drill::Restore => Some("song".into()),
                    _ => drill.is_listening_test().then(|| "white".into()),
                },
                room: (drill == Drill::Height).then(|| "dry".into()),
            },
            answer,
            feedback: true,
            seed: None,
            strict: false,
            band: Band::Whole,
            original: true,
        }
    }

    /// What a new project starts on.
    pub fn easiest() -> Self {
        Self { steps: LEVELS[0], ..Self::of(Drill::Match) }
    }

    /// The pre-test and the post-test, and their Strict pair. Any change here would make new results unlike old ones.
    pub fn tests() -> [Self; 4] {
        [PRE_TEST, POST_TEST, STRICT_PRE_TEST, STRICT_POST_TEST].map(|title| Self {
            strict: [STRICT_PRE_TEST, STRICT_POST_TEST].contains(&title),
            title: title.into(),
            count: 60,
            surroundings: Surroundings { material: Some("quintet".into()), room: Some("off".into()) },
            feedback: false,
            seed: Some(60),
            ..Self::of(Drill::Match)
        })
    }

    pub fn name(&self) -> &str {
        if self.title.is_empty() { self.drill.name() } else { &self.title }
    }

    /// With every number in its bounds, wherever it came from.
    pub fn bounded(self) -> Self {
        let fixed = match self.drill {
            // In degrees, metres and dB.
            Drill::HeightMatch => Some((12.0, self.steps.clamp(2, 25))),
            Drill::Height => Some((1.43, 27)),
            Drill::Placement => Some((20.0, 81)),
            _ => None,
        };
        let lowest = self.range[0].round().clamp(1.0, 59.0);
        let highest = self.range[1].round().clamp(lowest + 1.0, 60.0);
        Self {
            count: self.count.clamp(1, MAX_QUESTIONS),
            range: fixed.map_or([lowest, highest], |(most, _)| [-most, most]),
            steps: fixed.map_or(self.steps.clamp(2, (highest - lowest) as u32 + 1), |(_, steps)| steps),
            pause: self.pause.clamp(0.0, LONGEST_PAUSE),
            width: self.width.clamp(THRESHOLD_WIDTHS[0], THRESHOLD_WIDTHS[1]),
            strict: self.strict && self.drill.can_be_strict(),
            // In these, nobody but the trainee can say what is right.
            feedback: self.feedback && self.drill != Drill::Scale && !self.drill.is_listening_test(),
            ..self
        }
    }

    /// All that the answer can be.
    pub(super) fn detents(&self) -> Vec<f32> {
        if self.range[0] < 0.0 {
            let hundredths =
                |step: u32| 100.0 * self.range[1] * (2.0 * step as f32 / (self.steps - 1) as f32 - 1.0);
            // Adding zero turns −0 into 0.
            return (0..self.steps).map(|step| hundredths(step).round() / 100.0 + 0.0).collect();
        }
        let [lowest, highest] = self.range.map(|width| width as u32);
        (0..self.steps).map(|step| (lowest + step * (highest - lowest) / (self.steps - 1)) as f32).collect()
    }
}

impl Drill {
    /// The lengths of round on offer, and the usual one.
    pub fn lengths(self) -> (&'static [usize], usize) {
        match self {
            Self::Learn => (&[], 1),
            Self::Placement => (&[], 21),
            Self::Height => (&[SHORT_FORM, FULL_FORM], FULL_FORM),
            Self::Threshold => (&[30, 50, 80], 50),
            Self::Scale => (&[30, 60, 120, 210], 60),
            Self::Restore => (&[5, 10, 20, 30], 10),
            _ => (&[5, 10, 20, 30, 60], 20),
        }
    }
}
