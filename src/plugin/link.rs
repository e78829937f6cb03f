//! The wait-free hand-over between the editor's side and the audio thread.

use super::capture::Recorder;
use super::group::{GroupHandle, GroupSnapshot};
use super::settings_override::SettingsOverride;
use super::tap::Tap;
use super::tracker::{Tracked, Tracker};
use crate::dsp::solo::Solo;
use crate::engine::{Calibration, FilterBank, Headphones, Loop, MAX_CHANNELS};
use crate::hrir::{HrirSet, Interpolation};
use atomic_float::AtomicF32;
use rtrb::{Consumer, Producer, RingBuffer};
use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use triple_buffer::{Input, Output, TripleBuffer};

/// What to play. The default is the mix: the track's input at the host's settings.
#[derive(Clone, Default)]
pub struct PlaybackRequest {
    /// A new take is reached by fading out and in. Within a take, the width glides.
    pub take: u32,
    /// Plays in place of the track's input.
    pub looped: Option<Loop>,
    pub audition: Option<SettingsOverride>,
    pub recorder: Option<Arc<Recorder>>,
    /// Takes the mix's signals to the editor.
    pub tap: Option<Arc<Tap>>,
    pub solo: Option<Solo>,
}

impl PlaybackRequest {
    pub fn is_mix(&self) -> bool {
        self.looped.is_none() && self.audition.is_none()
    }
}

/// What the audio thread tells the editor.
#[derive(Default)]
pub struct Status {
    /// Zero until the host has activated the plugin.
    pub rate: AtomicF32,
    pub inputs: AtomicUsize,
    pub outputs: AtomicUsize,
    /// Counts up for as long as the host calls for audio.
    pub heartbeat: AtomicU32,
    /// What a tracker adds to the listener's pose.
    pub tracked: [AtomicF32; 3],
    /// Frames into the loop.
    pub position: AtomicUsize,
    /// Set by the editor, so that nothing is measured for nobody.
    pub metering: AtomicBool,
    /// Sums of left², right² and left·right since the editor last took them.
    pub products: [AtomicF32; 3],
    /// The highest samples since the editor last took them.
    pub peaks: [AtomicF32; MAX_CHANNELS],
}

impl Status {
    pub(super) fn meter(&self, channels: &[&mut [f32]]) {
        // One wild sample must not hold the meters for seconds.
        let tame = |sample: &f32| sample.clamp(-2.0, 2.0);
        for (peak, channel) in self.peaks.iter().zip(channels) {
            peak.store(
                channel.iter().fold(peak.load(Relaxed), |peak, sample| peak.max(tame(sample).abs())),
                Relaxed,
            );
        }
        if let [left, right, ..] = channels {
            for (sum, (a, b)) in self.products.iter().zip([(left, left), (right, right), (left, right)]) {
                sum.store(
                    sum.load(Relaxed) + a.iter().zip(b.iter()).map(|(a, b)| tame(a) * tame(b)).sum::<f32>(),
                    Relaxed,
                );
            }
        }
    }
}

pub struct ControlEnd {
    cues: Input<PlaybackRequest>,
    /// Holds all that the audio thread may still see, so that it never frees any.
    lent: Vec<Arc<dyn Any + Send + Sync>>,
    pub status: Arc<Status>,
}

pub struct HeadSender {
    heads: Input<Option<Box<Headphones>>>,
    /// What the audio thread has handed back.
    used: Consumer<Option<Box<Headphones>>>,
    /// What the audio thread has, or is about to have.
    sent: Option<(Arc<HrirSet>, Interpolation, f32)>,
}

/// What a restored project has to send with no editor open.
pub type Senders = (HeadSender, Input<Calibration>, Arc<GroupHandle>, Tracker);

pub struct AudioEnd {
    pub calibration: Output<Calibration>,
    pub roster: Output<GroupSnapshot>,
    pub tracked: Output<Tracked>,
    pub cues: Output<PlaybackRequest>,
    pub heads: Output<Option<Box<Headphones>>>,
    pub used_heads: Producer<Option<Box<Headphones>>>,
    pub status: Arc<Status>,
}

pub fn link() -> (ControlEnd, Senders, AudioEnd) {
    let (calibration, roster) = (TripleBuffer::default().split(), TripleBuffer::default().split());
    let (cues, heads) = (TripleBuffer::default().split(), TripleBuffer::default().split());
    let (status, tracked) = (Arc::<Status>::default(), TripleBuffer::default().split());
    let (used_heads, used) = RingBuffer::new(2);
    (
        ControlEnd { cues: cues.0, lent: Vec::new(), status: status.clone() },
        (
            HeadSender { heads: heads.0, used, sent: None },
            calibration.0,
            GroupHandle::new(roster.0),
            Tracker::new(tracked.0),
        ),
        AudioEnd {
            roster: roster.1,
            tracked: tracked.1,
            calibration: calibration.1,
            cues: cues.1,
            heads: heads.1,
            used_heads,
            status,
        },
    )
}

impl ControlEnd {
    pub fn send(&mut self, cue: PlaybackRequest) {
        let material = cue.looped.iter().map(|looped| looped.material.clone() as Arc<dyn Any + Send + Sync>);
        let recorder = cue.recorder.iter().map(|recorder| recorder.clone() as _);
        for shared in material.chain(recorder).chain(cue.tap.iter().map(|tap| tap.clone() as _)) {
            if !self.lent.iter().any(|lent| Arc::ptr_eq(lent, &shared)) {
                self.lent.push(shared);
            }
        }
        self.cues.write(cue);
        // The buffer that came back holds an old cue, which would keep its material alive.
        *self.cues.input_buffer_mut() = PlaybackRequest::default();
        self.lent.retain(|lent| Arc::strong_count(lent) > 1);
    }
}

impl HeadSender {
    pub fn drop_used(&mut self) {
        while self.used.pop().is_ok() {}
    }

    /// For an engine that is being built.
    pub fn bank_for_activation(
        &mut self,
        set: Arc<HrirSet>,
        method: Interpolation,
        rate: f32,
    ) -> Arc<FilterBank> {
        self.drop_used();
        self.heads.write(None);
        FilterBank::shared(&self.sent.insert((set, method, rate)).0, method, rate)
    }

    /// Does nothing before the first activation, or if these are in use.
    pub fn send(&mut self, set: Arc<HrirSet>, method: Interpolation) {
        let Some((sent, sent_method, rate)) = self.sent.clone() else { return };
        self.drop_used();
        if method != sent_method || (!Arc::ptr_eq(&sent, &set) && sent != set) {
            self.heads.write(Some(Headphones::new(FilterBank::shared(&set, method, rate))));
            *self.heads.input_buffer_mut() = None;
        }
        self.sent = Some((set, method, rate));
    }
}
