//! What an audio file holds besides its samples, and how that goes into a rendered one.

mod markers;
mod riff;
mod tags;

use super::caf_reader::CAF;
use super::chunks::Container;
use super::content::{self, Content};
use super::section::{Section, number};
use super::wav_reader::WAVE64;
use super::{Encoding, Extras};
use anyhow::{Result, ensure};
use flac_codec::metadata::Application;
use std::path::Path;
use tags::Tags;

/// Of all the chunks that are kept.
const MAX_BYTES: u64 = 64_000_000;
/// These say how the samples are stored, or what they add up to: peaks, overviews, checksums and Pro Tools' bookkeeping.
const OF_THE_SAMPLES: &str = "fmt ,fact,data,ds64,junk,fllr,pad ,free,peak,levl,md5 ,minf,elm1,elmo,umid,dgda,lgwv,ovwf,afan,afmd,\
    smed,regn,resu,comm,ssnd,fver,chan,desc,kuki,pakt,ovvw,uuid";

#[derive(Clone)]
struct Chunk {
    name: [u8; 4],
    body: Vec<u8>,
}

impl Chunk {
    fn to_bytes(&self, big_endian: bool) -> Vec<u8> {
        let size = self.body.len() as u32;
        let size = if big_endian { size.to_be_bytes() } else { size.to_le_bytes() };
        [&self.name, &size, &self.body[..], &[0][..self.body.len() % 2]].concat()
    }

    fn words(&self) -> String {
        match &self.name {
            b"bext" => "its time reference".into(),
            b"cue " | b"MARK" | b"mark" | b"LIST" => "its markers".into(),
            b"smpl" | b"INST" => "its loops".into(),
            b"acid" | b"basc" => "its tempo and length in beats".into(),
            name => format!("its \"{}\" chunk", name.trim_ascii().escape_ascii()),
        }
    }
}

/// How a render differs from its input.
pub struct Change {
    pub rate: u32,
    pub keeps_channels: bool,
    pub keeps_length: bool,
}

#[derive(Default)]
pub struct Metadata {
    /// WAV's, which a FLAC file may carry too.
    riff: Vec<Chunk>,
    aiff: Vec<Chunk>,
    tags: Tags,
    /// In words.
    lost: Vec<String>,
}

