//! Reads and writes audio files as streams.

mod aiff_reader;
mod caf_reader;
mod chunks;
mod compressed;
mod content;
mod flac_reader;
mod joined;
mod mp3_reader;
mod mp4_reader;
mod ogg_reader;
mod open;
mod opus;
mod pcm;
mod resampled;
mod section;
mod stream;
mod tags;
mod vorbis;
mod wav_header;
mod wav_reader;
mod writer;

pub use content::is_audio;
pub use joined::stems;
pub use resampled::resampled;
pub use stream::{Format, RATES, Stream};
pub use writer::{AudioWriter, Encoding};
