//! The sets that ship with Widthpot.

use super::packed;
use super::set::HrirSet;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// The KEMAR dummy head of Bill Gardner and Keith Martin (MIT Media Lab, 1994), or one person of
/// IRCAM's LISTEN database (2002). A project stores its id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "&str", try_from = "String")]
pub enum BuiltInHead {
    #[default]
    Kemar,
    Listen1005,
    Listen1012,
    Listen1015,
    Listen1040,
}

/// The id, name and file of each. Projects hold the ids and logs the names, so neither can change.
static HEADS: [(&str, &str, &[u8]); BuiltInHead::ALL.len()] = [
    ("kemar", "MIT KEMAR", include_bytes!("../../assets/heads/kemar.hrir")),
    ("listen-1005", "LISTEN 1005", include_bytes!("../../assets/heads/listen-1005.hrir")),
    ("listen-1012", "LISTEN 1012", include_bytes!("../../assets/heads/listen-1012.hrir")),
    ("listen-1015", "LISTEN 1015", include_bytes!("../../assets/heads/listen-1015.hrir")),
    ("listen-1040", "LISTEN 1040", include_bytes!("../../assets/heads/listen-1040.hrir")),
];

impl BuiltInHead {
    pub const ALL: [Self; 5] =
        [Self::Kemar, Self::Listen1005, Self::Listen1012, Self::Listen1015, Self::Listen1040];

    pub fn id(self) -> &'static str {
        HEADS[self as usize].0
    }

    pub fn name(self) -> &'static str {
        HEADS[self as usize].1
    }

    /// By its id or its name, in any letter case.
    pub fn find(text: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|head| [head.id(), head.name()].iter().any(|own| own.eq_ignore_ascii_case(text)))
    }

    /// It is read at the first call.
    pub fn set(self) -> Arc<HrirSet> {
        static SETS: [OnceLock<Arc<HrirSet>>; BuiltInHead::ALL.len()] = [const { OnceLock::new() }; _];
        let (_, name, bytes) = HEADS[self as usize];
        let read = || match self {
            Self::Kemar => packed::unpack_exact(bytes, name),
            _ => packed::unpack(bytes, name),
        };
        SETS[self as usize].get_or_init(|| Arc::new(read())).clone()
    }
}

impl From<BuiltInHead> for &str {
    fn from(head: BuiltInHead) -> Self {
        head.id()
    }
}

impl TryFrom<String> for BuiltInHead {
    type Error = String;

    fn try_from(id: String) -> Result<Self, String> {
        Self::find(&id).ok_or_else(|| format!("there is no built-in head \"{id}\""))
    }
}

impl HrirSet {
    /// The default head.
    pub fn built_in() -> Arc<Self> {
        BuiltInHead::default().set()
    }
}
