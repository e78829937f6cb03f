//! A and B: switching and copying, and the measurement that lets them be heard at the same loudness.

use super::job::Job;
use super::playback::Playback;
use super::project::Project;
use crate::engine::dsp::loudness::k_weight;
use crate::engine::dsp::spectrum::Fourier;
use crate::engine::{BLOCK, Block, Engine, Feed, FilterBank, Loop, Player, Setting, Settings};
use crate::plugin::Automation;
use crate::plugin::comparison::Slot;
use std::sync::atomic::Ordering::Relaxed;

/// So many seconds of the track are played through both sides.
const MEASURED_SECONDS: f32 = 6.0;
/// Less sound than this is not measured.
const SHORTEST_SECONDS: f32 = 0.5;
/// Seconds between measurements while the settings change, and while only the music does.
const PAUSES: [f64; 2] = [0.2, 3.0];
const DEEPEST_TRIM_DB: f32 = -48.0;

fn present_slot(project: &Project) -> Slot {
    let settings = project.journal.settings();
    Slot {
        parameters: Setting::ALL.iter().map(|&setting| (setting, settings.get(setting))).collect(),
        preset: project.stored().preset.clone(),
    }
}

/// A setting that an older slot lacks gets the sound from before it existed.
fn settings_of(slot: &Slot) -> Settings {
    let mut settings = Settings::default();
    for &setting in Setting::ALL {
        slot.parameters.get(setting).into_iter().for_each(|plain| settings.set(setting, plain));
    }
    settings
}

/// A and B are two sounds for one bus.
fn on_same_bus(mut settings: Settings, present: &Settings) -> Settings {
    Setting::ALL
        .iter()
        .filter(|setting| setting.describes_bus())
        .for_each(|&own| settings.set(own, present.get(own)));
    settings
}

/// The other side starts as a copy, so the first switch changes no sound.
pub fn switch(project: &mut Project, host: &dyn Automation) {
    let left = present_slot(project);
    let next = project.stored().comparison.other.clone().unwrap_or_else(|| left.clone());
    let (present, wanted) = (settings_of(&left), settings_of(&next));
    let wanted = on_same_bus(wanted, &present);
    for &setting in Setting::ALL.iter().filter(|&&setting| wanted.get(setting) != present.get(setting)) {
        host.change(setting, wanted.get(setting));
    }
    project.edit(|stored| {
        stored.comparison.is_on_b ^= true;
        (stored.comparison.other, stored.preset) = (Some(left), next.preset);
    });
}

pub fn copy_to_other(project: &mut Project) {
    let present = present_slot(project);
    project.edit(|stored| stored.comparison.other = Some(present));
}

/// Plays the last seconds through both sides on a thread of its own, so the trim is known before a switch.
#[derive(Default)]
pub struct LoudnessComparison {
    /// In LU.
    b_over_a: Option<f32>,
    /// A and B as they were last measured.
    measured: Option<[Settings; 2]>,
    job: Option<Job<Option<f32>>>,
    waited: f64,
    generation: u32,
}

