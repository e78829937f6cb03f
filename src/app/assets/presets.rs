//! Loading, saving and renaming presets.

use super::head_loader::{HeadChange, HeadLoader};
use crate::app::project::Project;
use crate::files::presets::{self, Preset};
use crate::plugin::Automation;
use anyhow::Result;
use std::path::{Path, PathBuf};

/// The preset that was last loaded or saved, and its file if it is the user's own.
#[derive(Default)]
pub struct PresetInUse(Option<(Preset, Option<PathBuf>)>);

impl PresetInUse {
    /// None once a setting has been changed.
    pub fn title(&self, project: &Project) -> Option<&str> {
        let (preset, present) = (&self.0.as_ref()?.0, project.settings());
        // Hosts hand values back with a little rounding.
        let is_unchanged =
            preset.values.iter().all(|&(setting, value)| (present.get(setting) - value).abs() < 0.005);
        is_unchanged.then_some(&preset.title)
    }

    fn own_file(&self) -> Option<&Path> {
        self.0.as_ref()?.1.as_deref()
    }

    pub fn own_name(&self) -> Option<String> {
        self.own_file().map(presets::name_of)
    }

    pub(in crate::app) fn choose(
        &mut self,
        preset: Preset,
        file: Option<PathBuf>,
        project: &mut Project,
        head: &mut HeadLoader,
        host: &dyn Automation,
    ) {
        let mut settings = project.settings();
        for &(setting, value) in &preset.values {
            if project.journal.settings().get(setting) != value {
                host.change(setting, value);
            }
        }
        let in_use = settings.calibration.interpolation;
        preset.apply(&mut settings);
        // Another method is only taken up once its filters are ready.
        let wanted = std::mem::replace(&mut settings.calibration.interpolation, in_use);
        project.edit(|stored| stored.calibration = settings.calibration);
        if wanted != in_use {
            head.request(HeadChange::Interpolation(wanted), project);
        }
        self.0 = Some((preset, file.filter(|file| file.parent() == Some(&project.home.presets()))));
    }

    fn note_file(&mut self, file: PathBuf) -> Result<()> {
        self.0 = Some((presets::load(&file)?, Some(file)));
        Ok(())
    }

    pub(in crate::app) fn save_as(&mut self, name: &str, project: &Project) -> Result<()> {
        self.note_file(presets::save(&project.home, name, &project.settings(), None)?)
    }

    pub(in crate::app) fn save_over(&mut self, project: &Project) -> Result<()> {
        let Some(file) = self.own_file() else { return Ok(()) };
        self.note_file(presets::save(
            &project.home,
            &presets::name_of(file),
            &project.settings(),
            Some(file),
        )?)
    }

    pub(in crate::app) fn rename(&mut self, name: &str, project: &Project) -> Result<()> {
        let Some(file) = self.own_file() else { return Ok(()) };
        self.note_file(presets::rename(&project.home, file, name)?)
    }

    pub(in crate::app) fn delete(&mut self, file: &Path) -> Result<()> {
        presets::delete(file)?;
        if self.own_file() == Some(file) {
            self.0 = None;
        }
        Ok(())
    }
}
