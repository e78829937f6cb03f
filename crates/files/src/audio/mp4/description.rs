//! How a track is coded, from its sample description. QuickTime's has three versions, and ISO's is the first of them.

use super::boxes::{self, field, find};
use crate::audio::compressed::parameters;
use crate::audio::pcm::{Kind, Pcm};
use crate::audio::stream::unsupported;
use anyhow::{Context, Result, bail};
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::*;

const DAMAGED: &str = "its format description is damaged";

pub enum Coding {
    Plain(Pcm),
    Compressed(AudioCodecParameters),
}

pub struct Description {
    pub coding: Coding,
    pub rate: u32,
    pub channels: usize,
    /// Core Audio's. It holds a tag that is not known where the file has ISO's in its place.
    pub layout: Vec<u8>,
}

impl Description {
    /// `ticks` are those of the track's second, which stand in for a rate that does not fit its field.
    pub fn read(list: &[u8], ticks: u32) -> Result<Self> {
        let (code, entry) = boxes::all(list.get(8..).unwrap_or_default()).next().context(DAMAGED)?;
        let get = |at, width| field(entry, at, width).context(DAMAGED);
        // ISO's own version 1 is told by the list's version, and has no more fields.
        let version = if list[0] == 0 { get(8, 2)? } else { 0 };
        let (channels, bits, rate, flags, rest) = match version {
            2 => (get(40, 4)?, get(48, 4)?, f64::from_bits(get(32, 8)?).round() as u32, get(52, 4)?, 64),
            _ => (get(16, 2)?, get(18, 2)?, get(24, 2)? as u32, 0, if version == 1 { 44 } else { 28 }),
        };
        let rate = if rate <= 1 || (ticks > 0xFFFF && ticks.is_multiple_of(rate)) || rate == ticks & 0xFFFF {
            ticks
        } else {
            rate
        };
        let rest = entry.get(rest..).unwrap_or_default();
        // QuickTime keeps a coder's settings one box deeper.
        let child = |name| find(rest, &[name]).or_else(|| find(rest, &[b"wave", name]));
        let settings = |name, start: usize| child(name).and_then(|body| body.get(start..)).context(DAMAGED);
        let is_big = child(b"enda").and_then(|body| field(body, 0, 2)).is_none_or(|is_little| is_little == 0);
        let plain = |kind, bits: u64, big_endian| {
            Coding::Plain(Pcm { kind, bytes: bits.div_ceil(8) as usize, big_endian })
        };
        let compressed = |codec, settings: &[u8]| Coding::Compressed(parameters(codec, rate, settings));
        let coding = match code {
            b"raw " | b"NONE" if bits == 8 => plain(Kind::Unsigned, bits, true),
            b"twos" | b"raw " | b"NONE" => plain(Kind::Signed, bits, is_big),
            b"sowt" => plain(Kind::Signed, bits, false),
            b"in24" => plain(Kind::Signed, 24, is_big),
            b"in32" => plain(Kind::Signed, 32, is_big),
            b"fl32" => plain(Kind::Float, 32, is_big),
            b"fl64" => plain(Kind::Float, 64, is_big),
            b"alaw" => plain(Kind::ALaw, 8, true),
            b"ulaw" => plain(Kind::MuLaw, 8, true),
            b"lpcm" if flags & 1 != 0 => plain(Kind::Float, bits, flags & 2 != 0),
            b"lpcm" if get(56, 4)? * 8 != bits * channels => {
                return Err(unsupported("PCM with padded samples"));
            }
            b"lpcm" => {
                plain(if flags & 4 == 0 { Kind::Unsigned } else { Kind::Signed }, bits, flags & 2 != 0)
            }
            b"ipcm" | b"fpcm" => {
                let &[order, bits, ..] = settings(b"pcmC", 4)? else { bail!(DAMAGED) };
                plain(if code == b"ipcm" { Kind::Signed } else { Kind::Float }, bits.into(), order & 1 == 0)
            }
            b"mp4a" => match decoder_settings(settings(b"esds", 4)?).context(DAMAGED)? {
                (0x40 | 0x66..=0x68, own) => compressed(CODEC_ID_AAC, own),
                (0x69 | 0x6B, _) => compressed(CODEC_ID_MP3, &[]),
                (0xDD, _) => return Err(unsupported("Vorbis inside MP4")),
                (0xA9..=0xAC, _) => return Err(unsupported("DTS")),
                (kind, _) => return Err(unsupported(&format!("MPEG-4 object type {kind}"))),
            },
            b".mp3" | b"ms\0U" => compressed(CODEC_ID_MP3, &[]),
            b"alac" => compressed(CODEC_ID_ALAC, settings(b"alac", 4)?),
            b"fLaC" => compressed(CODEC_ID_FLAC, settings(b"dfLa", 8)?.get(..34).context(DAMAGED)?),
            b"Opus" => compressed(CODEC_ID_OPUS, &opus_head(settings(b"dOps", 0)?).context(DAMAGED)?),
            b"enca" | b"drms" | b"aavd" => bail!("it is copy-protected"),
            b"ac-3" | b"ec-3" => return Err(unsupported("Dolby Digital")),
            _ => return Err(unsupported(&format!("\"{}\"", code.escape_ascii()))),
        };
        let layout = settings(b"chan", 4).ok().or(child(b"chnl").map(|_| &[0x7F; 12][..]));
        Ok(Self { coding, rate, channels: channels as usize, layout: layout.unwrap_or_default().into() })
    }
}

/// The object type and the decoder's own settings, from the descriptors of ISO/IEC 14496-1.
fn decoder_settings(bytes: &[u8]) -> Option<(u8, &[u8])> {
    fn body(bytes: &[u8], tag: u8) -> Option<&[u8]> {
        let rest = bytes.strip_prefix(&[tag])?;
        let (size, rest) = rest.split_at(1 + rest.iter().take(4).position(|byte| byte & 0x80 == 0)?);
        Some(&rest[..size.iter().fold(0, |size, byte| size << 7 | usize::from(byte & 0x7F)).min(rest.len())])
    }
    let stream = body(bytes, 3)?;
    let flags = *stream.get(2)?;
    let mut at = 3 + if flags & 0x80 == 0 { 0 } else { 2 };
    at += if flags & 0x40 == 0 { 0 } else { 1 + usize::from(*stream.get(at)?) };
    let decoder = body(stream.get(at + if flags & 0x20 == 0 { 0 } else { 2 }..)?, 4)?;
    Some((*decoder.first()?, body(decoder.get(13..)?, 5).unwrap_or_default()))
}

/// MP4 has the fields of Ogg's header, in the other byte order.
fn opus_head(settings: &[u8]) -> Option<Vec<u8>> {
    let mut head = [b"OpusHead\x01", settings.get(1..)?].concat();
    [10..12, 12..16, 16..18].into_iter().try_for_each(|field| head.get_mut(field).map(<[u8]>::reverse))?;
    Some(head)
}
