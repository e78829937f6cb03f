//! Writing a loop as Ogg Vorbis.

use super::SAMPLE_RATE;
use crate::process;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Frames of the wrapped-round signal on each side of the period. Lossy coding spoils the ends of
/// a file, so the player cuts these off and uses them to cross-fade.
pub const MARGIN: usize = 4410;

pub fn write_loop<const CHANNELS: usize>(period: &[[f32; CHANNELS]], quality: u8, path: &Path) -> Result<()> {
    ensure!(period.iter().flatten().all(|sample| sample.abs() < 1.0), "{} would clip", path.display());
    let pcm: Vec<u8> = with_margins(period)
        .flatten()
        .flat_map(|sample| ((sample * 32_767.0).round() as i16).to_le_bytes())
        .collect();
    let raw = tempfile::NamedTempFile::new()?;
    fs::write(&raw, pcm).with_context(|| format!("cannot write {}", raw.path().display()))?;
    process::run(
        Command::new("oggenc")
            .args([
                "--quiet",
                "--raw",
                &format!("--raw-chan={CHANNELS}"),
                &format!("--raw-rate={SAMPLE_RATE}"),
            ])
            // The serial number is random otherwise, and the file would differ on every run.
            .args(["--serial=1", "--quality", &quality.to_string(), "--output"])
            .args([path, raw.path()]),
    )
}

fn with_margins<T>(period: &[T]) -> impl Iterator<Item = &T> {
    period[period.len() - MARGIN..].iter().chain(period).chain(&period[..MARGIN])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_margins_continue_the_period() {
        let period: Vec<f32> = (0..10_000).map(|frame| frame as f32).collect();
        let padded: Vec<f32> = with_margins(&period).copied().collect();
        assert_eq!(padded[MARGIN..][..period.len()], period);
        assert_eq!(padded[..2 * MARGIN], padded[period.len()..]);
    }
}
