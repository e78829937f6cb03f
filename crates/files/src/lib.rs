//! Widthpot's files. It reads and writes [`Audio`], and loads a [`Preset`] for `widthpot-engine`.
//!
//! ```
//! use widthpot_engine::{Settings, Widener};
//! use widthpot_files::{Audio, Encoding, Preset};
//!
//! # let folder = tempfile::tempdir()?;
//! # let [song, wider] = ["song.wav", "wider.flac"].map(|name| folder.path().join(name));
//! # let tone = (0..4800).map(|frame| 0.1 * (0.2 * frame as f32).sin()).collect();
//! # Audio::new(48_000, vec![tone])?.write(&song, Encoding::Wav24)?;
//! let input = Audio::read(&song)?;
//! let mut settings = Settings::stereo();
//! Preset::built_in("mono-to-stereo")?.apply(&mut settings);
//!
//! let mut widener = Widener::new(input.sample_rate(), input.channels().len(), &settings)?;
//! let mut output = vec![vec![0.0; input.frames()]; widener.output_channels()];
//! widener.process(input.channels(), &mut output);
//! assert_ne!(output[0], output[1]);
//!
//! Audio::new(input.sample_rate(), output)?.write(&wider, Encoding::Flac24)?;
//! # assert_eq!(Audio::read(&wider)?.frames(), 4800);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Much of the crate is reached only through `internal`.
#![cfg_attr(not(feature = "internal"), allow(dead_code, unused_imports))]

mod api;
mod audio;
mod bookmarks;
mod built_in;
mod correction;
mod disk;
mod exercises;
mod folders;
mod form;
mod gradebook;
mod heads;
mod kind;
mod link;
mod log;
mod material;
mod own_files;
mod playlist;
mod preferences;
mod presets;
mod reading;
mod reference;
mod saved_path;
mod sofa;
mod split;
mod stem_names;
mod store;
mod text;

pub use api::{Audio, Encoding, Error, Preset};

use disk::{cause, files_in, is_device_name, is_held_open, read_at_most, sync};
use widthpot_engine::internal as engine;
use widthpot_training::internal as training;

/// What the other Widthpot crates use. It is no part of the released interface, and changes with any release.
#[cfg(feature = "internal")]
#[doc(hidden)]
pub mod internal {
    pub use crate::disk::{cause, files_in, read_at_most, short_name};

    pub mod audio {
        pub use crate::audio::*;
    }
    pub mod bookmarks {
        pub use crate::bookmarks::*;
    }
    pub mod built_in {
        pub use crate::built_in::*;
    }
    pub mod correction {
        pub use crate::correction::*;
    }
    pub mod exercises {
        pub use crate::exercises::*;
    }
    pub mod folders {
        pub use crate::folders::*;
    }
    pub mod gradebook {
        pub use crate::gradebook::*;
    }
    pub mod heads {
        pub use crate::heads::*;
    }
    pub mod kind {
        pub use crate::kind::*;
    }
    pub mod link {
        pub use crate::link::*;
    }
    pub mod log {
        pub use crate::log::*;
    }
    pub mod material {
        pub use crate::material::*;
    }
    pub mod playlist {
        pub use crate::playlist::*;
    }
    pub mod preferences {
        pub use crate::preferences::*;
    }
    pub mod presets {
        pub use crate::presets::*;
    }
    pub mod reading {
        pub use crate::reading::*;
    }
    pub mod reference {
        pub use crate::reference::*;
    }
    pub mod saved_path {
        pub use crate::saved_path::*;
    }
    pub mod sofa {
        pub use crate::sofa::*;
    }
    pub mod split {
        pub use crate::split::*;
    }
    pub mod stem_names {
        pub use crate::stem_names::*;
    }
    pub mod store {
        pub use crate::store::*;
    }
    pub mod text {
        pub use crate::text::*;
    }
}
