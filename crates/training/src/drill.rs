//! The kinds of drill, and their names in logs and on screen.

macro_rules! drills {
    ($($variant:ident = $id:literal, $name:literal, $task:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        pub enum Drill { $(#[serde(rename = $id)] $variant),+ }

        impl Drill {
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            pub fn id(self) -> &'static str {
                match self { $(Self::$variant => $id),+ }
            }

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }

            /// What the trainee has to do.
            pub fn task(self) -> &'static str {
                match self { $(Self::$variant => $task),+ }
            }
        }
    };
}

drills! {
    Learn = "learn", "Learn", "Explore the pot freely, and get to know five anchor widths.";
    Match = "match", "Match",
        "Switch between a hidden reference and your answer. Move the pot until they sound equally wide.";
    Memory = "memory", "Memory", "The reference plays once. After a pause, set the width that you remember.";
    Name = "name", "Name it", "Hear one width and state it, with nothing to compare.";
    Transfer = "transfer", "Transfer", "Match a width on other material, or in another room.";
    Restore = "restore", "Restore", "A stereo song plays too wide or too narrow. Move the pot until it is right again.";
    Threshold = "threshold", "Threshold",
        "Which of two is wider? They close in on the smallest difference that you can hear.";
    Scale = "scale", "Scale", "Which pair differs more? Your answers give your own scale for the pot.";
    HeightMatch = "height-match", "Match height", "Switch between a hidden reference and your answer. Move the bar until they sound equally high.";
    Height = "height", "Height test", "Say how high each sound is. Your answers can tune Height to your ears.";
    Placement = "placement", "Placement test", "Steer a noise to each of seven targets. Your answers can tune stereo panning for a moving listener.";
}

impl Drill {
    /// By id or name, in any letter case.
    pub fn find(text: &str) -> Option<Self> {
        let is_named = |drill: &Self| {
            [drill.id(), drill.name()].iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
        };
        Self::ALL.iter().copied().find(is_named)
    }

    /// Whether the answer is one of two sounds, and not a place on the pot.
    pub fn is_choice(self) -> bool {
        matches!(self, Self::Threshold | Self::Scale)
    }

    pub fn has_height(self) -> bool {
        matches!(self, Self::HeightMatch | Self::Height)
    }

    /// Whether it is one of the papers' tests, which play one source and have no right answer.
    pub fn is_listening_test(self) -> bool {
        matches!(self, Self::Height | Self::Placement)
    }

    /// Whether it asks about the width of five sources.
    pub fn spreads_sources(self) -> bool {
        self.matches_width() || self.is_choice()
    }

    pub fn can_be_strict(self) -> bool {
        self.matches_width() || matches!(self, Self::Threshold | Self::Restore)
    }

    /// Whether the answer is an attempt at the reference's width.
    pub fn matches_width(self) -> bool {
        matches!(self, Self::Match | Self::Memory | Self::Name | Self::Transfer)
    }
}
