//! What each column means, and how its cells may be spelled.

use crate::engine::{Choice, Surround};
use crate::text::printable;
use crate::training::log::FORMAT_VERSION;
use crate::training::{Answer, Drill, LEVELS_OF_RATING, Record, StereoFault, TARGETS};

/// The error completes "the cell is …".
type Reading<T = ()> = Result<T, &'static str>;
pub type Fill = fn(&mut Record, &str) -> Reading;

pub const REQUIRED: [&str; 3] = ["question", "reference", "answer"];

/// Columns that every drill fills. Cells are read in this order, and an empty one keeps the default.
/// `time` is not here, because its spelling is judged over the whole file.
pub const COMMON: &[(&str, Fill)] = &[
    ("version", |_, cell| match whole(cell)? {
        0..=FORMAT_VERSION => Ok(()),
        _ => Err("from a newer Widthpot; update to read this log"),
    }),
    ("drill", |record, cell| set(&mut record.drill, Drill::find(cell).ok_or("not a drill that is known"))),
    ("question", |record, cell| set(&mut record.question, whole(cell).map(|number| number as usize))),
    ("reference", |record, cell| degrees(record.drill, cell).map(|value| record.reference = value)),
    ("answer", |record, cell| degrees(record.drill, cell).map(|value| record.answer = Some(value))),
    ("trainee", |record, cell| set(&mut record.trainee, name(&cell.replace(char::is_whitespace, " ")))),
    ("output", |record, cell| set(&mut record.output, id(cell))),
    ("material", |record, cell| set(&mut record.material, name(cell))),
    ("room", |record, cell| set(&mut record.room, id(cell))),
    ("seconds", |record, cell| set(&mut record.seconds, number(cell).map(Some))),
    ("feedback", |record, cell| set(&mut record.feedback, switch(cell))),
    ("steps", |record, cell| set(&mut record.steps, whole(cell))),
    ("lowest", |record, cell| set(&mut record.range[0], number(cell))),
    ("highest", |record, cell| set(&mut record.range[1], number(cell))),
];

/// Columns that are often empty, so that a spreadsheet may leave them off the end of a row.
pub const OCCASIONAL: &[(&str, Fill)] = &[
    ("hrir", |record, cell| set(&mut record.hrir, name(cell))),
    ("switches", |record, cell| set(&mut record.switches, whole(cell).map(Some))),
    ("exercise", |record, cell| set(&mut record.exercise, name(cell))),
    ("pause", |record, cell| set(&mut record.pause, number(cell).map(Some))),
    ("answer_material", |record, cell| set(&mut record.answer_material, name(cell))),
    ("answer_room", |record, cell| set(&mut record.answer_room, id(cell))),
    ("width_1", add_width),
    ("width_2", add_width),
    ("width_3", add_width),
    ("width_4", add_width),
    ("choice", |record, cell| set(&mut record.choice, one_to(2, cell, "neither 1 nor 2"))),
    ("target", |record, cell| set(&mut record.target, one_to(TARGETS, cell, "not a target from 1 to 7"))),
    ("image_width", |record, cell| set(&mut record.ratings[0], rating(cell))),
    ("confidence", |record, cell| set(&mut record.ratings[1], rating(cell))),
    ("level_difference", |record, cell| set(&mut record.level_difference, number(cell).map(Some))),
    ("practice", |record, cell| set(&mut record.is_practice, switch(cell))),
    ("several_images", |record, cell| set(&mut record.several_images, switch(cell))),
];

/// Occasional columns that came with version 2. In an older log they are the user's own, and are not read.
pub const SINCE_VERSION_2: &[(&str, Fill)] = &[
    ("tone", |record, cell| set(&mut record.has_tone_match, switch(cell))),
    ("strict", |record, cell| set(&mut record.is_strict, switch(cell))),
    ("mirrored", |record, cell| set(&mut record.is_mirrored, switch(cell))),
    ("x", |record, cell| set(&mut record.pose.get_or_insert_default()[0], number(cell))),
    ("y", |record, cell| set(&mut record.pose.get_or_insert_default()[1], number(cell))),
    ("yaw", |record, cell| set(&mut record.pose.get_or_insert_default()[2], number(cell))),
    ("tracked", |record, cell| set(&mut record.is_tracked, switch(cell))),
    ("audible_steps", |record, cell| set(&mut record.audible_steps, size(cell).map(Some))),
    ("band", |record, cell| set(&mut record.band, band(cell))),
    ("original", |record, cell| set(&mut record.has_original, switch(cell).map(Some))),
];

