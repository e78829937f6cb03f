//! Titles and cover art, from any format's tags to another's.

use super::{Chunk, flac_block, riff};
use crate::audio::compressed::Track;
use crate::audio::content::Content;
use crate::audio::section::{Section, number};
use anyhow::Result;
use flac_codec::encode::Options;
use lofty::config::{ParseOptions, ParsingMode, WriteOptions};
use lofty::file::FileType;
use lofty::id3::v2::{Frame, Id3v2Tag};
use lofty::mp4::{AtomData, AtomIdent, Ilst};
use lofty::ogg::tag::VorbisComments;
use lofty::ogg::{OggPictureStorage, OpusFile, VorbisFile};
use lofty::picture::{Picture, PictureInformation};
use lofty::prelude::*;
use lofty::probe::Probe;
use lofty::tag::{Tag, TagType};
use std::io::{BufReader, Cursor};
use std::path::Path;

pub const MAX_FLAC_BLOCK: usize = (1 << 24) - 1024;
/// As ffmpeg names it.
const TIME_REFERENCE: &str = "TIME_REFERENCE";
/// The starts of the names, in capitals, of what a render makes untrue.
const UNTRUE: [&str; 12] = [
    "REPLAYGAIN",
    "R128_",
    "MP3GAIN",
    "ITUNNORM",
    "ITUNSMPB",
    "ENCODER",
    "LENGTH",
    "WAVEFORMATEXTENSIBLE",
    "ACOUSTID",
    "MAJOR_BRAND",
    "MINOR_VERSION",
    "COMPATIBLE_BRANDS",
];
const UNTRUE_FRAMES: [&str; 9] = ["RVA2", "RVAD", "TLEN", "TSSE", "TFLT", "TSIZ", "MLLT", "ASPI", "SEEK"];

#[derive(Default)]
pub struct Tags {
    /// All that any format can hold, under the names of Vorbis comments.
    fields: Vec<(String, String)>,
    pictures: Vec<Picture>,
    /// The input's own, which go whole into an output that holds their kind.
    id3: Option<Id3v2Tag>,
    info: Vec<Chunk>,
    /// Those of the input that have no name among `fields`.
    unnamed: Vec<String>,
    /// The fields have come from a kind of tag that WAV's own list cannot stand for.
    needs_id3: bool,
}

fn is_untrue(name: &str) -> bool {
    UNTRUE.iter().any(|start| name.to_uppercase().starts_with(start))
}

fn options() -> ParseOptions {
    ParseOptions::new().read_properties(false).parsing_mode(ParsingMode::Relaxed)
}

fn text_of(bytes: &[u8]) -> String {
    let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    crate::text::decode(text).unwrap_or_default()
}

pub fn aiff_key(chunk: &Chunk) -> Option<&'static str> {
    ItemKey::from_key(TagType::AiffText, str::from_utf8(&chunk.name).ok().filter(|name| *name != "COMT")?)?
        .map_key(TagType::VorbisComments)
}

impl Tags {
    fn add(&mut self, name: &str, value: &str) {
        let is_allowed = |letter: char| (' '..='}').contains(&letter) && letter != '=';
        let field = (name.replace(|letter| !is_allowed(letter), "_").to_uppercase(), value.to_owned());
        if !name.is_empty() && !value.is_empty() && !self.fields.contains(&field) {
            self.fields.push(field);
        }
    }

    fn add_comments(&mut self, comments: &VorbisComments) {
        comments.items().for_each(|(name, value)| self.add(name, value));
        self.pictures.extend(comments.pictures().iter().map(|own| own.0.clone()));
        self.needs_id3 = true;
    }

    fn add_common(&mut self, tag: &Tag) {
        for item in tag.items() {
            match (
                item.key().map_key(TagType::VorbisComments),
                item.value().text().or(item.value().locator()),
            ) {
                _ if is_untrue(item.description()) || item.key() == ItemKey::Length => {}
                (Some(name), Some(value)) => self.add(name, value),
                (None, Some(value)) => self.add(&format!("{:?}", item.key()), value),
                (_, None) => self.unnamed.push(format!("{:?}", item.key())),
            }
        }
        self.pictures.extend(tag.pictures().iter().cloned());
        self.needs_id3 = true;
    }

    fn add_whole_id3(&mut self, mut id3: Id3v2Tag) {
        id3.retain(|frame| match frame {
            Frame::UserText(own) => !is_untrue(&own.description),
            Frame::Comment(own) => !is_untrue(&own.description),
            _ => !UNTRUE_FRAMES.contains(&frame.id_str()),
        });
        let (rest, common) = id3.clone().split_tag();
        self.add_common(&common);
        for frame in &*rest {
            match frame {
                Frame::UserText(own) => self.add(&own.description, &own.content),
                _ => self.unnamed.push(frame.id_str().into()),
            }
        }
        self.id3 = Some(id3);
    }

