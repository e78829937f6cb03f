//! `widthpot app`.

use crate::app::audio_device::DeviceChoice;
use crate::standalone;
use anyhow::Result;

#[derive(clap::Args, Default)]
pub struct Arguments {
    #[command(flatten)]
    card: DeviceChoice,
    /// Print the sound cards and stop
    #[arg(long)]
    list_devices: bool,
}

pub fn run(arguments: Arguments) -> Result<()> {
    if !arguments.list_devices {
        return standalone::run(arguments.card);
    }
    super::console::print(
        &standalone::devices()?.iter().map(|[id, name]| format!("{id}\t{name}\n")).collect::<String>(),
    )
}
