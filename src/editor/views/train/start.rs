//! The start page: one Start button, and the choice of what it begins.

use super::keys::main_button;
use crate::app::{Command, Edit, Programme};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::theme::{self, LARGE_ROW};
use crate::editor::widgets::control::Control;
use crate::editor::widgets::screen::Screen;
use crate::editor::widgets::select::{Select, item};
use crate::editor::widgets::stage::{Caption, Stage};
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{focus, layout, text};
use crate::files::exercises::course;
use crate::plugin::Selection;
use crate::training::progress::shown_name;
use crate::training::{Drill, Exercise, RAISED_WIDTH, practice};
use egui::{Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    let plan = scene.session.plan();
    layout::panel(ui, "stage", main, |ui| {
        picture(ui, scene, plan.first().map_or(Drill::USUAL, |exercise| exercise.drill))
    });
    focus::heading(ui, main, "Start page");
    layout::panel(ui, "start", side, |ui| {
        let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
        let obstacle = plan.first().and_then(|exercise| scene.session.obstacle(exercise));
        layout::column(ui, "plan", rest, |ui| {
            programme_list(ui, scene, &plan);
            if let Some(obstacle) = obstacle {
                text::styled(ui, obstacle, theme::regular(theme::BODY), theme::WARNING);
            }
            match scene.session.quiz.programme {
                Programme::Drill => super::options::show(ui, scene),
                Programme::Practice => {
                    text::muted(
                        ui,
                        "About ten minutes. It gets harder as you improve, and dwells on any weak range.",
                    );
                    plan.iter().for_each(|part| text::figure(ui, part.drill.name(), &size(part)));
                    plan.first().inspect(|part| strict_note(ui, part));
                }
                Programme::Fixed(ref exercise) => describe(ui, exercise),
            }
            plan.first().inspect(|exercise| teachable_range(ui, scene, exercise));
            trainee_list(ui, scene);
            ui.add_space(6.0);
            crate::editor::views::results::show(ui, scene);
        });
        if main_button(ui, footer, "Start", "Begin a round", !plan.is_empty() && obstacle.is_none()) {
            scene.send(Command::StartRound);
        }
    });
}

fn picture(ui: &mut Ui, scene: &Scene, drill: Drill) {
    let mut example = Control::fixed("Example", 42.0);
    let [headline, detail] = drill.about().answer.invitation();
    let caption = Caption::hint(headline, detail);
    if drill.has_height() {
        let screen = Screen {
            width: RAISED_WIDTH,
            height: Some(0.4),
            reference: None,
            dimmed: false,
            rungs: &[],
            caption: Some(caption),
        };
        return screen.show(ui, None, (&mut example, &|height| height));
    }
    let width = if drill.is_listening_test() { 1.0 } else { example.value };
    let stage = Stage {
        heard: scene.session.project.heard(),
        width: Some(width),
        reference: None,
        dimmed: false,
        caption,
    };
    stage.show(ui, &mut example, |width| width);
}

fn programme_list(ui: &mut Ui, scene: &mut Scene, plan: &[Exercise]) {
    let (present, shown) =
        (scene.session.quiz.programme.clone(), plan.first().map_or(practice::TITLE, Exercise::name));
    let select = Select {
        name: "Drill",
        tip: "A drill, today's practice, a test or a lesson",
        width: ui.available_width(),
    };
    select.show(ui, shown, |ui| {
        if item(ui, practice::TITLE, present == Programme::Practice) {
            scene.send(Command::ChooseProgramme(Programme::Practice));
        }
        if item(ui, "Open an exercise…", false) {
            scene.dialog.open(Purpose::Exercise);
        }
        ui.separator();
        for &drill in Drill::ALL {
            if item(ui, drill.name(), present == Programme::Drill && plan[0].drill == drill) {
                scene.send(Command::ChooseDrill(drill));
            }
        }
        for group in [Exercise::tests().into(), course()] {
            ui.separator();
            for exercise in group {
                let (name, programme) = (exercise.title.clone(), Programme::Fixed(exercise.into()));
                if item(ui, &name, programme == present) {
                    scene.send(Command::ChooseProgramme(programme));
                }
            }
        }
    });
}

fn size(exercise: &Exercise) -> String {
    match exercise.drill.matches_width() {
        true => format!("{} questions, {} widths", exercise.count, exercise.clone().bounded().steps),
        false => format!("{} questions", exercise.count),
    }
}

fn describe(ui: &mut Ui, exercise: &Exercise) {
    text::muted(ui, exercise.drill.about().task);
    if exercise.drill.asks_questions() {
        text::figure(ui, exercise.drill.name(), &size(exercise));
        if exercise.drill.matches_width() && exercise.range != Exercise::default().range {
            text::figure(ui, "Range", &format!("{}–{}°", exercise.range[0], exercise.range[1]));
        }
        text::figure(ui, "Results", if exercise.feedback { "After each answer" } else { "At the end" });
    }
    if let Some(material) = &exercise.surroundings.material {
        text::figure(ui, "Material", &Selection::named(material).name());
    }
    strict_note(ui, exercise);
}

fn strict_note(ui: &mut Ui, exercise: &Exercise) {
    if exercise.strict {
        text::small(ui, format!("Strict: {}.", super::options::STRICT));
    }
}

fn trainee_list(ui: &mut Ui, scene: &mut Scene) {
    let label = |name: &str| shown_name(name).to_owned();
    let present = scene.session.project.preferences.trainee.clone();
    layout::row(ui, "Trainee", |ui| {
        let select = Select {
            name: "Trainee",
            tip: "Keeps each person's results apart",
            width: layout::CONTROL_WIDTH,
        };
        select.show(ui, &label(&present), |ui| {
            for name in [String::new()].into_iter().chain(scene.session.project.preferences.trainees.clone())
            {
                if item(ui, &label(&name), name == present) {
                    scene.send(Command::SetTrainee(name));
                }
            }
            ui.separator();
            if item(ui, "Add a trainee…", false) {
                scene.dialog.open(Purpose::Trainee);
            }
        });
    });
}

/// Which widths the material can teach.
fn teachable_range(ui: &mut Ui, scene: &Scene, exercise: &Exercise) {
    const NAME: &str = "This sound can teach";
    if !exercise.drill.spreads_sources() {
        return;
    }
    let Some(audibility) = scene.session.audibility() else {
        return text::figure(ui, NAME, "…");
    };
    let Some([low, high]) = audibility.teachable_range() else {
        text::figure(ui, NAME, "No width");
        return drop(text::small(ui, "The pot hardly changes its width. Choose other material at the top."));
    };
    let range = format!("{low}–{high}°");
    text::figure(ui, NAME, &range);
    if [low, high] == Exercise::default().range {
        return;
    }
    text::small(ui, "Outside that range, turning the pot up can make it sound narrower.");
    let keeps = scene.session.project.stored().keeps_to_range;
    if exercise.drill.matches_width()
        && !matches!(scene.session.quiz.programme, Programme::Fixed(_))
        && switch(ui, &format!("Keep to {range}"), keeps, "Ask only for widths that this material can teach")
    {
        scene.edit(Edit::KeepToRange(!keeps));
    }
}
