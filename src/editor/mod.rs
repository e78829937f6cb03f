//! The editor. It draws the session and sends it commands, and holds no rules.

mod bindings;
mod dialog;
mod frame;
mod keys;
mod pace;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod widgets;
mod window;

pub use window::{FrameCounter, PluginWindow, run_standalone};

use frame::{Editor, Scene, set_up};
use theme::SMALLEST;
