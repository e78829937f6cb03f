//! The loudspeakers of each layout, at the angles of ITU-R BS.2051, and the orders that their channels come in.

use crate::block::MAX_CHANNELS;
use crate::hrir::Direction;
use crate::settings::{BusOrder, Choice, Surround};

/// Degrees up.
pub const UPPER_LAYER: f32 = 30.0;
pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;
pub const CENTRE: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct BusSpeaker {
    pub name: &'static str,
    pub short_name: &'static str,
    /// The LFE has none.
    pub direction: Option<Direction>,
    /// Its place in a channel mask. WAV, VST3 and CLAP agree on these.
    pub bit: u8,
}

const fn speaker(name: &'static str, short_name: &'static str, azimuth: f32, bit: u8) -> BusSpeaker {
    let elevation = if bit >= FIRST_UPPER_BIT { UPPER_LAYER } else { 0.0 };
    BusSpeaker { name, short_name, direction: Some(Direction { azimuth, elevation }), bit }
}

const FIRST_UPPER_BIT: u8 = 12;
const REAR_BITS: u64 = 0x30;
const SIDE_BITS: u64 = 0x600;

const L: BusSpeaker = speaker("Left", "L", -30.0, 0);
const R: BusSpeaker = speaker("Right", "R", 30.0, 1);
const C: BusSpeaker = speaker("Centre", "C", 0.0, 2);
const LFE: BusSpeaker =
    BusSpeaker { name: "Low-frequency effects", short_name: "LFE", direction: None, bit: 3 };
const LS: BusSpeaker = speaker("Left surround", "Ls", -110.0, 4);
const RS: BusSpeaker = speaker("Right surround", "Rs", 110.0, 5);

const fn tops(front: f32, rear: f32) -> [BusSpeaker; 4] {
    [
        speaker("Left top front", "Ltf", -front, 12),
        speaker("Right top front", "Rtf", front, 14),
        speaker("Left top rear", "Ltr", -rear, 15),
        speaker("Right top rear", "Rtr", rear, 17),
    ]
}

/// System D. System B is its first six.
const SYSTEM_D: [BusSpeaker; 10] = {
    let [ltf, rtf, ltr, rtr] = tops(30.0, 110.0);
    [L, R, C, LFE, LS, RS, ltf, rtf, ltr, rtr]
};

/// System J. System I is its first eight.
const SYSTEM_J: [BusSpeaker; 12] = {
    let [ltf, rtf, ltr, rtr] = tops(45.0, 135.0);
    let (lrs, rrs) = (speaker("Left rear", "Lrs", -135.0, 4), speaker("Right rear", "Rrs", 135.0, 5));
    let (lss, rss) = (speaker("Left side", "Lss", -90.0, 9), speaker("Right side", "Rss", 90.0, 10));
    [L, R, C, LFE, lrs, rrs, lss, rss, ltf, rtf, ltr, rtr]
};

/// An Ambisonic channel alone is in no place, so the test noise plays from these.
const COMPASS: [BusSpeaker; 5] = [
    speaker("Front", "Front", 0.0, 0),
    speaker("Right", "Right", 90.0, 0),
    speaker("Behind", "Behind", 180.0, 0),
    speaker("Left", "Left", -90.0, 0),
    BusSpeaker {
        direction: Some(Direction { azimuth: 0.0, elevation: 90.0 }),
        ..speaker("Above", "Above", 0.0, 0)
    },
];

impl Surround {
    /// False for [`Self::Auto`], which inside the engine means the papers' row or a pair.
    pub fn is_set(self) -> bool {
        self != Self::Auto
    }

    /// All but [`Self::Auto`].
    pub fn layouts() -> impl Iterator<Item = Self> {
        Self::ALL[1..].iter().copied()
    }

    /// This one, or `other` if it is not set.
    pub fn or(self, other: Self) -> Self {
        if self.is_set() { self } else { other }
    }

