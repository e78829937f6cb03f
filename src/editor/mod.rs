//! The editor. It draws the session and sends it commands, and holds no rules.

mod bindings;
mod dialog;
mod frame;
mod held_keys;
mod keys;
mod pace;
mod scene;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod widgets;
mod window;

pub use window::{PluginWindow, run_standalone};

use frame::{Editor, set_up};
use scene::Scene;
use theme::SMALLEST;
