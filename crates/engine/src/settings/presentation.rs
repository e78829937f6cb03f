//! What a quiz or a check adds to the user's settings. No parameter or project holds it.

use super::Settings;
use serde::{Deserialize, Serialize};

/// Gains in dB that Strict adds, an octave apart from 100 Hz.
pub type SpectralRove = [f32; 8];

/// How a stimulus is presented. The default changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Presentation {
    pub pan_override: Option<PanOverride>,
    /// The sources stand the other way round, LL on the right.
    pub is_mirrored: bool,
    /// It needs Tone Match.
    pub spectral_rove: SpectralRove,
    /// The Mode keeps its latency, which the host expects, and changes nothing else.
    pub mode_only_delays: bool,
    /// It plays in place of a whole bus.
    pub fold_down: Option<FoldDown>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FoldDown {
    Stereo,
    Mono,
}

/// Settings as they are presented, which is all that decides the sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rendition {
    pub settings: Settings,
    pub presentation: Presentation,
}

impl Rendition {
    /// Other settings, presented alike.
    pub fn with(&self, settings: Settings) -> Self {
        Self { settings, presentation: self.presentation }
    }
}

impl From<Settings> for Rendition {
    fn from(settings: Settings) -> Self {
        Self { settings, presentation: Presentation::default() }
    }
}

impl std::ops::Deref for Rendition {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        &self.settings
    }
}

/// Takes the place of a pan law, for a check or a listening test.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum PanOverride {
    /// Everything goes to this loudspeaker. The lower row counts from 5. On a bus, it is one of the test places.
    Speaker(usize),
    /// Everything goes to the pair, or to the loudspeakers at ±30°, with right over left in dB.
    Balance(f32),
    /// Upper over lower in dB.
    Rows(f32),
}
