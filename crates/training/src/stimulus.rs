//! What a drill asks to have played, and the settings that play it. This is the only way by which a hidden
//! reference leaves the drill.

use crate::drills::diagnose::StereoFault;
use crate::drills::restore::{Band, Fault};
use crate::engine::panning::balance::{ROW_METRES, height_at};
use crate::engine::sources::side_law::{NEUTRAL_WIDTH, side_gain};
use crate::engine::{
    Calibration, Content, Follow, Input, Match, Output, PanOverride, Presentation, Room, Rows, Settings,
    Source, Steady, Surround, Taper, Widening,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stimulus {
    pub width: f32,
    pub placing: Placing,
    pub rove_db: f32,
    pub disguise: Disguise,
    /// Restore: the width is then a place on the pot, which works against this.
    pub fault: Option<Fault>,
}

/// What Strict does to one side of a question, so that little but its width can be matched.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Disguise {
    pub is_mirrored: bool,
    /// In dB, an octave apart from 100 Hz.
    pub spectral_rove: [f32; 8],
}

/// Where a sound is put, besides its width.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Placing {
    #[default]
    Usual,
    /// Right over left in dB.
    Balance(f32),
    /// Upper over lower in dB.
    Rows(f32),
    /// One real source, so many metres above the ears.
    Source(f32),
    /// Degrees up.
    Elevation(f32),
    /// A song with this fault, or its mirror image, straight to the two ears or loudspeakers. Its loop has to
    /// bring the fault, as [`StereoFault::remix`] gives it.
    Straight(StereoFault, bool),
}

/// How the trainee listens, in place of what the mix is set to. On a bus, the sources always stand in front.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Monitoring {
    pub output: Option<Output>,
    /// Metres right, metres forward and degrees turned right.
    pub pose: Option<[f32; 3]>,
    pub volume_db: f32,
    /// The track's input is mixed down and spread.
    pub spreads_track: bool,
}

impl Monitoring {
    pub fn over(&self, settings: Settings) -> Settings {
        let [x, y, yaw] = self.pose.unwrap_or([settings.x, settings.y, settings.yaw]);
        let output = self.output.unwrap_or(settings.output);
        // A pair and Direct have no use for the loudspeakers of a bus.
        let layout = if matches!(output, Output::Speakers | Output::Headphones) {
            settings.layout
        } else {
            Surround::Auto
        };
        let Settings { wrap, centre, .. } = Settings::default();
        let heard = Settings {
            output,
            layout,
            content: Content::Sources,
            wrap,
            centre,
            height: if settings.layout.is_set() { 0.0 } else { settings.height },
            gain: settings.gain + self.volume_db,
            source: if self.spreads_track { Source::Spread } else { settings.source },
            x,
            y,
            yaw,
            ..settings
        };
        let is_ignored = self.pose.is_some_and(|pose| pose != [0.0; 3]) && !heard.follows_listener();
        if is_ignored { Settings { follow: Follow::Align, ..heard } } else { heard }
    }
}

/// The settings of one stimulus. The application makes it, and the audio thread lays it over the host's.
#[derive(Clone, Copy, Default)]
pub struct SettingsOverride {
    pub width: f32,
    pub placing: Placing,
    pub gain_db: f32,
    pub disguise: Disguise,
    pub fault: Option<Fault>,
    pub room: Option<Room>,
    pub silent: bool,
    /// The test noise plays from this loudspeaker or ear alone, at a level of its own.
    pub speaker: Option<usize>,
    /// LL and RR have been through a head already, and go straight to the left ear and the right.
    pub binaural: bool,
    pub monitoring: Monitoring,
}

impl SettingsOverride {
    pub(crate) fn of(Stimulus { width, placing, rove_db, disguise, fault }: Stimulus) -> Self {
        Self { width, placing, gain_db: rove_db, disguise, fault, ..Self::default() }
    }

    /// Whether the listener wears headphones for it, though it may play through no head.
    pub fn is_at_ears(&self, settings: &Settings) -> bool {
        self.binaural || self.monitoring.output.unwrap_or(settings.output).is_at_ears()
    }