impl LoudnessComparison {
    /// In dB, for the side that is heard. Only the louder one is turned down, so nothing can clip.
    pub fn trim(&self, project: &Project) -> Option<f32> {
        let comparison = &project.stored().comparison;
        let applies = comparison.matches_loudness && self.generation == project.generation();
        let b_over_a = self.b_over_a.filter(|_| applies)?;
        Some(if comparison.is_on_b { -b_over_a } else { b_over_a }.clamp(DEEPEST_TRIM_DB, 0.0))
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Takes up a measurement that has finished. This needs no window.
    pub(super) fn collect(&mut self) {
        if let Some(Ok(Some(b_over_a))) = Job::finished(&mut self.job) {
            self.b_over_a = Some(b_over_a);
        }
    }

    pub(super) fn update(&mut self, seconds: f64, is_shown: bool, playback: &Playback, project: &Project) {
        let comparison = &project.stored().comparison;
        let other = comparison.other.as_ref().filter(|_| comparison.matches_loudness);
        if other.is_none() || self.generation != project.generation() {
            *self = Self { generation: project.generation(), ..Self::default() };
        }
        let Some(other) = other.filter(|_| is_shown && self.job.is_none()) else { return };
        self.waited += seconds;
        let mut sides = [project.journal.settings(), settings_of(other)].map(|own| {
            let own = Settings {
                calibration: project.stored().calibration,
                ..on_same_bus(own, &project.settings_on_bus())
            };
            project.state.group.roster().applied_to(&own).unwrap_or(own)
        });
        sides.rotate_left(comparison.is_on_b.into());
        let recorder = playback.recorder.clone();
        let material = playback.looped().filter(|_| recorder.is_none()).cloned();
        let is_playing = material.is_some() || recorder.as_ref().is_some_and(|own| own.is_sounding());
        let is_due = match self.measured {
            None => true,
            Some(measured) if measured != sides || self.b_over_a.is_none() && is_playing => {
                self.waited >= PAUSES[0]
            }
            Some(_) => is_playing && self.waited >= PAUSES[1],
        };
        if !is_due || (recorder.is_none() && material.is_none()) {
            return;
        }
        let (rate, head, position) = (project.rate(), project.head(), project.status.position.load(Relaxed));
        let (inputs, outputs) = (project.inputs(), project.outputs());
        (self.measured, self.waited) = (Some(sides), 0.0);
        self.job = Some(Job::start(move |_| {
            let (audio, feed) = match (material, recorder) {
                (Some(looped), _) => (play(&looped, position), looped.feed),
                (_, recorder) => {
                    (recorder.map(|own| own.last(MEASURED_SECONDS)).unwrap_or_default(), Feed::Bus(inputs))
                }
            };
            if audio.first().is_none_or(|channel| (channel.len() as f32) < SHORTEST_SECONDS * rate) {
                return Ok(None);
            }
            let [a, b] = sides.map(|settings| {
                let needs_head = settings.heard_on(outputs).needs_head();
                let bank = needs_head.then(|| {
                    FilterBank::shared_on(&head, settings.calibration.interpolation, rate, settings.layout)
                });
                weighted_energy(
                    &render(Engine::with_head(rate, outputs, bank), &settings, feed, &audio),
                    rate,
                )
            });
            Ok(Some(10.0 * (b / a).log10() as f32).filter(|db: &f32| db.is_finite()))
        }));
    }
}

fn play(looped: &Loop, position: usize) -> Vec<Vec<f32>> {
    let (mut player, mut block) = (Player::default(), Block { frames: BLOCK, ..Block::default() });
    let mut audio = vec![Vec::new(); looped.feed.layout().channels()];
    player.position = position;
    for _ in 0..(MEASURED_SECONDS * looped.material.rate) as usize / BLOCK {
        player.play(looped, &mut block);
        audio.iter_mut().zip(&block.channels).for_each(|(all, new)| all.extend(new));
    }
    audio
}

/// It runs on through the latency, so that both sides give the same stretch of music.
fn render(mut engine: Engine, settings: &Settings, feed: Feed, audio: &[Vec<f32>]) -> Vec<Vec<f32>> {
    let (mut input, mut result) = (Block::default(), Block::default());
    let mut output = vec![Vec::new(); engine.outputs().channels()];
    let frames = audio[0].len();
    while output[0].len() < frames + engine.latency() {
        let start = output[0].len().min(frames);
        input.frames = BLOCK;
        input.silence();
        for (slot, channel) in input.channels.iter_mut().zip(audio) {
            slot.iter_mut().zip(&channel[start..]).for_each(|(slot, sample)| *slot = *sample);
        }
        engine.process(settings, feed, &mut input, &mut result);
        output.iter_mut().zip(&result.channels).for_each(|(all, new)| all.extend(new));
    }
    output
}

/// With the K-weighting of ITU-R BS.1770, and every channel alike.
fn weighted_energy(audio: &[Vec<f32>], rate: f32) -> f64 {
    let fourier = Fourier::covering(audio[0].len());
    let of_channel = |channel: &Vec<f32>| -> f64 {
        let bins = fourier.forward(channel).into_iter().zip(fourier.frequencies(rate));
        bins.map(|(bin, hz)| f64::from(bin.norm_sqr() * k_weight(hz))).sum()
    };
    let sounding = audio.iter().filter(|channel| channel.iter().any(|&sample| sample != 0.0));
    sounding.map(of_channel).sum::<f64>() / fourier.size() as f64
}
