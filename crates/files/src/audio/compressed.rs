//! A compressed track, from a container that symphonia knows or from a list of packets.

use super::opus::{self, Opus};
use super::section::Section;
use super::stream::{Chunk, unsupported};
use super::vorbis::Vorbis;
use super::{Format, Stream, tracks};
use crate::engine::Surround;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::ops::Range;
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_ALAC, CODEC_ID_FLAC, CODEC_ID_MP3, CODEC_ID_OPUS, CODEC_ID_VORBIS,
};
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error;
use symphonia::core::formats::FormatReader;
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

/// Lossy formats state their length only to within a few packets.
const LENGTH_SLACK: u64 = 4608;

const MAX_PACKET_BYTES: u64 = 10_000_000;

/// `settings` are the decoder's own, as the container keeps them.
pub fn parameters(codec: AudioCodecId, rate: u32, mut settings: &[u8]) -> AudioCodecParameters {
    if codec == CODEC_ID_ALAC {
        // Writers wrap these 24 bytes in many ways.
        while settings.len() > 24 && matches!(&settings[4..8], b"frma" | b"alac") {
            settings = &settings[12..];
        }
        settings = &settings[..settings.len().min(24)];
    }
    let mut parameters = AudioCodecParameters::new();
    parameters.for_codec(codec).with_sample_rate(rate).extra_data =
        (!settings.is_empty()).then(|| settings.into());
    parameters
}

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

type Packets = Box<dyn FnMut() -> Result<Option<Packet>> + Send>;

fn packets_of(mut reader: Box<dyn FormatReader>, id: u32) -> Packets {
    Box::new(move || {
        loop {
            match reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != id => {}
                Ok(packet) => return Ok(packet),
                Err(Error::IoError(error)) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
                    return Ok(None);
                }
                Err(error) => bail!(error),
            }
        }
    })
}

/// Open it, correct what the container is wrong about, and then take the [`Self::stream`].
pub struct Track {
    packets: Packets,
    decoder: Decoder,
    /// The rate and the count of channels.
    format: (Option<u32>, usize),
    /// Of a sample, if the coding is lossless.
    bits: Option<u32>,
    /// As stated, with any delay of the coder's that the container does not remove.
    frames: Option<u64>,
    /// Frames to drop at the start, and how many to keep after them.
    pub trim: (u64, Option<u64>),
    /// The names are in capitals.
    pub tags: Vec<(String, String)>,
    note: Option<String>,
}

impl Track {
    fn new(codec: &AudioCodecParameters, packets: Packets) -> Result<Self> {
        let decoder = Decoder::new(codec)?;
        let delay = if let Decoder::Opus(opus) = &decoder { opus.pre_skip } else { 0 };
        let bits = match (&decoder, codec.codec) {
            (Decoder::Symphonia(decoder), CODEC_ID_FLAC) => decoder.codec_params().bits_per_sample,
            (_, CODEC_ID_ALAC) => {
                codec.extra_data.as_ref().and_then(|settings| settings.get(5)).map(|&bits| bits.into())
            }
            _ => None,
        };
        let (format, trim) = (decoder.format(), (delay, None));
        Ok(Self { packets, decoder, format, bits, frames: None, trim, tags: Vec::new(), note: None })
    }

    pub fn open(source: Box<dyn MediaSource>) -> Result<Self> {
        Self::open_numbered(source, None)
    }

    /// `wanted` counts its audio tracks from 1.
    pub fn open_numbered(source: Box<dyn MediaSource>, wanted: Option<usize>) -> Result<Self> {
        let source = MediaSourceStream::new(source, Default::default());
        let probe = symphonia::default::get_probe();
        let reader = probe.probe(&Default::default(), source, Default::default(), Default::default());
        let mut reader = reader.map_err(|error| match error {
            Error::IoError(_) => anyhow!(super::chunks::CUT_OFF),
            Error::Unsupported(what) => {
                anyhow!("it uses a part of its format that Widthpot does not read ({what})")
            }
            error => anyhow!("it is damaged ({error})"),
        })?;
        let all = Vec::from_iter(
            reader.tracks().iter().filter_map(|track| Some((track, track.codec_params.as_ref()?.audio()?))),
        );
        ensure!(!all.is_empty(), "it holds no audio that Widthpot reads");
        let (chosen, note) = tracks::choose(all.len(), None, wanted)?;
        let (track, codec) = (all[chosen].0, all[chosen].1.clone());
        // A recording of a broadcast counts from when that began.
        let frames = track.num_frames.map(|end| end.saturating_sub(track.start_ts.get().max(0) as u64));
        let id = track.id;
        let tags = reader.metadata().skip_to_latest().map(|latest| {
            latest
                .media
                .tags
                .iter()
                .map(|tag| (tag.raw.key.to_uppercase(), tag.raw.value.to_string()))
                .collect()
        });
        let frames = frames.filter(|&frames| frames > 0);
        Ok(Self {
            frames,
            tags: tags.unwrap_or_default(),
            note,
            ..Self::new(&codec, packets_of(reader, id))?
        })
    }