impl Metadata {
    /// What cannot be read counts as lost.
    pub fn read(path: &Path) -> Self {
        let mut metadata = Self::default();
        let read = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| metadata.read_from(path)));
        if !matches!(read, Ok(Ok(()))) {
            metadata.lost.push("its tags, which cannot be read".into());
        }
        metadata
    }

    /// Each stem has tags of its own. Only a start that they share holds for the whole.
    pub fn of_stems(paths: &[impl AsRef<Path>]) -> Self {
        let starts =
            Vec::from_iter(paths.iter().map(|path| riff::time_reference(&Self::read(path.as_ref()).riff)));
        match starts[0].filter(|_| starts.iter().all(|start| *start == starts[0])) {
            Some(start) => Self { riff: vec![riff::bext_at(start)], ..Self::default() },
            None if starts.iter().all(Option::is_none) => Self::default(),
            None => Self { lost: vec!["the stems' time references, which differ".into()], ..Self::default() },
        }
    }

    fn read_from(&mut self, path: &Path) -> Result<()> {
        let (file, content) = content::open(path)?;
        let is_big_wav = file.bytes(0, 4)? == b"RIFX";
        let chunks = match content {
            Content::Wav => chunks_of(&file, &Container::riff(is_big_wav))?,
            Content::Wave64 => chunks_of(&file, &WAVE64)?,
            Content::Aiff => chunks_of(&file, &Container::riff(true))?,
            Content::Caf => chunks_of(&file, &CAF)?,
            Content::Flac => self.chunks_of_flac(&file)?,
            _ => Vec::new(),
        };
        if content == Content::Mp4 {
            self.lost.extend(super::mp4::other_parts(&file)?.into_iter().map(String::from));
        }
        for chunk in chunks {
            match (content, &chunk.name) {
                (_, b"id3 " | b"ID3 ") => self.tags.add_id3(&chunk.body)?,
                (Content::Caf, b"info") => self.tags.add_caf_info(&chunk.body),
                (Content::Aiff, _) => {
                    self.tags.add_aiff_text(&chunk);
                    self.aiff.push(chunk);
                }
                // Their numbers or their lists are laid out otherwise.
                (Content::Caf, _) | (Content::Wave64, b"list") => self.lost.push(chunk.words()),
                _ if is_big_wav => self.lost.push(chunk.words()),
                (_, b"LIST") if chunk.body.starts_with(b"INFO") => self.tags.add_riff_info(&chunk.body),
                _ => self.riff.push(chunk),
            }
        }
        self.tags.read_own(file, content, path)
    }

    fn chunks_of_flac(&mut self, file: &Section) -> Result<Vec<Chunk>> {
        const APPLICATION: u8 = 2;
        const CUE_SHEET: u8 = 5;
        let (mut chunks, mut at) = (Vec::new(), 4);
        while let [kind, ref size @ ..] = file.bytes(at, 4)?[..] {
            let (start, size) = (file.bytes(at + 4, 12)?, number(size, true));
            match (kind & 0x7F, start.as_chunks::<4>().0) {
                (APPLICATION, [owner, name, own_size])
                    if owner == b"riff" && is_kept(name) && ![b"RIFF", b"RF64"].contains(&name) =>
                {
                    let length = number(own_size, false).min(size.saturating_sub(12));
                    chunks.push(Chunk { name: *name, body: file.bytes(at + 16, length as usize)? });
                }
                (CUE_SHEET, _) => self.lost.push("its cue sheet".into()),
                _ => {}
            }
            at += 4 + size;
            if kind & 0x80 != 0 || at > MAX_BYTES {
                break;
            }
        }
        Ok(chunks)
    }

    /// What a file of this `encoding` gets, and in words what it does not. What the render makes untrue is left out
    /// with no word.
    pub fn for_render(self, encoding: Encoding, change: &Change) -> (Extras, Vec<String>) {
        let Self { mut riff, mut aiff, mut tags, mut lost } = self;
        for chunks in [&mut riff, &mut aiff] {
            let is_void = |chunk: &mut Chunk| match &chunk.name {
                b"acid" | b"basc" => !change.keeps_length,
                b"axml" | b"chna" | b"dbmd" => !change.keeps_channels,
                _ => false,
            };
            lost.extend(chunks.extract_if(.., is_void).map(|chunk| chunk.words()));
        }
        riff.iter_mut().for_each(|chunk| riff::make_true(chunk, change));
        tags.drop_untrue();
        tags.agree_on_time_reference(&mut riff);
        let mut extras = Extras::default();
        if encoding.is_aiff() {
            lost.extend(riff.iter().map(Chunk::words));
            aiff.extend(tags.id3_chunk(true, &mut lost).map(|body| Chunk { name: *b"ID3 ", body }));
            extras.chunks = aiff.iter().flat_map(|chunk| chunk.to_bytes(true)).collect();
        } else {
            riff.extend(markers::from_aiff(&aiff, change.rate));
            let is_carried = |chunk: &&Chunk| markers::is_converted(chunk) || tags::aiff_key(chunk).is_some();
            lost.extend(aiff.iter().filter(|chunk| !is_carried(chunk)).map(Chunk::words));
            if let Encoding::Flac(_) = encoding {
                extras.flac = tags.for_flac(&riff, &mut lost);
            } else {
                riff.extend(tags.riff_info());
                riff.extend(tags.id3_chunk(false, &mut lost).map(|body| Chunk { name: *b"id3 ", body }));
                extras.chunks = riff.iter().flat_map(|chunk| chunk.to_bytes(false)).collect();
            }
        }
        lost.sort();
        lost.dedup();
        (extras, lost)
    }
}

fn is_kept(name: &[u8]) -> bool {
    !OF_THE_SAMPLES.split(',').any(|own| own.as_bytes().eq_ignore_ascii_case(name))
}

fn chunks_of(file: &Section, container: &Container) -> Result<Vec<Chunk>> {
    let (mut found, mut long_size) = (Vec::new(), None);
    container.walk(file, |chunk| {
        long_size = long_size.or(chunk
            .body
            .get(8..16)
            .filter(|_| chunk.name == b"ds64")
            .map(|size| number(size, false)));
        let size = long_size.filter(|_| chunk.name == b"data").unwrap_or(chunk.size);
        // What follows an unfinished file's header is audio, and no chunk.
        let is_chunk = chunk.name.iter().all(|byte| (b' '..=b'~').contains(byte))
            && size <= file.len().saturating_sub(chunk.at);
        let is_chunk = is_chunk && ![&b"RIFF"[..], b"FORM"].contains(&chunk.name);
        found.extend(
            <[u8; 4]>::try_from(chunk.name)
                .ok()
                .filter(|name| is_chunk && is_kept(name))
                .map(|name| (name, chunk.at, size)),
        );
        is_chunk.then_some(size)
    })?;
    ensure!(found.iter().map(|chunk| chunk.2).sum::<u64>() <= MAX_BYTES, "its tags are too large");
    found
        .into_iter()
        .map(|(name, at, size)| Ok(Chunk { name, body: file.bytes(at, size as usize)? }))
        .collect()
}

/// As the `flac` program and Reaper carry a WAV file's chunk. None if it is too large for that.
fn flac_block(chunk: &Chunk) -> Option<Application> {
    Some(Application { id: Application::RIFF, data: chunk.to_bytes(false) })
        .filter(|block| block.data.len() < tags::MAX_FLAC_BLOCK)
}
