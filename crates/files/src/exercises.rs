//! Exercises that a teacher writes, or saves from the editor.

use super::audio::{AudioWriter, Encoding};
use super::built_in::BuiltIn;
use super::folders::Home;
use super::form::{self, Entry};
use super::{cause, own_files, store};
use crate::engine::{BLOCK, Block, Choice, Loop, Output, Player, Room, SHORTEST_LOOP_SECONDS, Setting};
use crate::training::exercise::{LONGEST_PAUSE, MAX_QUESTIONS, Surroundings, THRESHOLD_WIDTHS};
use crate::training::restore::Band;
use crate::training::{Drill, DrillOption, Exercise};
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::path::{Path, PathBuf};
use toml::Value;

const VERSION: u32 = 4;
/// In letters.
pub const LONGEST_INSTRUCTIONS: usize = 2000;

/// Each key but `version` and its value, in the order in which they are saved.
fn values(exercise: &Exercise) -> [(&'static str, Option<Value>); 22] {
    // Through its text, or 0.1 would be written with all the digits of its rounding.
    let number = |number: f32| number.to_string().parse::<Value>().ok();
    let pair = |pair: [f32; 2]| Some(Value::Array(pair.into_iter().filter_map(number).collect()));
    let text = |text: &Option<String>| text.as_deref().map(Value::from);
    [
        ("title", Some(exercise.title.as_str().into())),
        (
            "instructions",
            Some(exercise.instructions.as_str()).filter(|text| !text.is_empty()).map(Value::from),
        ),
        ("drill", Some(exercise.drill.id().into())),
        ("count", number(exercise.count as f32)),
        ("pass", exercise.pass_mark.and_then(|mark| number(mark as f32))),
        ("range", pair(exercise.range)),
        ("steps", Some(exercise.steps.into())),
        ("pause", number(exercise.pause)),
        ("width", number(exercise.width)),
        ("output", text(&exercise.output)),
        ("material", text(&exercise.surroundings.material)),
        ("loop", exercise.region.and_then(pair)),
        ("split", exercise.split.then_some(true.into())),
        ("room", text(&exercise.surroundings.room)),
        ("answer_material", text(&exercise.answer.material)),
        ("answer_room", text(&exercise.answer.room)),
        ("feedback", Some(exercise.feedback.into())),
        ("seed", exercise.seed.and_then(|seed| i64::try_from(seed).ok()).map(Value::from)),
        ("shuffle", exercise.shuffle.then_some(true.into())),
        ("strict", Some(exercise.strict.into())),
        ("band", Some(exercise.band.id().into())),
        ("original", Some(exercise.original.into())),
    ]
}

fn applies(key: &str, drill: Drill) -> bool {
    match key {
        "pause" => drill.offers(DrillOption::Pause),
        "width" => drill.offers(DrillOption::Around),
        "answer_material" | "answer_room" => drill.offers(DrillOption::AnswerSound),
        "band" => drill.offers(DrillOption::Band),
        "original" => drill.offers(DrillOption::Original),
        "strict" => drill.offers(DrillOption::Strict),
        "range" => drill.offers(DrillOption::Widths),
        "steps" => drill.offers(DrillOption::Widths) || drill.offers(DrillOption::Heights),
        "pass" => drill.counts_hits(),
        _ => true,
    }
}

/// The user's own audio, which is put beside a saved exercise so that the two can be handed out.
pub enum OwnMaterial {
    File(PathBuf),
    /// Sources that no one file holds as they are heard.
    Arranged(Box<Loop>),
}

/// The user's saved exercises, by name.
pub fn list(home: &Home) -> Vec<(String, PathBuf)> {
    own_files::list(&home.exercises())
}

/// Where an exercise with this title would be saved, unless that would replace another.
pub fn free_path(home: &Home, title: &str) -> Result<PathBuf> {
    let is_taken = own_files::find(&home.exercises(), title).is_some();
    ensure!(!is_taken, "there is already an exercise \"{title}\"; choose another name");
    own_files::path_of(&home.exercises(), title)
}

/// Among the user's own, under its title. Gives its file.
pub fn save(home: &Home, mut exercise: Exercise, material: Option<OwnMaterial>) -> Result<PathBuf> {
    let path = free_path(home, &exercise.title)?;
    let failure = |path: &Path, error| anyhow!("{}: {}", path.display(), cause(&error));
    std::fs::create_dir_all(home.exercises()).map_err(|error| failure(&home.exercises(), error))?;
    if let Some(material) = material {
        let ending = match &material {
            OwnMaterial::File(file) => file.extension().filter(|end| !end.eq_ignore_ascii_case("toml")),
            OwnMaterial::Arranged(_) => Some("wav".as_ref()),
        };
        let audio = path.with_extension(ending.unwrap_or("audio".as_ref()));
        match material {
            // It may be the very file, left from an exercise that was deleted.
            OwnMaterial::File(file)
                if file.canonicalize().ok() == audio.canonicalize().ok() && file.exists() => {}
            OwnMaterial::File(file) => {
                _ = std::fs::copy(&file, &audio).map_err(|error| failure(&file, error))?
            }
            OwnMaterial::Arranged(looped) => write_loop(&looped, &audio)?,
        }
        exercise.surroundings.material = audio.file_name().map(|name| name.to_string_lossy().into());
    }
    let text = to_text(&exercise);
    parse(&text, &path)?;
    store::replace(&path, text.as_bytes()).map(|()| path)
}

pub(crate) fn to_text(exercise: &Exercise) -> String {
    let lines = values(exercise).into_iter().filter(|(key, _)| applies(key, exercise.drill));
    let lines: String = lines.filter_map(|(key, value)| Some(format!("{key} = {}\n", value?))).collect();
    format!("version = {VERSION}\n{lines}")
}

fn write_loop(looped: &Loop, path: &Path) -> Result<()> {
    let mut writer =
        AudioWriter::create(path, Encoding::FloatWav, looped.material.rate as u32, looped.feed.layout())?;
    let (mut player, mut block) = (Player::default(), Block::default());
    for start in (0..looped.region.len()).step_by(BLOCK) {
        block.frames = BLOCK.min(looped.region.len() - start);
        player.play(looped, &mut block);
        writer.write(&block.channels, block.frames)?;
    }
    writer.finish()
}

pub fn load(path: &Path) -> Result<Exercise> {
    form::load(path, |text| parse(text, path))
}

fn parse(text: &str, path: &Path) -> Result<Exercise> {
    from_text(
        text,
        &path.file_stem().unwrap_or_default().to_string_lossy(),
        Some(path.parent().unwrap_or(path)),
    )
}

/// `title` serves if it has none. Without a `folder`, it can name only built-in material.
pub(crate) fn from_text(text: &str, title: &str, folder: Option<&Path>) -> Result<Exercise> {
    let entries = form::entries(text, VERSION)?;
    let drill = |entry: &Entry| {
        let (text, ids) = (entry.text()?, Drill::ALL.iter().map(|drill| drill.id()).collect::<Vec<_>>());
        Drill::find(&text).with_context(|| format!("drill must be one of {}, not \"{text}\"", ids.join(", ")))
    };
    let drill = entries
        .iter()
        .find(|entry| entry.key == "drill")
        .map_or(Ok(Drill::USUAL), |entry| entry.check(drill))?;
    let mut exercise =
        Exercise { title: title.into(), answer: Surroundings::default(), ..Exercise::of(drill) };
    for entry in &entries {
        entry.check(|entry| apply(entry, &mut exercise, folder))?;
    }
    for entry in &entries {
        entry.check(|entry| fits_the_rest(&entry.key, &exercise))?;
    }
    ensure!(
        !drill.offers(DrillOption::AnswerSound) || exercise.answer != Surroundings::default(),
        "a transfer drill needs answer_material or answer_room"
    );
    Ok(exercise)
}

fn fits_the_rest(key: &str, exercise: &Exercise) -> Result<()> {
    let (count, has_material) = (exercise.count, exercise.surroundings.material.is_some());
    match key {
        "pass" if exercise.pass_mark > Some(count) => bail!("pass cannot be more than the {count} questions"),
        "loop" | "split" if !has_material => bail!("{key} needs a material"),
        _ => Ok(()),
    }
}

fn apply(entry: &Entry, exercise: &mut Exercise, folder: Option<&Path>) -> Result<()> {
    let (key, drill) = (entry.key.as_str(), exercise.drill);
    ensure!(applies(key, drill), "{key} has no meaning in the {} drill", drill.id());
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
        "shuffle" => exercise.shuffle = entry.switch()?,
        "strict" => exercise.strict = entry.switch()?,
        "original" => exercise.original = entry.switch()?,
        "instructions" => {
            exercise.instructions =
                entry.text()?.replace(|letter: char| letter.is_control() && letter != '\n', " ");
            let letters = exercise.instructions.chars().count();
            ensure!(
                letters <= LONGEST_INSTRUCTIONS,
                "instructions can have {LONGEST_INSTRUCTIONS} letters, and these have {letters}"
            );
        }
        "pass" => exercise.pass_mark = Some(entry.whole(1..=MAX_QUESTIONS as u64)? as usize),
        "output" => {
            exercise.output =
                Some(Output::from_index(Setting::Output.parse(&entry.text()?)? as usize).id().into())
        }
        "split" => exercise.split = entry.switch()?,
        "loop" => {
            exercise.region = match entry.value.clone().try_into::<Vec<f32>>().as_deref() {
                Ok(&[start, end])
                    if 0.0 <= start && start + SHORTEST_LOOP_SECONDS <= end && end.is_finite() =>
                {
                    Some([start, end])
                }
                _ => bail!("loop must be a start and a later end in seconds, such as [30, 50]"),
            }
        }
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
        _ => {
            let keys = values(exercise).map(|(key, _)| key).join(", ");
            bail!("there is no key \"{key}\"; the keys are version, {keys}")
        }
    }
    Ok(())
}

