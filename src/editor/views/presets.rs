//! The list of presets, and what can be done with them.

use crate::app::Command;
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::widgets::select::{Select, delete_button, item};
use crate::engine::{Choice, Setting, Widening};
use crate::files::presets;
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let shown = scene.session.assets.preset.title(&scene.session.project).unwrap_or("Presets").to_owned();
    Select { name: "Preset", tip: "Load, save and share settings", width: ui.available_width() }.show(
        ui,
        &shown,
        |ui| {
            let natural = (Setting::Widening, Widening::Natural.index() as f32);
            let mut shipped = presets::shipped();
            shipped.sort_by_key(|preset| !preset.values.contains(&natural));
            for preset in shipped {
                if item(ui, &preset.title, preset.title == shown) {
                    scene.send(Command::UsePreset(preset.into()));
                }
            }
            for (name, path) in presets::list(&scene.session.project.home) {
                if item(ui, &name, name == shown) {
                    scene.send(Command::LoadPreset(path.clone()));
                }
                if delete_button(ui, &format!("Delete \"{name}\"")) {
                    scene.dialog.confirm_deletion(path);
                }
            }
            ui.separator();
            if let Some(name) = scene.session.assets.preset.own_name()
                && item(ui, &format!("Save over \"{name}\""), false)
            {
                scene.send(Command::SaveOverPreset);
            }
            let rename = scene.session.assets.preset.own_name().map(|_| ("Rename…", Purpose::RenamePreset));
            for (label, purpose) in
                [Some(("Save as…", Purpose::SavePreset)), rename, Some(("Load a file…", Purpose::Preset))]
                    .into_iter()
                    .flatten()
            {
                if item(ui, label, false) {
                    scene.dialog.open(purpose);
                }
            }
            if item(ui, "Open the folder, to share", false) {
                scene.send(Command::OpenFolder(scene.session.project.home.presets()));
            }
        },
    );
}
