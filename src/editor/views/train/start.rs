//! The start page: the course, a drill or a research test, and the one button that begins it.

use super::keys::main_button;
use super::{course, programmes, sound};
use crate::app::{Command, Programme};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::theme::{self, LARGE_ROW, ROW};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::control::Control;
use crate::editor::widgets::screen::Screen;
use crate::editor::widgets::select::{Select, item};
use crate::editor::widgets::stage::{Caption, Stage};
use crate::editor::widgets::{focus, layout, path, text};
use crate::training::progress::shown_name;
use crate::training::{Drill, Exercise, RAISED_WIDTH, StereoFault, lesson_of};
use egui::{Rect, Ui};

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Course,
    Drills,
    Research,
}

const TABS: [(Tab, &str, &str); 3] = [
    (Tab::Course, "Course", "Lessons, and then a daily practice"),
    (Tab::Drills, "Drills", "One drill with your own options, a test, or a teacher's exercise"),
    (Tab::Research, "Research", "Experiments that measure your hearing"),
];

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    let plan = scene.session.plan();
    let tab = match scene.session.quiz.programme {
        Programme::Course(_) => Tab::Course,
        _ if plan.first().is_some_and(Exercise::is_research) => Tab::Research,
        _ => Tab::Drills,
    };
    let (stage, strip) = layout::with_strip(main, path::HEIGHT);
    let stage = if tab == Tab::Course { stage } else { main };
    layout::panel(ui, "stage", stage, |ui| {
        picture(ui, scene, plan.first().map_or(Drill::USUAL, |exercise| exercise.drill))
    });
    focus::heading(ui, stage, "Start page");
    layout::panel(ui, "start", side, |ui| side_panel(ui, scene, tab, &plan));
    if tab == Tab::Course {
        course::path(ui, strip, scene, plan.first().and_then(lesson_of), true);
    }
}

fn side_panel(ui: &mut Ui, scene: &mut Scene, tab: Tab, plan: &[Exercise]) {
    let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
    let (tabs, rest) = rest.split_top_bottom_at_y(rest.top() + ROW);
    tab_row(ui, tabs, scene, tab);
    let session = scene.session;
    let obstacle = plan.first().and_then(|exercise| session.obstacle(exercise));
    let is_resumed = session.quiz.unfinished(&session.project, &session.results).is_some();
    layout::column(ui, "plan", rest.with_min_y(rest.top() + 12.0), |ui| {
        if tab != Tab::Course {
            programmes::list(ui, scene, tab, plan);
        }
        obstacle.inspect(|obstacle| warning(ui, obstacle));
        set_up_change(ui, scene);
        match tab {
            _ if is_resumed => unfinished(ui, scene),
            Tab::Course => course::about(ui, scene, plan),
            _ => programmes::about(ui, scene, plan),
        }
        sound::playlist(ui, scene);
        trainee_list(ui, scene);
        if tab != Tab::Course || session.results.standing.as_ref().is_some_and(|standing| !standing.is_new) {
            sound::head_list(ui, scene);
        }
        if session.quiz.programme == Programme::Drill && !is_resumed {
            super::saving::button(ui, scene, plan);
        } else if let Programme::Fixed(exercise) = &session.quiz.programme {
            super::link::button(ui, scene, exercise);
        }
    });
    let change = session.quiz.set_up_change(&session.project, &session.results);
    let (label, command) = match plan.first().and_then(lesson_of) {
        _ if change.is_some_and(|change| change.can_be_undone()) => {
            ("Use that set-up", Command::StartAsBefore)
        }
        _ if is_resumed => ("Go on", Command::StartRound),
        Some(_) if tab == Tab::Course => ("Start lesson", Command::StartRound),
        _ => ("Start", Command::StartRound),
    };
    if main_button(ui, footer, label, "Begin to listen", !plan.is_empty() && obstacle.is_none()) {
        scene.send(command);
    }
}

fn tab_row(ui: &mut Ui, rect: Rect, scene: &Scene, present: Tab) {
    let mut tab = present;
    layout::tabs(ui, "kinds", rect, &TABS, &mut tab);
    let last = scene.session.project.exercise();
    match tab {
        _ if tab == present => {}
        Tab::Course => scene.send(Command::ChooseProgramme(Programme::default())),
        _ if last.is_research() == (tab == Tab::Research) => scene.send(Command::ChooseDrill(last.drill)),
        Tab::Drills => scene.send(Command::ChooseDrill(Drill::USUAL)),
        Tab::Research => scene.send(Command::ChooseDrill(Drill::Scale)),
    }
}

fn warning(ui: &mut Ui, words: &str) {
    text::styled(ui, words, theme::regular(theme::BODY), theme::WARNING);
}

/// Why this round would not be compared with its pre-test or its first part, if it would not.
pub fn set_up_warning(scene: &Scene) -> Option<String> {
    let change = scene.session.quiz.set_up_change(&scene.session.project, &scene.session.results)?;
    let what = if change.is_resumed { "This round began" } else { "Your pre-test was" };
    let remedy = if change.can_be_undone() { "" } else { " Bring that back under Setup first." };
    Some(format!(
        "{what} on {}. Answers on another set-up cannot be compared with it.{remedy}",
        change.before.words()
    ))
}

fn set_up_change(ui: &mut Ui, scene: &Scene) {
    set_up_warning(scene).inspect(|words| warning(ui, words));
    let change = scene.session.quiz.set_up_change(&scene.session.project, &scene.session.results);
    let button = Button::new("Keep the present set-up", "Start all the same").width(ui.available_width());
    if change.is_some_and(|change| change.can_be_undone()) && button.clicked(ui) {
        scene.send(Command::StartRound);
    }
}

fn unfinished(ui: &mut Ui, scene: &Scene) {
    let Some(round) = scene.session.quiz.unfinished(&scene.session.project, &scene.session.results) else {
        return;
    };
    text::small(ui, "Unfinished");
    ui.add_space(-6.0);
    text::title(ui, round.bookmark.exercise.name());
    text::muted(ui, format!("You have answered {} of {} questions.", round.records.len(), round.count));
    let tip = "Its answers stay in your results, but it can no longer go on";
    if Button::new("Give it up", tip).width(ui.available_width()).clicked(ui) {
        scene.send(Command::DiscardUnfinished);
    }
    ui.add_space(4.0);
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
    let heard = scene.session.project.heard_in_train();
    let stage = Stage { heard, width: Some(width), reference: None, dimmed: false, caption };
    match drill.plays_straight() {
        true => Stage { width: None, ..stage }.show_parts(ui, [&[], &StereoFault::Untouched.sketch(false)]),
        false => stage.show(ui, &mut example, |width| width),
    }
}

fn trainee_list(ui: &mut Ui, scene: &mut Scene) {
    let preferences = &scene.session.project.preferences;
    layout::row(ui, "Trainee", |ui| {
        let tip = "Each has their own results, lessons, head and volume";
        Select { name: "Trainee", tip, width: layout::CONTROL_WIDTH }.show(
            ui,
            shown_name(&preferences.trainee),
            |ui| {
                for name in [""].into_iter().chain(preferences.trainees.iter().map(String::as_str)) {
                    if item(ui, shown_name(name), name == preferences.trainee) {
                        scene.send(Command::SetTrainee(name.into()));
                    }
                }
                ui.separator();
                if item(ui, "Add a trainee…", false) {
                    scene.dialog.open(Purpose::Trainee);
                }
            },
        );
    });
}
