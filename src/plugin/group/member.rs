//! What one member of a group shares with the others' audio threads.

use crate::engine::panning::pan::SOURCES;
use crate::engine::{BLOCK, Engine, Setting, Settings, Taper};
use crate::plugin::playback_request::PlaybackRequest;
use crate::plugin::ring::SampleRing;
use atomic_float::AtomicF32;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::*;

/// Hosts that work ahead keep tracks within half of this of each other.
const RING: usize = 1 << 16;

/// What the members take from their leader, so that the whole image is sized and moved as one.
pub const FOLLOWED: [Setting; 5] =
    [Setting::Width, Setting::Position, Setting::Wrap, Setting::Centre, Setting::Height];
/// Without a layout they take only so many, and each has its own Height.
const WITHOUT_LAYOUT: usize = 2;

/// One for each of [`FOLLOWED`].
pub type Followed<T> = [T; FOLLOWED.len()];

/// One member's controls and input. Its audio thread writes them, and the others' read them without waiting.
pub struct MemberShared {
    /// Its own values of [`FOLLOWED`], with the width in degrees.
    pub controls: Followed<AtomicF32>,
    /// The values that it keeps while there is no leader. Not a number: its own.
    pub held: Followed<AtomicF32>,
    /// From 0 for LL. [`SOURCES`] for a track that is no single source.
    pub source: AtomicUsize,
    /// Its input, by place on the host's time line.
    ring: SampleRing,
}

impl MemberShared {
    pub fn new(held: Followed<Option<f32>>) -> Self {
        let within_bounds = |index: usize| {
            let (min, max) = FOLLOWED[index].bounds();
            AtomicF32::new(held[index].map_or(f32::NAN, |value| value.clamp(min, max)))
        };
        Self {
            controls: Default::default(),
            held: std::array::from_fn(within_bounds),
            source: AtomicUsize::new(SOURCES),
            ring: SampleRing::new(1, RING),
        }
    }
}

/// The group as one member sees it. Empty outside a group. The audio thread only borrows it.
#[derive(Clone, Default)]
pub struct GroupSnapshot {
    pub own: Option<Arc<MemberShared>>,
    pub leader: Option<Arc<MemberShared>>,
    pub members: Vec<Arc<MemberShared>>,
    /// Another member's quiz.
    pub quiz: PlaybackRequest,
}

impl GroupSnapshot {
    /// The values that take the place of this member's own, for each of [`FOLLOWED`].
    pub fn followed(&self) -> Followed<Option<f32>> {
        std::array::from_fn(|index| {
            let own = self.own.as_ref()?;
            match &self.leader {
                Some(leader) => (!Arc::ptr_eq(leader, own)).then(|| leader.controls[index].load(Relaxed)),
                None => Some(own.held[index].load(Relaxed)).filter(|held| !held.is_nan()),
            }
        })
    }

    /// What a member with these settings follows, and the values.
    pub fn followed_by(&self, own: &Settings) -> impl Iterator<Item = (Setting, f32)> + use<> {
        let count = if own.layout.is_set() { FOLLOWED.len() } else { WITHOUT_LAYOUT };
        FOLLOWED
            .into_iter()
            .zip(self.followed())
            .take(count)
            .filter_map(|(setting, value)| Some((setting, value?)))
    }

    /// This member's settings with what it follows. None if it follows nothing.
    pub fn applied_to(&self, own: &Settings) -> Option<Settings> {
        self.followed_by(own).fold(None, |settings, (setting, value)| {
            let mut settings = settings.unwrap_or(*own);
            settings.set(setting, value);
            settings.taper = if setting == Setting::Width { Taper::Degrees } else { settings.taper };
            Some(settings)
        })
    }
}

/// Passes every member's input to one member's Loudness Match, in step. It lives on the audio thread.
#[derive(Default)]
pub struct GroupSidechain {
    next: i64,
}

impl GroupSidechain {
    /// `position` is the host's, while it plays. Otherwise the count runs on.
    pub fn share(
        &mut self,
        snapshot: &GroupSnapshot,
        input: &[&mut [f32]],
        position: Option<i64>,
        engine: Option<&mut Engine>,
    ) {
        let (Some(own), [left, right, ..]) = (&snapshot.own, input) else { return };
        let start = position.unwrap_or(own.ring.end()).clamp(-1 << 60, 1 << 60);
        own.ring.write(
            start,
            left.len(),
            [left.iter().zip(right.iter()).map(|(left, right)| 0.5 * (left + right))],
        );
        let own_end = own.ring.end();
        let Some(engine) = engine else { return };
        // A member that the host has stopped calling must not hold up the rest.
        let near =
            || snapshot.members.iter().filter(|shared| shared.ring.end().abs_diff(own_end) < RING as u64 / 2);
        let end = near().map(|shared| shared.ring.end()).min().unwrap_or(own_end);
        if !(end - RING as i64 / 2..=end).contains(&self.next) {
            self.next = end;
        }
        while self.next < end {
            let frames = ((end - self.next) as usize).min(BLOCK);
            let mut sources = [[0.0; BLOCK]; SOURCES];
            for shared in near() {
                let sum = sources.get_mut(shared.source.load(Relaxed)).into_iter().flatten();
                sum.zip(shared.ring.read(0, self.next..end)).for_each(|(sum, sample)| *sum += sample);
            }
            engine.feed_sidechain(sources.each_ref().map(|source| &source[..frames]));
            self.next += frames as i64;
        }
    }
}
