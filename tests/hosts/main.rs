//! The plugin as a CLAP host meets it. `cargo xtask test` builds the bundle that these tests load.

mod host;
mod paper;
mod signal;

mod automation;
#[cfg(windows)]
mod editor;
mod headphones;
mod layouts;
mod panner;
mod parameters;
mod real_time;
mod state;
mod stereo;
mod tracking;
