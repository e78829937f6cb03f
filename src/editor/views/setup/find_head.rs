//! Find your head: its introduction, its questions and its result.

use crate::app::{Command, Search, SearchStep, Stage};
use crate::editor::Scene;
use crate::editor::theme::{self, LARGE_ROW, PURPLE, ROW, TEXT};
use crate::editor::views::train::keys::{main_button, shortcut};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::{focus, layout, live_region, text};
use crate::engine::hrir::BuiltInHead;
use egui::{Id, Key, Rect, Ui};

const KEYS: [Key; BuiltInHead::ALL.len()] = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5];
const COLUMN_WIDTH: f32 = 480.0;

pub fn show(ui: &mut Ui, rect: Rect, scene: &Scene, search: &Search) {
    let (main, side) = layout::with_side(rect);
    let [headline, advice] = words(scene, search.stage());
    let page = Id::unique(("find your head", &headline));
    focus::reset_on_entering(ui, page);
    live_region::announce(ui, page, &format!("{headline} {advice}"));
    layout::panel(ui, "search", main, |ui| {
        let spare = (ui.max_rect().size() - egui::vec2(COLUMN_WIDTH, 420.0)).max(egui::Vec2::ZERO);
        let top = if matches!(search.stage(), Stage::Asking(_)) { 0.0 } else { 130.0 };
        let column = ui.max_rect().shrink2(spare * egui::vec2(0.5, 0.0));
        let column = column.with_min_y(column.top() + spare.y / 2.0 + top);
        layout::column(ui, "question", column, |ui| {
            let title = text::styled(ui, &headline, theme::bold(22.0), TEXT);
            focus::heading(ui, title.rect, &headline);
            text::muted(ui, advice);
            if let Stage::Asking(_) = search.stage() {
                ui.add_space(8.0);
                candidates(ui, scene, search);
            }
        });
    });
    layout::panel(ui, "search side", side, |ui| side_panel(ui, scene, search));
}

fn words(scene: &Scene, stage: Stage) -> [String; 2] {
    let [headline, advice] = stage.words();
    match stage {
        Stage::Introduction => [headline, format!("{advice} It plays on outputs 1 and 2.")],
        Stage::Finished(Some(head)) if !scene.session.playback.head_finder.is_for_trainee => {
            [headline, consequence(scene, head)]
        }
        _ => [headline, advice],
    }
}

/// What accepting `head` would do.
fn consequence(scene: &Scene, head: BuiltInHead) -> String {
    let (project, present) = (&scene.session.project, scene.session.project.head());
    let change = match &project.stored().head {
        Some(_) => format!("It would take the place of your SOFA file, \"{}\".", present.name),
        None if project.stored().built_in_head == head => "It is in use already.".into(),
        None => format!("It would take the place of {}.", present.name),
    };
    let unheard = " You only hear it when Output is Headphones or Direct.";
    change + if project.output().is_at_ears() { "" } else { unheard }
}

fn candidates(ui: &mut Ui, scene: &Scene, search: &Search) {
    for (place, (is_heard, key)) in search.heard().zip(KEYS).enumerate() {
        let name = format!("Head {}", place + 1);
        let label = if is_heard { name.clone() } else { format!("{name} (not heard yet)") };
        let button = Button::new(&label, "Listen through this head").named(&name).key(key.name());
        if button.listen(PURPLE, search.playing() == place).clicked(ui) || shortcut(ui, key) {
            scene.send(Command::SearchHeads(SearchStep::Listen(place)));
        }
    }
    if search.can_answer() {
        live_region::announce(ui, Id::unique("heard all heads"), "Enter picks the head that plays");
    }
}

fn side_panel(ui: &mut Ui, scene: &Scene, search: &Search) {
    let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
    let (rest, controls) = layout::with_strip(rest, ROW);
    let stage = search.stage();
    layout::within(ui, "about", rest, Default::default(), |ui| {
        text::title(ui, "Find your head");
        if let Stage::Asking(question) = stage {
            text::body(ui, question.name());
            text::muted(
                ui,
                "Listen to every head, go back to the best one, and pick it. Their order changes with each question.",
            );
        }
        text::muted(ui, "All else is silent meanwhile. Nothing changes until you accept the result.");
    });
    layout::within(ui, "other ways", controls, Default::default(), |ui| other_buttons(ui, scene, search));

    let (step, is_ready) = (Command::SearchHeads, scene.session.playback.head_finder.is_ready());
    let pick = format!("Pick head {}", search.playing() + 1);
    let (label, tip, enabled, command) = match stage {
        Stage::Introduction | Stage::Asking(_) if !is_ready => {
            ("Preparing…", "The sounds are being made", false, step(SearchStep::Start))
        }
        Stage::Introduction => ("Start", "Play the first sound", true, step(SearchStep::Start)),
        Stage::Asking(_) if !search.can_answer() => {
            (&*pick, "Listen to every head first", false, step(SearchStep::Pick))
        }
        Stage::Asking(_) => (&*pick, "Pick the head that plays now", true, step(SearchStep::Pick)),
        Stage::Finished(Some(_)) => {
            ("Use this head", "Listen through it from now on", true, Command::UseFoundHead)
        }
        Stage::Finished(None) => ("Done", "Keep the present head", true, Command::CloseHeadFinder),
    };
    if main_button(ui, footer, label, tip, enabled) {
        scene.send(command);
    }
}

fn other_buttons(ui: &mut Ui, scene: &Scene, search: &Search) {
    let other = match search.stage() {
        Stage::Introduction => None,
        Stage::Asking(_) => Some((
            Button::new("No difference", "Go on without picking one (N)").enabled(search.can_answer()),
            Key::N,
            SearchStep::NoDifference,
        )),
        Stage::Finished(_) => Some((Button::new("Try again", "Start over (R)"), Key::R, SearchStep::Start)),
    };
    let whole = ui.available_width();
    layout::halves(ui, |ui, half| {
        let cancel = Button::new("Cancel", "Leave, and keep the present head (Escape)");
        if cancel.width(if other.is_some() { half } else { whole }).clicked(ui) || shortcut(ui, Key::Escape) {
            scene.send(Command::CloseHeadFinder);
        }
        if let Some((button, key, step)) = other
            && (button.width(half).clicked(ui) || shortcut(ui, key))
        {
            scene.send(Command::SearchHeads(step));
        }
    });
}
