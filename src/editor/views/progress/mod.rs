//! The Progress view: one section of the report, beside the filters.

mod rounds;
mod section;
mod side;

use crate::app::{Command, Findings, View};
use crate::editor::Scene;
use crate::editor::theme::ROW;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::select::Select;
use crate::editor::widgets::{layout, text};
use crate::training::progress::Section;
use egui::{Align, Layout, Rect, Ui};

#[derive(Default)]
pub struct State {
    /// The place and the title of the section that the user has picked.
    picked: Option<(usize, String)>,
    /// The page of the list of rounds, while that takes the report's place.
    rounds_page: Option<usize>,
}

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene, state: &mut State) {
    let (main, side) = layout::with_side(rect);
    let findings = scene.session.results.review.findings.clone();
    layout::panel(ui, "report", main, |ui| match findings.as_deref() {
        None => text::empty_state(ui, "Reading your results…", ""),
        Some(findings) => match state.rounds_page.as_mut().filter(|_| !findings.rounds.is_empty()) {
            Some(page) => rounds::show(ui, &findings.rounds, page, scene),
            None if findings.sections().is_empty() => nothing(ui, findings, scene),
            None => report(ui, &findings.sections(), state),
        },
    });
    layout::panel(ui, "filters", side, |ui| {
        side::show(ui, findings.as_deref(), &mut state.rounds_page, scene)
    });
}

fn report(ui: &mut Ui, sections: &[&Section], state: &mut State) {
    // Titles can repeat, and places shift when a filter changes.
    let place = state.picked.as_ref().and_then(|(place, title)| {
        [*place]
            .into_iter()
            .chain(0..sections.len())
            .find(|&place| sections.get(place).is_some_and(|section| section.title == *title))
    });
    let place = place.unwrap_or(0);
    let rect = ui.available_rect_before_wrap();
    let (top, rest) = rect.split_top_bottom_at_y(rect.top() + ROW);
    layout::within(ui, "heading", top, Layout::left_to_right(Align::Center), |ui| {
        let tip = "The overview, and the details of each drill, level and way of listening";
        let select = Select { name: "Section", tip, width: (top.width() - 70.0).min(560.0) };
        let picked = select.pick(ui, &place, 0..sections.len(), |&place| sections[place].title.clone());
        if let Some(place) = picked {
            state.picked = Some((place, sections[place].title.clone()));
        }
    });
    let shown = sections[place];
    layout::column(ui, &shown.title, rest.with_min_y(rest.top() + 12.0), |ui| section::show(ui, shown));
}

fn nothing(ui: &mut Ui, findings: &Findings, scene: &mut Scene) {
    if findings.is_class() {
        return text::empty_state(ui, "No level in common", "Pick one trainee to see their progress.");
    }
    if findings.withheld > 0 {
        return text::empty_state(
            ui,
            "Your results come at the end",
            "Go on with your unfinished round in Train.",
        );
    }
    if findings.left_out() > 0 {
        return text::empty_state(ui, "Every round is left out", "Take some back under Choose rounds.");
    }
    let cleared = scene.session.results.review.filter.cleared();
    let is_filtered = !findings.choices.drills.is_empty() && scene.session.results.review.filter != cleared;
    if is_filtered {
        text::empty_state(
            ui,
            "Nothing fits these filters",
            "There are results for other trainees or settings.",
        );
    } else {
        text::empty_state(ui, "No results yet", "Play a round, and your learning curve starts here.");
    }
    ui.add_space(8.0);
    ui.vertical_centered(|ui| {
        if is_filtered && Button::new("Show everything", "Clear all filters").clicked(ui) {
            scene.send(Command::SetFilter(cleared));
        } else if !is_filtered && Button::new("Go to Train", "Start the first lesson").clicked(ui) {
            scene.send(Command::Show(View::Train));
        }
    });
}
