//! Drills as pure, seeded state machines, and their scoring. No audio and no clock.

// Much of the crate is reached only through `internal`.
#![cfg_attr(not(feature = "internal"), allow(dead_code, unused_imports))]

mod audibility;
mod chart;
mod conditions;
mod diagnosis;
mod drill;
#[cfg(test)]
mod drill_tests;
mod exercise;
mod laws;
mod listening_tests;
mod practice;
mod progress;
mod questions;
mod record;
mod restore;
mod round;
mod scaling;
mod staircase;
mod statistics;
mod stimulus;
mod summary;
mod task;
mod threshold;

use drill::Drill;
use exercise::Exercise;
use listening_tests::TARGETS;
use record::{POST_TEST, PRE_TEST, Record, STRICT_POST_TEST, STRICT_PRE_TEST};
use round::Round;
use stimulus::{Disguise, Placing};

/// What the other Widthpot crates use. It is no part of the released interface, and changes with any release.
#[cfg(feature = "internal")]
#[doc(hidden)]
pub mod internal {
    pub use crate::drill::Drill;
    pub use crate::exercise::Exercise;
    pub use crate::listening_tests::{LEVELS_OF_RATING, TARGETS};
    pub use crate::record::{POST_TEST, PRE_TEST, Record, STRICT_POST_TEST, STRICT_PRE_TEST};
    pub use crate::round::{ANCHORS, RAISED_WIDTH, Remarks, Round, Side, Wait};
    pub use crate::stimulus::{Disguise, Placing};
    pub use crate::summary::verdict;

    pub mod audibility {
        pub use crate::audibility::*;
    }
    pub mod chart {
        pub use crate::chart::*;
    }
    pub mod conditions {
        pub use crate::conditions::*;
    }
    pub mod diagnosis {
        pub use crate::diagnosis::*;
    }
    pub mod exercise {
        pub use crate::exercise::*;
    }
    pub mod laws {
        pub use crate::laws::*;
    }
    pub mod practice {
        pub use crate::practice::*;
    }
    pub mod progress {
        pub use crate::progress::*;
    }
    pub mod restore {
        pub use crate::restore::*;
    }
    pub mod scaling {
        pub use crate::scaling::*;
    }
    pub mod statistics {
        pub use crate::statistics::*;
    }
    pub mod threshold {
        pub use crate::threshold::*;
    }
}
