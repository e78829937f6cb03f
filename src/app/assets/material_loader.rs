//! Keeps some material loaded at the host's rate, and splits it when asked.

use crate::app::job::{Job, Progress};
use crate::app::project::{Place, Project};
use crate::engine::analysis::levels::Levels;
use crate::engine::analysis::split::places::Places;
use crate::engine::panning::pan::SOURCE_NAMES;
use crate::engine::{Choice, Layout, Loop, Material, Surround};
use crate::files::built_in::BuiltIn;
use crate::files::material::{self, SILENT};
use crate::files::reading::Reading;
use crate::files::short_name;
use crate::files::split::{self, Obstacle};
use crate::plugin::{Arrangement, Selection};
use anyhow::{Context, Result};
use std::sync::Arc;

/// Columns in a waveform.
const OVERVIEW: usize = 720;

/// For each channel, the peak of each column.
pub type Overview = Vec<Vec<f32>>;

fn overview(material: &Material) -> Overview {
    let peaks = |samples: &[f32]| {
        let columns = samples.chunks(samples.len().div_ceil(OVERVIEW).max(1));
        columns.map(|column| column.iter().fold(0.0f32, |peak, sample| peak.max(sample.abs()))).collect()
    };
    material.channels.iter().map(|channel| peaks(&channel[material.extent.clone()])).collect()
}

/// The five sources of a stereo song.
#[derive(Clone)]
pub struct Split {
    pub material: Arc<Material>,
    pub overview: Overview,
}

#[derive(Clone)]
pub struct Loaded {
    pub selection: Selection,
    pub rate: f32,
    /// As it came, also when it has been split. The track's input has none.
    pub material: Option<Arc<Material>>,
    pub overview: Overview,
    /// Empty for built-in sources, which have no use for it.
    pub levels: Levels,
    /// The layout that its file is labelled with.
    pub label: Option<Surround>,
    /// It is five stems, and not all are mono files.
    has_stereo_stems: bool,
    /// On audio that may be missing.
    warnings: Vec<String>,
    /// The names of the files that have one channel upside down.
    pub inverted: Vec<String>,
    fixes_polarity: bool,
    /// Only a stereo song that is not nearly mono has any.
    places: Option<Places>,
    /// None until a stereo song is to be split. It is kept when the switch goes off again.
    split: Option<Result<Split, Obstacle>>,
}

/// Reports a stage of the work that takes this part of the whole.
fn stage(progress: &Progress, [from, to]: [f32; 2]) -> impl Fn(f32) -> Result<()> {
    move |done| progress.report(from + done * (to - from))
}

impl Loaded {
    fn new(Wanted { selection, rate, split, fixes_polarity }: Wanted, progress: &Progress) -> Result<Self> {
        let [read, surveyed] = if split { [0.3, 0.45] } else { [0.7, 1.0] };
        let (mut label, mut has_stereo_stems, mut warnings, mut inverted) =
            (None, false, Vec::new(), Vec::new());
        let material = match &selection {
            Selection::Input => None,
            Selection::BuiltIn(id) => Some(
                BuiltIn::find(id)
                    .with_context(|| format!("this version has no material \"{id}\""))?
                    .load(rate)?,
            ),
            Selection::Files(paths) => {
                let (sender, found) = std::sync::mpsc::channel();
                let warn = Arc::new(move |warning| drop(sender.send(warning)));
                let reading = Reading { fixes_polarity, warn, ..Reading::default() };
                let stream = material::open_any(paths, &Reading::default(), true)?;
                has_stereo_stems =
                    paths.len() > 1 && stream.format.channels == Layout::STEREO_STEMS.channels();
                let is_stereo = stream.format.channels == 2;
                (label, warnings) = (stream.layout(), stream.warnings);
                let stage = stage(progress, [0.0, if is_stereo { read } else { 1.0 }]);
                let material = material::load(paths, &reading, rate, stage)?;
                warnings.extend(found.try_iter());
                inverted.extend(
                    paths
                        .iter()
                        .filter(|path| reading.is_inverted(path).unwrap_or(false))
                        .map(|path| short_name(path)),
                );
                Some(Arc::new(material))
            }
        };
        let overview = material.as_deref().map(overview).unwrap_or_default();
        let is_measured =
            |own: &&Material| own.channels.len() == 2 || matches!(selection, Selection::Files(_));
        let mut loaded = Self {
            levels: material.as_deref().filter(is_measured).map(Levels::of).unwrap_or_default(),
            selection,
            rate,
            material,
            overview,
            label,
            has_stereo_stems,
            warnings,
            inverted,
            fixes_polarity,
            places: None,
            split: None,
        };
        if let Some(song) = loaded.stereo() {
            loaded.places = split::places(song, stage(progress, [read, surveyed]))?;
        }
        if split { loaded.with_split(stage(progress, [surveyed, 1.0])) } else { Ok(loaded) }
    }

