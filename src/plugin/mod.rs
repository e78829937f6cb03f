//! What the audio thread owns or shares: parameters, stored state, the processor and groups.

mod arrangement;
pub mod capture;
pub mod comparison;
pub mod custom_hrir_set;
mod filters;
pub mod group;
mod headphones;
pub mod link;
mod params;
mod playback_request;
mod processor;
mod ring;
mod selection;
mod state;
mod stored;
pub mod tap;
pub mod tracker;
pub mod versions;

pub use arrangement::Arrangement;
pub use params::{Automation, Parameters};
pub use processor::{Processor, Transport};
pub use selection::Selection;
pub use state::InstanceState;
pub use stored::{MAX_BYTES as MAX_STATE_BYTES, Stored};
