//! How Train is heard: its output, head, volume and loop. None of it touches the mix.

use crate::app::{Command, HeadChoice};
use crate::editor::Scene;
use crate::editor::views::setup::material;
use crate::editor::widgets::button::{Button, Icon};
use crate::editor::widgets::select::{Select, item};
use crate::editor::widgets::slider::Number;
use crate::editor::widgets::{layout, text};
use crate::engine::hrir::BuiltInHead;
use crate::engine::{Choice, Output, Surround};
use crate::files::preferences::VOLUMES;
use crate::training::Side;
use egui::{Margin, Ui, vec2};

fn output_name(output: Output, layout: Surround) -> String {
    match output {
        Output::Speakers if layout.is_set() => format!("{} bus", layout.label()),
        Output::Speakers => "Five speakers".into(),
        Output::Stereo => "Two speakers".into(),
        other => other.label().into(),
    }
}

/// In the header, from right to left.
pub fn controls(ui: &mut Ui, scene: &Scene, width: f32) {
    let project = &scene.session.project;
    let present = project.heard_in_train().output;
    let output_name = |output: &Output| output_name(*output, project.layout());
    if scene.session.quiz.has_fixed_output() {
        Button::new(&output_name(&present), "This exercise keeps to one output")
            .width(width)
            .enabled(false)
            .show(ui);
    } else {
        let tip = "What you train on. Direct is headphones with no loudspeakers between. The mix keeps its own output.";
        let outputs = Output::ALL.iter().copied().filter(|&output| project.can_play(output));
        if let Some(output) = (Select { name: "Output", tip, width }).pick(ui, &present, outputs, output_name)
        {
            scene.send(Command::SetTrainOutput(output));
        }
    }
    let name = "Volume and loop";
    let button = Button::new(name, "").icon(Icon::Volume).show(ui);
    Select { name, tip: name, width: 420.0 }.list(ui, button, |ui| {
        egui::Frame::NONE.inner_margin(Margin::symmetric(10, 8)).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(8.0, 8.0);
            volume(ui, scene);
            loop_region(ui, scene);
        });
    });
}

pub fn volume(ui: &mut Ui, scene: &Scene) {
    let number = Number {
        name: "Volume",
        tip: "For Train alone.",
        unit: " dB",
        bounds: VOLUMES,
        default: 0.0,
        step: 1.0,
    };
    if let Some(db) = number.show(ui, scene.session.project.monitoring.volume_db) {
        scene.send(Command::SetVolume(db));
    }
}

fn loop_region(ui: &mut Ui, scene: &Scene) {
    let stored = scene.session.project.stored();
    if scene.session.quiz.material_of_side(Side::First).is_some() {
        return drop(text::small(ui, "This exercise has its own music and loop."));
    }
    let Some(loaded) =
        scene.session.assets.material.loaded.as_ref().filter(|loaded| loaded.material.is_some())
    else {
        return;
    };
    let arrangement = stored.arrangement.without_solos();
    ui.allocate_ui(vec2(ui.available_width(), 170.0), |ui| material::waveform(ui, scene, &arrangement));
    material::region(ui, scene, loaded.seconds(), &arrangement);
}

/// Where the playlist stands, if the exercise plays it.
pub fn playlist(ui: &mut Ui, scene: &Scene) {
    let playlist = &scene.session.project.stored().playlist;
    if playlist.songs.len() > 1 && scene.session.quiz.material_of_side(Side::First).is_none() {
        layout::row(ui, &format!("Song {} of {}", playlist.position + 1, playlist.songs.len()), |ui| {
            for (by, label, name) in [(1, "→", "Next song"), (-1, "←", "Previous song")] {
                if Button::new(label, name).named(name).width(layout::CONTROL_WIDTH / 2.0 - 4.0).clicked(ui) {
                    scene.send(Command::TurnPlaylist(by));
                }
            }
        });
    }
}

pub fn head_list(ui: &mut Ui, scene: &Scene) {
    let (session, project) = (scene.session, &scene.session.project);
    let has_head = project.heard_in_train().output.is_at_ears();
    if !has_head || session.quiz.in_view().is_some_and(|exercise| exercise.drill.plays_straight()) {
        return;
    }
    let present = session.quiz.own_head(project, &session.results);
    let name = present.name(project);
    let own = Some(present).filter(|head| matches!(head, HeadChoice::Own { .. }));
    let loaded = project
        .stored()
        .head
        .as_ref()
        .filter(|head| own.is_none() || head.set.name != name)
        .map(|_| HeadChoice::Mix);
    layout::row(ui, "Head", |ui| {
        let tip = "Whose ears you train through. Each trainee has their own.";
        Select { name: "Head", tip, width: layout::CONTROL_WIDTH }.show(ui, &name, |ui| {
            for head in own.into_iter().chain(loaded).chain(BuiltInHead::ALL.map(HeadChoice::BuiltIn)) {
                if item(ui, &head.name(project), head.name(project) == name) {
                    scene.send(Command::SetTrainHead(head));
                }
            }
            ui.separator();
            if item(ui, "Find your head…", false) {
                scene.send(Command::FindHead);
            }
        });
    });
}
