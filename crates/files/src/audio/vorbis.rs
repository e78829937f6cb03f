//! Decodes Vorbis of more than two channels. symphonia 0.6 undoes their coupling in the wrong order, which
//! mixes them up.

use super::stream::{Chunk, vorbis_channel};
use anyhow::{Context, Result};
use lewton::audio::{PreviousWindowRight, read_audio_packet_generic};
use lewton::header::{IdentHeader, SetupHeader, read_header_ident, read_header_setup};

const IDENTIFICATION_BYTES: usize = 30;

pub struct Vorbis {
    pub identification: IdentHeader,
    setup: SetupHeader,
    overlap: PreviousWindowRight,
}

impl Vorbis {
    /// From the identification header, followed by the setup header.
    pub fn new(headers: &[u8]) -> Result<Self> {
        let (first, second) =
            headers.split_at_checked(IDENTIFICATION_BYTES).context("its format description is cut off")?;
        let identification = read_header_ident(first).context("its format description is damaged")?;
        let sizes = (identification.blocksize_0, identification.blocksize_1);
        let setup = read_header_setup(second, identification.audio_channels, sizes)
            .context("its format description is damaged")?;
        Ok(Self { identification, setup, overlap: PreviousWindowRight::new() })
    }

    pub fn decode(&mut self, packet: &[u8]) -> Result<Chunk> {
        let mut stored: Chunk =
            read_audio_packet_generic(&self.identification, &self.setup, packet, &mut self.overlap)?;
        let channels = stored.len();
        Ok((0..channels)
            .map(|channel| std::mem::take(&mut stored[vorbis_channel(channel, channels)]))
            .collect())
    }
}
