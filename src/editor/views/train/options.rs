//! On the start page: the options of one drill.

use crate::app::{Command, Edit};
use crate::editor::Scene;
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{layout, text};
use crate::files::built_in;
use crate::training::Exercise;
use crate::training::options::{Field, FieldKind};
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &Scene) {
    let stored = scene.session.project.stored();
    let before = scene.session.project.exercise();
    let (drill, mut exercise) = (before.drill, before.clone());
    text::muted(ui, drill.about().task);
    ui.add_space(2.0);
    if !drill.asks_questions() {
        return;
    }
    let offer = built_in::offer(
        scene.session.teachable().flatten(),
        scene.session.project.heard_in_train().output.is_at_ears(),
    );
    for field in before.fields(&offer) {
        exercise = control(ui, field).unwrap_or(exercise);
    }
    let tip = "Changes the level by up to 1 dB at random, so that loudness is no clue";
    if !exercise.strict && !drill.plays_straight() && switch(ui, "Vary loudness", stored.rove, tip) {
        scene.edit(Edit::Rove(!stored.rove));
    }
    if exercise != before {
        scene.send(Command::SetOptions(exercise.into()));
    }
}

/// Gives the exercise that the user has changed it to.
fn control(ui: &mut Ui, Field { name, tip, kind }: Field) -> Option<Exercise> {
    match kind {
        FieldKind::Switch(is_on, other) => switch(ui, name, is_on, &tip).then_some(*other),
        FieldKind::List(shown, choices) => {
            let picked =
                layout::pick(ui, [name, &tip], &&shown, choices.iter().map(|choice| &choice.0), |label| {
                    label.to_string()
                })?;
            choices.iter().find(|choice| choice.0 == *picked).map(|choice| choice.1.clone())
        }
    }
}
