//! A loop cut from a recorded stereo song.

use super::{SAMPLE_RATE, ogg};
use anyhow::{Context, Result, ensure};
use std::ops::Range;
use std::path::Path;
use std::process::Command;

const FOLDER: &str = "/usr/share/games/fretsonfire/data/songs/sectoid/Feelings";
const BEATS_PER_MINUTE: f64 = 95.0;
/// Counted from 0. These have side content in the bass, the middle and the treble.
const BARS: Range<u32> = 76..84;
/// Where the first bar is cut: one cross-fade before its first beat sounds.
const FIRST_FRAME: usize = 680;
const CROSSFADE_FRAMES: usize = 441;
/// Brings it to −23 LUFS, like the other pieces.
const GAIN: f32 = 0.25;
/// One step above that of the mono stems, as lossy coding saves bits on the side first.
const QUALITY: u8 = 5;

pub fn write(path: &Path) -> Result<()> {
    // The game keeps the lead guitar apart from the rest of the band.
    let (band, guitar) = (decode("song.ogg")?, decode("guitar.ogg")?);
    let mix: Vec<[f32; 2]> = band.iter().zip(guitar).map(|(a, b)| [a[0] + b[0], a[1] + b[1]]).collect();
    let period = cut_loop(&mix, frame_at(BARS.start)..frame_at(BARS.end)).context("the song is too short")?;
    let period: Vec<[f32; 2]> = period.iter().map(|frame| frame.map(|sample| GAIN * sample)).collect();
    ogg::write_loop(&period, QUALITY, path)
}

fn frame_at(bar: u32) -> usize {
    FIRST_FRAME + (f64::from(4 * bar) * 60.0 / BEATS_PER_MINUTE * f64::from(SAMPLE_RATE)).round() as usize
}

/// What follows the last frame fades out over the first ones, so that the seam does not click.
fn cut_loop(song: &[[f32; 2]], frames: Range<usize>) -> Option<Vec<[f32; 2]>> {
    let following = song.get(frames.end..frames.end + CROSSFADE_FRAMES)?;
    let mut period = song[frames].to_vec();
    for (index, (frame, next)) in period.iter_mut().zip(following).enumerate() {
        let share = index as f32 / CROSSFADE_FRAMES as f32;
        *frame = [0, 1].map(|channel| frame[channel] * share + next[channel] * (1.0 - share));
    }
    Some(period)
}

fn decode(name: &str) -> Result<Vec<[f32; 2]>> {
    let path = Path::new(FOLDER).join(name);
    let output = Command::new("oggdec")
        .args(["--quiet", "--raw", "--output", "-"])
        .arg(&path)
        .output()
        .context("cannot start `oggdec`")?;
    ensure!(output.status.success(), "cannot decode {}", path.display());
    let sample = |low, high| f32::from(i16::from_le_bytes([low, high])) / 32_768.0;
    let (frames, _) = output.stdout.as_chunks();
    Ok(frames.iter().map(|&[a, b, c, d]| [sample(a, b), sample(c, d)]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_loop_goes_on_as_the_song_did_and_then_returns() {
        let song: Vec<[f32; 2]> = (0..3000).map(|frame| [frame as f32, -frame as f32]).collect();
        let period = cut_loop(&song, 1000..2000).unwrap();
        assert_eq!(period[0], song[2000]);
        assert_eq!(period[CROSSFADE_FRAMES..], song[1000 + CROSSFADE_FRAMES..2000]);
        assert_eq!(cut_loop(&song, 1000..2900), None);
    }
}