/// Those that came with version 3. Unless the row says that it is of that version, they are the user's own.
pub const SINCE_VERSION_3: &[(&str, Fill)] = &[
    ("questions", |record, cell| set(&mut record.questions, whole(cell).map(Some))),
    ("lesson", |record, cell| set(&mut record.lesson, id(cell))),
    ("pass_mark", |record, cell| set(&mut record.pass_mark, whole(cell).map(Some))),
    ("layout", |record, cell| set(&mut record.layout, layout(cell))),
    ("headphones", |record, cell| set(&mut record.headphones, name(cell))),
];

/// A row that states none is read as version 2.
pub fn version(cell: &str) -> u32 {
    whole(cell).unwrap_or(2)
}

/// A heading as it is listed here.
pub fn heading(cell: &str) -> String {
    cell.trim().trim_matches(['"', '\u{FEFF}']).trim().to_lowercase().replace([' ', '-'], "_")
}

fn set<T>(field: &mut T, value: Reading<T>) -> Reading {
    value.map(|value| *field = value)
}

fn add_width(record: &mut Record, cell: &str) -> Reading {
    number(cell).map(|width| record.widths.push(width))
}

/// No column reaches a thousand with decimals, so a comma is always a decimal comma.
fn number(cell: &str) -> Reading<f32> {
    let plain = |letter: char| match letter {
        ',' | '．' => '.',
        '−' => '-',
        '０'..='９' => char::from(b'0' + (letter as u32 - '０' as u32) as u8),
        _ => letter,
    };
    let respelled = || cell.trim_matches(['\'', '°', ' ']).chars().map(plain).collect::<String>().parse();
    cell.parse::<f32>().or_else(|_| respelled()).ok().filter(|value| value.abs() < 1e9).ok_or("not a number")
}

fn degrees(drill: Drill, cell: &str) -> Reading<f32> {
    if drill.about().answer == Answer::Fault {
        return StereoFault::numbered(number(cell)?)
            .map(StereoFault::number)
            .ok_or("not a fault from 1 to 7");
    }
    let is_on_pot = drill.about().answer == Answer::Width;
    let is_possible = |value: &f32| !is_on_pot || (0.0..=60.0).contains(value);
    Some(number(cell)?).filter(is_possible).ok_or("not a width from 0 to 60")
}

fn size(cell: &str) -> Reading<f32> {
    Some(number(cell)?).filter(|&value| value >= 0.0).ok_or("below zero")
}

fn band(cell: &str) -> Reading<String> {
    let is_band = |name: &String| ["whole", "low", "mid", "high"].contains(&name.as_str());
    Some(id(cell)?).filter(is_band).ok_or("not whole, low, mid or high")
}

/// A spreadsheet takes most layouts for numbers or dates, and saves 5.0 as 5, or 7.1.4 as 07.01.2004.
fn layout(cell: &str) -> Reading<String> {
    let numbers = |text: &str| -> Option<Vec<u32>> {
        let parts =
            text.split(['.', ',', '/']).map(|part| part.parse::<u32>().ok().map(|number| number % 2000));
        parts.filter(|number| *number != Some(0)).collect()
    };
    let known =
        Surround::layouts().find(|layout| numbers(cell).is_some() && numbers(layout.id()) == numbers(cell));
    known.map_or_else(|| id(cell), |layout| Ok(layout.id().into()))
}

fn whole(cell: &str) -> Reading<u32> {
    let value = number(cell)?;
    if value >= 0.0 && value.fract() == 0.0 { Ok(value as u32) } else { Err("not a whole number") }
}

fn one_to(most: u8, cell: &str, otherwise: &'static str) -> Reading<Option<u8>> {
    let value = whole(cell)?;
    if (1..=most.into()).contains(&value) { Ok(Some(value as u8)) } else { Err(otherwise) }
}

fn rating(cell: &str) -> Reading<Option<u8>> {
    one_to(LEVELS_OF_RATING, cell, "not a rating from 1 to 5")
}

fn switch(cell: &str) -> Reading<bool> {
    match cell.to_lowercase().as_str() {
        "on" | "true" | "yes" | "y" | "wahr" | "vrai" | "verdadero" => Ok(true),
        "off" | "false" | "no" | "n" | "falsch" | "faux" | "falso" => Ok(false),
        other => {
            whole(other).ok().filter(|&value| value < 2).map(|value| value == 1).ok_or("neither on nor off")
        }
    }
}

/// Without the apostrophe that kept a spreadsheet from running it as a formula.
fn name(cell: &str) -> Reading<String> {
    let guarded =
        cell.strip_prefix('\'').filter(|rest| rest.trim_start().starts_with(['=', '+', '-', '@', '\'']));
    Ok(printable(guarded.unwrap_or(cell).trim()))
}

fn id(cell: &str) -> Reading<String> {
    name(&cell.to_lowercase())
}
