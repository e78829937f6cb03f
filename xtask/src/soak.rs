//! Running the soak test, which needs a process to itself.

use crate::{system_packages, test};
use anyhow::{Context, Result};

const AN_HOUR: &str = "3600";

/// Takes the seconds of audio and a seed, or else an hour and a new seed.
pub fn run(words: &[&str]) -> Result<()> {
    system_packages::ensure(&[system_packages::BUILD])?;
    let fresh = std::process::id().to_string();
    let [seconds, seed] =
        [(0, AN_HOUR), (1, &fresh[..])].map(|(at, usual)| words.get(at).copied().unwrap_or(usual));
    for number in [seconds, seed] {
        number.parse::<u32>().with_context(|| format!("`soak` takes whole numbers, but got `{number}`"))?;
    }
    println!("Soaking {seconds} s of audio with the seed {seed}.");
    let variables = [("WIDTHPOT_SOAK_SECONDS", seconds.as_ref()), ("WIDTHPOT_SOAK_SEED", seed.as_ref())];
    test::run_ignored(&["--lib"], "soak", &variables)
}
