//! What the logs say about each trainee, as plain data for every kind of output.

mod change;
mod class;
mod curves;
mod figures;
mod filter;
mod heights;
mod lines;
mod matching;
mod ranges;
mod report;
mod rounds;
mod scale;
mod section;
mod table;
#[cfg(test)]
mod tests;
mod thresholds;
mod trainee;

pub use filter::{Choices, Filter};
pub use matching::Score;
pub use report::Report;
pub use section::Section;
pub use table::Table;
pub use trainee::{Trainee, shown_name};
