//! What files are used for when they are dropped on the window.

use super::{Page, Place, Session, View};
use crate::files::kind::{Kind, identify};
use anyhow::Result;
use std::path::PathBuf;

pub enum Dropped {
    Reference(PathBuf),
    Material(Vec<PathBuf>),
    Songs(Vec<PathBuf>),
    Head(PathBuf),
    Correction(PathBuf),
    Preset(PathBuf),
    Exercise(PathBuf),
    Logs(Vec<PathBuf>),
}

impl Dropped {
    pub fn new(paths: &[PathBuf], session: &Session) -> Result<Self> {
        let (kind, files) = identify(paths)?;
        let first = files[0].clone();
        let mixes_track = session.interface.view == View::Mix && session.project.place == Place::Host;
        Ok(match kind {
            Kind::Audio if session.interface.shows_page(Page::Correction) && files.len() == 1 => {
                Self::Correction(first)
            }
            Kind::Correction => Self::Correction(first),
            Kind::Audio if mixes_track && files.len() == 1 && session.is_natural_on_stereo() => {
                Self::Reference(first)
            }
            Kind::Audio => Self::Material(files),
            Kind::Songs => Self::Songs(files),
            Kind::Head => Self::Head(first),
            Kind::Preset => Self::Preset(first),
            Kind::Exercise => Self::Exercise(first),
            Kind::Log => Self::Logs(files),
        })
    }

    /// It follows the words "Drop to".
    pub fn purpose(&self) -> &'static str {
        match self {
            Self::Reference(_) => "compare your mix with this song",
            Self::Material(files) if files.len() == 1 => "train on this music",
            Self::Material(_) => "train on these five stems",
            Self::Songs(_) => "train on these songs in turn",
            Self::Head(_) => "listen through this head",
            Self::Correction(_) => "correct your headphones with this",
            Self::Preset(_) => "use this preset",
            Self::Exercise(_) => "open this exercise",
            Self::Logs(_) => "add these results to Progress",
        }
    }
}
