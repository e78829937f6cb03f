//! The reference song: loading it, matching its width, and playing it.

use super::signal::SignalAnalysis;
use crate::app::job::Job;
use crate::app::project::Project;
use crate::engine::analysis::width_match::{Fit, SOLVED, output_spectrum, solve};
use crate::engine::{Feed, Layout, Loop, Material, Setting, Settings};
use crate::files::reference::{self, Reference};
use crate::plugin::Automation;
use anyhow::Result;
use std::path::PathBuf;
use std::sync::Arc;

/// So much of the track must be heard before it can be matched.
const MIN_SECONDS: f32 = 3.0;

/// A song, and its file's warnings.
type Loaded = (Reference, Vec<String>);

struct Matched {
    /// The user's own settings, and those that the match left.
    before: Settings,
    after: Settings,
    fit: Option<Fit>,
}

/// Sets the pot, the bands and the crossovers to the width of a reference song.
pub struct ReferenceMatch {
    job: Option<Job<(Loaded, PathBuf, u32)>>,
    /// The project keeps only the song's curve, so its file is known only after it has been loaded here.
    file: Option<PathBuf>,
    excerpt_job: Option<Job<(Material, f64)>>,
    /// The song's loudest part, and its K-weighted power.
    excerpt: Option<(Arc<Material>, f64)>,
    /// While the user listens to the song: the K-weighted power that it is to have.
    listening: Option<f64>,
    amount: u8,
    matched: Option<Matched>,
    generation: u32,
}

impl Default for ReferenceMatch {
    fn default() -> Self {
        Self {
            job: None,
            file: None,
            excerpt_job: None,
            excerpt: None,
            listening: None,
            amount: 100,
            matched: None,
            generation: 0,
        }
    }
}

impl ReferenceMatch {
    pub(in crate::app) fn load(&mut self, path: PathBuf, project: &Project) {
        let generation = project.generation();
        self.job = Some(Job::start(move |progress| {
            Ok((reference::load(&path, |done| progress.report(done))?, path, generation))
        }));
    }

    /// From 0 to 1, while a song is loading.
    pub fn progress(&self) -> Option<f32> {
        self.job.as_ref().map(Job::progress)
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some() || self.excerpt_job.is_some()
    }

    /// Also stops a song from loading. The settings stay as they are.
    pub(in crate::app) fn remove(&mut self, project: &mut Project) {
        self.job = None;
        self.forget_song();
        project.edit(|stored| stored.reference = None);
    }

    fn forget_song(&mut self) {
        *self = Self {
            job: self.job.take(),
            amount: self.amount,
            generation: self.generation,
            ..Self::default()
        };
    }

    /// Says once how a loading has ended, with the file's warnings. Another song or project starts a new average.
    pub(super) fn update(
        &mut self,
        signal: &mut SignalAnalysis,
        project: &mut Project,
    ) -> Option<Result<Vec<String>>> {
        if std::mem::replace(&mut self.generation, project.generation()) != project.generation() {
            self.forget_song();
            signal.measure_again();
        }
        self.matched.take_if(|_| !Self::has_heard_enough(signal));
        match Job::finished(&mut self.excerpt_job) {
            Some(Ok((material, power))) => self.excerpt = Some((Arc::new(material), power)),
            Some(Err(error)) => {
                (self.file, self.listening) = (None, None);
                return Some(Err(error));
            }
            None => {}
        }
        let result = Job::finished(&mut self.job)?;
        Some(result.map(|((song, warnings), path, generation)| {
            if generation == project.generation() {
                if project.stored().reference.as_ref().is_none_or(|old| old.name != song.name)
                    || self.file.is_some()
                {
                    signal.measure_again();
                }
                self.forget_song();
                self.file = Some(path);
            }
            project.edit_unless_recalled(generation, |stored| stored.reference = Some(song));
            warnings
        }))
    }

    pub fn has_heard_enough(analysis: &SignalAnalysis) -> bool {
        analysis.seconds_heard() >= MIN_SECONDS
    }

    /// In percent.
    pub fn amount(&self) -> u8 {
        self.amount
    }

    /// A match that still stands follows at once.
    pub(in crate::app) fn set_amount(
        &mut self,
        amount: u8,
        analysis: &SignalAnalysis,
        project: &Project,
        host: &dyn Automation,
    ) {
        self.amount = amount;
        if self.standing(project).is_some() {
            self.apply(analysis, project, host);
        }
    }

    pub(in crate::app) fn apply(
        &mut self,
        analysis: &SignalAnalysis,
        project: &Project,
        host: &dyn Automation,
    ) {
        let Some(song) = &project.stored().reference else { return };
        let present = project.settings();
        // Matching twice in a row starts from the user's own settings again.
        let before = self.standing(project).map_or(present, |matched| matched.before);
        let fit =
            solve(analysis.heard(), &song.spectrum, &before, f32::from(self.amount) / 100.0, project.rate());
        let after = fit.map_or(present, |fit| fit.settings);
        for setting in SOLVED.into_iter().filter(|&setting| after.get(setting) != present.get(setting)) {
            host.change(setting, after.get(setting));
        }
        (self.matched, self.listening) = (Some(Matched { before, after, fit }), None);
    }

    /// What came of the last match, until a setting that it rests on is changed. The inner None is a track
    /// and a song with nothing in common.
    pub fn outcome(&self, project: &Project) -> Option<Option<Fit>> {
        self.standing(project).map(|matched| matched.fit)
    }

    fn standing(&self, project: &Project) -> Option<&Matched> {
        self.matched.as_ref().filter(|matched| are_alike(&matched.after, &project.settings()))
    }

    pub fn has_file(&self) -> bool {
        self.file.is_some()
    }

    pub fn is_listening(&self) -> bool {
        self.listening.is_some()
    }

    pub(in crate::app) fn stop_listening(&mut self) {
        self.listening = None;
    }

    /// The song plays as loud as all that has been heard of the track is at the present settings.
    pub(in crate::app) fn listen(&mut self, analysis: &SignalAnalysis, project: &Project) {
        let Some(path) = self.file.clone().filter(|_| Self::has_heard_enough(analysis)) else { return };
        let (settings, rate) = (project.mix_settings(), project.rate());
        let output = output_spectrum(analysis.heard(), &settings, rate);
        let track = if settings.is_matched() { analysis.heard() } else { &output };
        self.listening = Some(track.weighted_power() / analysis.hops_heard());
        self.excerpt.take_if(|(material, _)| material.rate != rate);
        if self.excerpt.is_none() && self.excerpt_job.is_none() {
            self.excerpt_job = Some(Job::start(move |progress| {
                reference::excerpt(&path, rate, |done| progress.report(done))
            }));
        }
    }

    /// The song as LL and RR, while it is to play.
    pub(in crate::app) fn sound(&self) -> Option<Loop> {
        let (wanted, (material, power)) = self.listening.zip(self.excerpt.as_ref())?;
        let (mut looped, gain) = (Loop::whole(material.clone()), (wanted / power).sqrt() as f32);
        looped.routes[..2].copy_from_slice(&[(0, gain), (4, gain)]);
        Some(Loop { feed: Feed::Material(Layout::ROW), ..looped })
    }
}

/// Whether they give the same curve. Hosts hand values back with a little rounding.
fn are_alike(a: &Settings, b: &Settings) -> bool {
    let others = [Setting::Synthesis, Setting::Bass, Setting::Steady, Setting::Mode, Setting::Taper];
    SOLVED.into_iter().chain(others).all(|setting| (a.get(setting) - b.get(setting)).abs() < 0.02)
}
