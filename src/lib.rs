//! Widthpot: a width panner for five loudspeakers or headphones, with an ear trainer inside.
//!
//! The crate is a CLAP plugin, a VST3 plugin and the `widthpot` program.

mod app;
mod cli;
mod dsp;
mod editor;
mod engine;
mod files;
#[cfg(fuzzing)]
pub mod fuzzing;
mod host;
mod hrir;
#[cfg(test)]
mod layers;
mod plugin;
mod standalone;
mod tracking;
mod training;

pub use cli::run;
