//! Parameters, layouts, saved state, and the hand-over between the editor and the audio thread.

mod arrangement;
mod audition;
mod capture;
pub mod card;
pub mod group;
mod host;
mod job;
mod library;
mod link;
mod own_head;
mod params;
mod processor;
mod session;
mod stored;
mod tap;
#[cfg(test)]
pub mod tests;
mod tracker;
mod trainer;
pub mod versions;

pub use arrangement::Arrangement;
pub use capture::SECONDS as CAPTURE_SECONDS;
pub use host::{ClapEntry, MakeEditor, vst3_factory};
pub use job::Job;
pub use library::{Loaded, Selection};
pub use stored::{MOST_BYTES as MOST_STATE_BYTES, Stored};

pub use params::{Automation, Parameters};

pub use processor::{Processor, Transport};
pub use session::{
    CHECK_LEVELS, Findings, Outcome, Page, Place, Reception, ReferenceMatch, Remedy, Session, View,
};
pub use trainer::Programme;
