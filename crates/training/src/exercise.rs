//! The plan of one round.

use crate::audibility::Teachable;
use crate::drills::restore::Band;
use crate::drills::{Answer, DrillOption, Needs, Tolerance};
use crate::engine::analysis::levels::Levels;
use crate::engine::{Choice, Loop, Output, Room, Rows, Settings};
use crate::{Drill, POST_TEST, PRE_TEST, Placing, STRICT_POST_TEST, STRICT_PRE_TEST, Side};
use serde::{Deserialize, Serialize};

/// The numbers of widths to choose from, from coarse to fine.
pub const LEVELS: [u32; 5] = [5, 10, 20, 30, 60];
/// The same for heights.
pub const HEIGHT_LEVELS: [u32; 3] = [5, 9, 25];
/// With no more widths than this, only the exact one is right, so each has to be told from the next.
pub const FEW_WIDTHS: u32 = LEVELS[1];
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub focus: Option<[f32; 2]>,
    /// Height test: whether real sources can be played.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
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
    /// The seed's questions come in another order each time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub shuffle: bool,
    /// The sources are mirrored and the spectrum is roved, at random.
    pub strict: bool,
    /// Restore: what is wrong, and whether the original can be heard before the answer.
    pub band: Band,
    pub original: bool,
    /// What to listen for, in the teacher's words.
    pub instructions: String,
    /// How many answers have to be right.
    pub pass_mark: Option<usize>,
    /// The id of the output that it plays on, in place of the trainee's own.
    pub output: Option<String>,
    /// The seconds of its own material that loop.
    pub region: Option<[f32; 2]>,
    /// Its own material is split by its panning, if that is a stereo song.
    pub split: bool,
    /// The id of the lesson whose skill it trains, if any.
    pub lesson: String,
}

impl Default for Exercise {
    fn default() -> Self {
        Self::of(Drill::USUAL)
    }
}

impl Exercise {
    pub fn of(drill: Drill) -> Self {
        let mut exercise = Self {
            title: String::new(),
            drill,
            count: 20,
            range: [1.0, 60.0],
            steps: 60,
            has_controls: false,
            focus: None,
            pause: 5.0,
            width: 20.0,
            surroundings: Surroundings::default(),
            answer: Surroundings::default(),
            feedback: true,
            seed: None,
            shuffle: false,
            strict: false,
            band: Band::Whole,
            original: true,
            instructions: String::new(),
            pass_mark: None,
            output: None,
            region: None,
            split: false,
            lesson: String::new(),
        };
        (drill.about().defaults)(&mut exercise);
        exercise
    }

    /// What a trainee starts `drill` on. `other_material` is any that is not in use.
    pub fn first_of(drill: Drill, other_material: &str) -> Self {
        let mut first = Self::of(drill);
        first.answer.material = first.answer.material.map(|_| other_material.into());
        if drill.matches_width() {
            first.steps = LEVELS[0];
        }
        first
    }

    /// Whether [`Self::fitted_to`] can change it. Lessons are made to fit their own material.
    pub fn has_few_widths(&self) -> bool {
        self.drill.matches_width() && self.steps <= FEW_WIDTHS && self.lesson.is_empty()
    }

    /// A few widths are held to those that can be told apart. More are held to the range only if `keeps_to_range`.
    pub fn fitted_to(self, Teachable { range, widths }: Teachable, keeps_to_range: bool) -> Self {
        match self.drill.matches_width() && self.lesson.is_empty() {
            _ if self.has_few_widths() => Self { range, steps: self.steps.min(widths), ..self },
            true if keeps_to_range => Self { range, ..self },
            _ => self,
        }
    }

    /// Whether it is a pre-test or a post-test.
    pub fn is_test(&self) -> bool {
        self.drill.matches_width() && crate::progress::matching::test_named(&self.title).is_some()
    }

    /// Whether it is for an experiment, and not for learning.
    pub fn is_research(&self) -> bool {
        !self.drill.about().has_right_answer || (self.strict && self.is_test())
    }

    /// Whether it has right answers, and shows them only once it cannot go on.
    pub fn withholds_results(&self) -> bool {
        !self.feedback && self.drill.about().has_right_answer
    }

    pub fn own_output(&self) -> Option<Output> {
        Output::find(self.output.as_deref()?).ok()
    }

    /// With the height test's real sources, if this output can play them.
    pub fn on(self, output: Output) -> Self {
        Self { has_controls: self.drill.about().answer == Answer::Height && output.is_at_ears(), ..self }
    }

