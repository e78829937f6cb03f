//! Runs rounds one after another.

pub mod head;
mod material;
mod programme;
mod saving;
mod steps;
mod trainee;

pub use saving::ExerciseDraft;

use super::assets::Assets;
use super::assets::material_loader::MaterialLoader;
use super::interface::{Interface, View};
use super::job::Job;
use super::project::Project;
use super::results::Results;
use crate::engine::Output;
use crate::training::audibility::Audibility;
use crate::training::log::Circumstances;
use crate::training::{self, BookmarkChange, Exercise, Programme, Round, Side};
use head::{HeadChoice, TraineeHead};
use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

/// A way of listening that holds for a whole round, whatever the trainee's own choices.
#[derive(Clone, PartialEq)]
struct Pinned {
    output: Output,
    head: HeadChoice,
    pose: Option<[f32; 3]>,
}

/// The rounds, which it dereferences to, and what they are heard on in this instance.
#[derive(Default)]
pub struct Quiz {
    flow: training::Quiz,
    pub head: TraineeHead,
    /// Who pressed Start. Another instance may choose another trainee meanwhile.
    trainee: String,
    /// The round's own material for each side, where it names any.
    exercise_material: [MaterialLoader; 2],
    /// What Start would begin, so that its sound is loaded and judged ahead.
    upcoming: Option<Exercise>,
    pinned: Option<Pinned>,
    /// In dB, while it is being dragged.
    unsaved_volume: Option<f32>,
    /// Gives the file of an exercise.
    saving: Option<Job<PathBuf>>,
}

impl Deref for Quiz {
    type Target = training::Quiz;

    fn deref(&self) -> &training::Quiz {
        &self.flow
    }
}

impl DerefMut for Quiz {
    fn deref_mut(&mut self) -> &mut training::Quiz {
        &mut self.flow
    }
}

impl Quiz {
    pub fn stop(&mut self) {
        self.flow.stop();
        self.pinned.take_if(|_| self.flow.round.is_none());
    }

    pub(super) fn give_up(&mut self, results: &mut Results) {
        self.flow.give_up().inspect(|&seed| results.bookmarks.remove(seed));
    }

    pub fn is_busy(&self) -> bool {
        self.exercise_material.iter().any(|loader| loader.progress().is_some())
            || self.head.is_loading()
            || self.saving.is_some()
            || self.unsaved_volume.is_some()
    }

    pub fn hides_reference(&self, project: &Project) -> bool {
        self.running().is_some_and(Round::hides_something) || project.is_guest_of_quiz()
    }

    /// Whether all that the round needs has loaded, and can be heard.
    pub fn is_ready(&self, project: &Project, assets: &Assets) -> bool {
        self.running().is_none_or(|round| self.obstacle(round.exercise(), project, assets).is_none())
            && self.has_material(assets)
            && !self.head.is_loading()
            && !self.awaits_fit()
    }

    pub(super) fn audible(
        &self,
        interface: &Interface,
        project: &Project,
        assets: &Assets,
    ) -> Option<&Round> {
        let is_listening = interface.shows(View::Train) && !self.paused && !project.is_guest_of_quiz();
        let is_held = project.is_recording() && !interface.plays_while_recording;
        self.running().filter(|_| is_listening && !is_held && self.is_ready(project, assets))
    }

    /// Gives the answer and logs it. With nothing to reveal, the next question follows at once.
    pub(super) fn submit(
        &mut self,
        picked: Option<Side>,
        audibility: Option<Audibility>,
        project: &mut Project,
        assets: &Assets,
        results: &mut Results,
    ) {
        let materials = Side::BOTH.map(|side| self.material_name(side, project, assets));
        let logs = results.logs().into_iter().flat_map(|logs| logs.named());
        let counted = logs.filter(|(log, _)| !results.review.filter.left_out.contains(log, &self.trainee));
        let (head, history) = (project.head_in_train(), Vec::from_iter(counted.map(|(_, records)| records)));
        let now = Circumstances {
            trainee: &self.trainee,
            time: chrono::SubsecRound::trunc_subsecs(chrono::Local::now().naive_local(), 0),
            heard: project.heard_in_train(),
            is_tracked: project.is_tracked_in_train(),
            head: &head.name,
            head_has_room: head.has_room(),
            headphones: &project.headphone_correction(),
            materials: materials.each_ref().map(String::as_str),
            audibility,
            history: &history,
        };
        let Some((record, change)) = self.flow.submit(picked, now) else { return };
        match change {
            Some(BookmarkChange::Add(bookmark)) => results.bookmarks.add(*bookmark),
            Some(BookmarkChange::Remove(seed)) => results.bookmarks.remove(seed),
            None => {}
        }
        // A SOFA file is in one project only, and a log cannot bring it back.
        if record.question == 1 && !record.hrir.is_empty() && project.trainee_head.is_none() {
            self.head.keep_first(project);
        }
        results.record(record, project);
    }
}
