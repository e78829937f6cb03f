//! ffmpeg as a decoder, and its filters as peers.

use super::{RATE, Stereo};
use crate::timing::{PASSES, busy_inputs};
use std::process::{Command, Output};
use tempfile::NamedTempFile;

/// Two minutes, as ffmpeg gives its times in whole milliseconds.
const TIMED_FRAMES: usize = 120 * RATE as usize;

fn ffmpeg(input: &[&str], output: &[&str]) -> Output {
    let options = ["-nostdin", "-nostats", "-benchmark", "-filter_threads", "1"];
    let done = Command::new("ffmpeg").args(options).args(input).args(output).arg("-").output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    done
}

fn raw_file([left, right]: &Stereo) -> NamedTempFile {
    let frames: Vec<[f32; 2]> = left.iter().zip(right).map(|(&left, &right)| [left, right]).collect();
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytemuck::cast_slice(&frames)).unwrap();
    file
}

fn from_raw(file: &NamedTempFile, output: &[&str]) -> Output {
    ffmpeg(
        &["-f", "f32le", "-ar", &RATE.to_string(), "-ac", "2", "-i", file.path().to_str().unwrap()],
        output,
    )
}

fn channels(output: Output) -> Stereo {
    let (samples, _) = output.stdout.as_chunks();
    [0, 1]
        .map(|channel| samples[channel..].iter().step_by(2).map(|&bytes| f32::from_le_bytes(bytes)).collect())
}

pub fn decode(path: &str) -> Stereo {
    channels(ffmpeg(&["-i", path], &["-ar", &RATE.to_string(), "-ac", "2", "-f", "f32le"]))
}

pub fn render(filter: &str, input: &Stereo) -> Stereo {
    channels(from_raw(&raw_file(input), &["-af", filter, "-f", "f32le"]))
}

fn cpu_seconds(file: &NamedTempFile, filters: &str) -> f64 {
    let log = String::from_utf8(from_raw(file, &["-af", filters, "-f", "null"]).stderr).unwrap();
    let seconds = |key| -> f64 {
        log.split_whitespace()
            .find_map(|word| word.strip_prefix(key)?.strip_suffix('s')?.parse().ok())
            .unwrap()
    };
    seconds("utime=") + seconds("stime=")
}

/// CPU nanoseconds per frame, less those of `anull`. Both get the filter's own sample format, so that
/// converting to it does not count.
pub fn cost(filter: &str) -> f64 {
    let format = if filter.starts_with("stereotools") || filter == "haas" { "dbl" } else { "fltp" };
    let [left, right, ..] = busy_inputs();
    let file = raw_file(&[left, right].map(|noise| noise.into_iter().cycle().take(TIMED_FRAMES).collect()));
    let mut best = [f64::MAX; 2];
    for _ in 0..PASSES {
        for (filter, best) in [filter, "anull"].iter().zip(&mut best) {
            *best = best.min(cpu_seconds(&file, &format!("aformat={format},{filter}")));
        }
    }
    1e9 * (best[0] - best[1]) / TIMED_FRAMES as f64
}
