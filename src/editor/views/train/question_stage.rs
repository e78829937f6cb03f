//! The main part of a question: the stage, and under it the pot or the two choices.

use super::caption::caption;
use super::keys::shortcut;
use crate::app::Command;
use crate::editor::Scene;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::control::{Control, Gesture};
use crate::editor::widgets::slider::{Pot, Readout};
use crate::editor::widgets::stage::Stage;
use crate::editor::widgets::{focus, layout, text};
use crate::engine::{Setting, Widening};
use crate::training::{Answer, Needs, Round, Side};
use egui::{Key, Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let Some(round) = scene.session.quiz.running() else { return };
    match round.drill().about().answer {
        Answer::Free | Answer::Width => set(ui, rect, scene),
        Answer::Choice(labels) => choose(ui, rect, scene, round, labels),
        Answer::Elevation | Answer::Height => super::height::show(ui, rect, scene),
        Answer::Balance => super::placement::show(ui, rect, scene),
        Answer::Fault => super::faults::show(ui, rect, scene, round),
    }
}

/// `draw` gets the control of the answer, and what the user sets with it goes to the round.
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

fn set(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (stage, pot) = layout::with_pot(rect);
    with_control(ui, scene, Setting::Width.name(), |ui, scene, round, control| {
        let (reference, about) = (round.revealed().map(|record| record.reference), round.drill().about());
        layout::panel(ui, "pot", pot, |ui| {
            let readout =
                Readout { text: format!("{}°", round.answer()), read: &|text| Setting::Width.typed(text) };
            Pot { readout, ticks: crate::editor::views::width_ticks(|width| width), reference }
                .show(ui, control);
        });
        layout::panel(ui, "stage", stage, |ui| {
            let [width, aim] = round.bars();
            let stage = Stage {
                heard: scene.session.project.heard_in_train(),
                width,
                reference: aim.map(|width| (width, about.sides[0][0])),
                dimmed: aim.is_none() && round.side() == Side::First,
                caption: caption(scene, round),
            };
            let widening =
                if about.needs == Needs::StereoSong { Widening::Natural } else { Widening::Classic };
            stage.show_widened(ui, widening, control, |width| width);
        });
    });
}

fn choose(ui: &mut Ui, rect: Rect, scene: &mut Scene, round: &Round, labels: [&str; 2]) {
    let (stage, choices) = layout::with_pot(rect);
    layout::panel(ui, "stage", stage, |ui| {
        let [reference, width] =
            [0, 1].map(|side| round.revealed().and_then(|record| record.widths.get(side).copied()));
        let stage = Stage {
            heard: scene.session.project.heard_in_train(),
            width,
            reference: reference.map(|width| (width, "A")),
            dimmed: false,
            caption: caption(scene, round),
        };
        stage.show(ui, &mut Control::fixed("B", width.unwrap_or(1.0)), |width| width);
    });
    let question = &*(round.drill().about().prompt)(round);
    let (enabled, mut picked) = (round.can_answer() && scene.session.is_ready(), None);
    focus::heading(ui, stage, question);
    layout::panel(ui, "choices", choices, |ui| {
        text::muted(ui, question);
        layout::halves(ui, |ui, half| {
            for (side, (key, name)) in
                Side::BOTH.into_iter().zip([(Key::ArrowLeft, "←"), (Key::ArrowRight, "→")])
            {
                let button = Button::new(labels[side as usize], "Give this answer").primary().key(name);
                if button.width(half).enabled(enabled).clicked(ui) || (enabled && shortcut(ui, key)) {
                    picked = Some(side);
                }
            }
        });
    });
    if picked.is_some() {
        // Or the arrow would also move the focus, and Enter would then press another button.
        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        scene.send(Command::Submit(picked));
    }
}
