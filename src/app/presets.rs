//! Loading, saving and renaming presets. The project keeps the one in use.

use super::assets::head_loader::{HeadChange, HeadLoader};
use super::journal::Parameter;
use super::project::Project;
use crate::engine::Setting;
use crate::files::presets::{self, Preset};
use crate::plugin::Automation;
use crate::plugin::comparison::PresetInUse;
use anyhow::Result;
use std::path::{Path, PathBuf};

impl Project {
    /// Whether a setting that the preset in use named has been changed since.
    pub fn has_left_preset(&self) -> bool {
        let Some(preset) = &self.stored().preset else { return false };
        let present = self.journal.settings();
        Setting::ALL.iter().any(|&setting| {
            let now = if setting.is_off(present.get(setting)) { 0.0 } else { present.get(setting) };
            preset.values.get(setting).is_some_and(|then| !Parameter::Setting(setting).are_alike(then, now))
        })
    }

    /// The file of the preset in use, if this user has it. It reads the folder.
    pub fn own_preset(&self) -> Option<PathBuf> {
        presets::find_own(&self.home, self.stored().preset.as_ref()?.own_name.as_ref()?)
    }
}

fn in_use(preset: &Preset, file: Option<&Path>, project: &Project) -> Option<PresetInUse> {
    let own = file.filter(|file| file.parent() == Some(&project.home.presets()));
    let values = preset.values.iter().copied().collect();
    Some(PresetInUse { title: preset.title.clone(), own_name: own.map(presets::name_of), values })
}

pub fn choose(
    preset: &Preset,
    file: Option<&Path>,
    project: &mut Project,
    head: &mut HeadLoader,
    host: &dyn Automation,
) {
    let (present, mut settings) = (project.journal.settings(), project.settings());
    // The presets that were made for a stereo pair must not fold a surround bus down.
    let is_on_bus = project.layout().is_set() || project.lacks_layout();
    let mut preset = preset.clone();
    preset
        .values
        .retain(|&(setting, _)| !(setting.describes_bus() || (is_on_bus && setting == Setting::Output)));
    for &(setting, value) in &preset.values {
        if present.get(setting) != value {
            host.change(setting, value);
        }
    }
    let method = settings.calibration.interpolation;
    preset.apply(&mut settings);
    // Another method is only taken up once its filters are ready.
    let wanted = std::mem::replace(&mut settings.calibration.interpolation, method);
    let chosen = in_use(&preset, file, project);
    project.edit(|stored| (stored.calibration, stored.preset) = (settings.calibration, chosen));
    if wanted != method {
        head.request(HeadChange::Interpolation(wanted), project);
    }
}

/// Undo does not reach files, so this is no step.
fn note_file(file: Option<PathBuf>, project: &mut Project) -> Result<()> {
    let preset = file.as_deref().map(presets::load).transpose()?;
    let preset = preset.and_then(|preset| in_use(&preset, file.as_deref(), project));
    project.edit_unnoticed(|stored| stored.preset = preset);
    project.has_changed = true;
    Ok(())
}

pub fn save_as(name: &str, project: &mut Project) -> Result<()> {
    note_file(Some(presets::save(&project.home, name, &project.settings(), None)?), project)
}

pub fn save_over(project: &mut Project) -> Result<()> {
    let Some(file) = project.own_preset() else { return Ok(()) };
    let saved = presets::save(&project.home, &presets::name_of(&file), &project.settings(), Some(&file))?;
    note_file(Some(saved), project)
}

pub fn rename(name: &str, project: &mut Project) -> Result<()> {
    let Some(file) = project.own_preset() else { return Ok(()) };
    note_file(Some(presets::rename(&project.home, &file, name)?), project)
}

pub fn delete(file: &Path, project: &mut Project) -> Result<()> {
    let is_in_use = project.own_preset().as_deref() == Some(file);
    presets::delete(file)?;
    if is_in_use { note_file(None, project) } else { Ok(()) }
}