    /// In WAV's order, where each right loudspeaker follows its left one. Ambisonics has none.
    pub const fn speakers(self) -> &'static [BusSpeaker] {
        match self {
            Self::FiveZero => &[L, R, C, LS, RS],
            Self::FiveOne => SYSTEM_D.split_at(6).0,
            Self::SevenOne => SYSTEM_J.split_at(8).0,
            Self::FiveOneFour => &SYSTEM_D,
            Self::SevenOneFour => &SYSTEM_J,
            Self::Auto | Self::Ambix1 | Self::Ambix2 | Self::Ambix3 => &[],
        }
    }

    pub const fn ambisonic_order(self) -> Option<usize> {
        match self {
            Self::Ambix1 => Some(1),
            Self::Ambix2 => Some(2),
            Self::Ambix3 => Some(3),
            _ => None,
        }
    }

    pub const fn is_ambisonic(self) -> bool {
        self.ambisonic_order().is_some()
    }

    pub const fn channels(self) -> usize {
        match self.ambisonic_order() {
            Some(order) => (order + 1) * (order + 1),
            None => self.speakers().len(),
        }
    }

    pub fn lfe(self) -> Option<usize> {
        self.speakers().iter().position(|speaker| speaker.direction.is_none())
    }

    pub fn has_height(self) -> bool {
        self.is_ambisonic() || self.speakers().iter().any(|speaker| speaker.bit >= FIRST_UPPER_BIT)
    }

    /// Where the test noise plays, in turn.
    pub fn test_places(self) -> &'static [BusSpeaker] {
        if self.is_ambisonic() { &COMPASS } else { self.speakers() }
    }

    /// Zero for Ambisonics, whose channels are no loudspeakers.
    pub fn mask(self) -> u64 {
        self.speakers().iter().map(|speaker| 1 << speaker.bit).sum()
    }

    /// A lone pair of surrounds may be labelled as rear or as side.
    pub fn of_mask(mask: u64) -> Option<Self> {
        let is_sides = mask & (REAR_BITS | SIDE_BITS) == SIDE_BITS;
        let mask = if is_sides { mask ^ SIDE_BITS ^ REAR_BITS } else { mask };
        Self::layouts().find(|layout| mask != 0 && layout.mask() == mask)
    }

    /// Where a bus in this `order` has each channel.
    pub fn places(self, order: BusOrder) -> [usize; MAX_CHANNELS] {
        let rank = |speaker: &BusSpeaker| match (order, speaker.bit) {
            (BusOrder::Wav, bit) => bit,
            (_, bit @ (9 | 10)) => bit - 5,
            (_, bit @ (4 | 5)) => bit + 2,
            (BusOrder::Film, bit @ (1 | 2)) => 3 - bit,
            (BusOrder::Film, 3) => 8,
            (_, bit) => bit,
        };
        let all = self.speakers();
        let place = |speaker: &BusSpeaker| all.iter().filter(|other| rank(other) < rank(speaker)).count();
        std::array::from_fn(|channel| all.get(channel).map_or(channel, place))
    }

    /// Such as "L C R Ls Rs LFE".
    pub fn order_words(self, order: BusOrder) -> String {
        let mut names = vec![""; self.speakers().len()];
        self.speakers()
            .iter()
            .zip(self.places(order))
            .for_each(|(speaker, place)| names[place] = speaker.short_name);
        names.join(" ")
    }
}

#[test]
fn each_order_is_the_one_that_studios_use() {
    let words =
        |layout: Surround| BusOrder::ALL.iter().map(|&order| layout.order_words(order)).collect::<Vec<_>>();
    assert_eq!(words(Surround::FiveZero), ["L R C Ls Rs", "L R C Ls Rs", "L C R Ls Rs"]);
    assert_eq!(words(Surround::FiveOne)[2], "L C R Ls Rs LFE");
    let starts = ["L R C LFE Lrs Rrs Lss Rss", "L R C LFE Lss Rss Lrs Rrs", "L C R Lss Rss Lrs Rrs LFE"];
    assert_eq!(words(Surround::SevenOneFour), starts.map(|start| format!("{start} Ltf Rtf Ltr Rtr")));
}
