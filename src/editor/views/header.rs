//! The name, the tabs, the means to undo and compare, and what is heard on what.

use crate::app::{Command, Direction, Edit, Place, View};
use crate::editor::dialog::Purpose;
use crate::editor::widgets::button::{Button, ICON_WIDTH, Icon};
use crate::editor::widgets::select::{Select, item};
use crate::editor::widgets::{layout, text};
use crate::editor::{Scene, theme};
use crate::engine::Setting;
use crate::files::built_in::BUILT_IN;
use crate::plugin::Selection;
use crate::training::Side;
use egui::{Align, Align2, Layout, Rect, Ui, pos2};

const OUTPUT_WIDTH: f32 = 140.0;
const ROOMY: f32 = 975.0;
const TABS: [(View, &str, &str); 4] = [
    (View::Mix, "Mix", "Set the width of your sound"),
    (View::Train, "Train", "Practise hearing width. The mix stays as it is."),
    (View::Progress, "Progress", "How your training is going"),
    (View::Setup, "Setup", "Material, headphones and more"),
];

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let plays_material = scene.session.interface.view != View::Progress
        && scene.session.interface.uses_material(scene.session.project.place);
    // In a small window the standalone's Mix has more than fits. Its list gives way, and then the name.
    let is_crowded = plays_material && scene.session.interface.view == View::Mix;
    let shortfall = if is_crowded { (ROOMY - rect.width()).max(0.0) } else { 0.0 };
    let (material_width, has_name) = (170.0 - shortfall.min(60.0), shortfall <= 60.0);
    layout::within(ui, "name", rect, Layout::left_to_right(Align::Center), |ui| {
        ui.add_space(6.0);
        if has_name {
            text::styled(ui, "Widthpot", theme::bold(20.0), theme::TEXT);
            ui.add_space(-6.0);
        }
        let help = Button::new("?", "Opens the manual's page for this view, in your browser").named("Help");
        if help.tab(false).width(24.0).clicked(ui) {
            scene.send(Command::OpenInBrowser(scene.session.manual_address()));
        }
    });
    let mut view = scene.session.interface.view;
    layout::tabs(
        ui,
        "views",
        rect.with_min_x(rect.left() + if has_name { (0.28 * rect.width() - 124.0).max(132.0) } else { 40.0 }),
        &TABS,
        &mut view,
    );
    if view != scene.session.interface.view {
        scene.send(Command::Show(view));
    }
    if scene.session.is_busy() {
        let done = scene.session.assets.material.progress().or(scene.session.analysis.reference.progress());
        progress_line(ui, rect, done.filter(|&done| done > 0.0));
    }
    let (output, material) =
        rect.split_left_right_at_x(rect.right() - if plays_material { material_width + 8.0 } else { 0.0 });
    layout::within(ui, "output", output, Layout::right_to_left(Align::Center), |ui| {
        let tip = "What the outputs feed: loudspeakers, a stereo pair, or headphones. Direct is headphones with no loudspeakers between.";
        match scene.session.interface.view {
            View::Train => super::train::sound::controls(ui, scene, OUTPUT_WIDTH),
            View::Progress => {}
            _ => {
                scene.params.select(ui, Setting::Output, Select { name: "Output", tip, width: OUTPUT_WIDTH })
            }
        }
        ui.spacing_mut().item_spacing.x = 0.0;
        if scene.session.interface.view == View::Mix {
            bypass_button(ui, scene);
            comparison_buttons(ui, scene);
        }
        undo_buttons(ui, scene);
    });
    if plays_material {
        layout::within(ui, "material", material, Layout::right_to_left(Align::Center), |ui| {
            material_list(ui, scene, material_width)
        });
    }
}

fn bypass_button(ui: &mut Ui, scene: &Scene) {
    let project = &scene.session.project;
    if scene.session.can_bypass() {
        let is_on = project.params.is_bypassed();
        let button = Button::new(
            "Bypass",
            match project.place {
                Place::Host => {
                    "Hear the track unchanged. This is the host's own bypass, so it is in a bounce too."
                }
                Place::Standalone => "Hear the sound unchanged",
            },
        );
        if if is_on { button.latch(true) } else { button.tab(false) }.clicked(ui) {
            scene.params.host.set_bypass(!is_on);
        }
        ui.add_space(4.0);
    }
}

