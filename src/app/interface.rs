//! Where the user is in the editor.

use super::project::Place;
use crate::engine::dsp::solo::Solo;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Mix,
    Train,
    Progress,
    Setup,
}

/// A page of the Setup view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Material,
    Headphones,
    Correction,
    Listener,
    Tracking,
    Scale,
    Outputs,
    Group,
    SoundCard,
}

/// What shows, and what the user listens to because it shows. None of it is saved.
pub struct Interface {
    pub view: View,
    pub page: Page,
    pub is_visible: bool,
    /// The material plays outside a quiz.
    pub previewing: bool,
    /// The user has said that the quiz may be printed in this recording.
    pub plays_while_recording: bool,
    /// The part of the mix that is heard alone.
    pub solo: Option<Solo>,
}

impl Interface {
    pub fn new(place: Place) -> Self {
        let view = if place == Place::Host { View::Mix } else { View::Train };
        Self {
            view,
            page: Page::Material,
            is_visible: false,
            previewing: false,
            plays_while_recording: false,
            solo: None,
        }
    }

    pub fn shows(&self, view: View) -> bool {
        self.is_visible && self.view == view
    }

    pub fn shows_page(&self, page: Page) -> bool {
        self.shows(View::Setup) && self.page == page
    }

    /// Whether the view is about the material, and not about the track.
    pub fn uses_material(&self, place: Place) -> bool {
        self.view != View::Mix || place == Place::Standalone
    }

    pub fn can_preview(&self, place: Place) -> bool {
        self.shows(View::Setup) || (self.shows(View::Mix) && place == Place::Standalone)
    }
}
