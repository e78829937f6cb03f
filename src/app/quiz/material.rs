//! What each side of a round plays: the exercise's own material, or else the project's.

use super::Quiz;
use crate::app::assets::Assets;
use crate::app::assets::material_loader::{MaterialLoader, Wanted};
use crate::app::notices::Notices;
use crate::app::project::Project;
use crate::engine::{Layout, Loop, Room};
use crate::plugin::{Arrangement, Selection};
use crate::training::{Exercise, Needs, Placing, Side};

fn own_arrangement(exercise: &Exercise, side: Side) -> Arrangement {
    let (region, split) = exercise.layout_of(side);
    Arrangement { region, split, ..Arrangement::default() }
}

impl Quiz {
    /// The exercise that is being played, or else the one that Start would begin.
    pub fn in_view(&self) -> Option<&Exercise> {
        self.round.as_ref().map(|round| round.exercise()).or(self.upcoming.as_ref())
    }

    /// What [`Self::in_view`] plays on one side, in place of the project's own choice.
    pub fn material_of_side(&self, side: Side) -> Option<Selection> {
        self.in_view()?.material_of(side).map(Selection::named)
    }

    pub(in crate::app) fn room_of_side(&self, side: Side) -> Option<Room> {
        self.in_view()?.room_of(side)
    }

    /// None while another one than the exercise's is in the loader.
    fn loaded<'a>(&'a self, side: Side, assets: &'a Assets) -> Option<&'a crate::app::Loaded> {
        match self.material_of_side(side) {
            Some(own) => {
                let loader = &self.exercise_material[side as usize];
                loader.loaded.as_ref().filter(|loaded| loaded.selection == own && loader.progress().is_none())
            }
            None => assets.material.loaded.as_ref(),
        }
    }

    fn arrangement(&self, side: Side, project: &Project) -> Arrangement {
        match self.in_view().filter(|exercise| exercise.material_of(side).is_some()) {
            Some(exercise) => own_arrangement(exercise, side),
            None => project.stored().arrangement.without_solos(),
        }
    }

    fn needs(&self) -> Option<Needs> {
        self.in_view().map(|exercise| exercise.drill.about().needs)
    }

    /// None for the track's input, and while it loads.
    pub(in crate::app) fn loop_of_side(
        &self,
        side: Side,
        placing: Placing,
        project: &Project,
        assets: &Assets,
    ) -> Option<Loop> {
        let (loaded, arrangement) = (self.loaded(side, assets)?, self.arrangement(side, project));
        let (sources, song) =
            (loaded.looped(&arrangement), loaded.stereo().map(|song| arrangement.looping(song)));
        match self.in_view() {
            Some(exercise) => exercise.loop_of(placing, sources, song, &loaded.levels),
            None => sources,
        }
    }

    /// For the log.
    pub(super) fn material_name(&self, side: Side, project: &Project, assets: &Assets) -> String {
        match self.loaded(side, assets) {
            Some(loaded) if self.needs() == Some(Needs::StereoSong) => loaded.selection.name(),
            Some(loaded) => loaded.name_as_heard(&self.arrangement(side, project)),
            None => self.material_of_side(side).unwrap_or_else(|| project.stored().material.clone()).name(),
        }
    }

    /// A round does not begin on a song that is about to be replaced.
    pub fn has_material(&self, assets: &Assets) -> bool {
        let is_blank = self.running().is_some_and(|round| round.records().is_empty());
        let is_changing =
            |side| is_blank && assets.is_changing_material() && self.material_of_side(side).is_none();
        Side::BOTH.into_iter().all(|side| self.loaded(side, assets).is_some() && !is_changing(side))
    }

    /// Why the exercise in view cannot be heard as things stand.
    pub fn obstacle(&self, exercise: &Exercise, project: &Project, assets: &Assets) -> Option<&'static str> {
        if project.heard_in_train().splits_row(project.outputs()) {
            return Some(
                "This track plays only some of the five loudspeakers. Train on headphones, or in the Widthpot app.",
            );
        }
        let is_stereo = self.loaded(Side::First, assets).is_none_or(|loaded| match &loaded.material {
            Some(_) => loaded.stereo().is_some() && !loaded.is_nearly_mono(),
            None => project.inputs() != Layout::MONO && !exercise.drill.plays_straight(),
        });
        let has_elevations = !exercise.drill.has_height() || project.head_in_train().has_elevations();
        exercise.obstacle(&project.heard_in_train(), has_elevations, is_stereo)
    }

    pub(super) fn load_material(&mut self, rate: f32, notices: &mut Notices) {
        for side in Side::BOTH {
            let split = self.in_view().is_some_and(|exercise| own_arrangement(exercise, side).split);
            match self.material_of_side(side) {
                Some(selection) => self.exercise_material[side as usize].keep(Wanted {
                    selection,
                    rate,
                    split,
                    fixes_polarity: false,
                }),
                None => self.exercise_material[side as usize] = MaterialLoader::default(),
            }
        }
        if let Some(problem) =
            self.running().and(self.exercise_material.iter().find_map(MaterialLoader::problem))
        {
            notices.attempt::<()>("load the exercise's material", Err(anyhow::anyhow!("{problem}")));
            self.stop();
        }
    }
}
