//! The fourth stage, for headphones: from loudspeaker feeds or sources to the two ears.

pub mod bank;
pub mod bus_bank;
pub mod bus_renderer;
pub mod convolver_fader;
pub mod correction;
pub mod cross_spectra_cache;
pub mod crossfade_convolver;
pub mod fixed_speakers;
pub mod hrir_grid;
pub mod moving_sources;
pub mod renderer;
pub mod stage;
pub mod trial_loops;
mod turned_room;
pub mod variant;
