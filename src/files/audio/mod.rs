//! Reads and writes audio files as streams.

mod aiff_reader;
mod compressed;
mod open;
mod pcm;
mod resampled;
mod stems;
mod stream;
mod wav_reader;
mod wav_writer;

pub use resampled::resampled;
pub use stems::stems;
pub use stream::{Format, Stream};
pub use wav_writer::WavWriter;
