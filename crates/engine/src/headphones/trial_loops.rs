//! What Find your head plays: two short sounds, rendered ahead through every head.

use super::bank::FilterBank;
use crate::block::{BLOCK, Block, Feed};
use crate::chain::Engine;
use crate::dsp::spectrum::Fourier;
use crate::dsp::{fade_curve, loudness, noise};
use crate::hrir::{BuiltInHead, HrirSet};
use crate::layout::Layout;
use crate::panning::pan::SOURCES;
use crate::player::{Loop, Material};
use crate::settings::{Output, Room, Settings};
use anyhow::Result;
use std::sync::Arc;

/// Every loop is as loud as the built-in music.
const LUFS: f64 = -23.0;
const BURSTS: usize = 4;
/// In seconds. The gaps are short, so that a switch is heard at once.
const BURST: f32 = 0.3;
const GAP: f32 = 0.1;
const MUSIC: f32 = 5.0;
/// The music's last part is a fade, and a rest for the room to die away in.
const MUSIC_FADE: f32 = 0.4;
const MUSIC_REST: f32 = 0.3;
const EDGE: f32 = 0.02;

type Sources = [Vec<f32>; SOURCES];

/// The signals at the ears, in the order of [`BuiltInHead::ALL`]. Making them is slow.
pub struct TrialLoops {
    pub rate: f32,
    bursts: Vec<Arc<Material>>,
    music: Vec<Arc<Material>>,
}

impl TrialLoops {
    /// The id of the built-in music that suits it.
    pub const PIECE: &str = "percussion";

    /// `set_of` gives each head's responses in turn, or stops the work.
    pub fn render(piece: &Material, set_of: impl Fn(BuiltInHead) -> Result<Arc<HrirSet>>) -> Result<Self> {
        let rate = piece.rate;
        let ahead = Settings { output: Output::Headphones, ..Settings::default() };
        let in_room = Settings { width: 40.0, room: Room::Studio, ..ahead };
        let sounds = [bursts(rate), music(piece)];
        let mut loops = Self { rate, bursts: Vec::new(), music: Vec::new() };
        for head in BuiltInHead::ALL {
            let set = set_of(head)?;
            loops.bursts.push(at_ears(&sounds[0], &set, &ahead, rate));
            loops.music.push(at_ears(&sounds[1], &set, &in_room, rate));
        }
        Ok(loops)
    }

    /// Noise from straight ahead, with no room.
    pub fn bursts(&self, head: BuiltInHead) -> Loop {
        to_ears(&self.bursts[head as usize])
    }

    /// Players in a room.
    pub fn music(&self, head: BuiltInHead) -> Loop {
        to_ears(&self.music[head as usize])
    }
}

/// With the left ear as LL and the right as RR.
fn to_ears(sound: &Arc<Material>) -> Loop {
    let mut looped = Loop::whole(sound.clone());
    (looped.routes[1].0, looped.feed) = (SOURCES - 1, Feed::Material(Layout::ROW));
    looped
}

/// Fades in, fades out over `fade` seconds, and adds `rest` seconds of silence.
fn shaped(samples: &[f32], fade: f32, rest: f32, rate: f32) -> impl Iterator<Item = f32> {
    let faded = samples.iter().enumerate().map(move |(frame, sample)| {
        let [since, until] = [frame, samples.len() - frame].map(|frames| frames as f32 / rate);
        sample * fade_curve(since / EDGE) * fade_curve(until / fade)
    });
    faded.chain(std::iter::repeat_n(0.0, (rest * rate) as usize))
}

/// From the centre. Noise has the high frequencies by which the outer ear tells front from back.
fn bursts(rate: f32) -> Sources {
    let frames = (BURST * rate) as usize;
    let noise = noise::pink(&Fourier::covering(BURSTS * frames), rate, 0.1, 1);
    let centre: Vec<_> =
        noise.chunks(frames).take(BURSTS).flat_map(|burst| shaped(burst, EDGE, GAP, rate)).collect();
    std::array::from_fn(|source| if source == SOURCES / 2 { centre.clone() } else { vec![0.0; centre.len()] })
}

fn music(piece: &Material) -> Sources {
    let rate = piece.rate;
    let excerpt = piece.extent.start..piece.extent.start + (MUSIC * rate) as usize;
    std::array::from_fn(|source| {
        shaped(&piece.channels[source][excerpt.clone()], MUSIC_FADE, MUSIC_REST, rate).collect()
    })
}

fn at_ears(sources: &Sources, set: &Arc<HrirSet>, settings: &Settings, rate: f32) -> Arc<Material> {
    let mut engine = Engine::new(FilterBank::only(set, rate, settings), Layout::STEREO);
    let (mut input, mut output) = (Block::default(), Block::default());
    let (frames, mut ears) = (sources[0].len(), vec![Vec::new(); 2]);
    for start in (0..frames).step_by(BLOCK) {
        input.load(sources.iter().map(|source| &source[start..]));
        engine.process(settings, Feed::Material(Layout::ROW), &mut input, &mut output);
        ears.iter_mut().zip(&output.channels).for_each(|(ear, new)| ear.extend(&new[..output.frames]));
    }
    let gain = 10f64.powf((LUFS - lufs(&ears, rate)) / 20.0) as f32;
    ears.iter_mut().flatten().for_each(|sample| *sample *= gain);
    Arc::new(Material { extent: 0..frames, ..Material::new(rate, ears) })
}

/// The loudness of ITU-R BS.1770, with no gate.
fn lufs(ears: &[Vec<f32>], rate: f32) -> f64 {
    let fourier = Fourier::covering(ears[0].len());
    let bins = ears.iter().flat_map(|ear| fourier.forward(ear).into_iter().zip(fourier.frequencies(rate)));
    let energy: f64 = bins.map(|(bin, hz)| f64::from(bin.norm_sqr() * loudness::k_weight(hz))).sum();
    10.0 * (2.0 * energy / (fourier.size() as f64 * ears[0].len() as f64)).log10() - 0.691
}
