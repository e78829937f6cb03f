//! What is remembered across projects.

use super::folders::Home;
use super::{saved_path, store};
use crate::engine::{Choice, Output};
use crate::training::progress::LeftOut;
use crate::training::{Drill, Exercise};
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const VERSION: u32 = 4;
const LONGEST_NAME: usize = 60;
const MAX_RECENT: usize = 6;

/// The user's choices that belong to no project. It never reaches the audio thread.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    version: u32,
    /// Material, the latest first.
    #[serde(with = "saved_path")]
    pub recent: Vec<Vec<PathBuf>>,
    /// Empty for the unnamed trainee.
    pub trainee: String,
    pub trainees: Vec<String>,
    /// By trainee.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    profiles: BTreeMap<String, Profile>,
    /// Whether a project may open the tracker's port to other devices when it loads.
    pub allows_network: bool,
    /// Every folder that has been chosen for results.
    #[serde(with = "saved_path", skip_serializing_if = "BTreeSet::is_empty")]
    pub result_folders: BTreeSet<PathBuf>,
    #[serde(skip_serializing_if = "LeftOut::is_empty")]
    pub left_out: LeftOut,
    /// The address of the web trainer that links lead to. Empty for the usual one.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub site: String,
    /// The name of the camera that follows the user's head. Empty for the first.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub camera: String,
    /// Whether that camera gives a mirror image.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub camera_mirrors: bool,
    /// What later versions have added. It is saved again as it came.
    #[serde(flatten)]
    unknown: serde_json::Map<String, serde_json::Value>,
}

/// In dB.
pub const VOLUMES: (f32, f32) = (-36.0, 6.0);

/// How one trainee likes to train. Ids are kept as text, so that one from a later version costs nothing else.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Profile {
    /// The name of their head. Empty until they have one.
    pub head: String,
    /// Its file among the user's heads, unless it is built in.
    pub head_file: String,
    /// An output's id. Empty for the mix's.
    pub output: String,
    /// In dB.
    pub volume: f32,
    /// The id of the music that the web trainer's drills play. Empty for the usual one.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub music: String,
    /// The options that each drill was left on.
    drills: BTreeMap<String, serde_json::Value>,
    #[serde(flatten)]
    unknown: serde_json::Map<String, serde_json::Value>,
}

impl Profile {
    pub fn output(&self) -> Option<Output> {
        Output::find(&self.output).ok()
    }

    pub fn options_of(&self, drill: Drill) -> Option<Exercise> {
        Exercise::deserialize(self.drills.get(drill.id())?).ok().filter(|exercise| exercise.drill == drill)
    }

    pub fn keep_options(&mut self, exercise: &Exercise) {
        self.drills.extend(serde_json::to_value(exercise).map(|value| (exercise.drill.id().into(), value)));
    }
}

impl Preferences {
    /// The present trainee's.
    pub fn profile(&self) -> &Profile {
        self.profile_of(&self.trainee)
    }

    pub fn profile_of(&self, trainee: &str) -> &Profile {
        static NEW: std::sync::LazyLock<Profile> = std::sync::LazyLock::new(Profile::default);
        self.profiles.get(trainee).unwrap_or(&NEW)
    }

    pub fn profile_mut(&mut self, trainee: &str) -> &mut Profile {
        self.profiles.entry(trainee.into()).or_default()
    }

    fn read(path: &Path) -> Option<Self> {
        serde_json::from_slice(&super::read_at_most(path, store::MAX_BYTES).ok()?).ok()
    }

    pub fn load(home: &Home) -> Self {
        Self::read(&home.preferences()).unwrap_or_default()
    }

    /// Starts from what is on disk, since other instances write there too. The change is made here
    /// even if it cannot be saved.
    pub fn change(&mut self, home: &Home, change: impl FnOnce(&mut Self)) -> Result<()> {
        let path = home.preferences();
        if let Some(saved) = Self::read(&path) {
            *self = saved;
        }
        change(self);
        store::save(&path, &self.written()?, |old| Self::read(old).is_some()).map(drop)
    }

    /// As JSON, in this version's format.
    pub fn written(&mut self) -> Result<String> {
        self.version = self.version.max(VERSION);
        Ok(serde_json::to_string_pretty(self)?)
    }

    /// An empty name is the unnamed trainee.
    pub fn choose_trainee(&mut self, name: &str) {
        self.trainee = name
            .replace(|letter: char| letter.is_control() || letter.is_whitespace(), " ")
            .trim()
            .chars()
            .take(LONGEST_NAME)
            .collect();
        if !self.trainee.is_empty() && !self.trainees.contains(&self.trainee) {
            self.trainees.push(self.trainee.clone());
            self.trainees.sort();
        }
    }

    /// The usual results folder, and the logs in the others, where anything else may lie too.
    pub fn all_results(&self, home: &Home) -> Vec<PathBuf> {
        let entries = self.result_folders.iter().flat_map(std::fs::read_dir).flatten().flatten();
        let logs = entries.map(|entry| entry.path()).filter(|path| super::log::has_name_of_log(path));
        Some(home.results()).filter(|folder| folder.is_dir()).into_iter().chain(logs).collect()
    }

    pub fn remember(&mut self, files: &[PathBuf]) {
        self.recent.retain(|other| other != files);
        self.recent.insert(0, files.into());
        self.recent.truncate(MAX_RECENT);
    }
}

#[test]
fn paths_that_are_not_unicode_are_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let (home, mut preferences) = (Home(folder.path().into()), Preferences::default());
    let change = |preferences: &mut Preferences| {
        preferences.remember(&[widthpot_testkit::not_unicode(), "plain.wav".into()]);
        preferences.result_folders.insert(widthpot_testkit::not_unicode());
    };
    preferences.change(&home, change).unwrap();
    assert_eq!(Preferences::load(&home), preferences);
}

#[test]
fn a_version_4_file_loads() {
    let loaded: Preferences =
        serde_json::from_str(include_str!("../../../tests/formats/settings-4.json")).unwrap();
    assert_eq!([loaded.trainee, loaded.site], ["Ada", "http://localhost:9000/trainer/"]);
}
