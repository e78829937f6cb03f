//! The test noise, which shows that each output reaches its loudspeaker or ear.

use crate::app::assets::material_loader::MaterialLoader;
use crate::engine::Loop;
use crate::files::built_in::NOISE;
use crate::plugin::Selection;
use crate::training::SettingsOverride;

/// In dBFS. It always starts at the first.
pub const CHECK_LEVELS: (f32, f32) = (-44.0, -14.0);
const SECONDS_EACH: f64 = 1.5;

/// The noise, and where it plays.
pub struct Check {
    pub speaker: usize,
    pub walking: bool,
    pub level_db: f32,
    seconds: f64,
    noise: MaterialLoader,
}

impl Check {
    pub(super) fn is_loading(&self) -> bool {
        self.noise.progress().is_some()
    }

    pub(super) fn sound(&self) -> Option<(Loop, SettingsOverride)> {
        let looped = Loop::whole(self.noise.loaded.as_ref()?.material.clone()?).centred();
        let gain_db = self.level_db - 20.0 * crate::files::built_in::NOISE_RMS.log10();
        Some((
            looped,
            SettingsOverride {
                width: 1.0,
                gain_db,
                speaker: Some(self.speaker),
                ..SettingsOverride::default()
            },
        ))
    }

    /// On one loudspeaker, or walking round them all. It keeps the level of the one `before`.
    pub(super) fn start(speaker: Option<usize>, before: Option<Self>) -> Self {
        let (level_db, noise) =
            before.map_or((CHECK_LEVELS.0, MaterialLoader::default()), |check| (check.level_db, check.noise));
        Self { speaker: speaker.unwrap_or(0), walking: speaker.is_none(), level_db, seconds: 0.0, noise }
    }

    pub(super) fn update(&mut self, seconds: f64, speakers: usize, rate: f32) {
        self.noise.update(&Selection::named(NOISE.id), rate);
        self.seconds += seconds;
        if self.walking && self.seconds > SECONDS_EACH {
            (self.speaker, self.seconds) = (self.speaker + 1, 0.0);
        }
        self.speaker %= speakers;
    }
}
