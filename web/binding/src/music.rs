//! The music and the heads: which files they need, and what is worked out from them. Each step is slow.

use crate::engine::analysis::levels::Levels;
use crate::engine::hrir::BuiltInHead;
use crate::engine::prediction::{LISTENED_SECONDS, Predictor, whole_pot};
use crate::engine::{FilterBank, Loop, Material, Settings};
use crate::files::built_in::BuiltIn;
use crate::files::split;
use crate::song::Song;
use crate::training::audibility::Audibility;
use crate::training::{Exercise, Needs, Placing, Side};
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The id of the user's song.
pub const OWN: &str = "own";

pub struct Music {
    name: String,
    pub material: Arc<Material>,
    levels: Levels,
    is_nearly_mono: bool,
    /// None until it is asked for, and then None inside if it cannot be split.
    split: Option<Option<Arc<Material>>>,
}

impl Music {
    fn new(name: String, material: Material) -> Result<Self> {
        let is_stereo = material.channels.len() == 2;
        let is_nearly_mono = is_stereo && split::places(&material, |_| Ok(()))?.is_none();
        let levels = if is_stereo { Levels::of(&material) } else { Levels::default() };
        Ok(Self { name, material: material.into(), levels, is_nearly_mono, split: None })
    }

    pub fn has_width(&self) -> bool {
        self.material.channels.len() == 2 && !self.is_nearly_mono
    }
}

/// What one side of an exercise plays.
#[derive(Clone, PartialEq)]
pub struct Part {
    pub id: String,
    region: Option<[f32; 2]>,
    is_split: bool,
}

impl Part {
    pub fn whole(id: &str) -> Self {
        Self { id: id.into(), region: None, is_split: false }
    }

    /// `chosen` is the user's own choice of music. Their song is always split.
    pub fn of(exercise: &Exercise, side: Side, chosen: &str) -> Self {
        let (region, is_split) = exercise.layout_of(side);
        match exercise.material_of(side) {
            Some(id) => Self { id: id.into(), region, is_split },
            None => Self {
                is_split: chosen == OWN && exercise.drill.about().needs != Needs::StereoSong,
                ..Self::whole(chosen)
            },
        }
    }

    pub fn files(&self) -> Vec<String> {
        BuiltIn::find(&self.id).map(BuiltIn::files).unwrap_or_default()
    }
}

/// All that a prediction depends on.
type Heard = (Loop, Settings, BuiltInHead);

#[derive(Default)]
pub struct Library {
    pub files: BTreeMap<String, Vec<u8>>,
    pub music: BTreeMap<String, Music>,
    /// The latest last. None inside if the sound is silence.
    predictions: Vec<(Heard, Option<Audibility>)>,
}

impl Library {
    pub fn has_files(&self, paths: &[String]) -> bool {
        paths.iter().all(|path| self.files.contains_key(path))
    }

    /// None until [`Self::prepare`] has done all for it.
    pub fn get(&self, part: &Part) -> Option<&Music> {
        self.music.get(&part.id).filter(|music| !part.is_split || music.split.is_some())
    }

    /// Decodes it, or else splits it. Its files have to be there.
    pub fn prepare(&mut self, part: &Part, song: Option<&Song>, rate: f32) -> Result<()> {
        if let Some(music) = self.music.get_mut(&part.id) {
            let places = if music.has_width() { split::places(&music.material, |_| Ok(()))? } else { None };
            music.split = Some(split::sources(&music.material, places, |_| Ok(()))?.ok().map(Arc::new));
        } else if let Some(song) = song.filter(|_| part.id == OWN) {
            self.music.insert(OWN.into(), Music::new(song.name.clone(), song.material(rate)?)?);
        } else {
            let built_in =
                BuiltIn::find(&part.id).with_context(|| format!("there is no music \"{}\"", part.id))?;
            let material = built_in.decode(rate, |path| self.files.get(path).cloned().map(Into::into))?;
            self.music.insert(part.id.clone(), Music::new(built_in.name.into(), material)?);
        }
        Ok(())
    }

    /// Frees the music that none of `parts` is of. A piece takes about 30 MB.
    pub fn keep_only(&mut self, parts: &[Part]) {
        self.music.retain(|id, _| parts.iter().any(|part| part.id == *id));
        let is_kept = |looped: &Loop| {
            self.music.values().flat_map(materials).any(|own| Arc::ptr_eq(own, &looped.material))
        };
        self.predictions.retain(|(heard, _)| is_kept(&heard.0));
    }

    pub fn looped(&self, part: &Part, exercise: &Exercise, placing: Placing) -> Option<Loop> {
        let music = self.get(part)?;
        let split = music.split.as_ref().filter(|_| part.is_split).and_then(Option::as_ref);
        let within = |material: &Arc<Material>| Loop::whole(material.clone()).within(part.region);
        let song = (music.material.channels.len() == 2).then(|| within(&music.material));
        exercise.loop_of(placing, Some(within(split.unwrap_or(&music.material))), song, &music.levels)
    }

    /// As the plugin's log has it.
    pub fn name(&self, part: &Part) -> String {
        let Some(music) = self.get(part) else { return part.id.clone() };
        music.name.clone()
            + if part.is_split && matches!(music.split, Some(Some(_))) { " (split)" } else { "" }
    }

    /// None until it is predicted.
    pub fn audibility(&self, heard: &Heard) -> Option<&Option<Audibility>> {
        self.predictions.iter().find(|own| own.0 == *heard).map(|own| &own.1)
    }

    /// The head's file has to be there.
    pub fn predict(&mut self, heard: Heard, part: &Part) {
        let (looped, settings, head) = &heard;
        let predictor = Predictor::of_loop(looped, 0, LISTENED_SECONDS, *settings);
        let set = head.unpack(&self.files[&head.file()]);
        let bank = FilterBank::only(&set, looped.material.rate, &predictor.through_head());
        let is_noise = BuiltIn::find(&part.id).is_some_and(BuiltIn::is_noise);
        let points = predictor.predict(bank, whole_pot());
        let audibility =
            points.and_then(|points| Audibility::predicted(&points, is_noise, looped.feed, settings));
        self.predictions.push((heard, audibility));
    }
}

fn materials(music: &Music) -> impl Iterator<Item = &Arc<Material>> {
    [&music.material].into_iter().chain(music.split.iter().flatten())
}
