//! Audio and SOFA files, result logs and the user's folders.

// Much of the crate is reached only through `internal`.
#![cfg_attr(not(feature = "internal"), allow(dead_code, unused_imports))]

mod audio;
mod built_in;
mod disk;
mod exercises;
mod folders;
mod form;
mod heads;
mod kind;
mod log;
mod material;
mod preferences;
mod presets;
mod reference;
mod saved_path;
mod sofa;
mod split;
mod stem_names;
mod store;
mod text;

use disk::{cause, draft_of, files_in, is_device_name, is_held_open, read_at_most, sync};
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
    pub mod built_in {
        pub use crate::built_in::*;
    }
    pub mod exercises {
        pub use crate::exercises::*;
    }
    pub mod folders {
        pub use crate::folders::*;
    }
    pub mod heads {
        pub use crate::heads::*;
    }
    pub mod kind {
        pub use crate::kind::*;
    }
    pub mod log {
        pub use crate::log::*;
    }
    pub mod material {
        pub use crate::material::*;
    }
    pub mod preferences {
        pub use crate::preferences::*;
    }
    pub mod presets {
        pub use crate::presets::*;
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
