//! Result logs: one CSV file for each round.

mod collection;
mod columns;
mod dates;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

pub use collection::{Logs, MAX_BYTES, Problem};
pub use reader::Log;
pub use writer::{Logbook, stem_of, to_csv};

pub fn has_name_of_log(path: &std::path::Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.ends_with(".csv") && dates::in_name(&name).is_some()
}

/// What a student's file is called, so that a teacher can tell the files apart. `stem` is its log's.
pub fn name_to_hand_in(title: &str, trainee: &str, stem: &str) -> String {
    let short = |text: &str| String::from_iter(text.chars().take(30));
    super::own_files::file_name(&format!("{} - {} - {stem}.csv", short(title), short(trainee)))
}
