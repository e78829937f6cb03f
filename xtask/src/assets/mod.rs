//! Making the fonts and the built-in music from Debian's packages and the scores in `pieces`.

mod instrument;
mod kit;
mod ogg;
mod performance;
mod pieces;
mod sampler;
mod score;
mod song;
mod tuning;

use crate::system_packages;
use crate::workspace::Workspace;
use anyhow::{Context, Result};
use sampler::Sampler;
use std::fs;

const SAMPLE_RATE: u32 = 44_100;
const SOURCES: [&str; 5] = ["ll", "l", "c", "r", "rr"];
const STEM_QUALITY: u8 = 4;

const PACKAGES: &[&str] = &[
    "flac",
    "fluid-soundfont-gm",
    "fonts-inter",
    "fretsonfire-songs-sectoid",
    "libmysofa1",
    "sonic-pi-samples",
    "vorbis-tools",
];
const SOUNDFONT: &str = "/usr/share/sounds/sf2/FluidR3_GM.sf2";
const MUSIC: &str = "crates/files/assets";
const COPIES: &[(&str, &str)] = &[
    ("/usr/share/fonts/opentype/inter/Inter-Regular.otf", "assets/Inter-Regular.otf"),
    ("/usr/share/fonts/opentype/inter/Inter-SemiBold.otf", "assets/Inter-SemiBold.otf"),
    ("/usr/share/doc/fonts-inter/copyright", "assets/Inter-LICENSE.txt"),
    ("/usr/share/doc/fluid-soundfont-gm/copyright", "crates/files/assets/FluidR3-LICENSE.txt"),
    ("/usr/share/doc/fretsonfire-songs-sectoid/copyright", "crates/files/assets/Sectoid-LICENSE.txt"),
    ("/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa", "assets/kemar.sofa"),
];

pub fn run(workspace: &Workspace) -> Result<()> {
    system_packages::ensure_debian(PACKAGES)?;
    let assets = workspace.root.join(MUSIC);
    fs::create_dir_all(&assets)?;
    for (origin, name) in COPIES {
        fs::copy(origin, workspace.root.join(name))
            .with_context(|| format!("cannot copy {origin} to {name}"))?;
    }

    let mut sampler = Sampler::open(SOUNDFONT)?;
    for piece in pieces::ALL {
        let folder = assets.join(piece.name);
        fs::create_dir_all(&folder)?;
        for (part, source) in piece.parts.iter().zip(SOURCES) {
            let period = performance::play(piece, part, &mut sampler)?;
            ogg::write_loop(
                period.as_chunks::<1>().0,
                STEM_QUALITY,
                &folder.join(source).with_extension("ogg"),
            )?;
        }
    }
    song::write(&assets.join("song.ogg"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::{Path, PathBuf};

    fn assets() -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(MUSIC)
    }

    fn size(path: &Path) -> u64 {
        match fs::read_dir(path) {
            Ok(entries) => entries.map(|entry| size(&entry.unwrap().path())).sum(),
            Err(_) => path.metadata().unwrap().len(),
        }
    }

    #[test]
    fn the_assets_stay_under_ten_megabytes() {
        assert!(size(&assets()) < 10_000_000);
    }

    #[test]
    fn every_stem_holds_one_period_and_two_margins() {
        for piece in pieces::ALL {
            for source in SOURCES {
                let file = fs::read(assets().join(piece.name).join(source).with_extension("ogg")).unwrap();
                // The granule position of the last Ogg page is the stream's length in frames.
                let page = file.windows(6).rposition(|bytes| bytes == b"OggS\0\x04").unwrap();
                let frames = u64::from_le_bytes(file[page + 6..page + 14].try_into().unwrap());
                assert_eq!(frames as usize, performance::period(piece) + 2 * ogg::MARGIN, "{source}");
            }
        }
    }
}
