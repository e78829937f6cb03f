//! Samples that are stored plainly, one frame after another.

use super::section::{Section, number};
use super::{Format, Stream};
use anyhow::{Context, Result, ensure};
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
        let known = matches!((self.kind, self.bytes), (Kind::Float, 4 | 8) | (Kind::Signed, 1..=8));
        ensure!(
            known || (self.bytes == 1 && self.kind != Kind::Float),
            "samples of {} bits are not supported",
            8 * self.bytes
        );
        ensure!(channels <= MAX_CHANNELS, "it has {channels} channels, which is more than can be read");
        let (frame_bytes, mut samples) = (self.bytes * channels, file.part(range.clone()));
        let present = samples.len().checked_div(frame_bytes as u64).context("it has no channels")?;
        let mut left = (range.end - range.start) / frame_bytes as u64;
        ensure!(present >= left, "it is cut off: {present} of {left} frames are there");
        let mut bytes = Vec::new();
        let mut stream = Stream::new(Format { rate, channels, frames: Some(left) }, move || {
            let frames = left.min(FRAMES_PER_READ);
            left -= frames;
            bytes.resize(frames as usize * frame_bytes, 0);
            samples.read_exact(&mut bytes)?;
            let channel = |channel: usize| self.channel(&bytes, channel * self.bytes, frame_bytes);
            Ok((frames > 0).then(|| (0..channels).map(channel).collect()))
        });
        stream.warnings.extend(warning.map(String::from));
        Ok(stream)
    }
}
