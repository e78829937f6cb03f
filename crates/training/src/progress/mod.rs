//! What the logs say about each trainee, as plain data for every kind of output.

mod change;
mod class;
mod curves;
mod figures;
mod filter;
mod guessing;
mod heights;
mod left_out;
mod lines;
mod listing;
mod matching;
mod pre_and_post;
mod ranges;
mod report;
mod restore;
mod rounds;
mod scale;
mod section;
mod table;
#[cfg(test)]
mod tests;
mod thresholds;
mod trainee;

pub use filter::{Choices, Filter};
pub use left_out::{LeftOut, left_out_sentence};
pub use listing::{ListedRound, list};
pub use matching::Score;
pub use report::{NamedRound, Report};
pub use section::Section;
pub use table::Table;
pub use trainee::{Trainee, shown_name};
