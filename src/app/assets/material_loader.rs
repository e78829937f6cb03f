//! Keeps some material loaded at the host's rate.

use crate::app::job::{Job, Progress};
use crate::engine::Material;
use crate::files::built_in::BuiltIn;
use crate::files::{material, short_name};
use crate::plugin::Selection;
use anyhow::{Context, Result};
use std::sync::Arc;

/// Columns in a waveform.
const OVERVIEW: usize = 720;
/// A peak of −80 dBFS, which is above dither.
const SILENT: f32 = 1e-4;

pub struct Loaded {
    pub selection: Selection,
    pub rate: f32,
    /// The track's input has none.
    pub material: Option<Arc<Material>>,
    /// For each channel, the peak of each column.
    pub overview: Vec<Vec<f32>>,
}

impl Loaded {
    fn new(selection: Selection, rate: f32, progress: &Progress) -> Result<Self> {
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

/// Some material, and a rate.
type Wanted = (Selection, f32);

/// Call [`Self::update`] with what is wanted until that has loaded. The work is on a thread of its own.
#[derive(Default)]
pub struct MaterialLoader {
    job: Option<Job<Loaded>>,
    /// What the job is loading. None once it has been cancelled, as its result is then of no use.
    loading: Option<Wanted>,
    /// What plays. It stays until something else has loaded.
    pub loaded: Option<Loaded>,
    /// What is wanted and could not be loaded, and why.
    failure: Option<(Wanted, String)>,
}

impl MaterialLoader {
    pub fn problem(&self) -> Option<&str> {
        self.failure.as_ref().map(|(_, problem)| problem.as_str())
    }

    /// From 0 to 1 while something loads.
    pub fn progress(&self) -> Option<f32> {
        self.job.as_ref().map(Job::progress)
    }

    /// Loads `selection`, unless that has loaded or failed already.
    pub fn update(&mut self, selection: &Selection, rate: f32) {
        let wanted = (selection.clone(), rate);
        self.failure.take_if(|(failed, _)| *failed != wanted);
        let is_loaded =
            self.loaded.as_ref().is_some_and(|own| (&own.selection, own.rate) == (selection, rate));
        if is_loaded || self.failure.is_some() {
            self.cancel();
            drop(Job::finished(&mut self.job));
        } else if let Some(Err(error)) = self.load(selection, rate) {
            self.failure = Some((wanted, format!("{error:#}")));
        }
    }

    /// Loads `selection` afresh, as its file may have changed. Call it until it says how that ended.
    pub(super) fn load(&mut self, selection: &Selection, rate: f32) -> Option<Result<()>> {
        let wanted = (selection.clone(), rate);
        if self.loading.as_ref() != Some(&wanted) {
            self.cancel();
        }
        if let Some(result) = Job::finished(&mut self.job)
            && self.loading.take().is_some()
        {
            return Some(result.map(|loaded| (self.loaded, self.failure) = (Some(loaded), None)));
        }
        if self.job.is_none() {
            self.loading = Some(wanted.clone());
            self.job = Some(Job::start(move |progress| Loaded::new(wanted.0, rate, progress)));
        }
        None
    }

    fn cancel(&mut self) {
        self.loading = None;
        if let Some(job) = &self.job {
            job.cancel();
        }
    }
}
