//! The web trainer's WebAssembly module. One instance is the [`Session`], in a worker. Another is the [`Playback`], in an
//! audio worklet. They share no memory, as that would need special headers, so the first sends the second messages.

#[cfg(target_family = "wasm")]
mod exports;
mod import;
mod music;
pub mod playback;
pub mod protocol;
mod screens;
mod session;
mod song;
mod sound;
mod store;
mod teaching;
#[cfg(not(target_family = "wasm"))]
pub mod test_page;
#[cfg(test)]
mod tests;

pub use playback::Playback;
pub use session::Session;

use widthpot_engine::internal as engine;
use widthpot_files::internal as files;
use widthpot_training::internal as training;
