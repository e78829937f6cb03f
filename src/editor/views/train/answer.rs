//! The control that sets the answer of a question.

use crate::app::Command;
use crate::editor::Scene;
use crate::editor::widgets::control::{Control, Gesture};
use crate::training::Round;
use egui::Ui;

/// `draw` gets the control, and what the user sets with it goes to the round.
pub fn with_control(
    ui: &mut Ui,
    scene: &mut Scene,
    name: &str,
    draw: impl FnOnce(&mut Ui, &Scene, &Round, &mut Control),
) {
    let Some(round) = scene.session.quiz.running() else { return };
    let mut moved = None;
    let on_gesture = Box::new(|gesture| {
        if let Gesture::Set(value) = gesture {
            moved = Some(value);
        }
    });
    let mut control = Control { detents: round.detents(), ..Control::fixed(name, round.answer()) };
    match round.exercise().range {
        [lowest @ ..0.0, highest] => (control.bounds, control.default) = ((lowest, highest), 0.0),
        _ => control.curve = scene.params.settings.curve(),
    }
    control.on_gesture = round.can_answer().then_some(on_gesture);
    draw(ui, scene, round, &mut control);
    drop(control);
    if let Some(value) = moved {
        scene.send(Command::SetAnswer(value));
    }
}