    /// Each of `ranges` is one packet.
    pub fn of_packets(codec: &AudioCodecParameters, file: Section, ranges: Vec<Range<u64>>) -> Result<Self> {
        let read = move |range: Range<u64>| {
            ensure!(range.end - range.start <= MAX_PACKET_BYTES, "a packet is impossibly large");
            Ok(Packet::new(
                0,
                Timestamp::ZERO,
                Duration::ZERO,
                file.bytes(range.start, (range.end - range.start) as usize)?,
            ))
        };
        let first = ranges.first().cloned().map(&read).context("it holds no audio")??;
        let mut ranges = ranges.into_iter();
        let mut track = Self::new(codec, Box::new(move || ranges.next().map(&read).transpose()))?;
        // Only its frames tell how many channels it has.
        if codec.codec == CODEC_ID_MP3 {
            ensure!(first.data.get(1).is_none_or(|byte| byte & 6 == 2), unsupported("MP2"));
            let mut trial = Decoder::new(codec)?;
            trial.decode(&first).map_err(|error| anyhow!("it is damaged ({error})"))?;
            track.format = trial.format();
        }
        Ok(track)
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
        self.format.0.context("it names no sample rate")
    }

    /// `name` is in capitals.
    pub fn tag(&self, name: &str) -> Option<String> {
        self.tags.iter().find(|tag| tag.0 == name).map(|tag| tag.1.clone())
    }

    pub fn stream(mut self) -> Result<Stream> {
        let format = Format { rate: self.rate()?, channels: self.format.1, frames: self.frames };
        ensure!(format.channels > 0, "it holds no audio");
        let is_xiph = matches!(self.decoder, Decoder::Opus(_) | Decoder::Vorbis(_));
        let is_alac =
            matches!(&self.decoder, Decoder::Symphonia(own) if own.codec_params().codec == CODEC_ID_ALAC);
        let has_five_in_front = is_alac && format.channels == 8;
        let (mut frames, (delay, kept), bits, note) = (0, self.trim, self.bits, self.note.take());
        let mut stream = Stream::new(format, move || {
            let chunk =
                self.next().map_err(|error| anyhow!("it is damaged after {frames} frames ({error})"))?;
            let Some(mut chunk) = chunk else { return self.check_length(frames).map(|()| None) };
            ensure!(chunk.len() == format.channels, "its channel count changes part-way");
            frames += chunk[0].len() as u64;
            // symphonia has the inner front pair before the surround pair, and WAV after it.
            if has_five_in_front {
                chunk[4..].rotate_left(2);
            }
            Ok(Some(chunk))
        });
        // These formats have no other name for six channels. Nor have they for five, but those are more
        // often five sources than a surround mix.
        stream.mask = match format.channels {
            6 => Surround::FiveOne.mask(),
            8 if is_xiph => Surround::SevenOne.mask(),
            8 if has_five_in_front => 0xFF,
            _ => 0,
        };
        (stream.bits, stream.warnings) = (bits, Vec::from_iter(note));
        Ok(stream.trimmed(delay, kept))
    }

    fn next(&mut self) -> Result<Option<Chunk>> {
        (self.packets)()?.map(|packet| self.decoder.decode(&packet)).transpose()
    }

    /// symphonia passes over a damaged packet, so this is also where one shows.
    fn check_length(&self, frames: u64) -> Result<()> {
        let stated = self.frames.unwrap_or(0);
        let slack = if self.bits.is_some() { 0 } else { LENGTH_SLACK.min(stated / 100) };
        ensure!(frames + slack >= stated, "it is cut off or damaged: {frames} of {stated} frames are there");
        ensure!(frames > 0, "it holds no audio");
        Ok(())
    }
}