/// A built-in id, or a file beside the exercise.
fn material(name: &str, folder: Option<&Path>) -> Result<String> {
    if let Some(built_in) = BuiltIn::find(&name.to_lowercase()) {
        return Ok(built_in.id.into());
    }
    let folder =
        folder.context("a link can hold only built-in music; for your own, hand out the exercise's file")?;
    let (path, ids) =
        (folder.join(name.replace('\\', "/")), Vec::from_iter(BuiltIn::all().map(|built_in| built_in.id)));
    ensure!(path.is_file(), "\"{name}\" is no file beside this one, and none of {}", ids.join(", "));
    Ok(std::path::absolute(path)?.display().to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_1_file_loads() {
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
    fn a_version_3_file_loads_and_is_saved_as_it_was_under_any_title() {
        let loaded = parse(include_str!("../../../tests/formats/exercise-3.toml"), "".as_ref()).unwrap();
        let expected = Exercise {
            title: "Week 5".into(),
            instructions: "Follow the guitar.\nSwitch \"often\".".into(),
            count: 10,
            steps: 5,
            pass_mark: Some(8),
            output: Some("headphones".into()),
            region: Some([2.1, 12.0]),
            split: true,
            surroundings: Surroundings { material: Some("song".into()), room: None },
            ..Exercise::default()
        };
        assert_eq!(loaded, expected);
        let folder = tempfile::tempdir().unwrap();
        let home = Home(folder.path().into());
        let drills = Drill::ALL
            .iter()
            .map(|&drill| Exercise { title: format!("../{}", drill.name()), ..Exercise::of(drill) });
        for exercise in drills.chain([loaded.clone()]) {
            let path = save(&home, exercise.clone(), None).unwrap();
            assert_eq!((path.parent().unwrap(), load(&path).unwrap()), (&*home.exercises(), exercise));
        }
        assert!(save(&home, loaded, None).unwrap_err().to_string().contains("already an exercise"));
    }

    #[test]
    fn a_version_4_file_loads() {
        let loaded = parse(include_str!("../../../tests/formats/exercise-4.toml"), "".as_ref()).unwrap();
        assert_eq!(
            loaded,
            Exercise { title: "Week 6".into(), seed: Some(6), shuffle: true, ..Exercise::default() }
        );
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
            ("version = 5", "newer Widthpot"),
            ("pass = 21", "more than the 20 questions"),
            ("loop = [1, 5]", "needs a material"),
            ("loop = [5, 1]", "a later end"),
            ("output = \"phones\"", "one of speakers"),
            ("band = \"low\"", "no meaning in the match drill"),
            ("drill = \"guess\"", "one of learn"),
        ] {
            let message =
                format!("{:#}", parse(&format!("# Note\nseed = 1\n{line}\n"), "x".as_ref()).unwrap_err());
            assert!(message.starts_with("line 3: ") && message.contains(cause), "{message}");
        }
    }
}
