//! The start page: one Start button, and the choice of what it begins.

use super::keys::main_button;
use crate::app::{Command, Edit, Programme, listening_tests};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::theme::{self, LARGE_ROW};
use crate::editor::widgets::control::Control;
use crate::editor::widgets::screen::Screen;
use crate::editor::widgets::select::{Select, item};
use crate::editor::widgets::stage::{Caption, Stage};
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{focus, layout, text};
use crate::engine::{Choice, Room};
use crate::files::built_in::{BUILT_IN, SINGLE};
use crate::files::exercises::course;
use crate::plugin::Selection;
use crate::training::exercise::{HEIGHT_LEVELS, LEVELS};
use crate::training::{Drill, Exercise, RAISED_WIDTH, practice};
use egui::{Rect, Ui};

const UNNAMED: &str = "No name";

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    let plan = scene.session.plan();
    layout::panel(ui, "stage", main, |ui| picture(ui, scene, plan.first().map(|exercise| exercise.drill)));
    focus::heading(ui, main, "Start page");
    layout::panel(ui, "start", side, |ui| {
        let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
        let obstacle =
            plan.first().and_then(|exercise| listening_tests::obstacle(exercise, &scene.session.project));
        layout::column(ui, "plan", rest, |ui| {
            programme_list(ui, scene, &plan);
            if let Some(obstacle) = obstacle {
                text::styled(ui, obstacle, theme::regular(theme::BODY), theme::WARNING);
            }
            match scene.session.quiz.programme {
                Programme::Drill => options(ui, scene),
                Programme::Practice => {
                    text::muted(
                        ui,
                        "About ten minutes. It dwells on your weakest widths, and gets harder as you improve.",
                    );
                    plan.iter().for_each(|part| text::figure(ui, part.drill.name(), &size(part)));
                }
                Programme::Fixed(ref exercise) => describe(ui, exercise),
            }
            trainee_list(ui, scene);
            ui.add_space(6.0);
            crate::editor::views::results::show(ui, scene);
        });
        if main_button(ui, footer, "Start", "Begin a round", !plan.is_empty() && obstacle.is_none()) {
            scene.send(Command::StartRound);
        }
    });
}

fn picture(ui: &mut Ui, scene: &Scene, drill: Option<Drill>) {
    let mut example = Control::fixed("Example", 42.0);
    if drill.is_some_and(Drill::has_height) {
        let caption = Some(Caption::hint("How high is it?", "Train your ear for height"));
        let screen = Screen {
            width: RAISED_WIDTH,
            height: Some(0.4),
            reference: None,
            dimmed: false,
            rungs: &[],
            caption,
        };
        return screen.show(ui, None, (&mut example, &|height| height));
    }
    let (width, caption) = match drill {
        Some(Drill::Placement) => (1.0, Caption::hint("Where is it?", "Measure how level steers an image")),
        _ => (example.value, Caption::hint("How wide is it?", "Train your ear for source width")),
    };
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
    text::muted(ui, exercise.drill.task());
    if exercise.drill != Drill::Learn {
        text::figure(ui, exercise.drill.name(), &size(exercise));
        if exercise.drill.matches_width() && exercise.range != Exercise::default().range {
            text::figure(ui, "Range", &format!("{}–{}°", exercise.range[0], exercise.range[1]));
        }
        text::figure(ui, "Results", if exercise.feedback { "After each answer" } else { "At the end" });
    }
    if let Some(material) = &exercise.surroundings.material {
        text::figure(ui, "Material", &Selection::named(material).name());
    }
}

