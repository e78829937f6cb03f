//! Parameters, layouts, saved state, and the hand-over between the editor and the audio thread.

mod arrangement;
mod capture;
pub mod card;
mod custom_hrir_set;
pub mod group;
mod job;
mod library;
mod link;
mod params;
mod playback_request;
mod processor;
mod session;
mod settings_override;
mod stored;
mod tap;
#[cfg(test)]
pub mod tests;
mod tracker;
mod trainer;
pub mod versions;

pub use arrangement::Arrangement;
pub use capture::SECONDS as CAPTURE_SECONDS;
pub use job::Job;
pub use library::{Loaded, Selection};
pub use stored::{MAX_BYTES as MAX_STATE_BYTES, Stored};

pub use params::{Automation, Parameters};

pub use processor::{Processor, Transport};
pub use session::{
    CHECK_LEVELS, Findings, Outcome, Page, Place, Reception, ReferenceMatch, Remedy, Session, View,
};
pub use trainer::Programme;
