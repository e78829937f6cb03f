//! Widthpot's ear training: it draws the questions of a round, says what to play, scores the answers and gives
//! the rows of the plugin's own log. It has no audio, clock, file or thread, and builds for WebAssembly.
//!
//! ```
//! use widthpot_engine::{Settings, Widener};
//! use widthpot_training::{Exercise, Round, Side, Time};
//!
//! let mut settings = Settings::default();
//! settings.set("output", "stereo")?;
//! let mut widener = Widener::new(48_000, 5, &settings)?;
//! let mut round = Round::new(&Exercise::of("match").unwrap().with_questions(5), &settings, 7);
//! round.set_names("Ada", ["Quintet"; 2]);
//! loop {
//!     round.listen(Side::First);
//!     let reference = round.settings().unwrap();
//!     widener.set_settings(&reference); // Play it, and let the trainee listen for a while.
//!     round.tick(4.0);
//!     round.set_answer(reference.get("width").unwrap().parse()?); // A trainee with perfect ears.
//!     let row = round.submit(None, Time::new(1_900_000_000, 3600).unwrap()).unwrap();
//!     assert_eq!((row.get("answer"), round.verdict().as_deref()), (row.get("reference"), Some("Exactly right")));
//!     if !round.advance() { break }
//! }
//! assert_eq!(round.summary()[0], ("Mean error", "0.0°".into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Much of the crate is reached only through `internal`.
#![cfg_attr(not(feature = "internal"), allow(dead_code, unused_imports))]

mod api;
mod audibility;
mod chart;
mod conditions;
mod course;
#[cfg(test)]
mod course_tests;
mod diagnosis;
#[cfg(test)]
mod drill_tests;
mod drills;
mod exercise;
mod head_search;
mod introduction;
mod laws;
mod log;
mod options;
mod outcome;
mod practice;
mod progress;
mod questions;
mod quiz;
mod random;
mod record;
mod round;
mod scaling;
#[cfg(test)]
mod scoring_tests;
mod standing;
mod statistics;
mod stimulus;
mod summary;
mod threshold;
mod wording;

pub use api::{Exercise, LogRow, Round, Time};
pub use round::Side;

use drills::Drill;
use record::{POST_TEST, PRE_TEST, Record, STRICT_POST_TEST, STRICT_PRE_TEST};
use stimulus::{Disguise, Placing};
use widthpot_engine::internal as engine;

/// What the other Widthpot crates use. It is no part of the released interface, and changes with any release.
#[cfg(feature = "internal")]
#[doc(hidden)]
pub mod internal {
    pub use crate::conditions::SetUp;
    pub use crate::course::{Course, LESSONS, Lesson, place_of as lesson_of};
    pub use crate::drills::diagnose::StereoFault;
    pub use crate::drills::placement::{LEVELS_OF_RATING, TARGETS, place_of};
    pub use crate::drills::{Answer, Drill, DrillOption, Hearing, Needs, height::RAISED_WIDTH};
    pub use crate::exercise::Exercise;
    pub use crate::introduction::{Example, Introduction, Sound};
    pub use crate::outcome::{NextStep, Outcome, Situation};
    pub use crate::quiz::{Programme, Quiz, TakeKey};
    pub use crate::record::{
        POST_TEST, PRE_TEST, Record, STRICT_POST_TEST, STRICT_PRE_TEST, without_seconds,
    };
    pub use crate::round::{ANCHORS, Bookmark, BookmarkChange, Remarks, Round, Side, Wait};
    pub use crate::standing::{Standing, Unfinished};
    pub use crate::stimulus::{Monitoring, Placing, SettingsOverride, placement_room};
    pub use crate::summary::Feedback;
    pub use crate::wording::Scale;

    pub mod audibility {
        pub use crate::audibility::*;
    }
    pub mod chart {
        pub use crate::chart::*;
    }
    pub mod exercise {
        pub use crate::exercise::*;
    }
    pub mod head_search {
        pub use crate::head_search::*;
    }
    pub mod options {
        pub use crate::options::*;
    }
    pub mod laws {
        pub use crate::laws::*;
    }
    pub mod log {
        pub use crate::log::*;
    }
    pub mod practice {
        pub use crate::practice::*;
    }
    pub mod progress {
        pub use crate::progress::*;
    }
    pub mod restore {
        pub use crate::drills::restore::Band;
    }
    pub mod scaling {
        pub use crate::scaling::*;
    }
    pub mod statistics {
        pub use crate::statistics::*;
    }
}
