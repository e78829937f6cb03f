//! The list of presets, and what can be done with them.

use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::widgets::select::{Select, delete_button, item};
use crate::engine::{Choice, Setting, Widening};
use crate::files::presets;
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let shown = scene.session.preset_title().unwrap_or("Presets").to_owned();
    Select { name: "Preset", tip: "Load, save and share settings", width: ui.available_width() }.show(
        ui,
        &shown,
        |ui| {
            let natural = (Setting::Widening, Widening::Natural.index() as f32);
            let mut shipped = presets::shipped();
            shipped.sort_by_key(|preset| !preset.values.contains(&natural));
            for preset in shipped {
                if item(ui, &preset.title, preset.title == shown) {
                    scene.session.use_preset(preset, scene.params.host);
                }
            }
            for (name, path) in presets::list(&scene.session.home) {
                if item(ui, &name, name == shown) {
                    scene.session.load_preset(&path, scene.params.host);
                }
                if delete_button(ui, &format!("Delete \"{name}\"")) {
                    scene.dialog.confirm_deletion(path);
                }
            }
            ui.separator();
            if let Some(name) = scene.session.own_preset_name()
                && item(ui, &format!("Save over \"{name}\""), false)
            {
                scene.session.save_over_preset();
            }
            let rename = scene.session.own_preset_name().map(|_| ("Rename…", Purpose::RenamePreset));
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
                scene.session.open_folder(scene.session.home.presets());
            }
        },
    );
}
