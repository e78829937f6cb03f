//! Before the questions: a first check of left and right, and a lesson's demonstration.

use super::keys::main_button;
use crate::app::Command;
use crate::editor::Scene;
use crate::editor::pace::Pace;
use crate::editor::theme::{LARGE_ROW, ROW};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::control::Control;
use crate::editor::widgets::stage::{Caption, Stage};
use crate::editor::widgets::{focus, layout, text};
use crate::engine::Widening;
use crate::training::{Example, Introduction, Placing, Round, Sound};
use egui::{Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene, round: &Round, introduction: &Introduction) {
    let (main, side) = layout::with_side(rect);
    let (stage, strip) = layout::with_pot(main);
    layout::panel(ui, "stage", stage, |ui| picture(ui, scene, introduction.example()));
    focus::heading(ui, stage, "Introduction");
    layout::panel(ui, "examples", strip, |ui| {
        layout::grid(ui, introduction.examples.len(), |ui, index, width| {
            let button = Button::new(&introduction.examples[index].name, "Hear it").width(width);
            if button.latch(index == introduction.playing()).clicked(ui) {
                scene.send(Command::PickExample(index));
            }
        });
    });
    layout::panel(ui, "introduction", side, |ui| side_panel(ui, scene, round, introduction));
    if introduction.follows_clock() {
        Pace::Waiting.keep(ui);
    }
}

fn picture(ui: &mut Ui, scene: &Scene, example: &Example) {
    let caption = match scene.session.is_ready() {
        true => Caption::hint(&example.headline, &example.detail),
        false => Caption::hint("One moment", "The music is not ready yet"),
    };
    let heard = scene.session.project.heard_in_train();
    let stage = Stage { heard, width: example.width, reference: None, dimmed: false, caption };
    match example.sound {
        Sound::Channel { is_right } => stage.show_one_side(ui, is_right),
        Sound::Stimulus(stimulus, _) if let Placing::Straight(fault, is_mirrored) = stimulus.placing => {
            stage.show_parts(ui, [&[], &fault.sketch(is_mirrored)])
        }
        Sound::Stimulus(stimulus, _) => {
            let widening = if stimulus.fault.is_some() { Widening::Natural } else { Widening::Classic };
            stage.show_widened(ui, widening, &mut Control::fixed("Example", stimulus.width), |width| width)
        }
    }
}

fn side_panel(ui: &mut Ui, scene: &mut Scene, round: &Round, introduction: &Introduction) {
    let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
    let (rest, controls) = rest.split_top_bottom_at_y(rest.bottom() - ROW);
    let (exercise, is_check) =
        (round.exercise(), matches!(introduction.example().sound, Sound::Channel { .. }));
    layout::column(ui, "advice", rest, |ui| {
        if is_check || exercise.instructions.is_empty() {
            text::title(ui, "Before you begin");
            text::muted(ui, "Set a comfortable volume, and listen.");
        } else {
            text::title(ui, exercise.name());
            text::body(ui, &exercise.instructions);
        }
        ui.add_space(4.0);
        super::sound::volume(ui, scene);
        let has_checks = matches!(introduction.examples[0].sound, Sound::Channel { .. });
        if has_checks && !is_check && scene.session.project.heard_in_train().output.is_at_ears() {
            ui.add_space(4.0);
            text::small(
                ui,
                "Does it sound inside your head, or behind you? Another head may suit your ears.",
            );
            if Button::new("Find your head", "Takes a minute, and the round waits for you").clicked(ui) {
                scene.send(Command::FindHead);
            }
        }
    });
    layout::within(ui, "controls", controls, Default::default(), |ui| {
        layout::halves(ui, |ui, half| {
            let width = if introduction.is_at_end() { controls.width() } else { half };
            if Button::new("Back", "Go back to the start page").width(width).clicked(ui) {
                scene.send(Command::LeaveRound);
            }
            if !introduction.is_at_end()
                && Button::new("Skip", "Go straight to the first question").width(half).clicked(ui)
            {
                scene.send(Command::SkipIntroduction);
            }
        });
    });
    let label = match introduction.is_at_end() {
        true => "First question",
        false if is_check => "Yes",
        false => "Next",
    };
    if main_button(ui, footer, label, "Go on", true) {
        scene.send(Command::NextExample);
    }
}
