//! The Train view in words, for screen readers. Speech masks the music, so nothing is said by the
//! clock, and the keys are only explained with the first question.

use super::caption::caption;
use crate::editor::Scene;
use crate::editor::widgets::live_region::{announce, is_read};
use crate::training::{Example, Introduction, Round, Sound, Wait};
use egui::{Id, Ui};

pub fn speak(ui: &Ui, scene: &mut Scene, page: Id) {
    if !is_read(ui) {
        return;
    }
    let sentences = match &scene.session.quiz.round {
        None => start(scene),
        Some(round) if scene.session.quiz.finished => summary(scene, round),
        Some(round) if let Some(introduction) = &scene.session.quiz.introduction => {
            examples(round, introduction)
        }
        Some(round) => question(scene, round),
    };
    for sentence in sentences {
        announce(ui, page, &sentence);
    }
}

fn examples(round: &Round, introduction: &Introduction) -> Vec<String> {
    if introduction.follows_clock() {
        let names =
            introduction.examples.iter().filter(|example| matches!(example.sound, Sound::Stimulus(..)));
        let names = Vec::from_iter(names.map(|example| &*example.name)).join(", ");
        return vec![format!(
            "{}. These play in turn: {names}. Tab leads to each, and Enter goes on",
            round.exercise().name()
        )];
    }
    let Example { headline, detail, .. } = introduction.example();
    vec![format!("{headline}{} {detail}. Enter goes on", if headline.ends_with('?') { "" } else { "." })]
}

fn start(scene: &mut Scene) -> Vec<String> {
    let plan = scene.session.plan();
    let Some(exercise) = plan.first() else { return Vec::new() };
    let session = scene.session;
    let next = match (session.obstacle(exercise), session.quiz.unfinished(&session.project, &session.results))
    {
        (Some(obstacle), _) => obstacle.into(),
        (_, Some(round)) => format!("Enter goes on from question {}", round.records.len() + 1),
        _ => "Enter starts, and Tab leads to the options".into(),
    };
    let task =
        if exercise.instructions.is_empty() { exercise.drill.about().task } else { &exercise.instructions };
    [format!("{}. {task}", exercise.name())]
        .into_iter()
        .chain(super::start::set_up_warning(scene))
        .chain([next])
        .collect()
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
        let turn = if round.has_missed() { "T plays both in turn. " } else { "" };
        sentences.push(format!("{}. {}. {note}{turn}Enter goes on", feedback.headline, details.join(", ")));
    } else if round.can_answer() {
        sentences.extend(round.answer_in_words());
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
        _ if round.is_alternating() => "Playing both in turn".into(),
        // There is only one sound to hear.
        _ if !round.drill().asks_questions() || round.drill().is_listening_test() => "Playing".into(),
        _ => format!("Playing {}", round.side_name()),
    }
}

fn summary(scene: &Scene, round: &Round) -> Vec<String> {
    let mut sentences = Vec::from(super::summary::headlines(round));
    let Some(outcome) = scene.session.outcome().filter(|_| !scene.session.quiz.withholds_results()) else {
        sentences.push("Your results come at the end. Enter goes on with the round".into());
        return sentences;
    };
    sentences.push(outcome.score);
    sentences.extend(round.figures().iter().map(|(name, value)| format!("{name}: {value}")));
    sentences.extend(round.lack());
    sentences.extend([outcome.advice, format!("Enter: {}", outcome.action)]);
    sentences
}
