//! `widthpot app`.

use crate::app::audio_device::DeviceChoice;
use crate::app::last_error;
use crate::files::folders::Home;
use crate::standalone;
use crate::tracking::program;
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
        program::own().inspect(|own| program::remember(&Home::of_user(), own));
        let result = standalone::run(arguments.card);
        return result.inspect_err(|error| {
            last_error::save(&Home::of_user(), &format!("The trainer cannot start: {error:#}."))
        });
    }
    super::console::print(
        &standalone::devices()?.iter().map(|[id, name]| format!("{id}\t{name}\n")).collect::<String>(),
    )
}
