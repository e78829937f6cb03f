//! The test noise, which shows that each output reaches its loudspeaker or ear.

use super::{Page, Session, View};
use crate::engine::Loop;
use crate::files::built_in::NOISE;
use crate::plugin::Selection;
use crate::plugin::library::MaterialLoader;
use crate::plugin::settings_override::SettingsOverride;

/// In dBFS. It always starts at the first.
pub const CHECK_LEVELS: (f32, f32) = (-44.0, -14.0);
const SECONDS_EACH: f64 = 1.5;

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
}

impl Session {
    /// On one loudspeaker, or walking round them all.
    pub fn start_check(&mut self, speaker: Option<usize>) {
        let (level_db, noise) = self
            .check
            .take()
            .map_or((CHECK_LEVELS.0, MaterialLoader::default()), |check| (check.level_db, check.noise));
        self.check = Some(Check {
            speaker: speaker.unwrap_or(0),
            walking: speaker.is_none(),
            level_db,
            seconds: 0.0,
            noise,
        });
    }

    pub(super) fn update_check(&mut self, seconds: f64) {
        let (rate, speakers) = (self.rate(), self.heard().channels());
        self.check.take_if(|_| (self.view, self.page) != (View::Setup, Page::Outputs));
        if let Some(check) = &mut self.check {
            check.noise.update(&Selection::named(NOISE.id), rate);
            check.seconds += seconds;
            let moves = check.walking && check.seconds > SECONDS_EACH;
            check.speaker = (check.speaker + usize::from(moves)) % speakers;
            check.seconds *= f64::from(!moves);
        }
    }
}
