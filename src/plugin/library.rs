//! Keeps the chosen material loaded at the host's rate.

use super::arrangement::Arrangement;
use super::job::{Job, Progress};
use crate::engine::Material;
use crate::files::built_in::{BUILT_IN, BuiltIn};
use crate::files::{material, short_name};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::Arc;

/// Columns in a waveform.
const OVERVIEW: usize = 720;
/// A peak of −80 dBFS, which is above dither.
const SILENT: f32 = 1e-4;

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

pub struct Loaded {
    pub selection: Selection,
    pub rate: f32,
    /// The track's input has none.
    pub material: Option<Arc<Material>>,
    /// For each channel, the peak of each column.
    pub overview: Vec<Vec<f32>>,
}

impl Loaded {
    pub(super) fn new(selection: Selection, rate: f32, progress: &Progress) -> Result<Self> {
        let material = match &selection {
            Selection::Input => None,
            Selection::BuiltIn(id) => Some(
                BuiltIn::find(id)
                    .with_context(|| format!("this version has no material \"{id}\""))?
                    .load(rate)?,
            ),
            Selection::Files(paths) => {
                Some(Arc::new(material::load(paths, rate, |done| progress.report(done))?))
            }
        };
        let peaks = |samples: &[f32]| {
            let columns = samples.chunks(samples.len().div_ceil(OVERVIEW).max(1));
            columns.map(|column| column.iter().fold(0.0f32, |peak, sample| peak.max(sample.abs()))).collect()
        };
        let overview = material
            .iter()
            .flat_map(|material| {
                material.channels.iter().map(|channel| peaks(&channel[material.extent.clone()]))
            })
            .collect();
        Ok(Self { selection, rate, material, overview })
    }

    pub fn is_silent(&self) -> bool {
        self.material.is_some() && self.overview.iter().flatten().all(|&peak| peak < SILENT)
    }

    pub fn seconds(&self) -> f32 {
        self.material.as_ref().map_or(0.0, |material| material.extent.len() as f32 / material.rate)
    }

    pub fn channel_name(&self, channel: usize) -> String {
        match &self.selection {
            Selection::Files(paths) if paths.len() > 1 => {
                paths.get(channel).map(|path| short_name(path)).unwrap_or_default()
            }
            _ => format!("Channel {}", channel + 1),
        }
    }
}

/// A choice that is not the project's until it has loaded.
pub(super) struct Request {
    pub selection: Selection,
    /// None starts afresh.
    pub arrangement: Option<Arrangement>,
}

#[derive(Default)]
pub struct MaterialLoader {
    pub(super) request: Option<Request>,
    /// What the job is loading, or last failed to.
    attempt: Option<(Selection, f32)>,
    job: Option<Job<Loaded>>,
    /// What plays. It stays until something else has loaded.
    pub loaded: Option<Loaded>,
    /// Why the project's own material is not there.
    pub missing: Option<String>,
}

impl MaterialLoader {
    pub(super) fn request(&mut self, request: Request) {
        self.job.iter().for_each(Job::cancel);
        (self.request, self.attempt) = (Some(request), None);
    }

    /// Loads the request, or else `stored`. Gives a request back once it has loaded or failed.
    pub(super) fn update(&mut self, stored: &Selection, rate: f32) -> Option<Result<Request>> {
        let wanted = (self.request.as_ref().map_or(stored, |request| &request.selection).clone(), rate);
        let ended = Job::finished(&mut self.job).filter(|_| self.attempt.as_ref() == Some(&wanted));
        if let Some(result) = ended {
            let result = result.map(|loaded| (self.loaded, self.missing) = (Some(loaded), None));
            match self.request.take() {
                Some(request) => return Some(result.map(|()| request)),
                None => self.missing = result.err().map(|error| format!("{error:#}")),
            }
        }
        let is_loaded =
            self.loaded.as_ref().is_some_and(|loaded| (&loaded.selection, loaded.rate) == (&wanted.0, rate));
        if self.job.is_none()
            && self.attempt.as_ref() != Some(&wanted)
            && (self.request.is_some() || !is_loaded)
        {
            self.attempt = Some(wanted.clone());
            self.job = Some(Job::start(move |progress| Loaded::new(wanted.0, rate, progress)));
        }
        None
    }

    /// From 0 to 1 while something loads.
    pub fn progress(&self) -> Option<f32> {
        self.job.as_ref().map(Job::progress).or(self.request.as_ref().map(|_| 0.0))
    }
}
