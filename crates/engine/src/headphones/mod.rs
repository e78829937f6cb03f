//! The fourth stage, for headphones: from loudspeaker feeds or sources to the two ears.
//!
//! The loudspeakers of a layout are convolved in parts of up to five, one layer at a time. A bank of filters holds one layout, and
//! always the papers' row.
//!
//! Five fixed virtual loudspeakers need only that convolver. `direct`, two rows, and a listener who has moved or turned
//! need other directions, so they use `TimeVaryingConvolver`. It has only 64-sample partitions, and interpolates its
//! filters from a table of directions, `HrirGrid`. While a source moves slowly, its input is shared out between the table's
//! own entries, so no filter has to be mixed. On a change between the two convolvers, the input is crossfaded.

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