    fn with_split(mut self, progress: impl Fn(f32) -> Result<()>) -> Result<Self> {
        if let Some(song) = self.stereo() {
            let sources = split::sources(song, self.places, progress)?;
            self.split =
                Some(sources.map(|sources| Split { overview: overview(&sources), material: sources.into() }));
        }
        Ok(self)
    }

    /// The material, if it has two channels.
    pub fn stereo(&self) -> Option<&Arc<Material>> {
        self.material.as_ref().filter(|material| material.channels.len() == 2)
    }

    /// The layout that a file is labelled with, or the one that it must be of, as it cannot be sources.
    pub fn layout(&self) -> Option<Surround> {
        let channels = self.overview.len();
        self.label
            .or(Surround::layouts()
                .find(|layout| layout.channels() == channels && !(5..=6).contains(&channels)))
    }

    pub fn is_one_file(&self) -> bool {
        matches!(&self.selection, Selection::Files(paths) if paths.len() == 1)
    }

    /// Whether it has two channels, with next to nothing panned between them.
    pub fn is_nearly_mono(&self) -> bool {
        self.stereo().is_some() && self.places.is_none()
    }

    /// What plays in place of the stereo song.
    pub fn split(&self, arrangement: &Arrangement) -> Option<&Split> {
        self.split.as_ref().filter(|_| arrangement.splits())?.as_ref().ok()
    }

    /// A sentence on why the song is not split as `arrangement` asks.
    pub fn why_not_split(&self, arrangement: &Arrangement) -> Option<String> {
        let obstacle = self.split.as_ref().filter(|_| arrangement.splits())?.as_ref().err()?;
        Some(self.about_polarity().unwrap_or(format!("This song {obstacle}")) + ".")
    }

    /// Without a last full stop. None if all is well, or has been put right.
    fn about_polarity(&self) -> Option<String> {
        let names =
            Some(self.inverted.join("\", \"")).filter(|names| !names.is_empty() && !self.fixes_polarity)?;
        Some(format!(
            "In \"{names}\" one channel is inverted, so its middle cancels. Turn on Fix polarity under Setup › Material"
        ))
    }

    /// Its sources, as they are arranged. None for the track's input.
    pub fn looped(&self, arrangement: &Arrangement) -> Option<Loop> {
        let split = self.split(arrangement).map(|split| &split.material);
        Some(arrangement.looping(split.or(self.material.as_ref())?))
    }

    /// A split song is other material than the same song spread, so logs must not mix them up.
    pub fn name(&self, arrangement: &Arrangement) -> String {
        self.selection.name() + if self.split(arrangement).is_some() { " (split)" } else { "" }
    }

    /// The same, and the sources that are muted.
    pub fn name_as_heard(&self, arrangement: &Arrangement) -> String {
        let has_sources = self.split(arrangement).is_some() || self.overview.len() >= SOURCE_NAMES.len();
        let muted = SOURCE_NAMES.iter().zip(arrangement.stems).filter(|(_, stem)| has_sources && stem.muted);
        match Vec::from_iter(muted.map(|(name, _)| *name)).join(" ") {
            none if none.is_empty() => self.name(arrangement),
            names => format!("{} without {names}", self.name(arrangement)),
        }
    }

