//! What a project keeps besides the parameters. Nothing of a running round is here.

use super::arrangement::Arrangement;
use super::comparison::{Comparison, PresetInUse};
use super::custom_hrir_set::CustomHrirSet;
use super::group::Membership;
use super::selection::Selection;
use crate::engine::Calibration;
use crate::engine::hrir::{BuiltInHead, HrirSet, Interpolation};
use crate::files::playlist::Playlist;
use crate::files::reference::Reference;
use crate::files::saved_path::{self, Paths, SavedPath};
use crate::files::store::UnknownKeys;
use crate::tracking::{Mapping, Tracking};
use crate::training::Exercise;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::path::PathBuf;
use std::sync::Arc;

pub const MAX_BYTES: usize = 64_000_000;
// A head is saved at four bytes a sample, in Base64.
const _: () = assert!(6 * crate::engine::hrir::MAX_SAMPLES <= MAX_BYTES);
const VERSION: u32 = 6;

/// The project's settings that are not parameters. The host's main thread and the application share it
/// behind a lock, which the audio thread never takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Stored {
    version: u32,
    pub window: [f32; 2],
    #[serde(with = "saved_path")]
    pub material: Selection,
    pub arrangement: Arrangement,
    /// The songs of which the material is one.
    pub playlist: Playlist,
    /// Takes the place of the built-in head.
    pub head: Option<CustomHrirSet>,
    pub built_in_head: BuiltInHead,
    pub calibration: Calibration,
    pub tracking: Tracking,
    /// What Learn has found. It takes the place of the addresses that are known.
    pub tracker_mapping: Option<Mapping>,
    /// Whether a bounce or a recording gets the user's headphone correction.
    pub corrects_bounce: bool,
    /// The room, the equaliser or the directions have changed while the host played, so all filters are built ahead.
    /// A project that does not say is from when they always were.
    #[serde(default = "always")]
    pub(super) changes_filters: bool,
    /// The drill that Start begins, and its options.
    pub exercise: Exercise,
    /// Who chose those options. None is whoever trains.
    pub trainee: Option<String>,
    /// Whether the quiz varies the level at random.
    pub rove: bool,
    /// Whether the quiz asks only for widths that the material can teach.
    pub keeps_to_range: bool,
    /// Takes the place of the usual folder.
    #[serde(with = "saved_path")]
    pub results: Option<PathBuf>,
    /// The song that Mix compares the track with.
    pub reference: Option<Reference>,
    pub preset: Option<PresetInUse>,
    pub comparison: Comparison,
    /// Only while the state is being saved or loaded.
    pub(super) group: Option<Membership>,
    /// What this version does not understand. It is saved again as it came.
    #[serde(skip)]
    unknown: UnknownKeys,
    /// Known keys whose values could not be read. They are saved again until the user sets them.
    #[serde(skip)]
    pub unreadable: Map<String, Value>,
}

fn always() -> bool {
    true
}

impl Default for Stored {
    fn default() -> Self {
        Self {
            version: VERSION,
            window: [1080.0, 700.0],
            material: Selection::default(),
            arrangement: Arrangement::default(),
            playlist: Playlist::default(),
            trainee: None,
            head: None,
            built_in_head: BuiltInHead::default(),
            calibration: Calibration::default(),
            tracking: Tracking::default(),
            tracker_mapping: None,
            corrects_bounce: false,
            changes_filters: false,
            exercise: Exercise::easiest(),
            rove: true,
            keeps_to_range: false,
            results: None,
            reference: None,
            preset: None,
            comparison: Comparison::default(),
            group: None,
            unknown: UnknownKeys::default(),
            unreadable: Map::new(),
        }
    }
}

impl Stored {
    pub fn hrir_set(&self) -> Arc<HrirSet> {
        self.head.as_ref().map_or_else(|| self.built_in_head.set(), |head| head.set.clone())
    }

    /// All that the filters depend on, but for the rate.
    pub fn ears(&self) -> (Arc<HrirSet>, Interpolation) {
        (self.hrir_set(), self.calibration.interpolation)
    }

    pub fn is_from_newer_version(&self) -> bool {
        self.version > VERSION || !self.unknown.is_empty()
    }

    /// What this version understands. Nothing in it can fail to be written, as paths go by `saved_path`.
    fn to_value(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }

    /// Call after an edit. An unreadable value is given up once the user has set another.
    pub fn forget_replaced(&mut self) {
        if !self.unreadable.is_empty() {
            let [own, defaults] = [&*self, &Self::default()].map(Self::to_value);
            self.unreadable.retain(|key, _| own[key] == defaults[key]);
        }
    }

    pub fn to_json(&self) -> String {
        let [mut own, defaults] = [self, &Self::default()].map(Self::to_value);
        for (key, value) in &self.unreadable {
            if let Some(own) = own.get_mut(key).filter(|own| **own == defaults[key]) {
                *own = value.clone();
            }
        }
        self.unknown.put_back(&mut own);
        own.to_string()
    }

    /// One bad value does not cost the others.
    pub fn from_json(json: &str) -> Self {
        let Some(all) = Some(json)
            .filter(|json| json.len() <= MAX_BYTES)
            .and_then(|json| serde_json::from_str::<Map<String, Value>>(json).ok())
        else {
            return Self {
                unreadable: Map::from_iter([("settings".into(), Value::Null)]),
                ..Self::default()
            };
        };
        let is_readable =
            |entry: &(String, Value)| Self::deserialize(Value::from_iter([entry.clone()])).is_ok();
        let (good, unreadable): (Map<_, _>, _) = all.into_iter().partition(is_readable);
        let good = Value::Object(good);
        let stored = Self::deserialize(&good).unwrap_or_default();
        let unknown = UnknownKeys::find(&good, &stored.to_value());
        // Every version so far only added keys.
        Self { version: stored.version.max(VERSION), unknown, unreadable, ..stored }
    }
}

/// [`Selection`] as a project keeps it.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SavedSelection {
    Input,
    BuiltIn(String),
    Files(Vec<SavedPath>),
}

impl Paths for Selection {
    type Saved = SavedSelection;

    fn to_saved(&self) -> SavedSelection {
        match self {
            Self::Input => SavedSelection::Input,
            Self::BuiltIn(id) => SavedSelection::BuiltIn(id.clone()),
            Self::Files(paths) => SavedSelection::Files(paths.to_saved()),
        }
    }

    fn from_saved(saved: SavedSelection) -> Self {
        match saved {
            SavedSelection::Input => Self::Input,
            SavedSelection::BuiltIn(id) => Self::BuiltIn(id),
            SavedSelection::Files(paths) => Self::Files(Vec::from_saved(paths)),
        }
    }
}

#[test]
fn paths_that_are_not_unicode_are_saved_with_all_else() {
    let stored = Stored {
        material: Selection::Files(vec![widthpot_testkit::not_unicode(), "plain.wav".into()]),
        results: Some(widthpot_testkit::not_unicode()),
        rove: false,
        ..Stored::default()
    };
    assert_eq!(Stored::from_json(&stored.to_json()), stored);
    assert_eq!(stored.to_value()["material"]["files"][1], "plain.wav");
}

#[test]
fn a_state_beyond_the_limit_is_not_read() {
    let json = r#"{"rove": false}"#;
    assert!(!Stored::from_json(json).rove);
    let stored = Stored::from_json(&(json.to_owned() + &" ".repeat(MAX_BYTES)));
    assert!(stored.rove && !stored.unreadable.is_empty());
}
