//! Widthpot: a width panner for five loudspeakers or headphones, with an ear trainer inside.
//!
//! The crate is a CLAP plugin, a VST3 plugin and the `widthpot` program. The sound, the drills and the
//! file formats are in `widthpot-engine`, `widthpot-training` and `widthpot-files`.

mod app;
mod cli;
mod editor;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod host;
mod plugin;
mod standalone;
mod tracking;

use widthpot_engine::internal as engine;
use widthpot_files::internal as files;
use widthpot_training::internal as training;

pub use cli::run;