    /// Where stereo stems are folded to mono, without a last full stop.
    pub fn about_stereo_stems(&self, place: Place) -> Option<&'static str> {
        let material = self.material.as_ref().filter(|_| self.has_stereo_stems)?;
        Some(match place {
            _ if !material::has_room_for_sides(material) => {
                "These stereo stems are too long to keep in stereo, so they are folded to mono"
            }
            _ if material.sides.is_empty() => return None,
            Place::Standalone => {
                "Training folds stereo stems to mono. Mix keeps them stereo while Steady is on"
            }
            Place::Host => {
                "Training folds stereo stems to mono. To mix them in stereo, link their tracks under Setup › Group, with Steady on"
            }
        })
    }

    /// Sentences, without their full stop, on what of the files is not heard as it stands.
    pub fn remarks(&self, project: &Project) -> Vec<String> {
        let (arrangement, mut remarks) = (&project.stored().arrangement, self.warnings.clone());
        remarks.extend(self.about_polarity());
        remarks.extend(self.about_stereo_stems(project.place).map(String::from));
        let channels = self.overview.len();
        if let Some(layout) = self.layout().filter(|&layout| {
            channels > 6
                || layout.is_ambisonic()
                || layout == project.layout()
                || project.place == Place::Standalone
        }) {
            let whole =
                if project.place == Place::Standalone { "Mix plays all of it on that layout. " } else { "" };
            let part = if layout.is_ambisonic() {
                "its first channels"
            } else {
                "its front and two surround channels"
            };
            remarks.push(format!(
                "\"{}\" is taken as {}. {whole}Training uses {part}",
                self.selection.name(),
                layout.label()
            ));
            return remarks;
        } else if let Some(label) = self.label {
            let (name, label) = (self.selection.name(), label.label());
            remarks
                .push(format!("\"{name}\" is labelled {label}, so its surround channels play as LL and RR"));
        }
        let is_lost = |channel: &usize| {
            arrangement.stems.iter().all(|stem| stem.channel != *channel)
                && self.overview[*channel].iter().any(|&peak| peak >= SILENT)
        };
        remarks.extend((0..channels).find(is_lost).map(|channel| match channel {
            3 if self.label.is_some() => "Its LFE channel has sound, and is not played".into(),
            _ => format!("Channel {} has sound, and is not played", channel + 1),
        }));
        remarks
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

#[derive(Clone, PartialEq)]
pub(in crate::app) struct Wanted {
    pub selection: Selection,
    pub rate: f32,
    /// It means nothing unless the material is stereo.
    pub split: bool,
    pub fixes_polarity: bool,
}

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

    /// So that it is tried again.
    pub fn forget_failure(&mut self) {
        self.failure = None;
    }

    /// From 0 to 1 while something loads.
    pub fn progress(&self) -> Option<f32> {
        self.job.as_ref().map(Job::progress)
    }

    /// Loads `selection`, unless that has loaded or failed already.
    pub fn update(&mut self, selection: &Selection, rate: f32) {
        self.keep(Wanted { selection: selection.clone(), rate, split: false, fixes_polarity: false });
    }

    /// The same, and splits it if that is wanted. A song that has loaded is not read again for that.
    pub(in crate::app) fn keep(&mut self, wanted: Wanted) {
        self.failure.take_if(|(failed, _)| *failed != wanted);
        let same = self.loaded.as_ref().filter(|own| {
            (&own.selection, own.rate, own.fixes_polarity)
                == (&wanted.selection, wanted.rate, wanted.fixes_polarity)
        });
        let is_loaded =
            same.is_some_and(|own| !wanted.split || own.split.is_some() || own.stereo().is_none());
        if is_loaded || self.failure.is_some() {
            self.cancel();
            drop(Job::finished(&mut self.job));
        } else if let Some(Err(error)) = self.work(wanted.clone(), same.cloned()) {
            self.failure = Some((wanted, format!("{error:#}")));
        }
    }

    /// Loads afresh, as the file may have changed. Call it until it says how that ended.
    pub(super) fn load(&mut self, wanted: Wanted) -> Option<Result<()>> {
        self.work(wanted, None)
    }

    fn work(&mut self, wanted: Wanted, unsplit: Option<Loaded>) -> Option<Result<()>> {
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
            self.job = Some(Job::start(move |progress| match unsplit {
                Some(unsplit) => unsplit.with_split(|done| progress.report(done)),
                None => Loaded::new(wanted, progress),
            }));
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