    pub fn presentation(&self) -> Presentation {
        let pan_override = match (self.speaker, self.placing) {
            _ if self.binaural => return Presentation { mode_only_delays: true, ..Presentation::default() },
            (Some(speaker), _) => Some(PanOverride::Speaker(speaker)),
            (_, Placing::Balance(db)) => Some(PanOverride::Balance(db)),
            (_, Placing::Rows(db)) => Some(PanOverride::Rows(db)),
            _ => None,
        };
        let Disguise { is_mirrored, spectral_rove, .. } = self.disguise;
        Presentation { pan_override, is_mirrored, spectral_rove, mode_only_delays: true, fold_down: None }
    }

    pub fn over(&self, settings: Settings) -> Settings {
        let settings = self.monitoring.over(settings);
        if self.binaural {
            let Settings { gain, order, mode, .. } = settings;
            return Settings {
                width: 60.0,
                output: Output::Stereo,
                gain,
                order,
                mode,
                ..Settings::default()
            };
        }
        // Headphones can play the papers' own loudspeakers for the drills that were made for them.
        let has_layout = self.placing == Placing::Usual || !settings.output.is_at_ears();
        let heard = Settings {
            layout: if has_layout { settings.layout } else { Surround::Auto },
            width: self.width,
            taper: Taper::Degrees,
            gain: settings.gain + self.gain_db,
            matching: Match::On,
            // The other drills are not about width.
            tone: if self.placing == Placing::Usual { Match::On } else { Match::Off },
            // Results stay comparable, and mono material has a width below 30 too.
            widening: Widening::Classic,
            steady: Steady::Off,
            position: 0.0,
            balance: 0.0,
            input: Input::Normal,
            room: self.room.unwrap_or(settings.room),
            ..settings
        };
        let straight = Settings { matching: Match::Off, tone: Match::Off, ..heard };
        // Each ear alone, with no head between.
        let calibration = Calibration { pair: Default::default(), ..settings.calibration };
        let ears = Settings { output: Output::Stereo, follow: Follow::Off, calibration, ..straight };
        let straight = if settings.output.is_at_ears() && !heard.layout.is_set() { ears } else { straight };
        if self.speaker.is_some() {
            return Settings { gain: self.gain_db, ..straight };
        }
        let raised = Settings { rows: Rows::Two, ..heard };
        let output = through_speakers(settings.output);
        match self.placing {
            Placing::Usual => self.fault.map_or(heard, |fault| restoring(fault, heard)),
            Placing::Balance(_) => Settings { output, follow: Follow::Align, ..heard },
            Placing::Rows(_) => Settings { output, ..raised },
            Placing::Source(metres) => {
                Settings { output: Output::Direct, height: metres / ROW_METRES, ..raised }
            }
            Placing::Elevation(degrees) => Settings { height: height_at(degrees), ..raised },
            Placing::Straight(..) => {
                // LL and RR stand on the pair, or on the loudspeakers at ±30°.
                Settings { width: if straight.output == Output::Stereo { 60.0 } else { 30.0 }, ..straight }
            }
        }
    }
}

/// The fault and the pot both scale the side, by the pot's own law on a stereo pair. The bands do it
/// here, so that the two cancel exactly on any output.
fn restoring(Fault { band, restored_at }: Fault, heard: Settings) -> Settings {
    let percent = 100.0 * (side_gain(heard.width) / side_gain(restored_at));
    let [low, mid, high] = [Band::Low, Band::Mid, Band::High]
        .map(|own| if [own, Band::Whole].contains(&band) { percent } else { 100.0 });
    let Settings { bass, low_hz, high_hz, .. } = Settings::default();
    Settings {
        width: NEUTRAL_WIDTH,
        source: Source::Spread,
        widening: Widening::Natural,
        synthesis: 0.0,
        low,
        mid,
        high,
        bass,
        low_hz,
        high_hz,
        ..heard
    }
}

/// The papers' tests are about panning, so they need loudspeakers, if only virtual ones.
pub fn through_speakers(output: Output) -> Output {
    if output == Output::Direct { Output::Headphones } else { output }
}

/// The room as Placement plays it. The paper aligns the loudspeakers for every seat.
pub fn placement_room(heard: Settings) -> Settings {
    Settings { follow: Follow::Align, ..heard }
}
