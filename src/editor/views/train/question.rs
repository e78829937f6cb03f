//! A question, before and after it is answered, and the panel beside it.

use super::keys::{main_button, shortcut};
use crate::app::Command;
use crate::editor::Scene;
use crate::editor::pace::Pace;
use crate::editor::theme::{LARGE_ROW, ORANGE, PURPLE, ROW};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::error_bars::{error_bars, question_dots};
use crate::editor::widgets::rating::rating;
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{layout, text};
use crate::training::{ANCHORS, LEVELS_OF_RATING, Round, Side, Wait, practice};
use egui::{Key, Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    super::question_stage::show(ui, main, scene);
    layout::panel(ui, "question", side, |ui| side_panel(ui, scene));
    // The round's clock runs with the frames.
    if scene.session.quiz.running().is_some_and(Round::follows_clock) {
        Pace::Moving.keep(ui);
    }
}

fn side_panel(ui: &mut Ui, scene: &mut Scene) {
    let Some(round) = scene.session.quiz.running() else { return };
    let (drill, answered, last) =
        (round.drill(), round.revealed().is_some(), round.question() == round.count());
    let is_picked = drill.is_choice() || drill.plays_straight();
    let can_submit = round.can_submit() && !is_picked && scene.session.is_ready();
    let has_button = round.exercise().feedback || !is_picked;
    let is_resting = round.wait() == Some(Wait::Rest);
    let is_free = !drill.asks_questions();
    let title = if round.is_replay() { "Your misses again" } else { round.exercise().name() };
    let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
    let rest = if has_button { rest } else { ui.max_rect() };
    let (rest, controls) = rest.split_top_bottom_at_y(rest.bottom() - ROW);
    layout::within(ui, "round", rest, Default::default(), |ui| {
        text::title_line(ui, title);
        ui.add_space(-4.0);
        if is_free { anchors(ui, scene) } else { listening(ui, scene) }
    });
    let quiz = &scene.session.quiz;
    layout::within(ui, "controls", controls, Default::default(), |ui| {
        layout::halves(ui, |ui, half| {
            let label = if quiz.paused { "Resume" } else { "Pause" };
            let width = if is_free { controls.width() } else { half };
            if Button::new(label, "Stop or restart the quiz's sound").width(width).clicked(ui) {
                scene.send(Command::TogglePause);
            }
            if !is_free
                && Button::new("End round", "Stop here. The answers so far are saved.")
                    .width(half)
                    .clicked(ui)
            {
                scene.send(Command::EndRound);
            }
        });
    });
    let (label, tip) = match (answered, last) {
        _ if is_free => ("Done", "Go back to the start page"),
        _ if is_resting => ("Go on", "End the rest"),
        (false, _) if round.target().is_some() && !can_submit => ("Submit", "Give both ratings first"),
        (false, _) if !is_picked => ("Submit", "Give this answer"),
        (_, false) => ("Next question", "Go on to a new question"),
        (_, true) => ("See summary", "Finish the round"),
    };
    if has_button && main_button(ui, footer, label, tip, answered || can_submit || is_resting) {
        scene.send(match answered {
            _ if is_free => Command::EndRound,
            _ if is_resting => Command::EndRest,
            true => Command::NextQuestion,
            false => Command::Submit(None),
        });
    }
}

fn anchors(ui: &mut Ui, scene: &mut Scene) {
    text::muted(ui, "Anchors to remember");
    let present = scene.session.quiz.running().filter(|_| !scene.session.quiz.paused).map(Round::answer);
    for width in ANCHORS {
        if Button::new(&format!("Width {width}"), "Hear this width")
            .listen(PURPLE, present == Some(width))
            .clicked(ui)
        {
            scene.send(Command::SetAnswer(width));
            scene.send(Command::Submit(None));
        }
    }
}

fn listening(ui: &mut Ui, scene: &mut Scene) {
    let quiz = &scene.session.quiz;
    let Some(round) = quiz.running() else { return };
    let drill =
        (round.exercise().title == practice::TITLE).then(|| format!("{}: ", round.exercise().subject()));
    text::muted(
        ui,
        format!("{}Question {} of {}", drill.unwrap_or_default(), round.question(), round.count()),
    );
    question_dots(ui, round.records().len(), round.question(), round.count());
    ui.add_space(8.0);
    if round.drill().is_listening_test() {
        return remarks(ui, round, scene);
    }
    let mut wanted = None;
    let keys = if round.drill().is_choice() { [Key::A, Key::B] } else { [Key::R, Key::A] };
    for ((side, colour), key) in Side::BOTH.into_iter().zip([ORANGE, PURPLE]).zip(keys) {
        let [label, tip] = round.sides()[side as usize];
        let playing = round.side() == side && round.sound().is_some() && !quiz.paused;
        let button = Button::new(label, tip).listen(colour, playing).key(key.name());
        if button.enabled(playing || round.can_hear(side)).clicked(ui) || shortcut(ui, key) {
            wanted = Some(side);
        }
    }
    if round.has_missed() {
        let button = Button::new("Hear both in turn", "Switches between the two every two seconds");
        if button.latch(round.is_alternating()).key("T").width(ui.available_width()).clicked(ui)
            || shortcut(ui, Key::T)
        {
            scene.send(Command::Alternate);
        }
    } else {
        // So that nothing moves when it appears.
        ui.allocate_space(egui::vec2(0.0, if round.exercise().feedback { ROW } else { 0.0 }));
    }
    match round.drill() {
        drill if drill.is_choice() => drop(text::muted(ui, drill.about().task)),
        _ if !round.exercise().feedback => drop(text::muted(ui, "Your results come at the end.")),
        _ => score(ui, round),
    }
    if let Some(side) = wanted {
        scene.send(Command::Listen(side));
    }
}

fn remarks(ui: &mut Ui, round: &Round, scene: &Scene) {
    let mut remarks = round.remarks;
    if round.target().is_some() {
        let [width, confidence] = &mut remarks.ratings;
        rating(ui, "Image width", ["narrow", "wide"], LEVELS_OF_RATING, width);
        ui.add_space(6.0);
        rating(ui, "Confidence", ["unsure", "sure"], LEVELS_OF_RATING, confidence);
    } else if round.can_answer() {
        let tip = "The sound has split. Such an answer is logged, and left out of your line.";
        remarks.several_images ^= switch(ui, "More than one image", round.remarks.several_images, tip);
        text::muted(ui, "There is no right answer. Your results come at the end.");
    }
    if remarks != round.remarks {
        scene.send(Command::SetRemarks(remarks));
    }
}

fn score(ui: &mut Ui, round: &Round) {
    let figures = round.running_figures();
    let height = ui.available_height() - 92.0;
    if height > 50.0 && round.drill().has_errors() {
        text::muted(ui, "Error this round");
        error_bars(ui, &round.errors(), round.count(), height.min(150.0), round.drill().ways_to_miss());
    }
    figures.iter().for_each(|(name, value)| text::figure(ui, name, value));
}
