//! Find your head: a blind choice by ear among the built-in heads.

use crate::app::job::Job;
use crate::app::notices::Notices;
use crate::engine::hrir::BuiltInHead;
use crate::engine::{Loop, TrialLoops};
use crate::files::built_in::BuiltIn;
use crate::training::SettingsOverride;
use crate::training::head_search::{Search, SearchStep, Stage};
use anyhow::Context;

/// The search and its sounds. It never touches the project: [`Self::accept`] only names the head.
#[derive(Default)]
pub struct HeadFinder {
    search: Option<Search>,
    loops: Option<TrialLoops>,
    job: Option<Job<TrialLoops>>,
    /// It was opened from Train, so the head is the trainee's and the project keeps its own.
    pub is_for_trainee: bool,
    pub(in crate::app) rng: fastrand::Rng,
}

impl HeadFinder {
    /// While it is open.
    pub fn search(&self) -> Option<&Search> {
        self.search.as_ref()
    }

    pub fn is_ready(&self) -> bool {
        self.loops.is_some()
    }

    pub(super) fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    pub(in crate::app) fn open(&mut self, is_for_trainee: bool) {
        (self.search, self.is_for_trainee) = (Some(Search::new(self.rng.fork())), is_for_trainee);
    }

    /// A running job is left to finish, as dropping it would make the window wait.
    pub(in crate::app) fn close(&mut self) {
        (self.search, self.loops) = (None, None);
    }

    pub(in crate::app) fn take(&mut self, step: SearchStep) {
        if let (Some(search), Some(_)) = (&mut self.search, &self.loops) {
            search.take(step);
        }
    }

    /// Closes a search that has found a head, and gives that head.
    pub(in crate::app) fn accept(&mut self) -> Option<BuiltInHead> {
        let Stage::Finished(Some(head)) = self.search.as_ref()?.stage() else { return None };
        self.close();
        Some(head)
    }

    pub(in crate::app) fn update(&mut self, rate: f32, notices: &mut Notices) {
        if let Some(result) = Job::finished(&mut self.job) {
            self.loops = notices.attempt("prepare the heads", result);
            if self.loops.is_none() || self.search.is_none() {
                self.close();
            }
        }
        self.loops.take_if(|loops| loops.rate != rate);
        if self.search.is_some() && self.loops.is_none() && self.job.is_none() {
            self.job = Some(Job::start(move |progress| {
                let piece = BuiltIn::find(TrialLoops::PIECE).context("the music is missing")?.load(rate)?;
                let done = |head: BuiltInHead| head as usize as f32 / BuiltInHead::ALL.len() as f32;
                TrialLoops::render(&piece, |head| progress.report(done(head)).map(|()| head.set()))
            }));
        }
    }

    /// The track stays silent from the introduction to the result, so that it never bursts into headphones.
    pub(super) fn sound(&self) -> Option<(Option<Loop>, SettingsOverride)> {
        let search = self.search.as_ref()?;
        let looped = self.loops.as_ref().and_then(|loops| search.sound(loops));
        let audition =
            SettingsOverride { binaural: true, silent: looped.is_none(), ..SettingsOverride::default() };
        Some((looped, audition))
    }
}
