//! The Train view: its start page, or else the question or summary of the round.

mod announcements;
mod caption;
mod course;
mod faults;
mod height;
mod introduction;
pub(super) mod keys;
mod link;
mod options;
mod placement;
mod programmes;
mod question;
mod question_stage;
mod saving;
pub(super) mod sound;
mod start;
mod summary;

use crate::editor::Scene;
use crate::editor::widgets::{focus, layout, text};
use egui::{Id, Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    if scene.session.project.is_audio_unit() {
        let advice = "An Audio Unit is never told of a bounce, so a quiz could end up in your mix.\nThe app has every lesson and drill, and its results show here under Progress.";
        return layout::panel(ui, "elsewhere", rect, |ui| {
            text::empty_state(ui, "Train in the Widthpot app", advice)
        });
    }
    focus::reset_on_entering(ui, page(scene));
    let quiz = &scene.session.quiz;
    match (&quiz.round, quiz.finished) {
        (None, _) => start::show(ui, rect, scene),
        (Some(round), false) if let Some(examples) = &quiz.introduction => {
            introduction::show(ui, rect, scene, round, examples)
        }
        (Some(_), false) => question::show(ui, rect, scene),
        (Some(_), true) => summary::show(ui, rect, scene),
    }

    announcements::speak(ui, scene, page(scene));
}

/// Tells the start page, each question and the summary apart.
fn page(scene: &Scene) -> Id {
    let quiz = &scene.session.quiz;
    Id::unique(
        quiz.round.as_ref().map(|round| (round.question(), quiz.finished, quiz.introduction.is_some())),
    )
}
