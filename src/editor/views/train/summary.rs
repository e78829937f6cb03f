//! The end of a round: its verdict, and one next step.

use super::keys::main_button;
use crate::app::Command;
use crate::editor::Scene;
use crate::editor::theme::{self, LARGE_ROW, PURPLE, ROW, TEXT};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::chart::chart;
use crate::editor::widgets::{focus, layout, path, text};
use crate::training::{Outcome, Round, lesson_of};
use egui::{Rect, Ui};

pub fn headlines(round: &Round) -> [String; 2] {
    let title = if round.is_complete() { "Round complete" } else { "Round ended" };
    [title.into(), format!("{} of {} questions answered", round.records().len(), round.count())]
}

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let Some(round) = &scene.session.quiz.round else { return };
    let outcome = scene.session.outcome().filter(|_| !scene.session.quiz.withholds_results());
    let (mut main, side) = layout::with_side(rect);
    if let Some(place) = lesson_of(round.exercise()) {
        let (rest, strip) = layout::with_strip(main, path::HEIGHT);
        super::course::path(ui, strip, scene, Some(place), false);
        main = rest;
    }
    focus::heading(ui, main, "Summary");
    layout::panel(ui, "chart", main, |ui| match round.chart() {
        _ if outcome.is_none() => text::empty_state(
            ui,
            "Your results come at the end",
            "Your place is kept, also if you close Widthpot.",
        ),
        Ok(made) => chart(ui, &made, ui.available_size()),
        Err(cause) => text::empty_state(
            ui,
            "No scale from this round alone",
            &format!("{cause} Progress pools all your rounds."),
        ),
    });
    layout::panel(ui, "summary", side, |ui| side_panel(ui, scene, round, outcome.as_ref()));
}

/// `outcome` is None while the results are withheld.
fn side_panel(ui: &mut Ui, scene: &Scene, round: &Round, outcome: Option<&Outcome>) {
    let misses = match round.misses() {
        1 => "Play the miss again".into(),
        count => format!("Play the {count} misses again"),
    };
    let can_go_on = scene.session.quiz.can_go_on();
    let others = [
        (outcome.is_some() && round.misses() > 0).then_some((
            &*misses,
            "For practice: it is not logged",
            Command::ReplayMisses,
        )),
        (outcome.is_some() && can_go_on).then_some((
            "Go on with this round",
            "Back to the question where you stopped",
            Command::ResumeRound,
        )),
        outcome.is_none().then_some((
            "Give up and see the results",
            "The round can then no longer go on",
            Command::GiveUp,
        )),
        round.exercise().shuffle.then_some((
            "Show the file to hand in",
            "It is the newest in your results folder",
            Command::OpenFolder(scene.session.results_folder()),
        )),
        Some(("Back to the start page", "Choose something else", Command::LeaveRound)),
    ];
    let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
    let gap = ui.spacing().item_spacing.y;
    let (rest, strip) = layout::with_strip(rest, others.iter().flatten().count() as f32 * (ROW + gap) - gap);
    layout::column(ui, "figures", rest, |ui| {
        let [title, answered] = headlines(round);
        text::title(ui, title);
        if !round.is_complete() {
            text::muted(ui, answered);
        }
        let Some(outcome) = outcome else { return };
        let colour = if outcome.has_passed == Some(true) { PURPLE } else { TEXT };
        text::styled(ui, &outcome.score, theme::bold(24.0), colour);
        text::body(ui, &outcome.advice);
        ui.add_space(8.0);
        if !round.drill().plays_straight() {
            round.figures().iter().for_each(|(name, value)| text::figure(ui, name, value));
        }
        round.lack().map(|lack| text::muted(ui, lack));
    });
    layout::within(ui, "others", strip, Default::default(), |ui| {
        for (label, tip, command) in others.into_iter().flatten() {
            if Button::new(label, tip).width(strip.width()).clicked(ui) {
                scene.send(command);
            }
        }
    });
    let (label, command) =
        outcome.map_or(("Go on", Command::ResumeRound), |outcome| (&outcome.action, Command::TakeNextStep));
    if main_button(ui, footer, label, "", true) {
        scene.send(command);
    }
}
