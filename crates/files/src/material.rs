//! The user's own audio: which files make sense together, and reading them into memory.

use super::audio::{Stream, resampled, stems};
use super::reading::Reading;
use crate::engine::dsp::sanitize;
use crate::engine::{Choice, Material, Surround};
use anyhow::{Result, anyhow, bail, ensure};
use std::path::PathBuf;

/// A loop is held in memory: at most this many samples, over all its channels.
pub(super) const MAX_SAMPLES: usize = 240_000_000;

/// For file dialogs. A file is read by its content, whatever its ending.
pub const EXTENSIONS: [&str; 20] = [
    "wav", "wave", "bwf", "rf64", "w64", "aif", "aiff", "aifc", "caf", "flac", "m4a", "m4b", "mp4", "mov",
    "aac", "mp3", "ogg", "oga", "opus", "WAV",
];

/// A peak of −80 dBFS, which is above dither.
pub const SILENT: f32 = 1e-4;

/// The counts of channels that can be taken as sources.
const OF_SOURCES: [usize; 4] = [1, 2, 5, 6];

/// One file of 1, 2, 5 or 6 channels, or five mono or stereo stems side by side at the highest of their rates.
/// A stereo stem comes as its mid.
pub fn open(paths: &[PathBuf]) -> Result<Stream> {
    let stream = open_any(paths, &Reading::default(), false)?;
    ensure_sources(&stream, paths).map(|()| stream)
}

/// Refuses a file that is only of use as a bed, and names the layouts that would take it.
pub fn ensure_sources(stream: &Stream, paths: &[PathBuf]) -> Result<()> {
    let (channels, name) = (stream.format.channels, paths[0].display());
    let fitting = Surround::layouts().find(|layout| layout.channels() == channels);
    match fitting.filter(|_| paths.len() == 1 && !OF_SOURCES.contains(&channels)) {
        Some(layout) => bail!(
            "{name}: it has {channels} channels, and sources are mono, stereo, 5 or 6 channels; for a finished mix, render \
             and analyze take --set layout={}",
            layout.id()
        ),
        None => Ok(()),
    }
}

/// As [`open`], or a file with the channels of any layout. If any of five stems is stereo, their five sides can follow
/// the mids.
pub fn open_any(paths: &[PathBuf], reading: &Reading, with_sides: bool) -> Result<Stream> {
    match paths {
        [path] => {
            let stream = reading.open(path)?;
            let channels = stream.format.channels;
            ensure!(
                OF_SOURCES.contains(&channels)
                    || Surround::layouts().any(|layout| layout.channels() == channels),
                "{}: it has {channels} channels, which have no meaning here; Widthpot takes mono, stereo, 5 or 6 channels, \
                 or those of a surround layout",
                path.display()
            );
            Ok(stream)
        }
        [_, _, _, _, _] => {
            let parts = paths.iter().map(|path| reading.open(path)).collect::<Result<Vec<_>>>()?;
            for (path, part) in paths.iter().zip(&parts) {
                let channels = part.format.channels;
                ensure!(
                    channels <= 2,
                    "{}: it has {channels} channels, but each of five stems must be mono or stereo",
                    path.display()
                );
            }
            let rate = parts.iter().map(|part| part.format.rate).max().unwrap_or_default();
            let has_stereo = parts.iter().any(|part| part.format.channels == 2);
            stems(parts, rate, with_sides && has_stereo)
        }
        _ => bail!("{} files were given; give one file, or five stems (LL, L, C, R, RR)", paths.len()),
    }
}

/// Reads it all, at `rate`. `progress` hears a share from 0 to 1, and may stop the work.
pub fn load(
    paths: &[PathBuf],
    reading: &Reading,
    rate: f32,
    progress: impl Fn(f32) -> Result<()>,
) -> Result<Material> {
    load_within(MAX_SAMPLES, paths, reading, rate, progress)
}

