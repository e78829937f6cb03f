//! Headphone corrections: the files that users bring, and the one that Widthpot keeps for them.

mod equalizer_apo;
#[cfg(test)]
mod tests;

use crate::audio::{Stream, is_audio};
use crate::engine::correction::{Applied, Correction, Curve};
use crate::{read_at_most, store, text};
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;

const VERSION: u32 = 1;
pub const EXTENSIONS: [&str; 5] = ["txt", "wav", "flac", "aif", "aiff"];
const MAX_TEXT_BYTES: u64 = 1_000_000;
const MAX_RESPONSE_SECONDS: usize = 3;
const LONGEST_NAME: usize = 80;

/// A correction, and how the user has set it. It holds the whole curve, so its file is not needed again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Headphones {
    version: u32,
    pub name: String,
    pub is_on: bool,
    /// In percent.
    pub amount: u8,
    pub correction: Correction,
    /// What later versions have added. It is saved again as it came.
    #[serde(flatten)]
    unknown: serde_json::Map<String, serde_json::Value>,
}

impl Headphones {
    fn new(file: &Path, correction: Correction) -> Result<Self> {
        if let Some(hz) = correction.too_sharp_at() {
            bail!(
                "near {hz:.0} Hz its curve turns too sharply to be followed; lower the Q there, or smooth it"
            );
        }
        let name =
            text::printable(&crate::disk::short_name(file)).trim().chars().take(LONGEST_NAME).collect();
        Ok(Self { version: VERSION, name, is_on: true, amount: 100, correction, unknown: Default::default() })
    }

    /// From an equaliser's settings, or an impulse response. Every error names the file.
    pub fn load(path: &Path) -> Result<Self> {
        let response = is_audio(path).then(|| Stream::open(path)).transpose()?;
        let correction = match response {
            Some(response) => of_response(response),
            None => read_at_most(path, MAX_TEXT_BYTES).and_then(|bytes| of_text(&bytes)),
        };
        correction
            .and_then(|correction| Self::new(path, correction))
            .with_context(|| path.display().to_string())
    }

    /// The same, where there are no files.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self> {
        let correction = match [b"RIFF", b"fLaC", b"FORM"].iter().any(|mark| bytes.starts_with(*mark)) {
            true => of_response(Stream::from_bytes(bytes.to_vec().into())?),
            false => of_text(bytes),
        };
        Self::new(name.as_ref(), correction?)
    }

    pub fn from_json(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice(bytes).ok()
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// With None, the file is removed.
    pub fn save(headphones: Option<&Self>, path: &Path) -> Result<()> {
        let is_sound =
            |old: &Path| read_at_most(old, store::MAX_BYTES).is_ok_and(|old| Self::from_json(&old).is_some());
        match headphones {
            Some(headphones) => store::save(path, &headphones.to_json(), is_sound).map(drop),
            None if !path.exists() => Ok(()),
            None => std::fs::remove_file(path).map_err(|error| {
                anyhow::anyhow!("{} cannot be removed: {}", path.display(), crate::cause(&error))
            }),
        }
    }

    /// Off is flat, and as loud as on.
    pub fn applied(&self, is_on: bool) -> Applied<'_> {
        self.correction.at(if is_on { f32::from(self.amount.min(100)) / 100.0 } else { 0.0 })
    }

    /// As a log names it. Empty if it is not heard.
    pub fn logged(&self) -> String {
        match (self.is_on, self.amount) {
            (false, _) | (_, 0) => String::new(),
            (_, 100..) => self.name.clone(),
            (_, amount) => format!("{} ({amount} %)", self.name),
        }
    }
}

/// Whether the start of a text file, in small letters, is an equaliser's.
pub(crate) fn is_equalizer(words: &str) -> bool {
    let starts = ["preamp", "graphiceq", "filter", "number enabled", "number\tenabled"];
    words
        .lines()
        .map(|line| line.trim_start_matches(|letter: char| !letter.is_ascii_graphic()))
        .any(|line| starts.iter().any(|start| line.starts_with(start)) && !line.contains('='))
}

fn of_text(bytes: &[u8]) -> Result<Correction> {
    ensure!(bytes.len() as u64 <= MAX_TEXT_BYTES, "it is too large to be an equaliser's settings");
    equalizer_apo::parse(&text::decode(bytes)?)
}

fn of_response(mut stream: Stream) -> Result<Correction> {
    let (rate, channels) = (stream.format.rate, stream.format.channels);
    ensure!(channels <= 2, "it has {channels} channels, and a correction has one, or one for each ear");
    let longest = MAX_RESPONSE_SECONDS * rate as usize;
    let ears = stream.read(longest + 1)?;
    ensure!(
        ears[0].len() <= longest,
        "it is longer than {MAX_RESPONSE_SECONDS} seconds, and so no impulse response"
    );
    ensure!(
        ears.iter().flatten().all(|tap| tap.abs() < 1e6),
        "it holds samples that are not numbers, or are huge"
    );
    ensure!(
        ears.iter().all(|ear| ear.iter().any(|tap| tap.abs() > 1e-6)),
        "it is silent, or one of its channels is"
    );
    Ok(Correction([0, channels - 1].map(|ear| Curve::of_response(&ears[ear], rate as f32))))
}
