//! The standalone's sound card, as the editor sees it. A trait keeps its library out of the plugins.

use serde::{Deserialize, Serialize};

/// None is the system's own choice.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, clap::Args)]
#[serde(default)]
pub struct DeviceChoice {
    /// The sound card's id or name [default: the last one chosen, or the system's]
    #[arg(long)]
    pub device: Option<String>,
    /// Sample rate in Hz
    #[arg(long, value_parser = clap::value_parser!(u32).range(8000..=384_000))]
    pub rate: Option<u32>,
    /// Frames in a buffer
    #[arg(long, value_parser = clap::value_parser!(u32).range(16..=16_384))]
    pub buffer: Option<u32>,
    /// Output channels; five loudspeakers need 5 or more
    #[arg(long, value_parser = clap::value_parser!(u16).range(2..=64))]
    pub channels: Option<u16>,
}

#[derive(Clone, Default)]
pub struct DeviceState {
    pub choice: DeviceChoice,
    /// Ids and names.
    pub devices: Vec<[String; 2]>,
    pub problem: Option<String>,
    pub is_opening: bool,
}

pub trait AudioDevice: Send {
    fn state(&self) -> &DeviceState;
    /// Also looks for devices again. If the choice fails, the last good one goes on.
    fn open(&mut self, choice: DeviceChoice);
    /// Call once a frame, with the seconds since the last.
    fn update(&mut self, seconds: f64);
}
