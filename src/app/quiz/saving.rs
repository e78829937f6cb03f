//! Save as exercise: the present set-up, as a file that can be handed out.

use super::Programme;
use crate::app::job::Job;
use crate::app::session::Session;
use crate::engine::Choice;
use crate::files::exercises::{self, OwnMaterial};
use crate::plugin::{Arrangement, Selection};
use crate::training::{Exercise, Needs};

const SAVING: &str = "save the exercise";

/// What a teacher adds to the set-up.
#[derive(Clone, Default)]
pub struct ExerciseDraft {
    pub title: String,
    pub instructions: String,
    pub pass_mark: Option<usize>,
}

impl Session {
    pub(in crate::app) fn save_exercise(
        &mut self,
        ExerciseDraft { title, instructions, pass_mark }: ExerciseDraft,
    ) {
        let Some(planned) = self.plan().into_iter().next() else { return };
        let heard = self.project.heard_in_train();
        let mut exercise = Exercise {
            title,
            instructions,
            pass_mark,
            output: Some(heard.output.id().into()),
            ..planned.bounded()
        };
        if heard.output.is_at_ears() {
            exercise.surroundings.room.get_or_insert_with(|| heard.room.id().into());
        }
        let material =
            exercise.surroundings.material.is_none().then(|| self.name_material(&mut exercise)).flatten();
        let home = self.project.home.clone();
        self.quiz.saving = Some(Job::start(move |_| exercises::save(&home, exercise, material)));
    }

    /// Puts the project's material into `exercise`, and gives the audio that has to go with it.
    fn name_material(&self, exercise: &mut Exercise) -> Option<OwnMaterial> {
        let (loaded, own) =
            (self.assets.material.loaded.as_ref()?, self.project.stored().arrangement.without_solos());
        let is_song = exercise.drill.about().needs == Needs::StereoSong;
        let is_split = !is_song && loaded.split(&own).is_some();
        let has_sources = !is_song && (is_split || loaded.overview.len() > 2);
        let is_plain = !has_sources || (own.stems == Arrangement::default().stems && !own.spread);
        let file = match &loaded.selection {
            Selection::BuiltIn(id) if is_plain => {
                exercise.surroundings.material = Some(id.clone());
                None
            }
            Selection::Files(paths) if is_plain && paths.len() == 1 => {
                Some(OwnMaterial::File(paths[0].clone()))
            }
            _ => return loaded.looped(&own).map(|looped| OwnMaterial::Arranged(looped.into())),
        };
        exercise.region =
            own.region.filter(|[start, end]| end - start >= crate::engine::SHORTEST_LOOP_SECONDS);
        exercise.split = is_split;
        file
    }

    pub(super) fn collect_saved_exercise(&mut self) {
        let saved = Job::finished(&mut self.quiz.saving).map(|path| exercises::load(&path?));
        if let Some(exercise) = saved.and_then(|saved| self.notices.attempt(SAVING, saved)) {
            let news = format!(
                "“{}” is saved. Hand it out as a link, or as a file from Show saved exercises in the list",
                exercise.title
            );
            self.notices.tell(SAVING, &[news]);
            self.quiz.programme = Programme::Fixed(exercise.into());
        }
    }
}
