//! The list of presets, and what can be done with them.

use crate::app::{Command, Place};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::widgets::select::{Select, delete_button, fold, heading, item};
use crate::engine::Widening;
use crate::files::presets::{self, Group, Preset};
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let project = &scene.session.project;
    let has_changed = project.has_left_preset();
    let shown = match &project.stored().preset {
        // The mark comes first, so that it shows on a name that is cut short.
        Some(preset) if has_changed => format!("* {}", preset.title),
        Some(preset) => preset.title.clone(),
        None => "Presets".into(),
    };
    let tip = if has_changed {
        "Changed since this preset was loaded or saved"
    } else {
        "Load, save and share settings"
    };
    Select { name: "Preset", tip, width: ui.available_width() }.show(ui, &shown, |ui| {
        let offered = presets::offered();
        let project = &scene.session.project;
        let loops_track =
            project.place == Place::Standalone && scene.session.mix_feed().layout().channels() <= 2;
        let is_for_stereo = loops_track || project.params.defaults.widening == Widening::Natural;
        let mut groups = Vec::from_iter(offered.chunk_by(|a, b| a.0 == b.0));
        groups.sort_by_key(|group| (group[0].0 == Group::Papers) == is_for_stereo);
        groups.into_iter().for_each(|group| shipped(ui, scene, group, is_for_stereo));
        own(ui, scene);
        ui.separator();
        actions(ui, scene);
    });
}

fn shipped(ui: &mut Ui, scene: &Scene, presets: &[(Group, Preset)], is_for_stereo: bool) {
    let in_use = scene.session.project.stored().preset.as_ref().filter(|preset| preset.own_name.is_none());
    let is_in_use = |preset: &Preset| in_use.is_some_and(|own| own.title == preset.title);
    let group = presets[0].0;
    if group == Group::Papers {
        let tip = "Five sources, as in the papers. On a stereo input these change the mono sum.";
        let starts_open = !is_for_stereo || presets.iter().any(|(_, preset)| is_in_use(preset));
        if !fold(ui, group.heading(), tip, starts_open) {
            return;
        }
    } else {
        heading(ui, group.heading());
    }
    for (_, preset) in presets {
        if item(ui, &preset.title, is_in_use(preset)) {
            scene.send(Command::UsePreset(preset.clone().into()));
        }
    }
}

fn own(ui: &mut Ui, scene: &mut Scene) {
    let (files, in_use) = (presets::list(&scene.session.project.home), scene.session.project.own_preset());
    if !files.is_empty() {
        heading(ui, "Your own");
    }
    for (name, path) in files {
        if item(ui, &name, in_use.as_ref() == Some(&path)) {
            scene.send(Command::LoadPreset(path.clone()));
        }
        if delete_button(ui, &format!("Delete \"{name}\"")) {
            scene.dialog.confirm_deletion(path);
        }
    }
}

fn actions(ui: &mut Ui, scene: &mut Scene) {
    let own_name = scene.session.project.own_preset().map(|file| presets::name_of(&file));
    if let Some(name) = &own_name
        && item(ui, &format!("Save over \"{name}\""), false)
    {
        scene.send(Command::SaveOverPreset);
    }
    let rename = own_name.map(|_| ("Rename…", Purpose::RenamePreset));
    let dialogs = [Some(("Save as…", Purpose::SavePreset)), rename, Some(("Load a file…", Purpose::Preset))];
    for (label, purpose) in dialogs.into_iter().flatten() {
        if item(ui, label, false) {
            scene.dialog.open(purpose);
        }
    }
    if item(ui, "Open the folder, to share", false) {
        scene.send(Command::OpenFolder(scene.session.project.home.presets()));
    }
}
