//! The Train view in words, for screen readers. Speech masks the music, so nothing is said by the
//! clock, and the keys are only explained with the first question.

use super::caption::caption;
use super::question_stage::spoken;
use crate::editor::Scene;
use crate::editor::widgets::live_region::{announce, is_read};
use crate::training::{Round, Wait};
use egui::{Id, Ui};

pub fn speak(ui: &Ui, scene: &mut Scene, page: Id) {
    if !is_read(ui) {
        return;
    }
    let sentences = match &scene.session.quiz.round {
        None => start(scene),
        Some(round) if scene.session.quiz.finished => summary(scene, round),
        Some(_) if let Some(step) = scene.session.quiz.introduction => {
            let [_, headline, detail] = super::introduction::words(step, scene);
            vec![format!(
                "{headline}{} {detail}. Enter goes on",
                if headline.ends_with('?') { "" } else { "." }
            )]
        }
        Some(round) => question(scene, round),
    };
    for sentence in sentences {
        announce(ui, page, &sentence);
    }
}

fn start(scene: &mut Scene) -> Vec<String> {
    let plan = scene.session.plan();
    let Some(exercise) = plan.first() else { return Vec::new() };
    let next = match scene.session.obstacle(exercise) {
        Some(obstacle) => obstacle.to_string(),
        None => "Enter starts, and Tab leads to the options".into(),
    };
    vec![format!("{}. {}", exercise.name(), exercise.drill.about().task), next]
}

fn question(scene: &Scene, round: &Round) -> Vec<String> {
    let drill = round.drill();
    let mut sentences = Vec::new();
    if drill.asks_questions() {
        let practice = if round.is_practice() { ", for practice" } else { "" };
        sentences.push(format!("Question {} of {}{practice}", round.question(), round.count()));
    }
    sentences.push((drill.about().prompt)(round));
    if round.question() == 1 {
        sentences.push(drill.about().keys.into());
    }
    sentences.push(sound(scene, round));
    if round.revealed().is_some() {
        let feedback = caption(scene, round);
        let details = Vec::from_iter(feedback.details.into_iter().map(|(words, _)| words));
        let note = if feedback.note.is_empty() { String::new() } else { format!("{}. ", feedback.note) };
        sentences.push(format!("{}. {}. {note}Enter goes on", feedback.headline, details.join(", ")));
    } else if round.can_answer() {
        sentences.extend(spoken(round));
    }
    sentences
}

fn sound(scene: &Scene, round: &Round) -> String {
    let session = &scene.session;
    match round.wait() {
        _ if session.quiz.paused || session.obstacle(round.exercise()).is_some() => "Paused".into(),
        _ if !session.is_ready() => "The music is not ready yet".into(),
        Some(Wait::Silence(_)) => format!("Hold it in mind for {} seconds", round.exercise().pause),
        Some(Wait::Rest) => "Halfway. Rest your ears. Enter goes on".into(),
        // There is only one sound to hear.
        _ if !round.drill().asks_questions() || round.drill().is_listening_test() => "Playing".into(),
        _ => format!("Playing {}", round.side_name()),
    }
}

fn summary(scene: &Scene, round: &Round) -> Vec<String> {
    let mut sentences = Vec::from(super::summary::headlines(round));
    sentences.extend(round.figures().iter().map(|(name, value)| format!("{name}: {value}")));
    sentences.extend(round.lack());
    sentences.push(match scene.session.quiz.queue.front() {
        Some(next) => format!("Enter goes on to {}", next.drill.name()),
        None => "Enter starts a new round".into(),
    });
    sentences
}
