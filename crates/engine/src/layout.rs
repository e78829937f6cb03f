//! Which channels and loudspeakers there are, and what the settings come to on them.

use crate::panning::pan::SOURCES;
use crate::panning::taper::Curve;
use crate::settings::{Order, Output, Rows, Settings, SpeakerPair, Surround, Taper};

/// The channels of a bus, a file or a sound card, and the loudspeakers or sources that they carry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    speakers: Speakers,
    /// Any beyond those of the loudspeakers are unused.
    channels: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Speakers {
    #[default]
    None,
    Mono,
    Pair,
    /// Five in front.
    Row,
    /// The same, with a sixth channel that passes through.
    RowAndSpare,
    TwoRows,
    /// The mids of five stems, and then their sides. It is only ever an input.
    StereoStems,
    /// A surround or Ambisonic bus. With [`Surround::Auto`], only its count is known.
    Bus(Surround),
}

impl Layout {
    /// The input of a sound card that only plays.
    pub const NONE: Self = Self::of_count(0);
    pub const MONO: Self = Self::of_count(1);
    pub const STEREO: Self = Self::of_count(2);
    pub const ROW: Self = Self::of_count(5);
    pub const ROW_AND_SPARE: Self = Self::of_count(6);
    pub const TWO_ROWS: Self = Self::of_count(10);
    pub const STEREO_STEMS: Self = Self { speakers: Speakers::StereoStems, channels: 2 * SOURCES };

    /// For a host, a file or a sound card that gives only a count. Nothing else guesses from one.
    pub const fn of_count(channels: usize) -> Self {
        let speakers = match channels {
            0 => Speakers::None,
            1 => Speakers::Mono,
            2..5 => Speakers::Pair,
            5 => Speakers::Row,
            6..10 => Speakers::RowAndSpare,
            10.. => Speakers::TwoRows,
        };
        Self { speakers, channels }
    }

    pub const fn of_surround(layout: Surround) -> Self {
        Self { speakers: Speakers::Bus(layout), channels: layout.channels() }
    }

    /// A bus of which a host gives only the count.
    pub const fn unnamed_bus(channels: usize) -> Self {
        Self { speakers: Speakers::Bus(Surround::Auto), channels }
    }

    pub fn is_bus(self) -> bool {
        matches!(self.speakers, Speakers::Bus(_))
    }

    /// The layout that its host or its file has named.
    pub fn surround(self) -> Surround {
        if let Speakers::Bus(layout) = self.speakers { layout } else { Surround::Auto }
    }

    /// As an input.
    pub fn has_five_sources(self) -> bool {
        self.channels >= SOURCES
    }

    pub const fn channels(self) -> usize {
        self.channels
    }

    /// How many rows of five loudspeakers it has.
    pub fn rows(self) -> usize {
        match self.speakers {
            Speakers::None | Speakers::Mono | Speakers::Pair | Speakers::Bus(_) => 0,
            Speakers::Row | Speakers::RowAndSpare | Speakers::StereoStems => 1,
            Speakers::TwoRows => 2,
        }
    }

    pub fn has_spare(self) -> bool {
        self.speakers == Speakers::RowAndSpare
    }

    /// As an input: how many of its first channels can be heard.
    pub fn heard_channels(self) -> usize {
        match self.speakers {
            Speakers::TwoRows => SOURCES,
            Speakers::RowAndSpare => SOURCES + 1,
            _ => self.channels,
        }
    }

    /// The channels of LL, L, C, R, RR and the spare.
    pub fn source_channels(self, order: Order) -> [usize; 6] {
        match order {
            Order::LeftToRight => [0, 1, 2, 3, 4, 5],
            Order::Surround if self.has_spare() || (self.is_bus() && self.channels > SOURCES) => {
                [4, 0, 2, 1, 5, 3]
            }
            Order::Surround => [3, 0, 2, 1, 4, 5],
        }
    }

    /// The channel of each loudspeaker: one row or the upper one, and then the lower.
    pub fn speaker_channels(self, order: Order) -> [usize; 10] {
        std::array::from_fn(|speaker| self.source_channels(order)[speaker % 5] + speaker / 5 * 5)
    }

    /// WAV's channel mask. Five front loudspeakers have no standard one.
    pub fn channel_mask(self) -> u32 {
        if self == Self::STEREO { 0b11 } else { self.surround().mask() as u32 }
    }
}

impl Settings {
    /// From places on the pot to degrees.
    pub fn curve(&self) -> Curve {
        if self.taper == Taper::Perceptual { self.calibration.curve } else { Curve::STRAIGHT }
    }

    /// The outputs that these settings use.
    pub fn output_layout(&self) -> Layout {
        match (self.output, self.rows) {
            (Output::Speakers, _) if self.layout.is_set() => Layout::of_surround(self.layout),
            (Output::Speakers, Rows::One) => Layout::ROW,
            (Output::Speakers, Rows::Two) => Layout::TWO_ROWS,
            _ => Layout::STEREO,
        }
    }

    /// Whether the loudspeakers of a layout are heard one by one, be they real or virtual.
    pub fn plays_bus(&self) -> bool {
        self.layout.is_set() && self.output != Output::Stereo
    }

    /// With the layout of these outputs, unless the user has chosen one.
    pub fn on_bus(&self, outputs: Layout) -> Self {
        Self { layout: self.layout.or(outputs.surround()), ..*self }
    }

    /// Whether these outputs are a stereo bus that carries some of the five loudspeakers.
    pub fn splits_row(&self, outputs: Layout) -> bool {
        self.speaker_pair != SpeakerPair::Off
            && outputs == Layout::STEREO
            && !self.layout.is_set()
            && !self.output.is_at_ears()
    }

    /// As [`Layout::speaker_channels`], with None for a loudspeaker that another bus carries.
    pub fn speaker_channels(&self, outputs: Layout) -> [Option<usize>; 10] {
        let carried: &[usize] = match self.speaker_pair {
            _ if outputs.rows() > 0 => return outputs.speaker_channels(self.order).map(Some),
            SpeakerPair::Off => &[],
            SpeakerPair::Outer => &[0, 4],
            SpeakerPair::Inner => &[1, 3],
            SpeakerPair::Centre => &[2],
        };
        std::array::from_fn(|speaker| carried.iter().position(|&own| own == speaker))
    }

    /// What is really heard on these outputs, with the width in degrees. Two rows fall back to one, five loudspeakers
    /// to a pair, and a layout to its fold-down. A layout is always heard through its loudspeakers.
    pub fn heard_on(&self, outputs: Layout) -> Self {
        let has_layout = self.layout.is_set();
        let fits = if has_layout { outputs.channels() >= self.layout.channels() } else { outputs.rows() > 0 };
        let output = match self.output {
            _ if self.splits_row(outputs) => Output::Speakers,
            Output::Speakers if !fits => Output::Stereo,
            Output::Direct if has_layout => Output::Headphones,
            output => output,
        };
        let has_rows =
            !has_layout && (output.is_at_ears() || (output == Output::Speakers && outputs.rows() == 2));
        Self {
            width: self.curve().degrees(self.width),
            taper: Taper::Degrees,
            output,
            rows: if has_rows { self.rows } else { Rows::One },
            ..*self
        }
    }
}

impl Output {
    pub fn is_at_ears(self) -> bool {
        matches!(self, Self::Headphones | Self::Direct)
    }
}
