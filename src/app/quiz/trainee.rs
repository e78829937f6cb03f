//! What each trainee keeps: the options of each drill, and the output, head and volume of Train.

use super::Quiz;
use super::head::HeadChoice;
use crate::app::notices::Notices;
use crate::app::project::Project;
use crate::app::results::Results;
use crate::engine::hrir::BuiltInHead;
use crate::engine::{Choice, Output};
use crate::files::built_in::BUILT_IN;
use crate::files::preferences::{Profile, VOLUMES};
use crate::plugin::Selection;
use crate::training::{Drill, Exercise, Monitoring};

impl Project {
    /// The chosen drill, with the present trainee's options.
    pub fn exercise(&self) -> Exercise {
        let stored = self.stored();
        match stored.trainee.as_ref().is_none_or(|trainee| *trainee == self.preferences.trainee) {
            true => stored.exercise.clone(),
            false => self.options_of(stored.exercise.drill),
        }
    }

    fn options_of(&self, drill: Drill) -> Exercise {
        let other =
            BUILT_IN[usize::from(self.stored().material != Selection::BuiltIn(BUILT_IN[1].id.into()))].id;
        self.preferences.profile().options_of(drill).unwrap_or_else(|| Exercise::first_of(drill, other))
    }

    pub(super) fn change_profile(&mut self, notices: &mut Notices, change: impl FnOnce(&mut Profile)) {
        let trainee = self.preferences.trainee.clone();
        let result = self.change_preferences(|all| {
            // Another instance may have chosen another.
            all.trainee.clone_from(&trainee);
            change(all.profile_mut(&trainee));
        });
        notices.attempt("remember that", result);
    }

    pub(in crate::app) fn set_options(&mut self, exercise: Exercise, notices: &mut Notices) {
        let before = self.exercise();
        self.change_profile(notices, |profile| {
            [&before, &exercise].into_iter().for_each(|each| profile.keep_options(each))
        });
        let trainee = Some(self.preferences.trainee.clone());
        self.edit(|stored| (stored.exercise, stored.trainee) = (exercise, trainee));
    }

    pub(in crate::app) fn choose_drill(&mut self, drill: Drill, notices: &mut Notices) {
        if drill != self.stored().exercise.drill {
            self.set_options(self.options_of(drill), notices);
        }
    }

    pub(in crate::app) fn set_train_output(&mut self, output: Output, notices: &mut Notices) {
        self.change_profile(notices, |profile| profile.output = output.id().into());
    }
}

impl Quiz {
    pub(in crate::app) fn choose_trainee(
        &mut self,
        name: &str,
        project: &mut Project,
        notices: &mut Notices,
    ) {
        let (before, exercise) = (project.preferences.trainee.clone(), project.exercise());
        let result = project.change_preferences(|all| {
            all.profile_mut(&before).keep_options(&exercise);
            all.choose_trainee(name);
        });
        notices.attempt("remember the name", result);
        project.edit_unnoticed(|stored| _ = stored.trainee.get_or_insert(before));
        self.is_introduced = false;
        if let super::Programme::Course(picked) = &mut self.programme {
            *picked = None;
        }
    }

    /// It is heard at once, and saved when the drag ends.
    pub(in crate::app) fn set_volume(&mut self, db: f32) {
        self.unsaved_volume = Some(db);
    }

    /// Whether the output is not the trainee's to choose now.
    pub fn has_fixed_output(&self) -> bool {
        self.pinned.is_some() || self.in_view().is_some_and(|exercise| exercise.own_output().is_some())
    }

    /// For a trainee who has not chosen one, it is the one in their latest log.
    pub fn own_head(&self, project: &Project, results: &Results) -> HeadChoice {
        let logged = results.standing.as_ref().and_then(|standing| BuiltInHead::find(&standing.latest_head));
        HeadChoice::of(project.preferences.profile())
            .or(logged.map(HeadChoice::BuiltIn))
            .unwrap_or(HeadChoice::Mix)
    }

    pub(super) fn update_monitoring(
        &mut self,
        is_dragging: bool,
        project: &mut Project,
        notices: &mut Notices,
    ) {
        if let Some(db) = self.unsaved_volume.take_if(|_| !is_dragging) {
            project.change_profile(notices, |profile| profile.volume = db);
        }
        let (profile, stored) = (project.preferences.profile(), project.stored());
        let fixed = self.pinned.as_ref().map(|pinned| pinned.output).or_else(|| self.in_view()?.own_output());
        // A fold-down would play many widths alike, so with too few outputs Train has a plain pair.
        let output = fixed.or(profile.output());
        let is_folded =
            project.layout().is_set() && !project.can_play(output.unwrap_or(project.settings().output));
        project.monitoring = Monitoring {
            output: if is_folded { Some(Output::Stereo) } else { output },
            pose: self.pinned.as_ref().and_then(|pinned| pinned.pose),
            volume_db: self.unsaved_volume.unwrap_or(profile.volume).clamp(VOLUMES.0, VOLUMES.1),
            spreads_track: stored.material == Selection::Input && stored.arrangement.spread,
        };
    }
}
