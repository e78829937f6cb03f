//! The one declaration of each setting. Hosts, presets, the editor and `--set` all derive from it.

mod calibration;
mod choices;
mod presentation;
mod text;

pub use calibration::{Calibration, DISTANCES, Speaker, TRIMS};
pub use choices::*;
pub use presentation::{FoldDown, PanOverride, Presentation, Rendition, SpectralRove};
pub use text::read_number;

use crate::sources::side_law::is_neutral;

/// In Hz. Under this, Mono Below is off.
pub const LOWEST_BASS: f32 = 20.0;
const MONO_BELOW: Range = Range::Number { min: 0.0, max: 500.0, unit: " Hz", off_below: Some(LOWEST_BASS) };
const BAND_WIDTH: Range = number(0.0, 200.0, " %");
const AMOUNT: Range = number(0.0, 100.0, " %");
const ALWAYS: fn(&Settings) -> bool = |_| true;

/// All that there is to know about one setting, apart from its type and default.
struct Declaration {
    id: &'static str,
    name: &'static str,
    range: Range,
    /// Its page of a hardware controller's eight knobs, and its rank there. None if it cannot be automated.
    knob: Option<(Page, u8)>,
    /// The version of the preset format that brought it.
    since: u32,
    applies: Applies,
    /// Whether it leaves a stereo track as it is, if all the other settings do.
    is_neutral: fn(&Settings) -> bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Range {
    Number { min: f32, max: f32, unit: &'static str, off_below: Option<f32> },
    Choice { ids: &'static [&'static str], labels: &'static [&'static str] },
}

/// When a setting is heard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Applies {
    Always,
    /// Only with natural widening.
    Natural,
    /// Only with a layout.
    OnBus,
}

const fn number(min: f32, max: f32, unit: &'static str) -> Range {
    Range::Number { min, max, unit, off_below: None }
}

const fn choices<T: Choice>() -> Range {
    Range::Choice { ids: T::IDS, labels: T::LABELS }
}

macro_rules! settings {
    ($($variant:ident($field:ident: $type:ty = $default:expr) { $($declaration:tt)+ })+) => {
        /// What the user has set, as plain values. The defaults are the sound from before each setting existed.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct Settings {
            $(pub $field: $type,)+
            pub calibration: Calibration,
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($field: $default,)+ calibration: Calibration::default() }
            }
        }

        /// Names one field of [`Settings`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Setting { $($variant),+ }

        impl Setting {
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];
        }

        const DECLARATIONS: &[Declaration] = &[$(Declaration { $($declaration)+ }),+];

        impl Settings {
            pub fn get(&self, setting: Setting) -> f32 {
                match setting { $(Setting::$variant => self.$field.to_plain()),+ }
            }

            /// Holds the value to its range, and ignores one that is not a number.
            pub fn set(&mut self, setting: Setting, plain: f32) {
                let (min, max) = setting.bounds();
                if !plain.is_nan() {
                    match setting { $(Setting::$variant => self.$field = Value::from_plain(plain.clamp(min, max))),+ }
                }
            }
        }
    };
}

