//! What the audio thread is asked to play, and how its buffers are freed elsewhere.

use super::capture::Recorder;
use super::tap::Tap;
use crate::engine::dsp::solo::Solo;
use crate::engine::{Loop, Take};
use crate::training::SettingsOverride;
use std::sync::Arc;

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
    /// Otherwise the mix plays while the host records.
    pub plays_while_recording: bool,
}

impl PlaybackRequest {
    pub fn is_mix(&self) -> bool {
        self.looped.is_none() && self.audition.is_none()
    }

    /// The addresses of its material, recorder and tap, which the audio thread must not free.
    pub(super) fn buffers(&self) -> [Option<usize>; 3] {
        [
            self.looped.as_ref().map(|looped| Arc::as_ptr(&looped.material).addr()),
            self.recorder.as_ref().map(|recorder| Arc::as_ptr(recorder).addr()),
            self.tap.as_ref().map(|tap| Arc::as_ptr(tap).addr()),
        ]
    }
}

/// A request on its way to the audio thread, or in use there. The sender keeps a copy until all others
/// are gone, so the audio thread never frees a buffer.
#[derive(Clone, Default)]
pub struct SentRequest {
    pub request: PlaybackRequest,
    /// Counts the copies, as the buffers' own counts include other holders. It comes after `request`,
    /// so it is dropped last. None if there are no buffers.
    copies: Option<Arc<()>>,
}

impl Take for SentRequest {
    fn number(&self) -> u32 {
        self.request.take
    }

    fn looped(&self) -> Option<&Loop> {
        self.request.looped.as_ref()
    }

    fn is_stimulus(&self) -> bool {
        self.request.audition.is_some()
    }
}

impl SentRequest {
    pub fn new(request: PlaybackRequest) -> Self {
        Self { copies: request.buffers().iter().any(Option::is_some).then(Arc::default), request }
    }

    /// Another member's quiz, which has no buffers. It does not allocate.
    pub fn of_group(quiz: &PlaybackRequest) -> Self {
        Self { request: quiz.clone(), copies: None }
    }

    pub fn has_copies(&mut self) -> bool {
        // Unlike `strong_count`, `get_mut` orders this after the other thread's drop.
        self.copies.as_mut().is_some_and(|copies| Arc::get_mut(copies).is_none())
    }
}
