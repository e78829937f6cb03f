//! From an answer to a row of the log.

use crate::audibility::Audibility;
use crate::conditions::layout_id;
use crate::drills::{Answer, DrillOption, threshold};
use crate::engine::{Choice, ListenerPose, Settings};
use crate::stimulus::{placement_room, through_speakers};
use crate::{Record, Side, exercise::Exercise, round::Round};
use chrono::{FixedOffset, NaiveDateTime, SecondsFormat};

pub const FORMAT_VERSION: u32 = 3;

/// Who answers, when, and what they hear.
pub struct Circumstances<'a> {
    pub trainee: &'a str,
    /// Their local time.
    pub time: NaiveDateTime,
    /// Their own settings, as they come out on their outputs and where they sit.
    pub heard: Settings,
    /// A head tracker is moving the pose.
    pub is_tracked: bool,
    pub head: &'a str,
    pub head_has_room: bool,
    /// Their headphone correction. Empty with none.
    pub headphones: &'a str,
    /// The name of each side's material.
    pub materials: [&'a str; 2],
    pub audibility: Option<Audibility>,
    /// The logged rounds that count for this trainee, oldest first.
    pub history: &'a [&'a [Record]],
}

impl Round {
    /// As [`Self::submit`], and gives the whole record for the log.
    pub fn log_answer(&mut self, picked: Option<Side>, now: Circumstances) -> Option<Record> {
        if !self.can_submit() {
            return None;
        }
        let present = Record { is_strict: self.exercise().strict, has_tone_match: true, ..Record::default() };
        self.thresholds = threshold::measured(now.history, &now.complete(present, self.exercise()));
        self.audibility = now.audibility.clone();
        self.look_at_target(|place| placement_room(now.heard).share_of_way(place, 0.0));
        let answered = self.submit(picked)?.clone();
        Some(now.complete(answered, self.exercise()))
    }
}

impl Circumstances<'_> {
    fn complete(&self, answered: Record, exercise: &Exercise) -> Record {
        let (drill, output) = (exercise.drill, self.heard.output);
        let has_head = output.is_at_ears() && !drill.plays_straight();
        let names = |side: Side| {
            let room = match has_head {
                true if self.head_has_room => "measured",
                true => exercise.room_of(side).unwrap_or(self.heard.room).id(),
                false => "off",
            };
            [self.materials[side as usize], room].map(String::from)
        };
        let [material, room] = names(Side::First);
        let [answer_material, answer_room] =
            if drill.offers(DrillOption::AnswerSound) { names(Side::Second) } else { Default::default() };
        let heard =
            if drill.about().answer == Answer::Balance { placement_room(self.heard) } else { self.heard };
        let is_seated = has_head || !output.is_at_ears();
        let ListenerPose { x, y, yaw } = if is_seated { heard.seat() } else { ListenerPose::default() };
        Record {
            pose: Some([x, y, yaw].map(hundredths)),
            is_tracked: is_seated && heard.follows_listener() && self.is_tracked,
            trainee: self.trainee.into(),
            time: Some(self.time),
            output: if drill.is_listening_test() { through_speakers(output) } else { output }.id().into(),
            layout: layout_id(drill.layout_on(&self.heard)),
            hrir: if has_head { self.head.into() } else { String::new() },
            headphones: if output.is_at_ears() { self.headphones.into() } else { String::new() },
            material,
            room,
            answer_material,
            answer_room,
            ..answered
        }
    }
}

fn hundredths(value: f32) -> f32 {
    // Adding zero turns −0 into 0.
    (100.0 * value).round() / 100.0 + 0.0
}

/// A leading apostrophe stops a spreadsheet from running a name as a formula.
pub fn text(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    if text.trim_start().starts_with(['=', '+', '-', '@', '\'']) { format!("'{text}") } else { text }
}

fn number(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// To two decimals: with three, a spreadsheet set to decimal commas takes 1.234 for a thousand and more.
/// What is not finite stays empty, as it would make the whole log unreadable.
fn rounded(value: Option<f32>) -> String {
    number(value.map(hundredths).filter(|value| value.is_finite()))
}

fn switch(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

/// Each column's name and cell, in order. `zone` is the trainee's at the record's time.
pub fn cells(record: &Record, zone: Option<FixedOffset>) -> impl Iterator<Item = (&'static str, String)> {
    let time = record.time.zip(zone).and_then(|(time, zone)| time.and_local_timezone(zone).earliest());
    [
        ("question", record.question.to_string()),
        ("reference", record.reference.to_string()),
        ("answer", number(record.answer)),
        ("version", FORMAT_VERSION.to_string()),
        ("drill", record.drill.id().into()),
        ("trainee", text(&record.trainee)),
        ("time", number(time.map(|time| time.to_rfc3339_opts(SecondsFormat::Secs, false)))),
        ("output", text(&record.output)),
        ("material", text(&record.material)),
        ("hrir", text(&record.hrir)),
        ("room", text(&record.room)),
        ("seconds", number(record.seconds)),
        ("switches", number(record.switches)),
        ("exercise", text(&record.exercise)),
        ("feedback", switch(record.feedback).into()),
        ("steps", record.steps.to_string()),
        ("lowest", record.range[0].to_string()),
        ("highest", record.range[1].to_string()),
        ("pause", number(record.pause)),
        ("answer_material", text(&record.answer_material)),
        ("answer_room", text(&record.answer_room)),
        ("width_1", number(record.widths.first())),
        ("width_2", number(record.widths.get(1))),
        ("width_3", number(record.widths.get(2))),
        ("width_4", number(record.widths.get(3))),
        ("choice", number(record.choice)),
        ("target", number(record.target)),
        ("image_width", number(record.ratings[0])),
        ("confidence", number(record.ratings[1])),
        ("level_difference", number(record.level_difference)),
        ("practice", number(record.is_practice.then_some("on"))),
        ("several_images", number(record.several_images.then_some("on"))),
        ("tone", switch(record.has_tone_match).into()),
        ("strict", switch(record.is_strict).into()),
        ("mirrored", number(record.is_mirrored.then_some("on"))),
        ("x", rounded(record.pose.map(|pose| pose[0]))),
        ("y", rounded(record.pose.map(|pose| pose[1]))),
        ("yaw", rounded(record.pose.map(|pose| pose[2]))),
        ("tracked", number(record.is_tracked.then_some("on"))),
        ("audible_steps", rounded(record.audible_steps)),
        ("band", text(&record.band)),
        ("original", number(record.has_original.map(switch))),
        ("questions", number(record.questions)),
        ("lesson", text(&record.lesson)),
        ("pass_mark", number(record.pass_mark)),
        ("layout", text(&record.layout)),
        ("headphones", text(&record.headphones)),
    ]
    .into_iter()
}
