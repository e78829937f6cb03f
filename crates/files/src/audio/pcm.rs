//! Samples that are stored plainly, one frame after another.

use super::section::{Section, number};
use super::{Format, Stream};
use anyhow::{Result, ensure};
use std::io::Read;
use std::ops::Range;

const FRAMES_PER_READ: u64 = 8192;
/// A header can state any count, and each costs memory.
const MAX_CHANNELS: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Signed,
    Unsigned,
    Float,
    ALaw,
    MuLaw,
}

#[derive(Clone, Copy)]
pub struct Pcm {
    pub kind: Kind,
    pub bytes: usize,
    pub big_endian: bool,
}

impl Pcm {
    fn decode(self, sample: &[u8]) -> f32 {
        let bits = number(sample, self.big_endian);
        // G.711: a sign, three bits of exponent and four of mantissa.
        let parts = |code: u64| (if bits & 0x80 == 0 { -1.0 } else { 1.0 }, code >> 4 & 7, code & 15);
        match self.kind {
            Kind::Float if self.bytes == 4 => f32::from_bits(bits as u32),
            Kind::Float => f64::from_bits(bits) as f32,
            Kind::Unsigned => (bits as f32 - 128.0) / 128.0,
            Kind::Signed => (bits << (64 - 8 * self.bytes)) as i64 as f32 / -(i64::MIN as f32),
            Kind::MuLaw => {
                let (sign, exponent, mantissa) = parts(!bits);
                sign * (((8 * mantissa + 132) << exponent) - 132) as f32 / 32_768.0
            }
            Kind::ALaw => {
                let (sign, exponent, mantissa) = parts(bits ^ 0x55);
                let size = if exponent == 0 { 16 * mantissa + 8 } else { (8 * mantissa + 132) << exponent };
                sign * size as f32 / 32_768.0
            }
        }
    }

    /// One channel, from the byte at which its first sample begins. The usual encodings have loops of their own.
    fn channel(self, bytes: &[u8], first: usize, frame_bytes: usize) -> Vec<f32> {
        let samples = bytes.chunks_exact(frame_bytes).map(|frame| &frame[first..first + self.bytes]);
        let scaled = |bytes: [u8; 4]| i32::from_le_bytes(bytes) as f32 / -(i32::MIN as f32);
        match (self.kind, self.bytes, self.big_endian) {
            (Kind::Signed, 2, false) => samples.map(|b| scaled([0, 0, b[0], b[1]])).collect(),
            (Kind::Signed, 3, false) => samples.map(|b| scaled([0, b[0], b[1], b[2]])).collect(),
            (Kind::Float, 4, false) => {
                samples.map(|b| f32::from_le_bytes([b[0], b[1], b[2], b[3]])).collect()
            }
            _ => samples.map(|sample| self.decode(sample)).collect(),
        }
    }

    /// The samples in `range` of the file.
    pub fn stream(
        self,
        file: &Section,
        (range, warning): (Range<u64>, Option<&str>),
        rate: u32,
        channels: usize,
    ) -> Result<Stream> {
        let frame_bytes = self.frame_bytes(channels)?;
        let [present, stated] =
            [file.part(range.clone()).len(), range.end - range.start].map(|bytes| bytes / frame_bytes);
        ensure!(present >= stated, "it is cut off: {present} of {stated} frames are there");
        let mut stream = self.stream_of_runs(file, vec![range], rate, channels)?;
        stream.warnings.extend(warning.map(String::from));
        Ok(stream)
    }

    fn frame_bytes(self, channels: usize) -> Result<u64> {
        let known = matches!((self.kind, self.bytes), (Kind::Float, 4 | 8) | (Kind::Signed, 1..=8));
        ensure!(
            known || (self.bytes == 1 && self.kind != Kind::Float),
            "samples of {} bits are not supported",
            8 * self.bytes
        );
        ensure!(channels <= MAX_CHANNELS, "it has {channels} channels, which is more than can be read");
        ensure!(channels > 0, "it has no channels");
        Ok((self.bytes * channels) as u64)
    }

    /// The whole frames in each of these parts of the file.
    pub fn stream_of_runs(
        self,
        file: &Section,
        runs: Vec<Range<u64>>,
        rate: u32,
        channels: usize,
    ) -> Result<Stream> {
        let (frame_bytes, file) = (self.frame_bytes(channels)?, file.clone());
        let frames_in = move |run: &Range<u64>| (run.end - run.start) / frame_bytes;
        let format =
            Format { rate, channels, frames: Some(runs.iter().map(frames_in).fold(0, u64::saturating_add)) };
        let mut reads = runs.into_iter().flat_map(move |run| {
            let (end, step) = (run.start + frames_in(&run) * frame_bytes, FRAMES_PER_READ * frame_bytes);
            (run.start..end).step_by(step as usize).map(move |at| at..end.min(at + step))
        });
        let mut bytes = Vec::new();
        let mut stream = Stream::new(format, move || {
            let Some(range) = reads.next() else { return Ok(None) };
            bytes.resize((range.end - range.start) as usize, 0);
            file.part(range).read_exact(&mut bytes)?;
            Ok(Some(
                (0..channels)
                    .map(|channel| self.channel(&bytes, channel * self.bytes, frame_bytes as usize))
                    .collect(),
            ))
        });
        stream.bits = (self.kind != Kind::Float).then_some(8 * self.bytes as u32);
        Ok(stream)
    }
}
