//! What a project keeps of A and B, and of the preset in use.

use crate::engine::Setting;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Settings by their ids, written as in a preset.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NamedValues(BTreeMap<String, String>);

impl NamedValues {
    pub fn get(&self, setting: Setting) -> Option<f32> {
        setting.typed(self.0.get(setting.id())?)
    }
}

impl FromIterator<(Setting, f32)> for NamedValues {
    fn from_iter<I: IntoIterator<Item = (Setting, f32)>>(values: I) -> Self {
        Self(values.into_iter().map(|(setting, plain)| (setting.id().into(), setting.write(plain))).collect())
    }
}

/// The preset that was last loaded or saved.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PresetInUse {
    pub title: String,
    /// Its name in the user's folder, if it came from there.
    pub own_name: Option<String>,
    /// What it set, so that a change shows even where its file is missing.
    pub values: NamedValues,
}

/// A or B, while the other is heard.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Slot {
    pub parameters: NamedValues,
    pub preset: Option<PresetInUse>,
}

/// The side that is heard is the host's parameters themselves, so the audio thread needs none of this.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Comparison {
    pub is_on_b: bool,
    /// None until the first switch or copy.
    pub other: Option<Slot>,
    pub matches_loudness: bool,
}
