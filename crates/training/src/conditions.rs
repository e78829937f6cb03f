//! All that makes the same question easier or harder to hear.

use super::Record;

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

impl Record {
    pub fn listening(&self) -> Listening<'_> {
        let rounded = |value: f32, step: i32| ((value / step as f32).round() as i32).saturating_mul(step);
        let [x, y, yaw] = self.pose.unwrap_or_default();
        // Half a turn to the left is half a turn to the right.
        let turn = 180 - (180 - rounded(yaw % 360.0, TURN_STEP)).rem_euclid(360);
        let still = Pose::Still([rounded(100.0 * x, PLACE_STEP), rounded(100.0 * y, PLACE_STEP), turn]);
        Listening {
            // The papers' tests play one source, which has no width whose tone could be matched.
            has_tone_match: self.has_tone_match && !self.drill.is_listening_test(),
            is_strict: self.is_strict,
            head: if self.hrir == USUAL_HEAD { "" } else { &self.hrir },
            pose: if self.is_tracked { Pose::Tracked } else { still },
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

impl Pose {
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
