//! Loading, saving and renaming presets.

use super::Session;
use crate::files::presets::{self, Preset};
use crate::plugin::Automation;
use std::path::{Path, PathBuf};

/// The preset that was last loaded or saved, and its file if it is the user's own.
pub(super) type Present = Option<(Preset, Option<PathBuf>)>;

impl Session {
    /// None once a setting has been changed.
    pub fn preset_title(&self) -> Option<&str> {
        let (preset, present) = (&self.preset.as_ref()?.0, self.params.settings());
        // Hosts hand values back with a little rounding.
        preset
            .values
            .iter()
            .all(|&(setting, value)| (present.get(setting) - value).abs() < 0.005)
            .then_some(&preset.title)
    }

    fn own_preset(&self) -> Option<&Path> {
        self.preset.as_ref()?.1.as_deref()
    }

    pub fn own_preset_name(&self) -> Option<String> {
        self.own_preset().map(presets::name_of)
    }

    pub fn use_preset(&mut self, preset: Preset, host: &dyn Automation) {
        let present = self.params.settings();
        let changes = preset.values.iter().filter(|&&(setting, value)| present.get(setting) != value);
        changes.for_each(|&(setting, value)| host.change(setting, value));
        let mut settings = self.params.calibrated();
        let in_use = settings.calibration.interpolation;
        preset.apply(&mut settings);
        // Another method is only taken up once its filters are ready.
        let wanted = std::mem::replace(&mut settings.calibration.interpolation, in_use);
        self.params.stored.lock().calibration = settings.calibration;
        if wanted != in_use {
            self.set_interpolation(wanted);
        }
        self.preset = Some((preset, None));
    }

    pub fn load_preset(&mut self, path: &Path, host: &dyn Automation) {
        if let Some(preset) = self.attempt("load the preset", presets::load(path)) {
            self.use_preset(preset, host);
            self.note_own_preset(path.into());
        }
    }

    fn note_own_preset(&mut self, path: PathBuf) {
        if let Some(preset) =
            presets::load(&path).ok().filter(|_| path.parent() == Some(&self.home.presets()))
        {
            self.preset = Some((preset, Some(path)));
        }
    }

    pub fn save_preset(&mut self, name: &str) {
        self.write_preset(name, None);
    }

    pub fn save_over_preset(&mut self) {
        if let Some(path) = self.own_preset().map(PathBuf::from) {
            self.write_preset(&presets::name_of(&path), Some(&path));
        }
    }

    fn write_preset(&mut self, name: &str, replacing: Option<&Path>) {
        let saved = presets::save(&self.home, name, &self.params.calibrated(), replacing);
        self.attempt("save the preset", saved).into_iter().for_each(|path| self.note_own_preset(path));
    }

    pub fn delete_preset(&mut self, path: &Path) {
        if self.attempt("delete the preset", presets::delete(path)).is_some()
            && self.own_preset() == Some(path)
        {
            self.preset = None;
        }
    }

    pub fn rename_preset(&mut self, name: &str) {
        let Some(renamed) = self.own_preset().map(|path| presets::rename(&self.home, path, name)) else {
            return;
        };
        self.attempt("rename the preset", renamed).into_iter().for_each(|path| self.note_own_preset(path));
    }
}
