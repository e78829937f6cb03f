//! The settings that take one of a few named values.

use crate::hrir::Interpolation;
use anyhow::{Result, anyhow};

/// A setting with a few named values. Hosts automate by index, so the order is fixed for good.
pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    const ALL: &'static [Self];
    const IDS: &'static [&'static str];
    const LABELS: &'static [&'static str];

    fn index(self) -> usize;

    fn from_index(index: usize) -> Self {
        Self::ALL[index.min(Self::ALL.len() - 1)]
    }

    fn id(self) -> &'static str {
        Self::IDS[self.index()]
    }

    /// By its id, in any letter case.
    fn find(id: &str) -> Result<Self> {
        let index = Self::IDS.iter().position(|own| own.eq_ignore_ascii_case(id.trim()));
        index
            .map(Self::from_index)
            .ok_or_else(|| anyhow!("it must be one of {}, not \"{id}\"", Self::IDS.join(", ")))
    }

    fn label(self) -> &'static str {
        Self::LABELS[self.index()]
    }
}

macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $id:literal, $label:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant),+ }

        impl Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const IDS: &'static [&'static str] = &[$($id),+];
            const LABELS: &'static [&'static str] = &[$($label),+];

            fn index(self) -> usize {
                self as usize
            }
        }

        impl Value for $name {
            fn to_plain(self) -> f32 {
                self.index() as f32
            }

            fn from_plain(plain: f32) -> Self {
                Self::from_index(plain.round() as usize)
            }
        }
    };
}

choice! {
    /// What the outputs feed.
    Output {
        Speakers = "speakers", "Speakers";
        Stereo = "stereo", "Stereo";
        Headphones = "headphones", "Headphones";
        Direct = "direct", "Direct";
    }
}

choice! {
    /// Which channel carries which source or loudspeaker.
    Order {
        LeftToRight = "ll-l-c-r-rr", "LL L C R RR";
        Surround = "l-r-c-ll-rr", "L R C LL RR";
    }
}

choice! {
    /// Whether the colour that all directions share is taken out on headphones.
    Equalizer {
        On = "on", "On";
        Off = "off", "Off";
    }
}

choice! {
    /// What the input is.
    Source {
        Five = "five", "Five sources";
        Spread = "spread", "Spread";
        FarLeft = "ll", "LL only";
        Left = "l", "L only";
        Centre = "c", "C only";
        Right = "r", "R only";
        FarRight = "rr", "RR only";
    }
}

choice! {
    /// Whether every width is held at the loudness, or the tone colour, of width 30.
    Match {
        Off = "off", "Off";
        On = "on", "On";
    }
}

choice! {
    /// Where the loudspeakers stand, on headphones.
    Room {
        Off = "off", "Off";
        Dry = "dry", "Dry";
        Studio = "studio", "Studio";
        Live = "live", "Live";
    }
}

choice! {
    /// How the pot's travel is shared out.
    Taper {
        Degrees = "degrees", "Degrees";
        Perceptual = "perceptual", "Perceptual";
    }
}

choice! {
    /// What real loudspeakers do about a listener who is off the sweet spot.
    Follow {
        Off = "off", "Off";
        Align = "align", "Align";
        Anchor = "anchor", "Anchor";
    }
}

choice! {
    /// Whether each loudspeaker is an upper and a lower one.
    Rows {
        One = "one", "One";
        Two = "two", "Two";
    }
}

choice! {
    /// How a mono or stereo track becomes five sources.
    Widening {
        Classic = "classic", "Classic";
        Natural = "natural", "Natural";
    }
}

choice! {
    /// Whether widening holds each sound in its place.
    Steady {
        Off = "off", "Off";
        On = "on", "On";
    }
}

choice! {
    /// How natural widening works, and so how much latency there is.
    Mode {
        Instant = "instant", "Instant";
        Linear = "linear", "Linear";
        Sources = "sources", "Sources";
    }
}

choice! {
    /// What is done to the two channels of a stereo track before all else.
    Input {
        Normal = "normal", "Normal";
        Swap = "swap", "Swap";
        InvertLeft = "invert-left", "Invert left";
        InvertRight = "invert-right", "Invert right";
        Left = "left", "Left only";
        Right = "right", "Right only";
    }
}

choice! {
    /// The loudspeakers or the Ambisonic order of a surround bus.
    Surround {
        Auto = "auto", "Auto";
        FiveZero = "5.0", "5.0";
        FiveOne = "5.1", "5.1";
        SevenOne = "7.1", "7.1";
        FiveOneFour = "5.1.4", "5.1.4";
        SevenOneFour = "7.1.4", "7.1.4";
        Ambix1 = "ambix1", "AmbiX 1";
        Ambix2 = "ambix2", "AmbiX 2";
        Ambix3 = "ambix3", "AmbiX 3";
    }
}

choice! {
    /// Which channel of a surround bus carries which loudspeaker.
    BusOrder {
        Wav = "wav", "WAV";
        Smpte = "smpte", "SMPTE";
        Film = "film", "Film";
    }
}

choice! {
    /// Which of the five loudspeakers a stereo bus carries, in a host that has no wider one.
    SpeakerPair {
        Off = "off", "Off";
        Outer = "outer", "Outer two";
        Inner = "inner", "Inner two";
        Centre = "centre", "Centre";
    }
}

choice! {
    /// What comes in on a surround bus: a finished mix, or what Source says.
    Content {
        Bed = "bed", "Bed";
        Sources = "sources", "Sources";
    }
}

choice! {
    /// The pages of knobs that a host offers on a hardware controller.
    Page {
        Main = "main", "Main";
        Listener = "listener", "Listener";
        Natural = "natural", "Natural";
        Image = "image", "Image";
        Surround = "surround", "Surround";
    }
}

impl Choice for Interpolation {
    const ALL: &'static [Self] = &[Self::Fine, Self::Aligned, Self::MinimumPhase];
    const IDS: &'static [&'static str] = &["fine", "aligned", "minimum-phase"];
    const LABELS: &'static [&'static str] = &["Fine", "Whole samples", "Min. phase"];

    fn index(self) -> usize {
        self as usize
    }
}

/// Any setting as one number: its value, or the index of its choice.
pub(super) trait Value {
    fn to_plain(self) -> f32;
    fn from_plain(plain: f32) -> Self;
}

impl Value for f32 {
    fn to_plain(self) -> f32 {
        self
    }

    fn from_plain(plain: f32) -> Self {
        plain
    }
}
