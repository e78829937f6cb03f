//! A record as the cells of a row.

use super::FORMAT_VERSION;
use crate::training::Record;

/// A leading apostrophe stops a spreadsheet from running a name as a formula.
fn text(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    if text.trim_start().starts_with(['=', '+', '-', '@', '\'']) { format!("'{text}") } else { text }
}

fn number(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// To two decimals: with three, a spreadsheet set to decimal commas takes 1.234 for a thousand and more.
/// What is not finite stays empty, as it would make the whole log unreadable.
fn rounded(value: Option<f32>) -> String {
    // Adding zero turns −0 into 0.
    number(value.map(|value| (100.0 * value).round() / 100.0 + 0.0).filter(|value| value.is_finite()))
}

fn switch(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

/// Each column's name and cell, in order.
pub fn cells(record: &Record) -> impl Iterator<Item = (&'static str, String)> {
    let time = record.time.and_then(|time| time.and_local_timezone(chrono::Local).earliest());
    [
        ("question", record.question.to_string()),
        ("reference", record.reference.to_string()),
        ("answer", number(record.answer)),
        ("version", FORMAT_VERSION.to_string()),
        ("drill", record.drill.id().into()),
        ("trainee", text(&record.trainee)),
        ("time", number(time.map(|time| time.to_rfc3339_opts(chrono::SecondsFormat::Secs, false)))),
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
    ]
    .into_iter()
}
