//! All that makes the same question easier or harder to hear.

use super::{Drill, Record};
use crate::engine::{Choice, ListenerPose, Output, Settings, Surround};
use crate::exercise::Exercise;
use crate::progress::matching::{test_named, test_of};
use crate::progress::pre_and_post::without_fragments;
use crate::progress::rounds::Answers;

/// The head that needs no mention, as logs name it.
pub(crate) const USUAL_HEAD: &str = "MIT KEMAR";
/// A still pose is rounded to these, in centimetres and degrees.
const PLACE_STEP: i32 = 5;
const TURN_STEP: i32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pose {
    /// Centimetres right, centimetres forward and degrees turned right.
    Still([i32; 3]),
    Tracked,
}

/// Answers that differ in any of this are never pooled or compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Listening<'a> {
    pub has_tone_match: bool,
    pub is_strict: bool,
    /// Empty for the usual head, and on loudspeakers.
    pub head: &'a str,
    /// Empty without a surround layout.
    pub layout: &'a str,
    pub pose: Pose,
}

/// Answers with equal conditions differ only in what was asked, and in the trainee.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Conditions<'a> {
    pub listening: Listening<'a>,
    /// Material, output and room, and the material and room of Transfer's answer.
    pub sound: [&'a str; 5],
    pub feedback: bool,
}

/// As logs have it.
pub(crate) fn layout_id(layout: Surround) -> String {
    if layout.is_set() { layout.id().into() } else { String::new() }
}

impl Drill {
    /// On headphones, only the drills of width play through a layout.
    pub fn layout_on(self, heard: &Settings) -> Surround {
        let is_of_width = self.can_match_tone() && !self.has_height();
        if is_of_width || !heard.output.is_at_ears() { heard.layout } else { Surround::Auto }
    }
}

impl Record {
    pub fn listening(&self) -> Listening<'_> {
        Listening {
            has_tone_match: self.has_tone_match && self.drill.can_match_tone(),
            is_strict: self.is_strict,
            head: if self.hrir == USUAL_HEAD { "" } else { &self.hrir },
            layout: &self.layout,
            pose: if self.is_tracked { Pose::Tracked } else { Pose::rounded(self.pose.unwrap_or_default()) },
        }
    }

    pub fn conditions(&self) -> Conditions<'_> {
        let Self { material, output, room, answer_material, answer_room, .. } = self;
        Conditions {
            listening: self.listening(),
            sound: [material, output, room, answer_material, answer_room],
            feedback: self.feedback,
        }
    }
}

/// What has to stay the same for two tests, or the two parts of one round, to be compared.
#[derive(Clone, Debug, PartialEq)]
pub struct SetUp {
    pub output: Output,
    /// The head's name. Empty on loudspeakers.
    pub head: String,
    pub layout: Surround,
    pub pose: Pose,
}

impl SetUp {
    pub fn new(heard: &Settings, head: &str, is_tracked: bool) -> Self {
        let ListenerPose { x, y, yaw } = heard.seat();
        Self {
            output: heard.output,
            layout: heard.layout,
            head: if heard.output.is_at_ears() { head.into() } else { String::new() },
            pose: if is_tracked && heard.follows_listener() {
                Pose::Tracked
            } else {
                Pose::rounded([x, y, yaw])
            },
        }
    }

    /// None for a log that names no output, and for a drill whose log does not name what was chosen.
    pub fn of(record: &Record) -> Option<Self> {
        let output = Output::find(&record.output).ok().filter(|_| record.drill.spreads_sources())?;
        let head = if record.hrir.is_empty() && output.is_at_ears() { USUAL_HEAD } else { &record.hrir };
        let layout = Surround::find(&record.layout).unwrap_or(Surround::Auto);
        Some(Self { output, layout, head: head.into(), pose: record.listening().pose })
    }

    /// That of the latest pre-test which `post_test` can be compared with, among one trainee's rounds.
    pub fn of_pre_test(post_test: &Exercise, rounds: &[Answers]) -> Option<Self> {
        let (pair, _) = test_named(&post_test.title).filter(|&(_, stage)| stage == 1)?;
        let is_its = |round: &&Answers| test_of(round[0]) == Some((pair, 0)) && round[0].has_tone_match;
        Self::of(without_fragments(&Vec::from_iter(rounds.iter().filter(is_its).cloned())).last()?[0])
    }

    /// Such as "Headphones, LISTEN 1012".
    pub fn words(&self) -> String {
        let head = Some(self.head.clone()).filter(|head| !head.is_empty());
        self.layout
            .is_set()
            .then(|| self.layout.label().into())
            .into_iter()
            .chain(head)
            .chain(self.pose.words())
            .fold(self.output.label().into(), |all, part| format!("{all}, {part}"))
    }
}

impl Pose {
    fn rounded([x, y, yaw]: [f32; 3]) -> Self {
        let rounded = |value: f32, step: i32| ((value / step as f32).round() as i32).saturating_mul(step);
        // Half a turn to the left is half a turn to the right.
        let turn = 180 - (180 - rounded(yaw % 360.0, TURN_STEP)).rem_euclid(360);
        Self::Still([rounded(100.0 * x, PLACE_STEP), rounded(100.0 * y, PLACE_STEP), turn])
    }

    /// Metres right, metres forward and degrees turned right. None if it is tracked.
    pub fn place(self) -> Option<[f32; 3]> {
        let Self::Still([x, y, yaw]) = self else { return None };
        Some([x as f32 / 100.0, y as f32 / 100.0, yaw as f32])
    }

    /// None at the centre, facing forward.
    pub fn words(self) -> Option<String> {
        let Self::Still([x, y, yaw]) = self else { return Some("head tracking".into()) };
        let part = |value: i32, [before, unit]: [&str; 2], ways: [&str; 2]| {
            (value != 0)
                .then(|| format!("{before}{}{unit} {}", value.unsigned_abs(), ways[usize::from(value < 0)]))
        };
        let parts = [
            part(x, ["", " cm"], ["right", "left"]),
            part(y, ["", " cm"], ["forward", "back"]),
            part(yaw, ["turned ", "°"], ["right", "left"]),
        ];
        parts.into_iter().flatten().reduce(|words, part| format!("{words}, {part}"))
    }
}

#[test]
fn a_pose_is_rounded_and_every_tracked_one_is_the_same() {
    let words = |pose, is_tracked| Record { pose, is_tracked, ..Record::default() }.listening().pose.words();
    assert_eq!(
        [None, Some([0.02, -0.02, 0.9]), Some([0.0, 0.0, -360.0])].map(|pose| words(pose, false)),
        [None, None, None]
    );
    assert_eq!(words(Some([0.26, -0.49, -15.2]), false).unwrap(), "25 cm right, 50 cm back, turned 16° left");
    assert_eq!(words(Some([0.0, 0.0, -180.0]), false), words(Some([0.0, 0.0, 179.5]), false));
    assert_eq!(words(Some([0.3, 0.0, 40.0]), true), words(None, true));
}
