//! The filters, the logs that could not be read, and the results folder.

use crate::app::{Command, Findings};
use crate::editor::Scene;
use crate::editor::theme::{self, BODY, MUTED, SMALL, WARNING};
use crate::editor::views::results;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::select::Select;
use crate::editor::widgets::{layout, text};
use crate::engine::{Choice, Output};
use crate::files::log::Problem;
use crate::training::progress::{Choices, Filter, left_out_sentence, shown_name};
use egui::Ui;

const FOLDER_HEIGHT: f32 = 84.0;
const MAX_PROBLEMS: usize = 30;

pub fn show(ui: &mut Ui, findings: Option<&Findings>, rounds_page: &mut Option<usize>, scene: &mut Scene) {
    let (rest, footer) = layout::with_footer(ui, FOLDER_HEIGHT);
    layout::column(ui, "choices", rest, |ui| {
        text::title(ui, "Progress");
        let none = Choices::default();
        let mut filter = scene.session.results.review.filter.clone();
        filters(ui, &mut filter, findings.map_or(&none, |findings| &findings.choices));
        if filter != scene.session.results.review.filter {
            scene.send(Command::SetFilter(filter));
        }
        if let Some(findings) = findings.filter(|findings| !findings.rounds.is_empty()) {
            let (label, tip) = match rounds_page {
                None => ("Choose rounds", "Leave rounds out, or take them back"),
                Some(_) => ("Back to the report", "Show the rounds that count"),
            };
            if Button::new(label, tip).width(ui.available_width()).clicked(ui) {
                *rounds_page = rounds_page.xor(Some(0));
            }
            let gradebook =
                Button::new("Save the gradebook", "A CSV table with a row for each exercise and trainee");
            if findings.is_class()
                && !findings.assignments().is_empty()
                && gradebook.width(ui.available_width()).clicked(ui)
            {
                scene.send(Command::SaveGradebook);
            }
            left_out_sentence(findings.left_out()).map(|sentence| text::muted(ui, sentence));
        }
        problems(ui, findings.map_or(&[], |findings| &findings.logs.problems));
    });
    layout::within(ui, "folder", footer, Default::default(), |ui| results::show(ui, scene));
}

fn filters(ui: &mut Ui, filter: &mut Filter, choices: &Choices) {
    let stated = |name: &String| if name.is_empty() { "Not stated".into() } else { name.clone() };
    let output = |id: &String| {
        Output::ALL
            .iter()
            .find(|output| output.id() == id)
            .map_or_else(|| stated(id), |output| output.label().into())
    };
    list(ui, ["Trainee", "Everyone"], &mut filter.trainee, &choices.trainees, |name| shown_name(name).into());
    list(ui, ["Drill", "All drills"], &mut filter.drill, &choices.drills, |drill| drill.name().into());
    if choices.exercises.iter().any(|title| !title.is_empty()) {
        let title = |title: &String| if title.is_empty() { "No exercise".into() } else { title.clone() };
        list(ui, ["Exercise", "All exercises"], &mut filter.exercise, &choices.exercises, title);
    }
    list(ui, ["Material", "All material"], &mut filter.material, &choices.materials, stated);
    list(ui, ["Output", "All outputs"], &mut filter.output, &choices.outputs, output);
}

fn list<T: Clone + PartialEq>(
    ui: &mut Ui,
    [name, all]: [&str; 2],
    chosen: &mut Option<T>,
    options: &[T],
    label: impl Fn(&T) -> String,
) {
    layout::row(ui, name, |ui| {
        let select =
            Select { name: &format!("{name} filter"), tip: "Report only these answers", width: 160.0 };
        let options = [None].into_iter().chain(options.iter().cloned().map(Some));
        if let Some(picked) =
            select.pick(ui, chosen, options, |option| option.as_ref().map_or(all.into(), &label))
        {
            *chosen = picked;
        }
    });
}

fn problems(ui: &mut Ui, problems: &[Problem]) {
    if problems.is_empty() {
        return;
    }
    ui.add_space(8.0);
    text::styled(ui, "Not read in full", theme::bold(BODY), WARNING);
    for problem in problems.iter().take(MAX_PROBLEMS) {
        text::styled(
            ui,
            format!("{}: {}.", problem.file_name(), problem.cause),
            theme::regular(SMALL),
            MUTED,
        );
    }
    if problems.len() > MAX_PROBLEMS {
        text::small_line(ui, format!("and {} more", problems.len() - MAX_PROBLEMS));
    }
}
