//! On the start page: the list of drills, tests and exercises, and what the chosen one asks.

use super::start::Tab;
use crate::app::{Command, Edit, Programme};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::widgets::select::{Select, heading, item};
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::text;
use crate::files::exercises;
use crate::plugin::Selection;
use crate::training::exercise::FEW_WIDTHS;
use crate::training::{Drill, Exercise, practice};
use egui::Ui;

pub fn list(ui: &mut Ui, scene: &mut Scene, tab: Tab, plan: &[Exercise]) {
    let (present, shown) =
        (&scene.session.quiz.programme, plan.first().map_or(practice::TITLE, Exercise::name));
    let belongs = |exercise: &Exercise| exercise.is_research() == (tab == Tab::Research);
    Select { name: "Drill", tip: "What Start begins", width: ui.available_width() }.show(ui, shown, |ui| {
        if tab == Tab::Drills && item(ui, practice::TITLE, *present == Programme::Practice) {
            scene.send(Command::ChooseProgramme(Programme::Practice));
        }
        for &drill in Drill::ALL.iter().filter(|&&drill| belongs(&Exercise::of(drill))) {
            if item(ui, drill.name(), *present == Programme::Drill && plan[0].drill == drill) {
                scene.send(Command::ChooseDrill(drill));
            }
        }
        ui.separator();
        for test in Exercise::tests().into_iter().filter(belongs) {
            let (name, programme) = (test.title.clone(), Programme::Fixed(test.into()));
            if item(ui, &name, programme == *present) {
                scene.send(Command::ChooseProgramme(programme));
            }
        }
        ui.separator();
        if item(ui, "Open an exercise…", false) {
            scene.dialog.open(Purpose::Exercise);
        }
        if item(ui, "Open a link…", false) {
            scene.dialog.open(Purpose::Link);
        }
        saved_exercises(ui, scene, shown);
    });
}

fn saved_exercises(ui: &mut Ui, scene: &Scene, shown: &str) {
    let home = &scene.session.project.home;
    let saved = exercises::list(home);
    if saved.is_empty() {
        return;
    }
    if item(ui, "Show saved exercises", false) {
        scene.send(Command::OpenFolder(home.exercises()));
    }
    heading(ui, "Saved");
    for (name, file) in saved {
        if item(ui, &name, name == shown) {
            scene.send(Command::OpenExercise(file));
        }
    }
}

pub fn about(ui: &mut Ui, scene: &Scene, plan: &[Exercise]) {
    match &scene.session.quiz.programme {
        Programme::Drill => super::options::show(ui, scene),
        Programme::Fixed(exercise) => describe(ui, exercise),
        _ => return practice_parts(ui, scene, plan),
    }
    plan.first().inspect(|exercise| teachable(ui, scene, exercise));
}

pub fn practice_parts(ui: &mut Ui, scene: &Scene, plan: &[Exercise]) {
    let is_done =
        scene.session.results.standing.as_ref().is_some_and(|standing| standing.has_practised_today);
    let done = if is_done { " You have practised today." } else { "" };
    text::muted(
        ui,
        format!("About five minutes, on what you find hardest and on skills that are due again.{done}"),
    );
    plan.iter().for_each(|part| text::figure(ui, part.subject(), &format!("{} questions", part.count)));
    plan.last().inspect(|part| strict_note(ui, part));
}

pub fn pass_mark(ui: &mut Ui, exercise: &Exercise) {
    exercise.pass_mark_in_words().inspect(|words| text::figure(ui, "To pass", words));
}

fn describe(ui: &mut Ui, exercise: &Exercise) {
    match exercise.instructions.is_empty() {
        true => text::muted(ui, exercise.drill.about().task),
        false => text::body(ui, &exercise.instructions),
    };
    if exercise.drill.asks_questions() {
        let widths =
            exercise.drill.matches_width().then(|| format!(", {} widths", exercise.clone().bounded().steps));
        text::figure(
            ui,
            exercise.drill.name(),
            &format!("{} questions{}", exercise.count, widths.unwrap_or_default()),
        );
        if exercise.drill.matches_width() && exercise.range != Exercise::default().range {
            text::figure(ui, "Range", &degrees(exercise.range));
        }
        pass_mark(ui, exercise);
        text::figure(ui, "Results", if exercise.feedback { "After each answer" } else { "At the end" });
    }
    if let Some(material) = &exercise.surroundings.material {
        text::figure(ui, "Material", &Selection::named(material).name());
    }
    strict_note(ui, exercise);
}

fn strict_note(ui: &mut Ui, exercise: &Exercise) {
    if exercise.strict {
        text::small(ui, format!("Strict: {}.", crate::training::options::STRICT));
    }
}

fn degrees([low, high]: [f32; 2]) -> String {
    format!("{low}–{high}°")
}

/// Which widths the exercise's material can teach, on both of its sides.
fn teachable(ui: &mut Ui, scene: &Scene, exercise: &Exercise) {
    const NAME: &str = "This sound can teach";
    if !exercise.drill.spreads_sources() {
        return;
    }
    let Some(teachable) = scene.session.teachable() else { return text::figure(ui, NAME, "…") };
    let Some(teachable) = teachable else {
        text::figure(ui, NAME, "No width");
        return drop(text::small(ui, "The pot hardly changes its width. Choose other material at the top."));
    };
    let (range, is_fixed) =
        (degrees(teachable.range), matches!(scene.session.quiz.programme, Programme::Fixed(_)));
    text::figure(ui, NAME, &range);
    let mut notes = Vec::new();
    if teachable.range != Exercise::default().range {
        notes.push("Beyond that, turning the pot up can make it sound narrower.".into());
    }
    if exercise.has_few_widths() && teachable.widths < FEW_WIDTHS && teachable.widths <= exercise.steps {
        notes.push(format!("A beginner can tell {} widths apart on it.", teachable.widths));
    }
    (!notes.is_empty()).then(|| text::small(ui, notes.join(" ")));
    let keeps = scene.session.project.stored().keeps_to_range;
    let can_leave = exercise.drill.matches_width() && !exercise.has_few_widths() && !is_fixed;
    if can_leave
        && teachable.range != Exercise::default().range
        && switch(ui, &format!("Keep to {range}"), keeps, "Ask only for widths that this material can teach")
    {
        scene.edit(Edit::KeepToRange(!keeps));
    }
}
