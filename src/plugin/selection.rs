//! Which material a project has chosen.

use crate::files::built_in::{BUILT_IN, BuiltIn};
use crate::files::short_name;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// What to train on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Selection {
    Input,
    BuiltIn(String),
    Files(Vec<PathBuf>),
}

impl Default for Selection {
    fn default() -> Self {
        Self::BuiltIn(BUILT_IN[0].id.into())
    }
}

/// Also for a path that another system wrote.
fn folder_name(path: &std::path::Path) -> String {
    short_name(path.to_string_lossy().rsplit(['/', '\\']).nth(1).unwrap_or_default().as_ref())
}

impl Selection {
    /// By the id of built-in material, or else by a path.
    pub fn named(name: &str) -> Self {
        BuiltIn::find(name).map_or_else(|| Self::Files(vec![name.into()]), |_| Self::BuiltIn(name.into()))
    }

    pub fn name(&self) -> String {
        match self {
            Self::Input => "Track input".into(),
            Self::BuiltIn(id) => BuiltIn::find(id).map_or(id.as_str(), |found| found.name).into(),
            Self::Files(paths) if paths.len() == 1 => short_name(&paths[0]),
            Self::Files(paths) => {
                format!("{} stems", paths.first().map(|path| folder_name(path)).unwrap_or_default())
            }
        }
    }
}
