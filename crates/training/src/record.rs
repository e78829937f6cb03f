//! One answer, and all that is known about how it was given. A log has one on each row.

use super::Drill;
use chrono::{NaiveDateTime, Timelike};

/// The titles of the tests, whose plan never changes.
pub const PRE_TEST: &str = "Pre-test";
pub const POST_TEST: &str = "Post-test";
pub const STRICT_PRE_TEST: &str = "Strict pre-test";
pub const STRICT_POST_TEST: &str = "Strict post-test";

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// Counts from 1 in each round.
    pub question: usize,
    /// In degrees. Threshold: the wider of the two. Scale: the larger of the two differences.
    pub reference: f32,
    /// In degrees. Threshold: the width that was picked. Scale: the difference in the picked pair.
    pub answer: Option<f32>,
    pub drill: Drill,
    pub trainee: String,
    /// The trainee's local time.
    pub time: Option<NaiveDateTime>,
    pub output: String,
    pub material: String,
    pub hrir: String,
    pub room: String,
    pub seconds: Option<f32>,
    pub switches: Option<u32>,
    /// The title of the exercise, if it has one.
    pub exercise: String,
    pub feedback: bool,
    /// How many widths there were to choose from.
    pub steps: u32,
    /// The narrowest and the widest of them.
    pub range: [f32; 2],
    /// Memory: the seconds of silence.
    pub pause: Option<f32>,
    /// Transfer: what the answer was heard on.
    pub answer_material: String,
    pub answer_room: String,
    /// Threshold: A and B, which lie evenly about the width under test. Scale: the first pair and
    /// then the second, each ascending. Either pair may be the narrower one.
    pub widths: Vec<f32>,
    /// Threshold and Scale: 1 if the first sound or pair was picked, and 2 if the second.
    pub choice: Option<u8>,
    /// Placement: the target from 1 to 7. The reference is its share of the way to a loudspeaker, and the answer is in dB.
    pub target: Option<u8>,
    /// Placement: the image's width and the trainee's confidence, from 1 to 5.
    pub ratings: [Option<u8>; 2],
    /// Height test: upper over lower in dB, or None for a real source. Reference and answer are in metres.
    pub level_difference: Option<f32>,
    pub is_practice: bool,
    /// Height test: more than one image was heard, so there is no answer.
    pub several_images: bool,
    pub has_tone_match: bool,
    pub is_strict: bool,
    /// Strict: the answer's sources stood the other way round from the reference's.
    pub is_mirrored: bool,
    /// Metres right, metres forward and degrees turned right, as heard at the moment of the answer.
    pub pose: Option<[f32; 3]>,
    /// A head tracker was moving the pose.
    pub is_tracked: bool,
    /// The size of the error in just-noticeable steps, by published data.
    pub audible_steps: Option<f32>,
    /// Restore: `whole`, `low`, `mid` or `high`.
    pub band: String,
    /// Restore: whether the original could be heard before the answer.
    pub has_original: Option<bool>,
    /// How many questions the whole round has.
    pub questions: Option<u32>,
    /// The id of the lesson whose skill the round trains.
    pub lesson: String,
    /// The id of the surround layout, if it was heard on one.
    pub layout: String,
    /// The headphone correction that was heard, with its amount unless that was the whole.
    pub headphones: String,
    /// How many answers of the round have to be right.
    pub pass_mark: Option<u32>,
}

/// What a log with only `question,reference,answer` stands for.
impl Default for Record {
    fn default() -> Self {
        Self {
            question: 1,
            reference: 0.0,
            answer: None,
            drill: Drill::USUAL,
            trainee: String::new(),
            time: None,
            output: String::new(),
            material: String::new(),
            hrir: String::new(),
            room: String::new(),
            seconds: None,
            switches: None,
            exercise: String::new(),
            feedback: true,
            steps: 60,
            range: [1.0, 60.0],
            pause: None,
            answer_material: String::new(),
            answer_room: String::new(),
            widths: Vec::new(),
            choice: None,
            target: None,
            ratings: [None; 2],
            level_difference: None,
            is_practice: false,
            several_images: false,
            has_tone_match: false,
            is_strict: false,
            is_mirrored: false,
            pose: None,
            is_tracked: false,
            audible_steps: None,
            band: String::new(),
            has_original: None,
            questions: None,
            lesson: String::new(),
            layout: String::new(),
            headphones: String::new(),
            pass_mark: None,
        }
    }
}

impl Record {
    /// Positive when the answer was too wide.
    pub fn error(&self) -> Option<f32> {
        Some(self.answer? - self.reference)
    }

    pub fn is_right(&self) -> bool {
        self.answer == Some(self.reference)
    }

    /// Whether it is near enough to count as right.
    pub fn is_hit(&self) -> bool {
        (self.drill.about().tolerance)(self.steps).admits(self)
    }

    /// Whether both are rows for one answer, of which either may have been through a spreadsheet.
    pub fn is_same_answer(&self, other: &Self) -> bool {
        let given = |record: &Self| (record.question, record.reference, record.answer, record.seconds);
        let is_same_time = |a, b| a == b || a == without_seconds(b) || b == without_seconds(a);
        (given(self), self.drill, &self.trainee) == (given(other), other.drill, &other.trainee)
            && self.time.zip(other.time).is_some_and(|(a, b)| is_same_time(a, b))
    }
}

/// As a spreadsheet may save it.
pub fn without_seconds(time: NaiveDateTime) -> NaiveDateTime {
    time.with_second(0).unwrap_or(time)
}