/// From right to left: the list, B and A. The trim for listening is written under them.
fn comparison_buttons(ui: &mut Ui, scene: &Scene) {
    let comparison = &scene.session.project.stored().comparison;
    let ([present, other], is_matched) =
        (if comparison.is_on_b { ["B", "A"] } else { ["A", "B"] }, comparison.matches_loudness);
    let name = "A and B";
    let more = Button::new(name, "").icon(Icon::More(is_matched)).show(ui);
    let (right, top) = (more.rect.right(), more.rect.bottom());
    let tip = "Copy one side to the other, or compare them at the same loudness. That turns the louder one down while Mix shows.";
    let tip = &super::with_bounce_note(tip, scene);
    Select { name, tip, width: 230.0 }.list(ui, more, |ui| {
        if item(ui, &format!("Copy {present} to {other}"), false) {
            scene.send(Command::CopyToOtherSide);
        }
        if item(ui, "Hear at the same loudness", is_matched) {
            scene.edit(Edit::CompareAtSameLoudness(!is_matched));
        }
    });
    for side in ["B", "A"] {
        let tip = "Two sets of settings to compare. Both are saved, and the one that is lit is in use.";
        if Button::new(side, tip).tab(side == present).width(ICON_WIDTH).clicked(ui) && side != present {
            scene.send(Command::SwitchSides);
        }
    }
    if let Some(db) = scene.session.listening_trim().filter(|&db| db <= -0.05) {
        let words = format!("heard at {} dB", text::signed(db, 1));
        let place = pos2(right - 1.5 * ICON_WIDTH, top);
        ui.painter().text(place, Align2::CENTER_TOP, words, theme::regular(11.0), theme::PURPLE);
    }
    ui.add_space(4.0);
}

/// From right to left. Beside a quiz or its results they would seem to undo an answer, so there they are left out.
fn undo_buttons(ui: &mut Ui, scene: &Scene) {
    let view = scene.session.interface.view;
    if view == View::Progress || (view == View::Train && scene.session.quiz.round.is_some()) {
        return;
    }
    for (direction, name, icon) in
        [(Direction::Redo, "Redo", Icon::Redo), (Direction::Undo, "Undo", Icon::Undo)]
    {
        let step = scene.session.next_step(direction);
        let tip = step
            .as_ref()
            .map_or(format!("Nothing to {}", name.to_lowercase()), |step| format!("{name}: {step}"));
        if Button::new(name, &tip).icon(icon).enabled(step.is_some()).clicked(ui) {
            scene.send(Command::Step(direction));
        }
    }
}

/// Along the top of the window. With no share to show, a short piece travels.
fn progress_line(ui: &Ui, header: Rect, done: Option<f32>) {
    let phase = ui.input(|input| input.time).fract() as f32;
    let [from, to] = done
        .map_or([0.8 * phase, 0.8 * phase + 0.2], |done| [0.0, done])
        .map(|share| egui::lerp(header.x_range(), share));
    ui.painter().rect_filled(
        Rect::from_x_y_ranges(from..=to, header.top()..=header.top() + 3.0),
        1.5,
        theme::PURPLE,
    );
}

fn material_list(ui: &mut Ui, scene: &mut Scene, width: f32) {
    let (present, in_host) =
        (scene.session.project.stored().material.clone(), scene.session.project.place == Place::Host);
    let fixed = scene
        .session
        .quiz
        .material_of_side(Side::First)
        .filter(|_| scene.session.interface.view == View::Train);
    if let Some(fixed) = fixed {
        let tip = "This exercise has its own material. To train on yours, choose Drills.";
        return drop(Button::new(&fixed.name(), tip).width(width).enabled(false).show(ui));
    }
    let (arrangement, is_mix) =
        (&scene.session.project.stored().arrangement, scene.session.interface.view == View::Mix);
    let song = scene.session.assets.material.loaded.as_ref();
    // Mix plays a song in stereo.
    let song = song.filter(|loaded| !is_mix && loaded.selection == present && loaded.stereo().is_some());
    let shown = match scene.session.assets.material.progress() {
        Some(done) if done > 0.0 => format!("Loading, {:.0}%", 100.0 * done),
        _ => song.map_or_else(|| present.name(), |song| song.name(arrangement)),
    };
    Select { name: "Material", tip: "What to listen to", width }.show(ui, &shown, |ui| {
        let built_in = BUILT_IN.iter().map(|material| Selection::BuiltIn(material.id.into()));
        let recent = scene.session.project.preferences.recent.clone().into_iter().map(Selection::Files);
        for option in built_in.chain(in_host.then_some(Selection::Input)).chain(recent) {
            if item(ui, &option.name(), option == present) {
                scene.send(Command::Select(option));
            }
        }
        ui.separator();
        if song.is_some() {
            let label = if arrangement.splits() { "Spread, do not split" } else { "Split by panning" };
            if item(ui, label, false) {
                scene.edit(Edit::Split(!arrangement.splits()));
            }
        }
        if item(ui, "Load files…", false) {
            scene.dialog.open(Purpose::Material);
        }
        if item(ui, "Load a folder of songs…", false) {
            scene.dialog.open(Purpose::Playlist);
        }
        if in_host && item(ui, "Capture the track", false) {
            scene.send(Command::Capture);
        }
    });
}
