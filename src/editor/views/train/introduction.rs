//! Before a first round: a check of left and right, and a listen to narrow and wide.

use super::keys::main_button;
use crate::app::Command;
use crate::editor::Scene;
use crate::editor::theme::{LARGE_ROW, PURPLE, ROW};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::control::Control;
use crate::editor::widgets::stage::{Caption, Stage};
use crate::editor::widgets::{focus, layout, text};
use crate::training::{Introduction, Round};
use egui::{Rect, Ui};

/// The step's name, its headline and the words under that.
pub fn words(step: Introduction, scene: &Scene) -> [&'static str; 3] {
    let advice = match scene.session.project.output().is_at_ears() {
        true => "If not, turn your headphones round",
        false => "If not, check the loudspeakers' wiring",
    };
    match step {
        Introduction::Left => ["Left", "Is it on your left?", advice],
        Introduction::Right => ["Right", "Is it on your right?", advice],
        Introduction::Narrow => ["Narrow", "This is narrow", "It all comes from the middle"],
        Introduction::Wide => ["Wide", "This is wide", "It spreads to both sides"],
    }
}

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene, round: &Round, step: Introduction) {
    let (main, side) = layout::with_side(rect);
    let [_, headline, detail] = words(step, scene);
    layout::panel(ui, "stage", main, |ui| {
        let width = step.width(round.exercise());
        let caption = match scene.session.is_ready() {
            true => Caption::hint(headline, detail),
            false => Caption::hint("One moment", "The music is not ready yet"),
        };
        let stage =
            Stage { heard: scene.session.project.heard(), width, reference: None, dimmed: false, caption };
        match width {
            Some(width) => stage.show(ui, &mut Control::fixed("Example", width), |width| width),
            None => stage.show_one_side(ui, step == Introduction::Right),
        }
    });
    focus::heading(ui, main, "Introduction");
    layout::panel(ui, "introduction", side, |ui| {
        let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
        let (rest, skip) = rest.split_top_bottom_at_y(rest.bottom() - ROW);
        layout::column(ui, "steps", rest, |ui| {
            text::title(ui, "Before you begin");
            text::muted(ui, "Set a comfortable level, and listen to these four.");
            ui.add_space(4.0);
            for each in Introduction::ALL {
                if Button::new(words(each, scene)[0], "Hear it").listen(PURPLE, each == step).clicked(ui) {
                    scene.send(Command::Introduce(Some(each)));
                }
            }
            if scene.session.project.output().is_at_ears() {
                ui.add_space(12.0);
                text::small(
                    ui,
                    "Does it sound inside your head, or behind you? Another head may suit your ears.",
                );
                if Button::new("Find your head", "Takes a minute, and the round waits for you").clicked(ui) {
                    scene.send(Command::FindHead);
                }
            }
        });
        layout::within(ui, "skip", skip, Default::default(), |ui| {
            if Button::new("Skip", "Go straight to the first question").width(skip.width()).clicked(ui) {
                scene.send(Command::Introduce(None));
            }
        });
        let label = match step {
            Introduction::Left | Introduction::Right => "Yes",
            Introduction::Narrow => "Next",
            Introduction::Wide => "First question",
        };
        if main_button(ui, footer, label, "Go on", true) {
            scene.send(Command::Introduce(step.next()));
        }
    });
}