    /// lofty reads an ID3 tag only from a file, and no RF64 or Wave64. So it gets a WAV file that holds nothing else.
    pub fn add_id3(&mut self, bytes: &[u8]) -> Result<()> {
        let body = [&b"WAVE"[..], &Chunk { name: *b"id3 ", body: bytes.into() }.to_bytes(false)].concat();
        let mut file = Cursor::new(Chunk { name: *b"RIFF", body }.to_bytes(false));
        let id3 = lofty::iff::wav::WavFile::read_from(&mut file, options())?.remove_id3v2();
        id3.into_iter().for_each(|id3| self.add_whole_id3(id3));
        Ok(())
    }

    pub fn add_riff_info(&mut self, list: &[u8]) {
        let mut rest = &list[4..];
        while let Some(([name, size], after)) = rest.as_chunks::<4>().0.first_chunk().zip(rest.get(8..))
            && let Some(body) = after.get(..number(size, false) as usize)
        {
            let code = String::from_utf8_lossy(name);
            let key = ItemKey::from_key(TagType::RiffInfo, &code)
                .and_then(|key| key.map_key(TagType::VorbisComments));
            if !key.is_some_and(is_untrue) && name != b"TLEN" {
                self.add(key.unwrap_or(&code), &text_of(body));
                self.info.push(Chunk { name: *name, body: body.into() });
            }
            rest = after.get(body.len().next_multiple_of(2)..).unwrap_or_default();
        }
    }

    pub fn add_aiff_text(&mut self, chunk: &Chunk) {
        if let Some(name) = aiff_key(chunk) {
            self.add(name, &text_of(&chunk.body));
        }
    }

    /// After a count come names and values in turn, each ended by a zero.
    pub fn add_caf_info(&mut self, info: &[u8]) {
        let texts = Vec::from_iter(info.get(4..).unwrap_or_default().split(|&byte| byte == 0).map(text_of));
        for [name, value] in texts.as_chunks().0 {
            let renamed = [
                ("comments", "comment"),
                ("year", "date"),
                ("track number", "tracknumber"),
                ("encoding application", "encoder"),
            ];
            self.add(renamed.iter().find(|own| own.0 == name).map_or(name, |own| own.1), value);
        }
        self.needs_id3 = true;
    }

    /// Those of a format that keeps them in no chunks. `file` lacks any tag at its start.
    pub fn read_own(&mut self, file: Section, content: Content, path: &Path) -> Result<()> {
        let whole = || std::fs::File::open(path).map(BufReader::new);
        let kind = match content {
            Content::Flac => {
                let mut flac = lofty::flac::FlacFile::read_from(&mut whole()?, options())?;
                flac.vorbis_comments().into_iter().for_each(|comments| self.add_comments(comments));
                self.pictures.extend(flac.pictures().iter().map(|own| own.0.clone()));
                self.needs_id3 = true;
                flac.remove_id3v2()
                    .filter(|_| self.fields.is_empty())
                    .into_iter()
                    .for_each(|id3| self.add_whole_id3(id3));
                return Ok(());
            }
            // lofty does not read FLAC in Ogg.
            Content::Ogg if file.bytes(29, 4)? == b"FLAC" => {
                Track::open(Box::new(file))?.tags.iter().for_each(|(name, value)| self.add(name, value));
                self.needs_id3 = true;
                return Ok(());
            }
            Content::Ogg => {
                match file.bytes(28, 4)? == b"Opus" {
                    true => self.add_comments(
                        OpusFile::read_from(&mut BufReader::new(file), options())?.vorbis_comments(),
                    ),
                    false => self.add_comments(
                        VorbisFile::read_from(&mut BufReader::new(file), options())?.vorbis_comments(),
                    ),
                }
                return Ok(());
            }
            Content::Mp4 if file.bytes(4, 4)? == b"ftyp" => {
                let list =
                    lofty::mp4::Mp4File::read_from(&mut BufReader::new(file), options())?.remove_ilst();
                list.into_iter().for_each(|list| self.add_apple_list(list));
                return Ok(());
            }
            Content::Adts => FileType::Aac,
            Content::Unknown => FileType::Mpeg,
            _ => return Ok(()),
        };
        let read = Probe::with_file_type(whole()?, kind).options(options()).read()?;
        match read.tag(TagType::Id3v2).filter(|tag| !tag.is_empty()) {
            Some(tag) => self.add_whole_id3(tag.clone().into()),
            None => {
                read.tag(TagType::Ape).or(read.first_tag()).into_iter().for_each(|tag| self.add_common(tag))
            }
        }
        Ok(())
    }

    fn add_apple_list(&mut self, list: Ilst) {
        let (rest, common) = list.split_tag();
        self.add_common(&common);
        for atom in &*rest {
            match (atom.ident(), atom.data().next()) {
                (AtomIdent::Freeform { name, .. }, Some(AtomData::UTF8(value))) => self.add(name, value),
                (AtomIdent::Freeform { name, .. }, _) => self.unnamed.push(name.to_string()),
                (AtomIdent::Fourcc(code), _) => {
                    self.unnamed.push(code.iter().map(|&byte| char::from(byte)).collect())
                }
            }
        }
    }

