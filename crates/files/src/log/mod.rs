//! Result logs: one CSV file for each round.

mod collection;
mod columns;
mod dates;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

pub use collection::{Logs, Problem};

pub use writer::Logbook;

pub fn has_name_of_log(path: &std::path::Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.ends_with(".csv") && dates::in_name(&name).is_some()
}
