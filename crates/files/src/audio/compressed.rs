//! A compressed track in any container that symphonia knows.

use super::opus::{self, Opus};
use super::stream::{Chunk, unsupported};
use super::vorbis::Vorbis;
use super::{Format, Stream};
use crate::engine::Surround;
use anyhow::{Context, Result, anyhow, bail, ensure};
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_ALAC, CODEC_ID_FLAC, CODEC_ID_OPUS, CODEC_ID_VORBIS,
};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::core::packet::Packet;

/// Lossy formats state their length only to within a few packets.
const LENGTH_SLACK: u64 = 4608;

pub enum Decoder {
    Symphonia(Box<dyn AudioDecoder>),
    Opus(Box<Opus>),
    Vorbis(Box<Vorbis>),
}

impl Decoder {
    pub fn new(codec: &AudioCodecParameters) -> Result<Self> {
        if codec.codec == CODEC_ID_OPUS {
            return Ok(Self::Opus(Opus::new(codec.extra_data.as_deref().unwrap_or_default())?.into()));
        }
        if codec.codec == CODEC_ID_VORBIS
            && codec.channels.as_ref().is_some_and(|channels| channels.count() > 2)
        {
            return Ok(Self::Vorbis(Vorbis::new(codec.extra_data.as_deref().unwrap_or_default())?.into()));
        }
        let decoder = symphonia::default::get_codecs().make_audio_decoder(codec, &Default::default());
        decoder.map(Self::Symphonia).map_err(|error| match error {
            Error::Unsupported(_) if codec.codec == CODEC_ID_AAC => {
                unsupported("HE-AAC, or AAC of more than two channels")
            }
            Error::Unsupported(_) => unsupported("an unusual one"),
            error => anyhow!("its format description is damaged ({error})"),
        })
    }

    /// The rate and the count of channels.
    fn format(&self) -> (Option<u32>, usize) {
        match self {
            Self::Opus(opus) => (Some(opus::RATE), opus.channels()),
            Self::Vorbis(vorbis) => {
                (Some(vorbis.identification.audio_sample_rate), vorbis.identification.audio_channels.into())
            }
            Self::Symphonia(decoder) => {
                let (codec, buffer) = (decoder.codec_params(), decoder.last_decoded());
                let rate = Some(buffer.spec().rate()).filter(|&rate| rate > 0).or(codec.sample_rate);
                let stated = codec.channels.as_ref().map_or(0, |channels| channels.count());
                (rate, Some(buffer.spec().channels().count()).filter(|&count| count > 0).unwrap_or(stated))
            }
        }
    }

    pub fn decode(&mut self, packet: &Packet) -> Result<Chunk> {
        let mut chunk = Vec::new();
        match self {
            Self::Symphonia(decoder) => decoder.decode(packet)?.copy_to_vecs_planar(&mut chunk),
            Self::Opus(opus) => chunk = opus.decode(&packet.data)?,
            Self::Vorbis(vorbis) => chunk = vorbis.decode(&packet.data)?,
        }
        if !matches!(self, Self::Symphonia(_)) {
            let padding = packet.trim_end.get() as usize;
            chunk.iter_mut().for_each(|channel| channel.truncate(channel.len().saturating_sub(padding)));
        }
        Ok(chunk)
    }
}

/// Call [`Self::open`], correct what the container is wrong about, and then take the [`Self::stream`].
pub struct Track {
    reader: Box<dyn FormatReader>,
    id: u32,
    decoder: Decoder,
    is_lossless: bool,
    /// As stated, with any delay of the coder's that the container does not remove.
    frames: Option<u64>,
    /// Frames to drop at the start, and how many to keep after them.
    pub trim: (u64, Option<u64>),
}