    pub fn drop_untrue(&mut self) {
        self.fields.retain(|field| !is_untrue(&field.0));
    }

    /// A FLAC file has it as a field, and a WAV file as a chunk.
    pub fn agree_on_time_reference(&mut self, chunks: &mut Vec<Chunk>) {
        let of_field = self
            .fields
            .extract_if(.., |field| field.0 == TIME_REFERENCE)
            .last()
            .and_then(|field| field.1.parse().ok());
        chunks.extend(of_field.filter(|_| riff::time_reference(chunks).is_none()).map(riff::bext_at));
    }

    fn lose_unnamed(&self, lost: &mut Vec<String>) {
        lost.extend(self.unnamed.iter().map(|name| format!("its tag {}", crate::text::printable(name))));
    }

    pub fn riff_info(&self) -> Option<Chunk> {
        let of_field = |(name, value): &(String, String)| {
            let code = ItemKey::from_key(TagType::VorbisComments, name)?.map_key(TagType::RiffInfo)?;
            Some(Chunk { name: code.as_bytes().try_into().ok()?, body: [value.as_bytes(), &[0]].concat() })
        };
        let entries = if self.info.is_empty() {
            self.fields.iter().filter_map(of_field).collect()
        } else {
            self.info.clone()
        };
        let body =
            b"INFO".iter().copied().chain(entries.iter().flat_map(|entry| entry.to_bytes(false))).collect();
        (!entries.is_empty()).then_some(Chunk { name: *b"LIST", body })
    }

    /// The body of an ID3 chunk. WAV's own list may hold all the fields, and AIFF's chunks those that came from them.
    pub fn id3_chunk(&self, is_aiff: bool, lost: &mut Vec<String>) -> Option<Vec<u8>> {
        let id3 = self.id3.clone().unwrap_or_else(|| {
            self.lose_unnamed(lost);
            let (mut common, mut others) = (Tag::new(TagType::Id3v2), Vec::new());
            for same in self
                .fields
                .chunk_by(|a, b| a.0 == b.0)
                .filter(|_| self.needs_id3 || (is_aiff && !self.info.is_empty()))
            {
                let (name, value) =
                    (&same[0].0, Vec::from_iter(same.iter().map(|field| &*field.1)).join("; "));
                let key =
                    ItemKey::from_key(TagType::VorbisComments, name).filter(|&key| common.get(key).is_none());
                if !key.is_some_and(|key| common.insert_text(key, value.clone())) {
                    others.push((name.clone(), value));
                }
            }
            self.pictures.iter().for_each(|picture| common.push_picture(picture.clone()));
            let mut id3 = Id3v2Tag::from(common);
            others.into_iter().for_each(|(name, value)| drop(id3.insert_user_text(name, value)));
            id3
        });
        let mut bytes = Vec::new();
        if !id3.is_empty() && id3.dump_to(&mut bytes, WriteOptions::new().preferred_padding(0)).is_err() {
            lost.push("its tags, which are not valid ID3".into());
            return None;
        }
        (!bytes.is_empty()).then_some(bytes)
    }

    pub fn for_flac(&self, chunks: &[Chunk], lost: &mut Vec<String>) -> Options {
        let (mut options, mut room) = (Options::default(), MAX_FLAC_BLOCK);
        self.lose_unnamed(lost);
        for (name, value) in &self.fields {
            match room.checked_sub(name.len() + value.len() + 5) {
                Some(left) => (options, room) = (options.tag(name, value), left),
                None => lost.push(format!("its tag {name}")),
            }
        }
        for chunk in chunks {
            if let Some(start) = riff::time_reference(std::slice::from_ref(chunk)) {
                options = options.tag(TIME_REFERENCE, start);
            }
            match flac_block(chunk) {
                Some(block) => options = options.application(block),
                None => lost.push(chunk.words()),
            }
        }
        for picture in &self.pictures {
            match flac_picture(picture) {
                Some(picture) => options = options.picture(picture),
                None => lost.push("its cover art, which is too large".into()),
            }
        }
        options
    }
}

fn flac_picture(picture: &Picture) -> Option<flac_codec::metadata::Picture> {
    use flac_codec::metadata::PictureType::{BackCover, FrontCover, Other};
    let about = PictureInformation::from_picture(picture).unwrap_or_default();
    let description = picture.description().unwrap_or_default();
    (picture.data().len() + description.len() < MAX_FLAC_BLOCK).then(|| flac_codec::metadata::Picture {
        // The numbers of ID3.
        picture_type: match picture.pic_type().as_u8() {
            3 => FrontCover,
            4 => BackCover,
            _ => Other,
        },
        media_type: picture.mime_type().map_or("image/", |kind| kind.as_str()).into(),
        description: description.into(),
        width: about.width,
        height: about.height,
        color_depth: about.color_depth,
        colors_used: None,
        data: picture.data().into(),
    })
}
