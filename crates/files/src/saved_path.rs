//! Paths in JSON, for `#[serde(with = "saved_path")]`. Serde's own form refuses a path that is not Unicode.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum SavedPath {
    Text(String),
    /// The system's own code units, as in `{"Unix": [47, 255]}`.
    Native(Units),
}

#[cfg(any(unix, windows))]
type Units = std::ffi::OsString;
/// A browser has no paths of its own.
#[cfg(not(any(unix, windows)))]
type Units = String;

/// A path, or something that holds paths.
pub trait Paths {
    type Saved: Serialize + DeserializeOwned;
    fn to_saved(&self) -> Self::Saved;
    fn from_saved(saved: Self::Saved) -> Self;
}

pub fn serialize<S: Serializer>(paths: &impl Paths, serializer: S) -> Result<S::Ok, S::Error> {
    paths.to_saved().serialize(serializer)
}

pub fn deserialize<'de, T: Paths, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::Saved::deserialize(deserializer).map(T::from_saved)
}

impl Paths for PathBuf {
    type Saved = SavedPath;

    fn to_saved(&self) -> SavedPath {
        match self.to_str() {
            #[cfg(any(unix, windows))]
            None => SavedPath::Native(self.into()),
            _ => SavedPath::Text(self.to_string_lossy().into()),
        }
    }

    fn from_saved(saved: SavedPath) -> Self {
        match saved {
            SavedPath::Text(text) => text.into(),
            SavedPath::Native(units) => units.into(),
        }
    }
}

impl<T: Paths> Paths for Option<T> {
    type Saved = Option<T::Saved>;

    fn to_saved(&self) -> Self::Saved {
        self.as_ref().map(T::to_saved)
    }

    fn from_saved(saved: Self::Saved) -> Self {
        saved.map(T::from_saved)
    }
}

impl<T: Paths> Paths for Vec<T> {
    type Saved = Vec<T::Saved>;

    fn to_saved(&self) -> Self::Saved {
        self.iter().map(T::to_saved).collect()
    }

    fn from_saved(saved: Self::Saved) -> Self {
        saved.into_iter().map(T::from_saved).collect()
    }
}

impl Paths for BTreeSet<PathBuf> {
    type Saved = Vec<SavedPath>;

    fn to_saved(&self) -> Self::Saved {
        self.iter().map(PathBuf::to_saved).collect()
    }

    fn from_saved(saved: Self::Saved) -> Self {
        Vec::from_saved(saved).into_iter().collect()
    }
}
