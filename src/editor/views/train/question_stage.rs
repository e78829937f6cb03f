//! The main part of a question: the stage, and under it the pot or the two choices.

use super::keys::shortcut;
use crate::app::{Command, listening_tests};
use crate::editor::Scene;
use crate::editor::theme::{ORANGE, PURPLE};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::control::Control;
use crate::editor::widgets::slider::{Pot, Readout};
use crate::editor::widgets::stage::{Caption, Stage};
use crate::editor::widgets::{focus, layout, text};
use crate::engine::Setting;
use crate::training::{Drill, Round, Side, Wait, verdict};
use egui::{Key, Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    match scene.session.quiz.running().map(Round::drill) {
        Some(drill) if drill.is_choice() => choose(ui, rect, scene),
        Some(Drill::Placement) => super::placement::show(ui, rect, scene),
        Some(Drill::Height | Drill::HeightMatch) => super::height::show(ui, rect, scene),
        _ => set(ui, rect, scene),
    }
}

pub fn caption(scene: &Scene, round: &Round) -> Caption {
    let hint = Caption::hint;
    if let Some(record) = round.revealed() {
        let details = match record.widths[..] {
            [a, b] => vec![(format!("A {a:.1}°"), ORANGE), (format!("B {b:.1}°"), PURPLE)],
            _ => vec![
                (format!("Answer {}", round.answer()).replace('-', "−"), PURPLE),
                (format!("Reference {}", record.reference).replace('-', "−"), ORANGE),
            ],
        };
        return Caption { headline: verdict(record), details };
    }
    let name = super::question::sides(round.drill())[round.side() as usize].0;
    match (round.drill(), round.wait()) {
        _ if listening_tests::obstacle(round.exercise(), &scene.session.project).is_some() => {
            hint("Paused", "See the message above")
        }
        _ if !scene.session.is_ready() => hint("One moment", "The music is not ready yet"),
        _ if scene.session.quiz.paused => hint("Paused", "Press Resume to go on"),
        (_, Some(Wait::Hearing(left))) => {
            hint("Listen", &format!("It plays only once, for {} s more", left.ceil()))
        }
        (_, Some(Wait::Silence(left))) => hint("Hold it in mind", &format!("Your turn in {} s", left.ceil())),
        (_, Some(Wait::Rest)) => hint("Halfway", "Rest your ears, and go on when you are ready"),
        (Drill::Height, _) if round.is_practice() => {
            hint("How high is it?", "Practice: this answer does not count")
        }
        (Drill::Height, _) => hint("How high is it?", "Click the height that you hear"),
        (Drill::Placement, _) => hint(
            &format!("Target {}", round.target().unwrap_or_default()),
            "Steer the sound there, then give both ratings",
        ),
        (Drill::HeightMatch, _) if round.side() == Side::First => {
            hint("Reference", "Its height is hidden. Listen, then match it.")
        }
        (Drill::HeightMatch, _) => hint("Your answer", "Make it as high as the reference"),
        (Drill::Learn, _) => hint(&format!("Width {}", round.answer()), "Move the pot, or click an anchor"),
        (Drill::Name, _) => hint("How wide is this?", "Set the pot to the width that you hear"),
        (Drill::Threshold, _) => hint(&format!("This is {name}"), "Compare the two, then pick the wider"),
        (Drill::Scale, _) => hint(
            name,
            if round.sound().is_some_and(|sound| sound % 2 == 0) {
                "Two widths take turns: now the narrower"
            } else {
                "Two widths take turns: now the wider"
            },
        ),
        _ if round.side() == Side::First => hint("Reference", "Its width is hidden. Listen, then match it."),
        _ => hint("Your answer", "Make it as wide as the reference"),
    }
}

fn set(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (stage, pot) = layout::with_pot(rect);
    super::answer::with_control(ui, scene, Setting::Width.name(), |ui, scene, round, control| {
        let reference = round.revealed().map(|record| record.reference);
        layout::panel(ui, "pot", pot, |ui| {
            let readout =
                Readout { text: format!("{}°", round.answer()), read: &|text| Setting::Width.read(text) };
            Pot { readout, ticks: crate::editor::views::width_ticks(|width| width), reference }
                .show(ui, control);
        });
        layout::panel(ui, "stage", stage, |ui| {
            let stage = Stage {
                heard: scene.session.project.heard(),
                width: round.wait().is_none().then_some(round.answer()),
                reference: reference.map(|width| (width, "Reference")),
                dimmed: reference.is_none() && round.side() == Side::First && round.drill() != Drill::Name,
                caption: caption(scene, round),
            };
            stage.show(ui, control, |width| width);
        });
    });
}

fn choose(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let Some(round) = scene.session.quiz.running() else { return };
    let (stage, choices) = layout::with_pot(rect);
    layout::panel(ui, "stage", stage, |ui| {
        let [reference, width] =
            [0, 1].map(|side| round.revealed().and_then(|record| record.widths.get(side).copied()));
        let stage = Stage {
            heard: scene.session.project.heard(),
            width,
            reference: reference.map(|width| (width, "A")),
            dimmed: false,
            caption: caption(scene, round),
        };
        stage.show(ui, &mut Control::fixed("B", width.unwrap_or(1.0)), |width| width);
    });
    let (question, labels) = match round.drill() {
        Drill::Threshold => ("Which is wider?", ["A is wider", "B is wider"]),
        _ => ("Which pair differs more in width?", ["Pair A differs more", "Pair B differs more"]),
    };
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
