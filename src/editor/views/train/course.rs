//! On the start page: the path of lessons, and the one that is chosen.

use super::programmes;
use crate::app::{Command, Programme};
use crate::editor::Scene;
use crate::editor::widgets::path::course_path;
use crate::editor::widgets::{layout, text};
use crate::training::{Exercise, LESSONS, lesson_of, practice};
use egui::{Rect, Ui};

pub fn path(ui: &mut Ui, rect: Rect, scene: &Scene, chosen: Option<usize>, can_pick: bool) {
    let standing = scene.session.results.standing.as_ref();
    let course = standing.map(|standing| standing.course.clone()).unwrap_or_default();
    if let Some(place) = layout::panel(ui, "path", rect, |ui| course_path(ui, &course, chosen, can_pick)) {
        // A second click gives way to what comes next.
        let is_picked = scene.session.quiz.programme == Programme::Course(Some(place));
        scene.send(Command::ChooseProgramme(Programme::Course((!is_picked).then_some(place))));
    }
}

pub fn about(ui: &mut Ui, scene: &Scene, plan: &[Exercise]) {
    let Some(exercise) = plan.first() else { return drop(text::muted(ui, "Reading your results…")) };
    let lesson = lesson_of(exercise);
    text::small(
        ui,
        lesson.map_or("The course is complete".into(), |place| {
            format!("Lesson {} of {}", place + 1, LESSONS.len())
        }),
    );
    ui.add_space(-6.0);
    if lesson.is_some() {
        text::title(ui, exercise.name());
        text::body(ui, &exercise.instructions);
        programmes::pass_mark(ui, exercise);
    } else {
        text::title(ui, practice::TITLE);
        programmes::practice_parts(ui, scene, plan);
    }
    ui.add_space(4.0);
}
