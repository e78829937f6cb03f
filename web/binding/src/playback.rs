//! The audio worklet's side: it loops material through the engine, as the plugin's audio thread does in a quiz.

use crate::engine::correction::{self, Corrector};
use crate::engine::dsp::Transition;
use crate::engine::dsp::convolver::Convolver;
use crate::engine::hrir::BuiltInHead;
use crate::engine::{
    BLOCK, Block, Engine, Feed, FilterBank, InputSwitch, Layout, Loop, MAX_CHANNELS, Material, Presentation,
    Remix, Setting, Settings, Take,
};
use crate::files::correction::Headphones;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

pub const MAX_FRAMES: usize = BLOCK;

/// Settings in a form that is read with no allocation.
type Values = [[f32; 16]; Setting::ALL.len().div_ceil(16)];

fn values(settings: &Settings) -> Values {
    let mut values = Values::default();
    values
        .as_flattened_mut()
        .iter_mut()
        .zip(Setting::ALL)
        .for_each(|(value, &setting)| *value = settings.get(setting));
    values
}

fn settings(values: &Values) -> Settings {
    let mut settings = Settings::default();
    values
        .as_flattened()
        .iter()
        .zip(Setting::ALL)
        .for_each(|(&value, &setting)| settings.set(setting, value));
    settings
}

#[derive(Serialize, Deserialize)]
struct Load<Channels, Bytes> {
    rate: f32,
    materials: Vec<Channels>,
    head: Option<(BuiltInHead, Bytes)>,
    settings: Vec<Values>,
    /// Each ear's response with the headphone correction off, and then on.
    correction: Option<[[Vec<f32>; 2]; 2]>,
}

/// The message for [`Playback::load`]. `head` is with its file, and `settings` are those that its filters have to cover.
pub fn load_message(
    rate: f32,
    materials: &[Arc<Material>],
    head: Option<(BuiltInHead, &[u8])>,
    settings: &[Settings],
    headphones: Option<&Headphones>,
) -> Vec<u8> {
    let materials = materials.iter().map(|material| &material.channels).collect();
    let correction = headphones.map(|own| [false, true].map(|is_on| own.applied(is_on).responses(rate)));
    encode(&Load { rate, materials, head, settings: settings.iter().map(values).collect(), correction })
}

/// A [`Loop`], with its material's place among those that are loaded.
#[derive(Serialize, Deserialize)]
struct LoopOf {
    material: usize,
    region: Range<usize>,
    routes: [(usize, f32); MAX_CHANNELS],
    channels: usize,
    remix: Option<Remix>,
}

#[derive(Serialize, Deserialize)]
struct Cue {
    take: u32,
    sound: Option<(LoopOf, Values, Presentation, Option<bool>)>,
}

/// What is to play.
pub struct Sound {
    pub looped: Loop,
    pub settings: Settings,
    pub presentation: Presentation,
    /// Whether the headphone correction is on. None where there is none to hear.
    pub correction: Option<bool>,
}

/// The message for [`Playback::cue`]. With no `sound`, or one whose material is not `loaded`, it is silence.
pub fn cue_message(take: u32, sound: Option<&Sound>, loaded: &[Arc<Material>]) -> Vec<u8> {
    let sound = sound.and_then(|Sound { looped, settings, presentation, correction }| {
        let Loop { region, routes, feed, remix, .. } = looped.clone();
        let material = loaded.iter().position(|own| Arc::ptr_eq(own, &looped.material))?;
        Some((
            LoopOf { material, region, routes, channels: feed.layout().channels(), remix },
            values(settings),
            *presentation,
            *correction,
        ))
    });
    encode(&Cue { take, sound })
}

fn encode(message: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).expect("it is plain data")
}

#[derive(Clone, Default)]
struct Cued {
    take: u32,
    looped: Option<Loop>,
    /// They stay through a silence, so that a room rings out as it was.
    settings: Settings,
    presentation: Presentation,
    correction: Option<bool>,
}

impl Take for Cued {
    fn number(&self) -> u32 {
        self.take
    }

    fn looped(&self) -> Option<&Loop> {
        self.looped.as_ref()
    }

    fn is_stimulus(&self) -> bool {
        self.looped.is_some()
    }
}

struct Loaded {
    /// It keeps them alive, so that no take frees one.
    materials: Vec<Arc<Material>>,
    engine: Box<Engine>,
    corrector: Corrector,
    switch: InputSwitch<Cued>,
    wanted: Cued,
    feed: Feed,
    /// Frames for which the last sound may still ring.
    tail: usize,
    blocks: Box<[Block; 2]>,
}

/// Only [`Self::load`] allocates. It is slow too, so call it once [`Self::hush`] says that all is still.
pub struct Playback {
    loaded: Option<Loaded>,
    output: [[f32; MAX_FRAMES]; 2],
}

