//! Decodes Opus packets, which symphonia finds but cannot decode (RFC 7845).

use super::stream::{Chunk, unsupported, vorbis_channel};
use anyhow::{Result, ensure};
use opus_pure::{MAX_PACKET_SAMPLES, OpusMSDecoder};

pub const RATE: u32 = 48_000;

pub struct Opus {
    decoder: OpusMSDecoder,
    gain: f32,
    interleaved: Vec<f32>,
    /// The coder's delay in frames.
    pub pre_skip: u64,
}

impl Opus {
    /// From the identification header of an Ogg stream.
    pub fn new(header: &[u8]) -> Result<Self> {
        ensure!(header.len() >= 19, "its format description is cut off");
        // MP4 keeps the same fields, but as version 0 and big-endian.
        let pair = |at: usize| {
            if header[8] == 0 { [header[at + 1], header[at]] } else { [header[at], header[at + 1]] }
        };
        let (channels, family) = (usize::from(header[9]), header[18]);
        let decoder = OpusMSDecoder::new(RATE as i32, channels, family).ok().filter(|decoder| {
            let layout = decoder.layout();
            let counts = [layout.nb_streams as u8, layout.nb_coupled_streams as u8];
            family == 0 || header[19..].starts_with(&[&counts[..], &layout.mapping[..]].concat())
        });
        Ok(Self {
            decoder: decoder.ok_or_else(|| unsupported("Opus with an unusual channel mapping"))?,
            gain: crate::engine::dsp::db_to_gain(f32::from(i16::from_le_bytes(pair(16))) / 256.0),
            interleaved: vec![0.0; channels * MAX_PACKET_SAMPLES],
            pre_skip: u16::from_le_bytes(pair(10)).into(),
        })
    }

    pub fn channels(&self) -> usize {
        self.decoder.channels()
    }

    pub fn decode(&mut self, packet: &[u8]) -> Result<Chunk> {
        let frames = self.decoder.decode(packet, MAX_PACKET_SAMPLES, &mut self.interleaved)?;
        let channels = self.channels();
        let channel = |channel: usize| {
            let stored = vorbis_channel(channel, channels);
            self.interleaved
                .chunks_exact(channels)
                .take(frames)
                .map(|frame| self.gain * frame[stored])
                .collect()
        };
        Ok((0..channels).map(channel).collect())
    }
}
