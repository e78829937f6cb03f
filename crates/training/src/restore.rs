//! The Restore drill: a song whose side is too loud or too soft, until the pot is at the reference.

use serde::{Deserialize, Serialize};

/// Where the pot starts, as it does on any track.
pub const START: f32 = 30.0;

/// The places that put a song right. At the start its side is 1.5 to 6 dB off, either way equally often.
pub fn references() -> Vec<f32> {
    (15..=25u8).chain((36..=56).step_by(2)).map(f32::from).collect()
}

/// The part of the song that is wrong.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Band {
    #[default]
    Whole,
    Low,
    Mid,
    High,
}

impl Band {
    pub const ALL: [Self; 4] = [Self::Whole, Self::Low, Self::Mid, Self::High];

    pub fn id(self) -> &'static str {
        ["whole", "low", "mid", "high"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Whole song", "Lows", "Mids", "Highs"][self as usize]
    }

    pub fn find(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|band| band.id().eq_ignore_ascii_case(id.trim()))
    }
}

/// What is wrong with a song.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    pub band: Band,
    /// The place of the pot that gives the original back.
    pub restored_at: f32,
}
