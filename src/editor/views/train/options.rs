//! On the start page: the options of one drill.

use crate::app::{Command, Edit};
use crate::editor::Scene;
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{layout, text};
use crate::engine::{Choice, Room};
use crate::files::built_in::{BUILT_IN, SINGLE};
use crate::plugin::Selection;
use crate::training::exercise::{HEIGHT_LEVELS, LEVELS};
use crate::training::restore::Band;
use crate::training::{DrillOption, Exercise};
use egui::Ui;

pub const STRICT: &str =
    "left and right may swap, and the tone varies a little, so only width gives the answer";

pub fn show(ui: &mut Ui, scene: &Scene) {
    let stored = scene.session.project.stored();
    let before = scene.session.project.exercise();
    let (drill, mut exercise) = (before.drill, before.clone());
    text::muted(ui, drill.about().task);
    ui.add_space(2.0);
    if !drill.asks_questions() {
        return;
    }
    drill.about().options.iter().for_each(|&option| control(ui, scene, option, &mut exercise));
    let tip = "Changes the level by up to 1 dB at random, so that loudness is no clue";
    if !exercise.strict && !drill.plays_straight() && switch(ui, "Vary loudness", stored.rove, tip) {
        scene.edit(Edit::Rove(!stored.rove));
    }
    if exercise != before {
        scene.send(Command::SetOptions(exercise.into()));
    }
}

fn control(ui: &mut Ui, scene: &Scene, option: DrillOption, exercise: &mut Exercise) {
    match option {
        DrillOption::Count(lengths) => {
            let words = ["Questions", "The length of a round"];
            layout::choice(ui, words, &mut exercise.count, lengths.iter().copied(), usize::to_string);
        }
        DrillOption::Form(lengths) => {
            let words = [
                "Form",
                "The full form is the published experiment: 12 practice trials and 88 more. Loudspeakers leave out its real sources.",
            ];
            let label = |count: &usize| if *count < lengths[1] { "Short".into() } else { "Full".into() };
            layout::choice(ui, words, &mut exercise.count, lengths, label);
        }
        DrillOption::Widths => {
            let words = ["Difficulty", "How many widths there are to choose from"];
            let (teachable, chosen) = (scene.session.teachable().flatten(), exercise.clone());
            let fitted = |steps| {
                teachable.map_or(steps, |teachable| {
                    Exercise { steps, ..chosen.clone() }.fitted_to(teachable, false).steps
                })
            };
            let label =
                |&steps: &u32| format!("{}{} widths", if steps == 60 { "All " } else { "" }, fitted(steps));
            let mut levels = Vec::from(LEVELS);
            levels.dedup_by_key(|steps| fitted(*steps));
            layout::choice(ui, words, &mut exercise.steps, levels, label);
        }
        DrillOption::Heights => {
            let words = ["Difficulty", "How many heights there are to choose from"];
            layout::choice(ui, words, &mut exercise.steps, HEIGHT_LEVELS, |steps| format!("{steps} heights"));
        }
        DrillOption::Sound => {
            let ids = SINGLE.iter().map(|material| Some(material.id.to_owned())).chain([None]);
            let words = ["Sound", "Your material is what is chosen at the top, as one source"];
            layout::choice(ui, words, &mut exercise.surroundings.material, ids, material_label);
        }
        DrillOption::Room if !scene.session.project.heard_in_train().output.is_at_ears() => {}
        DrillOption::Room => {
            let ids = [Room::Dry, Room::Live].map(|room| Some(room.id().to_owned()));
            let words = ["Room", "The two rooms of the published experiment"];
            layout::choice(ui, words, &mut exercise.surroundings.room, ids, room_label);
        }
        DrillOption::Song => {
            let ids = [Exercise::of(exercise.drill).surroundings.material, None];
            let words = ["Song", "Your material is what is chosen at the top. It has to be stereo."];
            layout::choice(ui, words, &mut exercise.surroundings.material, ids, material_label);
        }
        DrillOption::Band => {
            let words = ["Band", "The part of the song that is wrong. The bands meet at 250 Hz and 4 kHz"];
            layout::choice(ui, words, &mut exercise.band, Band::ALL, |band| band.name().into());
        }
        DrillOption::Original => {
            let tip = "Without it, you judge by your own sense of a good mix until you have answered";
            exercise.original ^= switch(ui, "Hear the original", exercise.original, tip);
        }
        DrillOption::Pause => {
            let words = ["Pause", "The silence between the reference and your answer"];
            let pauses = [2.0, 5.0, 10.0, 20.0, 60.0];
            layout::choice(ui, words, &mut exercise.pause, pauses, |pause| format!("{pause} seconds"));
        }
        DrillOption::Around => {
            let words = ["Around", "The width at which your threshold is measured"];
            let widths = [10.0, 15.0, 20.0, 30.0, 40.0, 45.0];
            layout::choice(ui, words, &mut exercise.width, widths, |width| format!("{width}°"));
        }
        DrillOption::AnswerSound => {
            let ids = BUILT_IN.iter().map(|material| Some(material.id.to_owned()));
            let label =
                |id: &Option<String>| id.as_ref().map_or("The same".into(), |id| Selection::named(id).name());
            let words = ["Answer on", "The material that your answer plays"];
            layout::choice(ui, words, &mut exercise.answer.material, [None].into_iter().chain(ids), label);
            let ids = Room::IDS.iter().map(|&id| Some(id.to_owned()));
            let words = ["Answer's room", "The room that your answer plays in, on headphones"];
            layout::choice(ui, words, &mut exercise.answer.room, [None].into_iter().chain(ids), room_label);
        }
        DrillOption::Strict => {
            exercise.strict ^=
                switch(ui, "Strict", exercise.strict, &format!("Between the two sounds, {STRICT}"));
        }
    }
}

fn room_label(id: &Option<String>) -> String {
    id.as_deref().and_then(|id| Room::find(id).ok()).map_or("The same", Room::label).into()
}

fn material_label(id: &Option<String>) -> String {
    id.as_ref().map_or("Your material".into(), |id| Selection::named(id).name())
}
