//! `widthpot link`.

use crate::files::folders::Home;
use crate::files::link::{self, Modules};
use crate::files::preferences::Preferences;
use crate::files::{exercises, store};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_name = "EXERCISE.toml")]
    exercise: PathBuf,
    /// The address of the web trainer [default: the one that the editor uses]
    #[arg(long, value_name = "URL")]
    site: Option<String>,
    /// Also write the link as a QR code
    #[arg(long, value_name = "FILE.svg")]
    qr: Option<PathBuf>,
}

pub fn run(Arguments { exercise: path, site, qr }: Arguments) -> Result<()> {
    let site = site.unwrap_or_else(|| Preferences::load(&Home::of_user()).site);
    let link = link::write(&exercises::load(&path)?, &site).with_context(|| path.display().to_string())?;
    if let Some(picture) = qr {
        ensure!(
            picture.extension().is_some_and(|end| end.eq_ignore_ascii_case("svg")),
            "give --qr a name that ends in .svg"
        );
        store::replace(&picture, Modules::of(&link)?.svg().as_bytes())?;
    }
    super::console::print(&format!("{link}\n"))
}