/// The sides of stereo stems are kept only if they fit in `samples` too, and hold any sound.
fn load_within(
    samples: usize,
    paths: &[PathBuf],
    reading: &Reading,
    rate: f32,
    progress: impl Fn(f32) -> Result<()>,
) -> Result<Material> {
    let mut stream = resampled(open_any(paths, reading, true)?, rate.round() as u32)?;
    let count = if paths.len() > 1 { paths.len() } else { stream.format.channels };
    let (name, most) = (paths[0].display(), samples / count);
    let too_long = || {
        format!(
            "{name}: it is too long to loop; the limit here is {:.0} minutes",
            (most as f32 / rate / 60.0).floor()
        )
    };
    let expected = stream.format.frames.unwrap_or(0);
    ensure!(expected <= most as u64, too_long());
    let no_room = |_| anyhow!("{name}: there is not enough memory to loop it; use a shorter piece");
    let mut channels = vec![Vec::<f32>::new(); stream.format.channels];
    let kept = |frames: usize| if frames <= most / 2 { usize::MAX } else { count };
    channels.truncate(kept(expected as usize));
    channels.iter_mut().try_for_each(|all| all.try_reserve_exact(expected as usize)).map_err(no_room)?;
    loop {
        let chunk = stream.read(1 << 15)?;
        if chunk[0].is_empty() {
            break;
        }
        ensure!(channels[0].len() + chunk[0].len() <= most, too_long());
        channels.truncate(kept(channels[0].len() + chunk[0].len()));
        for (all, new) in channels.iter_mut().zip(chunk) {
            // A failed allocation would otherwise take the host down.
            all.try_reserve(new.len()).map_err(no_room)?;
            all.extend(new.into_iter().map(sanitize));
        }
        progress((channels[0].len() as f32 / expected.max(1) as f32).min(1.0))?;
    }
    let sides = Some(channels.split_off(count)).filter(|sides| has_sound(sides)).unwrap_or_default();
    Ok(Material { sides, ..Material::new(rate, channels) })
}

/// Whether [`load`] could keep the sides of stems as long as these.
pub fn has_room_for_sides(stems: &Material) -> bool {
    2 * stems.channels.len() * stems.frames() <= MAX_SAMPLES
}

pub fn has_sound(channels: &[Vec<f32>]) -> bool {
    channels.iter().flatten().any(|sample| sample.abs() >= SILENT)
}

#[test]
fn stems_whose_sides_do_not_fit_still_load_as_their_mids() {
    use super::audio::{AudioWriter, Encoding};
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stem.wav");
    let mut writer =
        AudioWriter::create(&path, Encoding::FloatWav, 8000, crate::engine::Layout::STEREO).unwrap();
    writer.write(&[vec![0.75; 100], vec![0.25; 100]], 100).unwrap();
    writer.finish().unwrap();
    for (samples, sides) in [(1000, 5), (999, 0)] {
        let material =
            load_within(samples, &vec![path.clone(); 5], &Reading::default(), 8000.0, |_| Ok(())).unwrap();
        assert_eq!(material.channels, [[0.5; 100]; 5]);
        assert_eq!(material.sides, vec![[0.25; 100]; sides]);
    }
}

#[test]
fn too_long_a_loop_is_refused_by_its_header() {
    let file = tempfile::NamedTempFile::new().unwrap();
    // Sparse, with a header that leaves the length open: mono, 8 bits, 8 kHz.
    let header =
        b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1F\0\0\x40\x1F\0\0\x01\0\x08\0data\xFF\xFF\xFF\xFF";
    std::fs::write(&file, header).unwrap();
    file.as_file().set_len((header.len() + MAX_SAMPLES + 1) as u64).unwrap();
    let error =
        load(&[file.path().into()], &Reading::default(), 8000.0, |_| bail!("it was read")).err().unwrap();
    assert!(error.to_string().contains("the limit here is 500 minutes"), "{error}");
}
