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

macro_rules! heads {
    ($($id:literal $name:literal,)+) => {
        /// The id and name of each. Projects hold the ids and logs the names, so neither can change.
        static HEADS: [(&str, &str); BuiltInHead::ALL.len()] = [$(($id, $name)),+];
        /// Apart from the names, so that a program which fetches the files does not link them.
        static FILES: [&[u8]; BuiltInHead::ALL.len()] = [$(include_bytes!(concat!("../../assets/heads/", $id, ".hrir"))),+];
    };
}

heads! {
    "kemar" "MIT KEMAR",
    "listen-1005" "LISTEN 1005",
    "listen-1012" "LISTEN 1012",
    "listen-1015" "LISTEN 1015",
    "listen-1040" "LISTEN 1040",
}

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
        SETS[self as usize].get_or_init(|| self.unpack(FILES[self as usize])).clone()
    }

    /// Its path among the crate's assets.
    pub fn file(self) -> String {
        format!("heads/{}.hrir", self.id())
    }

    /// `bytes` are those of [`Self::file`].
    pub fn unpack(self, bytes: &[u8]) -> Arc<HrirSet> {
        Arc::new(match self {
            Self::Kemar => packed::unpack_exact(bytes, self.name()),
            _ => packed::unpack(bytes, self.name()),
        })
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
