//! Reads and writes audio files as streams.

mod adts_reader;
mod aiff_header;
mod aiff_reader;
mod caf_reader;
mod channel_layout;
mod chunks;
mod compressed;
mod content;
mod flac_reader;
mod joined;
// The browser writes no audio.
#[cfg(not(target_family = "wasm"))]
pub mod metadata;
mod mp3_reader;
mod mp4;
mod ogg_reader;
mod open;
mod opus;
mod pcm;
mod resampled;
mod section;
mod stream;
mod tags;
mod tracks;
mod vorbis;
mod wav_header;
mod wav_reader;
mod writer;

pub use content::{Content, content_of, is_audio};
pub use joined::stems;
pub use resampled::resampled;
pub use stream::{Chunk, Format, RATES, Stream};
pub use writer::{AudioWriter, Encoding, Extras};