// Some hosts know a parameter by its place, so a new one goes last.
settings! {
    Width(width: f32 = 30.0) {
        id: "width", name: "Width Pot", range: number(1.0, 60.0, "°"),
        knob: Some((Page::Main, 0)), since: 1, applies: Applies::Always, is_neutral: |s| is_neutral(s.width),
    }
    Output(output: Output = Output::Speakers) {
        id: "output", name: "Output", range: choices::<Output>(),
        knob: Some((Page::Main, 1)), since: 1, applies: Applies::Always, is_neutral: |s| s.output == Output::Stereo,
    }
    Source(source: Source = Source::Five) {
        id: "source", name: "Source", range: choices::<Source>(),
        knob: Some((Page::Main, 2)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Order(order: Order = Order::LeftToRight) {
        id: "order", name: "Channel Order", range: choices::<Order>(),
        knob: Some((Page::Image, 7)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Gain(gain: f32 = 0.0) {
        id: "gain", name: "Output Gain", range: number(-36.0, 12.0, " dB"),
        knob: Some((Page::Main, 3)), since: 1, applies: Applies::Always, is_neutral: |s| s.gain == 0.0,
    }
    Match(matching: Match = Match::Off) {
        id: "match", name: "Loudness Match", range: choices::<Match>(),
        knob: Some((Page::Main, 4)), since: 1, applies: Applies::Always, is_neutral: |s| s.matching == Match::Off,
    }
    Eq(eq: Equalizer = Equalizer::On) {
        id: "eq", name: "HRIR EQ", range: choices::<Equalizer>(),
        knob: Some((Page::Main, 7)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Room(room: Room = Room::Off) {
        id: "room", name: "Room", range: choices::<Room>(),
        knob: Some((Page::Main, 5)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Taper(taper: Taper = Taper::Degrees) {
        id: "taper", name: "Taper", range: choices::<Taper>(),
        knob: Some((Page::Main, 6)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Follow(follow: Follow = Follow::Off) {
        id: "follow", name: "Follow Listener", range: choices::<Follow>(),
        knob: Some((Page::Listener, 0)), since: 1, applies: Applies::Always, is_neutral: |s| s.follow == Follow::Off,
    }
    X(x: f32 = 0.0) {
        id: "x", name: "Listener X", range: number(-5.0, 5.0, " m"),
        knob: Some((Page::Listener, 1)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Y(y: f32 = 0.0) {
        id: "y", name: "Listener Y", range: number(-5.0, 5.0, " m"),
        knob: Some((Page::Listener, 2)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Yaw(yaw: f32 = 0.0) {
        id: "yaw", name: "Head Yaw", range: number(-180.0, 180.0, "°"),
        knob: Some((Page::Listener, 3)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Radius(radius: f32 = 2.0) {
        id: "radius", name: "Speaker Distance", range: number(DISTANCES.0, DISTANCES.1, " m"),
        knob: Some((Page::Listener, 4)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Base(base: f32 = 30.0) {
        id: "base", name: "Stereo Angle", range: number(10.0, 60.0, "°"),
        knob: Some((Page::Listener, 5)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Rows(rows: Rows = Rows::One) {
        id: "rows", name: "Speaker Rows", range: choices::<Rows>(),
        knob: Some((Page::Listener, 6)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Height(height: f32 = 0.0) {
        id: "height", name: "Height", range: number(-1.0, 1.0, ""),
        knob: Some((Page::Listener, 7)), since: 1, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Widening(widening: Widening = Widening::Classic) {
        id: "widening", name: "Widening", range: choices::<Widening>(),
        knob: Some((Page::Natural, 7)), since: 2, applies: Applies::Always, is_neutral: |s| s.widening == Widening::Natural,
    }
    Synthesis(synthesis: f32 = 50.0) {
        id: "synthesis", name: "Added Width", range: number(0.0, 100.0, " %"),
        knob: Some((Page::Natural, 0)), since: 2, applies: Applies::Natural, is_neutral: ALWAYS,
    }
    Bass(bass: f32 = 0.0) {
        id: "bass", name: "Mono Below", range: MONO_BELOW,
        knob: Some((Page::Natural, 1)), since: 2, applies: Applies::Natural, is_neutral: |s| Setting::Bass.is_off(s.bass),
    }
    Low(low: f32 = 100.0) {
        id: "low", name: "Low Width", range: BAND_WIDTH,
        knob: Some((Page::Natural, 2)), since: 2, applies: Applies::Natural, is_neutral: |s| s.low == 100.0,
    }
    Mid(mid: f32 = 100.0) {
        id: "mid", name: "Mid Width", range: BAND_WIDTH,
        knob: Some((Page::Natural, 3)), since: 2, applies: Applies::Natural, is_neutral: |s| s.mid == 100.0,
    }
    High(high: f32 = 100.0) {
        id: "high", name: "High Width", range: BAND_WIDTH,
        knob: Some((Page::Natural, 4)), since: 2, applies: Applies::Natural, is_neutral: |s| s.high == 100.0,
    }
    LowHz(low_hz: f32 = 250.0) {
        id: "low_hz", name: "Low Crossover", range: number(40.0, 2000.0, " Hz"),
        knob: Some((Page::Natural, 5)), since: 2, applies: Applies::Natural, is_neutral: ALWAYS,
    }
    HighHz(high_hz: f32 = 4000.0) {
        id: "high_hz", name: "High Crossover", range: number(500.0, 16_000.0, " Hz"),
        knob: Some((Page::Natural, 6)), since: 2, applies: Applies::Natural, is_neutral: ALWAYS,
    }
    Tone(tone: Match = Match::Off) {
        id: "tone", name: "Tone Match", range: choices::<Match>(),
        knob: Some((Page::Image, 4)), since: 3, applies: Applies::Always, is_neutral: |s| s.tone == Match::Off,
    }
    Steady(steady: Steady = Steady::Off) {
        id: "steady", name: "Steady", range: choices::<Steady>(),
        knob: Some((Page::Image, 3)), since: 4, applies: Applies::Always, is_neutral: ALWAYS,
    }
    Mode(mode: Mode = Mode::Instant) {
        id: "mode", name: "Mode", range: choices::<Mode>(),
        knob: None, since: 4, applies: Applies::Natural, is_neutral: ALWAYS,
    }
    Position(position: f32 = 0.0) {
        id: "position", name: "Position", range: number(-180.0, 180.0, "°"),
        knob: Some((Page::Image, 0)), since: 4, applies: Applies::Always, is_neutral: |s| s.position == 0.0,
    }
    Balance(balance: f32 = 0.0) {
        id: "balance", name: "Balance", range: number(-12.0, 12.0, " dB"),
        knob: Some((Page::Image, 1)), since: 4, applies: Applies::Always, is_neutral: |s| s.balance == 0.0,
    }
    Input(input: Input = Input::Normal) {
        id: "input", name: "Input", range: choices::<Input>(),
        knob: Some((Page::Image, 2)), since: 4, applies: Applies::Always, is_neutral: |s| s.input == Input::Normal,
    }
    Layout(layout: Surround = Surround::Auto) {
        id: "layout", name: "Layout", range: choices::<Surround>(),
        knob: None, since: 5, applies: Applies::Always, is_neutral: |s| !s.layout.is_set(),
    }
    Wrap(wrap: f32 = 100.0) {
        id: "wrap", name: "Wrap", range: number(100.0, 300.0, " %"),
        knob: Some((Page::Surround, 0)), since: 5, applies: Applies::OnBus, is_neutral: ALWAYS,
    }
    Centre(centre: f32 = 100.0) {
        id: "centre", name: "Centre", range: AMOUNT,
        knob: Some((Page::Surround, 1)), since: 5, applies: Applies::OnBus, is_neutral: ALWAYS,
    }
    Front(front: f32 = 100.0) {
        id: "front", name: "Front Amount", range: AMOUNT,
        knob: Some((Page::Surround, 2)), since: 5, applies: Applies::OnBus, is_neutral: ALWAYS,
    }
    Surround(surround: f32 = 100.0) {
        id: "surround", name: "Surround Amount", range: AMOUNT,
        knob: Some((Page::Surround, 3)), since: 5, applies: Applies::OnBus, is_neutral: ALWAYS,
    }
    Top(top: f32 = 100.0) {
        id: "top", name: "Top Amount", range: AMOUNT,
        knob: Some((Page::Surround, 4)), since: 5, applies: Applies::OnBus, is_neutral: ALWAYS,
    }
    Content(content: Content = Content::Bed) {
        id: "content", name: "Bus Content", range: choices::<Content>(),
        knob: Some((Page::Surround, 5)), since: 5, applies: Applies::OnBus, is_neutral: ALWAYS,
    }
    BusOrder(bus_order: BusOrder = BusOrder::Wav) {
        id: "bus_order", name: "Bus Order", range: choices::<BusOrder>(),
        knob: None, since: 5, applies: Applies::OnBus, is_neutral: ALWAYS,
    }
    SpeakerPair(speaker_pair: SpeakerPair = SpeakerPair::Off) {
        id: "speaker_pair", name: "Speaker Pair", range: choices::<SpeakerPair>(),
        knob: None, since: 6, applies: Applies::Always, is_neutral: ALWAYS,
    }
}

impl Setting {
    pub const fn id(self) -> &'static str {
        DECLARATIONS[self as usize].id
    }

    pub const fn name(self) -> &'static str {
        DECLARATIONS[self as usize].name
    }

    pub const fn range(self) -> Range {
        DECLARATIONS[self as usize].range
    }

    /// The version of the preset format that brought it.
    pub const fn since(self) -> u32 {
        DECLARATIONS[self as usize].since
    }

    pub const fn is_automatable(self) -> bool {
        DECLARATIONS[self as usize].knob.is_some()
    }

    /// Whether it says what the bus is, and not how it is to sound.
    pub fn describes_bus(self) -> bool {
        matches!(self, Self::Layout | Self::Content | Self::BusOrder | Self::SpeakerPair)
    }

    pub const fn applies(self) -> Applies {
        DECLARATIONS[self as usize].applies
    }
}

impl Page {
    /// In the order of the knobs.
    pub fn settings(self) -> Vec<Setting> {
        let knob = |setting: &Setting| DECLARATIONS[*setting as usize].knob.filter(|knob| knob.0 == self);
        let mut own = Vec::from_iter(Setting::ALL.iter().copied().filter(|setting| knob(setting).is_some()));
        own.sort_by_key(|setting| knob(setting).map(|knob| knob.1));
        own
    }
}

impl Settings {
    /// What a new Widthpot Stereo starts with.
    pub fn stereo_insert() -> Self {
        Self {
            source: Source::Spread,
            output: Output::Stereo,
            widening: Widening::Natural,
            steady: Steady::On,
            ..Self::default()
        }
    }

    /// What a new Widthpot Surround starts with.
    pub fn surround_insert() -> Self {
        Self { output: Output::Speakers, ..Self::stereo_insert() }
    }

    pub fn is_steady(&self) -> bool {
        self.steady == Steady::On || self.mode != Mode::Instant
    }

    /// Whether they leave a mono or stereo track as it is. The width has to be in degrees.
    pub fn is_neutral(&self) -> bool {
        DECLARATIONS.iter().all(|declared| (declared.is_neutral)(self))
            && self.calibration.pair == <[_; 2]>::default()
    }
}

#[test]
fn a_page_fits_eight_knobs_and_later_settings_come_last() {
    assert!(Page::ALL.iter().all(|page| (1..=8).contains(&page.settings().len())));
    assert!(Setting::ALL.is_sorted_by_key(|setting| setting.since()));
}