impl Default for Playback {
    fn default() -> Self {
        Self { loaded: None, output: [[0.0; MAX_FRAMES]; 2] }
    }
}

impl Playback {
    pub fn load(&mut self, message: &[u8]) {
        self.loaded = None;
        let Ok(load) = postcard::from_bytes::<Load<Vec<Vec<f32>>, Vec<u8>>>(message) else { return };
        let (rate, all) = (load.rate, Vec::from_iter(load.settings.iter().map(settings)));
        let bank = load.head.and_then(|(head, bytes)| FilterBank::covering(&head.unpack(&bytes), rate, &all));
        let mut corrector = Corrector::new(rate);
        for (slot, responses) in load.correction.into_iter().flatten().enumerate() {
            corrector.swap(slot, &mut Some(Convolver::new(correction::filters(responses)).into()));
        }
        self.loaded = Some(Loaded {
            corrector,
            materials: load
                .materials
                .into_iter()
                .map(|channels| Arc::new(Material::new(rate, channels)))
                .collect(),
            engine: Box::new(Engine::with_head(rate, Layout::STEREO, bank)),
            switch: InputSwitch::new(rate),
            wanted: Cued::default(),
            feed: Feed::Material(Layout::MONO),
            tail: 0,
            blocks: Box::default(),
        });
    }

    pub fn cue(&mut self, message: &[u8]) {
        let (Some(loaded), Ok(Cue { take, sound })) = (&mut self.loaded, postcard::from_bytes(message))
        else {
            return;
        };
        (loaded.wanted.take, loaded.wanted.looped) = (take, None);
        if let Some((
            LoopOf { material, region, routes, channels, remix },
            values,
            presentation,
            correction,
        )) = sound
        {
            let feed = Feed::Material(Layout::of_count(channels));
            let looped = loaded.materials.get(material).cloned().map(|material| Loop {
                material,
                region,
                routes,
                feed,
                remix,
            });
            loaded.wanted = Cued { take, looped, settings: settings(&values), presentation, correction };
        }
    }

    /// Fades out, and says whether all is still by now.
    pub fn hush(&mut self) -> bool {
        self.loaded.as_mut().is_none_or(|loaded| {
            (loaded.wanted.take, loaded.wanted.looped) = (u32::MAX, None);
            loaded.tail == 0
        })
    }

    /// Whether its filters are the right ones for what is cued.
    pub fn covers_cue(&self) -> bool {
        self.loaded.as_ref().is_some_and(|loaded| loaded.engine.head().covers(&loaded.wanted.settings))
    }

    /// The left and the right channel, of which the first `frames` are new. They are at most [`MAX_FRAMES`].
    pub fn render(&mut self, frames: usize) -> &[[f32; MAX_FRAMES]; 2] {
        self.output.as_flattened_mut().fill(0.0);
        let (frames, mut done) = (frames.min(MAX_FRAMES), 0);
        while let Some(loaded) = self.loaded.as_mut().filter(|loaded| done < frames && !loaded.is_still()) {
            let part = loaded.render(frames - done);
            for (all, new) in self.output.iter_mut().zip(&part.channels) {
                all[done..][..part.frames].copy_from_slice(&new[..part.frames]);
            }
            done += part.frames;
        }
        &self.output
    }
}

impl Loaded {
    fn is_still(&self) -> bool {
        self.tail == 0 && self.wanted.looped.is_none()
    }

    /// It may give fewer frames, as a part ends where a fade does.
    fn render(&mut self, frames: usize) -> &Block {
        let Self { engine, corrector, switch, wanted, feed, tail, blocks, .. } = self;
        let [input, output] = &mut **blocks;
        corrector.set_target(wanted.correction.map(usize::from), Transition::jump_if(*tail == 0));
        let has_switched = if *tail == 0 {
            engine.reset();
            corrector.reset();
            switch.restart(wanted, engine);
            false
        } else {
            switch.follow(wanted, engine)
        };
        let fed = switch.fill(input, &[], 0..frames.min(switch.max_frames()), Layout::NONE);
        let Cued { looped, settings, presentation, .. } = switch.playing();
        match looped {
            Some(_) => *feed = fed,
            None => input.silence(),
        }
        engine.take_input(settings, *feed, input);
        engine.present(*presentation);
        if has_switched {
            engine.jump(settings, *feed);
        }
        engine.render(settings, *feed, input, output);
        let [left, right, ..] = &mut output.channels;
        corrector.process(&mut left[..output.frames], &mut right[..output.frames]);
        *tail = tail.saturating_sub(output.frames);
        if looped.is_some() {
            *tail = (engine.present_tail().unwrap_or(0) + corrector.tail(1) + BLOCK).max(*tail);
        }
        output
    }
}
