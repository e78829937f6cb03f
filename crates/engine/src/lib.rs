//! Widthpot's signal processing: it sets the width of a mono, stereo or five-source signal, for loudspeakers or
//! headphones. It needs no window, host, file or clock, and builds for WebAssembly.
//!
//! ```
//! use widthpot_engine::{Settings, Widener};
//!
//! let mut settings = Settings::stereo();
//! settings.set("width", 45)?;
//! let mut widener = Widener::new(48_000, 2, &settings)?;
//!
//! let side: Vec<f32> = (0..480).map(|frame| 0.1 * (0.2 * frame as f32).sin()).collect();
//! let input = [side.clone(), side.iter().map(|sample| -sample).collect()];
//! let mut output = [[0.0; 480]; 2];
//! widener.process(&input, &mut output);
//! assert!((output[0][8] / input[0][8] - 1.45).abs() < 0.01); // The side is 3.2 dB up.
//! # Ok::<(), widthpot_engine::Error>(())
//! ```

// Much of the crate is reached only through `internal`.
#![cfg_attr(not(feature = "internal"), allow(dead_code, unused_imports))]

mod analysis;
mod api;
mod block;
mod chain;
mod dsp;
mod headphones;
mod hrir;
mod input_switch;
mod latency;
mod layout;
mod loudspeakers;
mod matching;
mod panning;
mod player;
mod settings;
mod sources;
mod surround;

pub use api::{Error, Settings, Widener};

/// What the other Widthpot crates use. It is no part of the released interface, and changes with any release.
#[cfg(feature = "internal")]
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::{prediction, width_match};
    pub use crate::block::{BLOCK, Block, Feed, MAX_CHANNELS};
    pub use crate::chain::{Engine, SETTLING_SECONDS};
    pub use crate::headphones::{bank::FilterBank, correction, stage::HeadFilters, trial_loops::TrialLoops};
    pub use crate::input_switch::{InputSwitch, Take};
    pub use crate::latency::LatencyDelay;
    pub use crate::layout::*;
    pub use crate::panning::listener_pose::ListenerPose;
    pub use crate::player::{Loop, Material, Player, Remix, SHORTEST_LOOP_SECONDS};
    pub use crate::settings::*;

    pub mod analysis {
        pub use crate::analysis::*;
    }
    pub mod dsp {
        pub use crate::dsp::*;
    }
    pub mod hrir {
        pub use crate::hrir::*;
    }
    pub mod panning {
        pub use crate::panning::*;
    }
    pub mod sources {
        pub use crate::sources::*;
    }
    pub mod surround {
        pub use crate::surround::*;
    }
}
