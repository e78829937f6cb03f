//! The wait-free hand-over between the application and the audio thread.

use super::filters::{FilterReceiver, FilterSender, filter_link};
use super::group::{GroupHandle, GroupSnapshot};
pub use super::playback_request::PlaybackRequest;
use super::playback_request::SentRequest;
use super::tracker::{Tracked, Tracker};
use crate::engine::{Calibration, Layout, MAX_CHANNELS};
use atomic_float::AtomicF32;
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use triple_buffer::{Input, Output, TripleBuffer};

/// What the audio thread tells the editor.
#[derive(Default)]
pub struct Status {
    /// Zero until the host has activated the plugin.
    pub rate: AtomicF32,
    /// The inputs and the outputs. Activation sets them, and the audio thread never locks them.
    pub(super) layouts: Mutex<[Layout; 2]>,
    /// One more than the outputs of the last block, if that did not fit the layout. Otherwise zero.
    forced: AtomicUsize,
    pub is_recording: AtomicBool,
    /// The plugin is an Audio Unit. It is never told of a bounce, so it treats every block as a recording.
    pub is_audio_unit: AtomicBool,
    /// The host has been told that it may stop calling for audio.
    pub is_asleep: AtomicBool,
    /// Counts up for as long as the host calls for audio.
    pub heartbeat: AtomicU32,
    /// What a tracker adds to the listener's pose.
    pub tracked: [AtomicF32; 3],
    /// Frames into the loop.
    pub position: AtomicUsize,
    /// Set by the editor, so that nothing is measured for nobody.
    pub metering: AtomicBool,
    /// Set by the editor in the views that may play through the head at any moment.
    pub expects_head: AtomicBool,
    /// Sums of left², right² and left·right since the editor last took them.
    pub products: [AtomicF32; 3],
    /// The highest true peaks since the editor last took them.
    pub peaks: [AtomicF32; MAX_CHANNELS],
    /// The highest of any channel, however wild, since the session last took it.
    pub highest_peak: AtomicF32,
    /// Set by the editor, in dB, to compare A and B at the same loudness. No bounce or recording gets it.
    pub listening_trim: AtomicF32,
}

impl Status {
    /// [`Layout::NONE`] in the standalone, and until the host has activated the plugin.
    pub fn inputs(&self) -> Layout {
        self.layouts.lock()[0]
    }

    pub fn outputs(&self) -> Layout {
        self.layouts.lock()[1]
    }

    /// How many outputs the host gives, if they are not those that it agreed to.
    pub fn forced_outputs(&self) -> Option<usize> {
        self.forced.load(Relaxed).checked_sub(1)
    }

    pub fn set_forced_outputs(&self, outputs: Option<usize>) {
        self.forced.store(outputs.map_or(0, |outputs| outputs + 1), Relaxed);
    }

    pub(super) fn meter(&self, channels: &[&mut [f32]], peaks: [f32; MAX_CHANNELS]) {
        // One wild sample must not hold the meters for seconds.
        let tame = |sample: &f32| sample.clamp(-2.0, 2.0);
        for (slot, peak) in self.peaks.iter().zip(peaks) {
            slot.store(slot.load(Relaxed).max(tame(&peak)), Relaxed);
        }
        self.highest_peak.store(peaks.into_iter().fold(self.highest_peak.load(Relaxed), f32::max), Relaxed);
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

/// Sends requests to the audio thread and frees what that has finished with. Never on the audio thread.
pub struct ControlEnd {
    requests: Input<SentRequest>,
    latest: SentRequest,
    /// Earlier requests whose buffers the audio thread may still see.
    stale: Vec<SentRequest>,
    pub status: Arc<Status>,
}

/// What a restored project has to send with no editor open.
pub type Senders = (FilterSender, Input<Calibration>, Arc<GroupHandle>, Tracker);

/// All that reaches the audio thread, apart from the parameters. It lives there.
pub struct AudioEnd {
    pub calibration: Output<Calibration>,
    pub group: Output<GroupSnapshot>,
    pub tracked: Output<Tracked>,
    pub requests: Output<SentRequest>,
    pub filters: FilterReceiver,
    pub status: Arc<Status>,
}

pub fn link() -> (ControlEnd, Senders, AudioEnd) {
    let (calibration, group) = (TripleBuffer::default().split(), TripleBuffer::default().split());
    let (requests, heads) = (TripleBuffer::default().split(), filter_link());
    let (status, tracked) = (Arc::<Status>::default(), TripleBuffer::default().split());
    (
        ControlEnd {
            requests: requests.0,
            latest: SentRequest::default(),
            stale: Vec::new(),
            status: status.clone(),
        },
        (heads.0, calibration.0, GroupHandle::new(group.0), Tracker::new(tracked.0)),
        AudioEnd {
            calibration: calibration.1,
            group: group.1,
            tracked: tracked.1,
            requests: requests.1,
            filters: heads.1,
            status,
        },
    )
}

impl ControlEnd {
    /// Also frees the buffers of earlier requests, once the audio thread has let go of them.
    pub fn send(&mut self, request: PlaybackRequest) {
        if request.buffers() == self.latest.request.buffers() {
            self.latest.request = request;
        } else {
            self.stale.push(std::mem::replace(&mut self.latest, SentRequest::new(request)));
        }
        self.requests.write(self.latest.clone());
        // The slot that came back holds an old request, which would keep its material alive.
        *self.requests.input_buffer_mut() = SentRequest::default();
        self.stale.retain_mut(SentRequest::has_copies);
    }

    /// Whether later calls of [`Self::send`] have something to free. They can once the host has processed audio.
    pub fn has_buffers_to_free(&self) -> bool {
        !self.stale.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Loop, Material};

    fn material() -> Arc<Material> {
        Arc::new(Material::new(48_000.0, vec![vec![0.0; 64]]))
    }

    fn request(material: &Arc<Material>) -> PlaybackRequest {
        PlaybackRequest { looped: Some(Loop::whole(material.clone())), ..PlaybackRequest::default() }
    }

    #[test]
    fn replaced_material_is_freed_but_never_by_the_audio_thread() {
        let (mut control, _senders, mut audio) = link();
        let (old, new) = (material(), material());
        let watched = Arc::downgrade(&old);
        control.send(request(&old));
        drop(old);
        let fading_out = audio.requests.read().clone();
        for _ in 0..3 {
            control.send(request(&new));
            audio.requests.read();
        }
        drop(fading_out);
        assert!(control.has_buffers_to_free() && watched.strong_count() == 1);
        control.send(request(&new));
        assert!(!control.has_buffers_to_free() && watched.strong_count() == 0);
    }

    #[test]
    fn other_holders_of_the_material_do_not_keep_a_request_waiting() {
        let (shared, mut links) = (material(), [link(), link()]);
        for request in [request(&shared), PlaybackRequest::default(), PlaybackRequest::default()] {
            for (control, _, audio) in &mut links {
                control.send(request.clone());
                audio.requests.read();
            }
        }
        assert!(links.iter().all(|(control, ..)| !control.has_buffers_to_free()));
        assert_eq!(Arc::strong_count(&shared), 1);
    }
}
