//! What the user is doing: the quiz, results, material, analysis and notices. It has no window and no host.
//!
//! A [`Session`] holds the parts. Views read them, and change them only by a [`Command`].

pub mod advice;
mod analysis;
mod assets;
pub mod audio_device;
mod command;
mod comparison;
mod dropped;
mod edit;
mod group;
mod headphones;
mod history;
mod interface;
mod job;
mod journal;
pub mod last_error;
mod manual;
mod notices;
mod peak_hold;
mod playback;
mod presets;
mod project;
mod quiz;
mod results;
mod session;
mod shared;
#[cfg(test)]
pub mod tests;
mod tracker_monitor;

pub use crate::training::Programme;
pub use crate::training::head_search::{Search, SearchStep, Stage};
pub use advice::Remedy;
pub use analysis::flaw::Flaw;
pub use analysis::reference::ReferenceMatch;
pub use assets::head_loader::HeadChange;
pub use assets::material_loader::Loaded;
pub use command::Command;
pub use dropped::Dropped;
pub use edit::{Edit, Loudspeaker};
pub use headphones::CorrectionChange;
pub use history::Direction;
pub use interface::{Page, View};
pub use job::Job;
pub use peak_hold::CEILING;
pub use playback::check::CHECK_LEVELS;
pub use project::Place;
pub use quiz::ExerciseDraft;
pub use quiz::head::HeadChoice;
pub use results::review::Findings;
pub use session::Session;
pub use shared::{HostRequest, SharedSession};
pub use tracker_monitor::{LearnStep, Reception, TrackerChoice, port_number};