impl Track {
    pub fn open(source: Box<dyn MediaSource>) -> Result<Self> {
        let source = MediaSourceStream::new(source, Default::default());
        let probe = symphonia::default::get_probe();
        let reader = probe.probe(&Default::default(), source, Default::default(), Default::default());
        let reader = reader.map_err(|error| match error {
            Error::IoError(_) => anyhow!(super::chunks::CUT_OFF),
            Error::Unsupported(what) => {
                anyhow!("it uses a part of its format that Widthpot does not read ({what})")
            }
            error => anyhow!("it is damaged ({error})"),
        })?;
        let track =
            reader.default_track(TrackType::Audio).context("it holds no audio that Widthpot reads")?;
        let codec =
            track.codec_params.as_ref().and_then(|codec| codec.audio()).context("it holds no audio")?;
        let decoder = Decoder::new(codec)?;
        let delay = if let Decoder::Opus(opus) = &decoder { opus.pre_skip } else { 0 };
        // A recording of a broadcast counts from when that began.
        let frames = track.num_frames.map(|end| end.saturating_sub(track.start_ts.get().max(0) as u64));
        let (id, is_lossless) = (track.id, [CODEC_ID_FLAC, CODEC_ID_ALAC].contains(&codec.codec));
        Ok(Self {
            id,
            decoder,
            is_lossless,
            frames: frames.filter(|&frames| frames > 0),
            trim: (delay, None),
            reader,
        })
    }

    pub fn of_unknown_length(self) -> Self {
        self.of_length(None)
    }

    /// For a container that may count its last packet as a whole one.
    pub fn shorter_by(self, frames: u64) -> Self {
        Self { frames: self.frames.map(|stated| stated.saturating_sub(frames).max(1)), ..self }
    }

    pub fn of_length(self, frames: Option<u64>) -> Self {
        Self { frames, ..self }
    }

    pub fn rate(&self) -> Result<u32> {
        self.decoder.format().0.context("it names no sample rate")
    }

    /// The value of the first tag whose name ends in `name`.
    pub fn tag(&mut self, name: &str) -> Option<String> {
        let mut metadata = self.reader.metadata();
        let mut tags = metadata.skip_to_latest()?.media.tags.iter().map(|tag| &tag.raw);
        Some(tags.find(|tag| tag.key.to_uppercase().ends_with(&name.to_uppercase()))?.value.to_string())
    }

    pub fn stream(mut self) -> Result<Stream> {
        let format = Format { rate: self.rate()?, channels: self.decoder.format().1, frames: self.frames };
        ensure!(format.channels > 0, "it holds no audio");
        let is_xiph = matches!(self.decoder, Decoder::Opus(_) | Decoder::Vorbis(_));
        let (mut frames, (delay, kept)) = (0, self.trim);
        let mut stream = Stream::new(format, move || {
            let chunk =
                self.next().map_err(|error| anyhow!("it is damaged after {frames} frames ({error})"))?;
            let Some(chunk) = chunk else { return self.check_length(frames).map(|()| None) };
            ensure!(chunk.len() == format.channels, "its channel count changes part-way");
            frames += chunk[0].len() as u64;
            Ok(Some(chunk))
        });
        // These formats have no other name for six channels. Nor have they for five, but those are more
        // often five sources than a surround mix.
        stream.mask = match format.channels {
            6 => Surround::FiveOne.mask(),
            8 if is_xiph => Surround::SevenOne.mask(),
            _ => 0,
        };
        Ok(stream.trimmed(delay, kept))
    }

    fn next(&mut self) -> Result<Option<Chunk>> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.id => {
                    return self.decoder.decode(&packet).map(Some);
                }
                Ok(Some(_)) => {}
                Ok(None) => return Ok(None),
                Err(Error::IoError(error)) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
                    return Ok(None);
                }
                Err(error) => bail!(error),
            }
        }
    }

    /// symphonia passes over a damaged packet, so this is also where one shows.
    fn check_length(&self, frames: u64) -> Result<()> {
        let stated = self.frames.unwrap_or(0);
        let slack = if self.is_lossless { 0 } else { LENGTH_SLACK.min(stated / 100) };
        ensure!(frames + slack >= stated, "it is cut off or damaged: {frames} of {stated} frames are there");
        ensure!(frames > 0, "it holds no audio");
        Ok(())
    }
}
