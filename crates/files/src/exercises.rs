//! Exercises that a teacher writes, and the course that ships in the product.

use super::built_in::BuiltIn;
use super::form::{self, Entry};
use crate::engine::{Choice, Room, Setting};
use crate::training::exercise::{LONGEST_PAUSE, MAX_QUESTIONS, Surroundings, THRESHOLD_WIDTHS};
use crate::training::restore::Band;
use crate::training::{Drill, DrillOption, Exercise};
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;

const VERSION: u32 = 2;
const KEYS: &str = "version, title, drill, count, range, steps, pause, width, material, room, answer_material, answer_room, feedback, seed, strict, band, original";
const COURSE: [&str; 7] = [
    include_str!("../presets/course/1-anchors.toml"),
    include_str!("../presets/course/2-five-widths.toml"),
    include_str!("../presets/course/3-name-them.toml"),
    include_str!("../presets/course/4-narrow.toml"),
    include_str!("../presets/course/5-wide.toml"),
    include_str!("../presets/course/6-memory.toml"),
    include_str!("../presets/course/7-transfer.toml"),
];

pub fn course() -> Vec<Exercise> {
    COURSE.iter().filter_map(|text| parse(text, "".as_ref()).ok()).collect()
}

pub fn load(path: &Path) -> Result<Exercise> {
    form::load(path, |text| parse(text, path))
}

fn parse(text: &str, path: &Path) -> Result<Exercise> {
    let entries = form::entries(text, VERSION)?;
    let drill = |entry: &Entry| {
        let (text, ids) = (entry.text()?, Drill::ALL.iter().map(|drill| drill.id()).collect::<Vec<_>>());
        Drill::find(&text).with_context(|| format!("drill must be one of {}, not \"{text}\"", ids.join(", ")))
    };
    let drill = entries
        .iter()
        .find(|entry| entry.key == "drill")
        .map_or(Ok(Drill::USUAL), |entry| entry.check(drill))?;
    let title = path.file_stem().unwrap_or_default().to_string_lossy().into();
    let mut exercise = Exercise { title, answer: Surroundings::default(), ..Exercise::of(drill) };
    for entry in &entries {
        entry.check(|entry| apply(entry, &mut exercise, path.parent().unwrap_or(path)))?;
    }
    ensure!(
        !drill.offers(DrillOption::AnswerSound) || exercise.answer != Surroundings::default(),
        "a transfer drill needs answer_material or answer_room"
    );
    Ok(exercise)
}

fn apply(entry: &Entry, exercise: &mut Exercise, folder: &Path) -> Result<()> {
    let (key, drill) = (entry.key.as_str(), exercise.drill);
    let applies = match key {
        "pause" => drill.offers(DrillOption::Pause),
        "width" => drill.offers(DrillOption::Around),
        "answer_material" | "answer_room" => drill.offers(DrillOption::AnswerSound),
        "band" => drill.offers(DrillOption::Band),
        "original" => drill.offers(DrillOption::Original),
        "strict" => drill.offers(DrillOption::Strict),
        "range" => drill.offers(DrillOption::Widths),
        "steps" => drill.offers(DrillOption::Widths) || drill.offers(DrillOption::Heights),
        _ => true,
    };
    ensure!(applies, "{key} has no meaning in the {} drill", drill.id());
    let surroundings =
        if key.starts_with("answer_") { &mut exercise.answer } else { &mut exercise.surroundings };
    match key {
        "drill" => {}
        "title" => exercise.title = entry.text()?,
        "count" => exercise.count = entry.whole(1..=MAX_QUESTIONS as u64)? as usize,
        "steps" => exercise.steps = entry.whole(2..=60)? as u32,
        "seed" => exercise.seed = Some(entry.whole(0..=i64::MAX as u64)?),
        "pause" => exercise.pause = entry.number(0.0..=LONGEST_PAUSE)?,
        "width" => exercise.width = entry.number(THRESHOLD_WIDTHS[0]..=THRESHOLD_WIDTHS[1])?,
        "feedback" => exercise.feedback = entry.switch()?,
        "strict" => exercise.strict = entry.switch()?,
        "original" => exercise.original = entry.switch()?,
        "band" => {
            exercise.band = Band::find(&entry.text()?).context("band must be whole, low, mid or high")?
        }
        "range" => {
            exercise.range = match entry.value.clone().try_into::<Vec<f32>>().as_deref() {
                Ok(&[low, high]) if 1.0 <= low && low + 1.0 <= high && high <= 60.0 => [low, high],
                _ => bail!("range must be two rising widths from 1 to 60, such as [1, 20]"),
            }
        }
        "material" | "answer_material" => surroundings.material = Some(material(&entry.text()?, folder)?),
        "room" | "answer_room" => {
            surroundings.room =
                Some(Room::from_index(Setting::Room.parse(&entry.text()?)? as usize).id().into());
        }
        _ => bail!("there is no key \"{key}\"; the keys are {KEYS}"),
    }
    Ok(())
}

/// A built-in id, or a file beside the exercise.
fn material(name: &str, folder: &Path) -> Result<String> {
    if let Some(built_in) = BuiltIn::find(&name.to_lowercase()) {
        return Ok(built_in.id.into());
    }
    let (path, ids) =
        (folder.join(name.replace('\\', "/")), Vec::from_iter(BuiltIn::all().map(|built_in| built_in.id)));
    ensure!(path.is_file(), "\"{name}\" is no file beside this one, and none of {}", ids.join(", "));
    Ok(std::path::absolute(path)?.display().to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_course_and_a_version_1_file_load() {
        assert_eq!(course().len(), COURSE.len());
        let text = include_str!("../../../tests/formats/exercise-1.toml");
        let expected = Exercise {
            title: "Week 3: größer".into(),
            count: 12,
            range: [5.0, 35.0],
            steps: 7,
            surroundings: Surroundings { material: Some("noise".into()), room: Some("dry".into()) },
            answer: Surroundings { material: Some("winds".into()), room: Some("live".into()) },
            feedback: false,
            seed: Some(3),
            ..Exercise::of(Drill::Transfer)
        };
        let file = tempfile::NamedTempFile::new().unwrap();
        let from_notepad: Vec<_> = format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for bytes in [text.as_bytes(), &from_notepad] {
            std::fs::write(&file, bytes).unwrap();
            assert_eq!(load(file.path()).unwrap(), expected);
        }
    }

    #[test]
    fn a_version_2_file_loads() {
        let loaded = parse(include_str!("../../../tests/formats/exercise-2.toml"), "".as_ref()).unwrap();
        let (title, band) = ("Mastering".into(), Band::High);
        let expected =
            Exercise { title, count: 8, band, original: false, strict: true, ..Exercise::of(Drill::Restore) };
        assert_eq!(loaded, expected);
    }

    #[test]
    fn a_mistake_is_reported_with_its_line() {
        for (line, cause) in [
            ("cuont = 3", "there is no key \"cuont\""),
            ("count = 0", "from 1 to 1000"),
            ("range = [40, 20]", "two rising widths"),
            ("room = \"hall\"", "one of off, dry"),
            ("material = \"x.wav\"", "no file"),
            ("pause = 3", "no meaning in the match drill"),
            ("title = “x”", "straight quotes"),
            ("version = 3", "newer Widthpot"),
            ("band = \"low\"", "no meaning in the match drill"),
            ("drill = \"guess\"", "one of learn"),
        ] {
            let message =
                format!("{:#}", parse(&format!("# Note\nseed = 1\n{line}\n"), "x".as_ref()).unwrap_err());
            assert!(message.starts_with("line 3: ") && message.contains(cause), "{message}");
        }
    }
}