    /// What a new project starts on.
    pub fn easiest() -> Self {
        Self { steps: LEVELS[0], ..Self::default() }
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

    /// What it trains: its lesson's title, or else its drill's name.
    pub fn subject(&self) -> &'static str {
        let lesson = crate::course::LESSONS.iter().find(|lesson| lesson.id == self.lesson);
        lesson.map_or(self.drill.name(), |lesson| lesson.title)
    }

    pub fn tolerance(&self) -> Tolerance {
        (self.drill.about().tolerance)(self.steps)
    }

    /// With every number in its bounds, wherever it came from.
    pub fn bounded(self) -> Self {
        let fixed = self.drill.about().answer.own_scale(self.steps);
        let lowest = self.range[0].round().clamp(1.0, 59.0);
        let highest = self.range[1].round().clamp(lowest + 1.0, 60.0);
        Self {
            count: self.count.clamp(1, MAX_QUESTIONS),
            range: fixed.map_or([lowest, highest], |(range, _)| range),
            pass_mark: self.pass_mark.filter(|_| self.drill.counts_hits()),
            steps: fixed.map_or(self.steps.clamp(2, (highest - lowest) as u32 + 1), |(_, steps)| steps),
            pause: self.pause.clamp(0.0, LONGEST_PAUSE),
            width: self.width.clamp(THRESHOLD_WIDTHS[0], THRESHOLD_WIDTHS[1]),
            strict: self.strict && self.drill.offers(DrillOption::Strict),
            feedback: self.feedback && self.drill.about().has_right_answer,
            ..self
        }
    }

    /// What one side plays in place of the trainee's own choice.
    fn asked_of(&self, side: Side, what: fn(&Surroundings) -> &Option<String>) -> Option<&str> {
        what(&self.answer).as_deref().filter(|_| side == Side::Second).or(what(&self.surroundings).as_deref())
    }

    pub fn material_of(&self, side: Side) -> Option<&str> {
        self.asked_of(side, |surroundings| &surroundings.material)
    }

    pub fn room_of(&self, side: Side) -> Option<Room> {
        Room::find(self.asked_of(side, |surroundings| &surroundings.room)?).ok()
    }

    /// The loop region of the material that it names for one side, and whether that is split. Other music for the answer plays
    /// whole.
    pub fn layout_of(&self, side: Side) -> (Option<[f32; 2]>, bool) {
        let is_first = self.material_of(side) == self.material_of(Side::First);
        (
            self.region.filter(|_| is_first),
            is_first && self.split && self.drill.about().needs != Needs::StereoSong,
        )
    }

    /// What plays of some material, which comes as its `sources`, and as a `song` if it is stereo.
    pub fn loop_of(
        &self,
        placing: Placing,
        sources: Option<Loop>,
        song: Option<Loop>,
        levels: &Levels,
    ) -> Option<Loop> {
        match (self.drill.about().needs, placing) {
            (_, Placing::Straight(fault, is_mirrored)) => song.map(|song| {
                let remix = fault.remix(is_mirrored, levels.stereo_powers(&song.region));
                song.remixed(remix)
            }),
            (Needs::StereoSong, _) => song,
            (Needs::OneSource, _) => sources.map(Loop::centred),
            (Needs::FiveSources, _) => sources,
        }
    }

    /// Why it cannot be heard with these settings, this head and this material.
    pub fn obstacle(&self, heard: &Settings, has_elevations: bool, is_stereo: bool) -> Option<&'static str> {
        Some(match heard.output.is_at_ears() {
            _ if self.drill.about().needs == Needs::StereoSong && !is_stereo => {
                "This drill needs a stereo song with some width of its own. Choose one at the top."
            }
            _ if !self.drill.has_height() => return None,
            true if !has_elevations => {
                "This head has no elevations, so it cannot play height. Choose another in Setup."
            }
            false if heard.rows == Rows::One => {
                "Height needs headphones, or two rows of loudspeakers on ten outputs. Choose at the top."
            }
            false if self.has_controls => "This round has real sources, which only headphones can play.",
            _ => return None,
        })
    }

    /// All that the answer can be.
    pub fn detents(&self) -> Vec<f32> {
        if self.range[0] < 0.0 {
            let hundredths =
                |step: u32| 100.0 * self.range[1] * (2.0 * step as f32 / (self.steps - 1) as f32 - 1.0);
            // Adding zero turns −0 into 0.
            return (0..self.steps).map(|step| hundredths(step).round() / 100.0 + 0.0).collect();
        }
        even_widths(self.range, self.steps)
    }
}

/// Two or more whole widths, from one end of `range` to the other.
pub(crate) fn even_widths(range: [f32; 2], count: u32) -> Vec<f32> {
    let [lowest, highest] = range.map(|width| width as u32);
    (0..count).map(|step| (lowest + step * (highest - lowest) / (count - 1)) as f32).collect()
}
