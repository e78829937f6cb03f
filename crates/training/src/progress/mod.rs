//! What the logs say about each trainee, as plain data for every kind of output.

mod assignments;
pub(crate) mod change;
mod class;
pub(crate) mod curves;
pub(crate) mod figures;
mod filter;
pub mod html;
mod left_out;
mod listing;
pub(crate) mod matching;
mod overview;
pub(crate) mod pre_and_post;
pub(crate) mod ranges;
mod report;
pub(crate) mod rounds;
pub(crate) mod section;
mod svg;
#[cfg(test)]
mod tests;

pub use assignments::{Assignment, Grade, NOT_AN_EXAM};
pub use figures::with_sign;
pub use filter::{Choices, Filter};
pub use left_out::{LeftOut, left_out_sentence};
pub use listing::{ListedRound, list};
pub use matching::Score;
pub use report::{NamedRound, Report, Trainee, shown_name};
pub use rounds::Answers;
pub use section::{Section, Table};