fn options(ui: &mut Ui, scene: &Scene) {
    let is_at_ears = scene.session.project.output().is_at_ears();
    let stored = scene.session.project.stored();
    let (drill, mut exercise) = (stored.exercise.drill, stored.exercise.clone());
    text::muted(ui, drill.task());
    ui.add_space(2.0);
    if drill == Drill::Learn {
        return;
    }
    let lengths = drill.lengths().0;
    if drill == Drill::Height {
        let words = [
            "Form",
            "The full form is the published experiment: 12 practice trials and 88 more. Loudspeakers leave out its real sources.",
        ];
        let label = |count: &usize| if *count < lengths[1] { "Short".into() } else { "Full".into() };
        layout::choice(ui, words, &mut exercise.count, lengths.iter().copied(), label);
    } else if !lengths.is_empty() {
        layout::choice(
            ui,
            ["Questions", "The length of a round"],
            &mut exercise.count,
            lengths.iter().copied(),
            usize::to_string,
        );
    }
    if drill.matches_width() {
        let label =
            |steps: &u32| if *steps == 60 { "All 60 widths".into() } else { format!("{steps} widths") };
        layout::choice(
            ui,
            ["Difficulty", "How many widths there are to choose from"],
            &mut exercise.steps,
            LEVELS,
            label,
        );
    }
    match drill {
        Drill::HeightMatch => {
            let words = ["Difficulty", "How many heights there are to choose from"];
            layout::choice(ui, words, &mut exercise.steps, HEIGHT_LEVELS, |steps| format!("{steps} heights"));
        }
        Drill::Height | Drill::Placement => {
            let ids = SINGLE.iter().map(|material| Some(material.id.to_owned())).chain([None]);
            let label = |id: &Option<String>| {
                id.as_ref().map_or("Your material".into(), |id| Selection::named(id).name())
            };
            let words = ["Sound", "Your material is what is chosen at the top, as one source"];
            layout::choice(ui, words, &mut exercise.surroundings.material, ids, label);
            if drill == Drill::Height && is_at_ears {
                let ids = [Room::Dry, Room::Live].map(|room| Some(room.id().to_owned()));
                layout::choice(
                    ui,
                    ["Room", "The two rooms of the published experiment"],
                    &mut exercise.surroundings.room,
                    ids,
                    room_label,
                );
            }
        }
        Drill::Memory => {
            let words = ["Pause", "The silence between the reference and your answer"];
            layout::choice(ui, words, &mut exercise.pause, [2.0, 5.0, 10.0, 20.0, 60.0], |pause| {
                format!("{pause} seconds")
            });
        }
        Drill::Threshold => {
            let words = ["Around", "The width at which your threshold is measured"];
            layout::choice(ui, words, &mut exercise.width, [10.0, 15.0, 20.0, 30.0, 40.0, 45.0], |width| {
                format!("{width}°")
            });
        }
        Drill::Transfer => {
            let ids = BUILT_IN.iter().map(|material| Some(material.id.to_owned()));
            let label =
                |id: &Option<String>| id.as_ref().map_or("The same".into(), |id| Selection::named(id).name());
            let words = ["Answer on", "The material that your answer plays"];
            layout::choice(ui, words, &mut exercise.answer.material, [None].into_iter().chain(ids), label);
            let ids = Room::IDS.iter().map(|&id| Some(id.to_owned()));

            let words = ["Answer's room", "The room that your answer plays in, on headphones"];
            layout::choice(ui, words, &mut exercise.answer.room, [None].into_iter().chain(ids), room_label);
        }
        _ => {}
    }
    let tip = "Changes the level by up to 1 dB at random, so that loudness is no clue";
    if switch(ui, "Vary loudness", stored.rove, tip) {
        scene.edit(Edit::Rove(!stored.rove));
    }
    if exercise != stored.exercise {
        scene.edit(Edit::Exercise(exercise.into()));
    }
}

fn room_label(id: &Option<String>) -> String {
    id.as_deref().and_then(|id| Room::find(id).ok()).map_or("The same", Room::label).into()
}

fn trainee_list(ui: &mut Ui, scene: &mut Scene) {
    let label = |name: &str| if name.is_empty() { UNNAMED.to_owned() } else { name.to_owned() };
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
