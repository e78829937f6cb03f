//! The two pictures of Mix, and the names of the bands in them.

pub const BAND_NAMES: [&str; 3] = ["low", "mid", "high"];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Stage,
    Frequency,
}

pub const TABS: [(Tab, &str, &str); 2] = [
    (Tab::Stage, "Stage", "Where the sound sits, from left to right"),
    (Tab::Frequency, "Frequency", "How wide the sound is, from bass to treble"),
];
