//! A class's results as one CSV table, with a row for each exercise and trainee.

use super::folders::Home;
use super::{read_at_most, store, text};
use crate::training::log;
use crate::training::progress::{Assignment, Grade, shown_name};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

fn cells(title: &str, grade: &Grade) -> [(&'static str, String); 13] {
    let word = |is: Option<bool>| is.map_or("", |is| if is { "yes" } else { "no" }).to_owned();
    let count = |count: Option<usize>| count.map(|count| count.to_string()).unwrap_or_default();
    // Adding zero turns −0 into 0.
    let degrees = |value: Option<f64>| {
        value.map(|value| format!("{:.1}", (10.0 * value).round() / 10.0 + 0.0)).unwrap_or_default()
    };
    [
        ("exercise", log::text(title)),
        ("trainee", log::text(shown_name(&grade.trainee))),
        ("finished", word(Some(grade.finished))),
        ("answered", count(Some(grade.answered))),
        ("questions", count(grade.questions.map(|count| count as usize))),
        ("right", count(grade.right)),
        ("passed", word(grade.passed)),
        ("mean_abs_error", degrees(grade.mean_abs_error)),
        ("bias", degrees(grade.bias)),
        ("guessing", word(grade.guessing)),
        ("change", degrees(grade.change)),
        ("rounds", count(Some(grade.rounds))),
        ("date", grade.date.clone().unwrap_or_default()),
    ]
}

/// With a byte-order mark, without which Excel misreads the letters of names.
pub fn to_csv(assignments: &[Assignment]) -> Result<String> {
    let mut csv = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    csv.write_record(cells("", &Grade::default()).map(|(heading, _)| heading))?;
    for Assignment { title, grades, .. } in assignments {
        grades.iter().try_for_each(|grade| csv.write_record(cells(title, grade).map(|(_, cell)| cell)))?;
    }
    Ok(String::from_utf8(csv.into_inner()?)?)
}

/// Also after a spreadsheet has saved it again. It often lies among the logs that it was made from.
pub(crate) fn is_one(bytes: &[u8]) -> bool {
    let text = text::decode(bytes).unwrap_or_default();
    let headings = text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    headings.take(4).eq(cells("", &Grade::default())[..4].iter().map(|cell| cell.0))
}

/// It replaces only an earlier gradebook.
pub fn write(path: &Path, assignments: &[Assignment]) -> Result<()> {
    let is_free = !path.exists()
        || read_at_most(path, 100 * store::MAX_BYTES).is_ok_and(|old| old.is_empty() || is_one(&old));
    ensure!(is_free, "{} is there already, and is no gradebook; choose another name", path.display());
    store::replace(path, to_csv(assignments)?.as_bytes())
}

/// Among the user's own, under the present time. Gives its file.
pub fn save(home: &Home, assignments: &[Assignment]) -> Result<PathBuf> {
    let path =
        home.gradebooks().join(chrono::Local::now().format("Gradebook %Y-%m-%d %H-%M-%S.csv").to_string());
    store::save(&path, &to_csv(assignments)?, |_| true).map(|_| path)
}
